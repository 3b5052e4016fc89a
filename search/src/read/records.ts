import type { Passage } from '../chunk/chunker.ts';
import { MIN_PASSAGE_LENGTH } from '../chunk/plain.ts';
import { oneLine } from './clean.ts';
import { textBudget } from './limits.ts';
import type { Document } from './reader.ts';

/** A row's cells that hold something, by column. */
export type Row = [column: number, value: string][];

export interface RecordGroup {
  title?: string | undefined;
  records: Iterable<string>;
}

const ROWS_SAMPLED = 20;
const MAX_LABEL_LENGTH = 100;
const isLabel = ([, value]: Row[number]): boolean => value.length <= MAX_LABEL_LENGTH && /\p{L}|^#$/u.test(value);

/** Each row as `Plan: Gold; Price: $20`, so that it makes sense in a chunk without its header. */
export function* labelRows(table: Row[]): Generator<string> {
  const rows = table.filter((row) => row.length > 0);
  const width = Math.max(...rows.slice(0, ROWS_SAMPLED).map((row) => row.length));
  // Titles and notes above the header fill fewer cells than the table does.
  const headerAt = rows.findIndex((row) => row.length > Math.max(1, width / 2));
  const header = headerAt < rows.length - 1 && rows[headerAt]?.every(isLabel) ? rows[headerAt] : undefined;
  const labels = new Map(header?.map(([column, label]) => [column, `${label.replace(/:$/, '')}: `]));
  for (const [at, row] of rows.entries()) {
    if (row === header) continue;
    yield row.map(([column, value]) => ((at > headerAt && labels.get(column)) || '') + value).join('; ');
  }
}

/** A document with a paragraph for each record. Short records share a passage. */
export function fromRecords(groups: RecordGroup[]): Document {
  const spend = textBudget();
  const passages: Passage[] = [];
  let text = '';
  for (const { title, records } of groups) {
    const headings = title ? [oneLine(title)] : [];
    let passage: Passage | undefined;
    for (const record of records) {
      if (!passage || passage.end - passage.start >= MIN_PASSAGE_LENGTH || record.length >= MIN_PASSAGE_LENGTH) {
        passage = { start: text.length, end: text.length, headings };
        passages.push(passage);
      }
      text += spend(`${record}\n\n`);
      passage.end = text.length;
    }
  }
  return { text, format: 'text', passages };
}
