import { DELIMITER_LINE, DELIMITERS } from '@swaigkit/search/read/csv';
import { Refusal } from '@swaigkit/search/read/reader';
import { CsvError, parse } from 'csv-parse/sync';
import { type Entry, fieldOf } from './fields.ts';

/** A title and notes may stand above the header. */
const HEADER_WITHIN = 20;

function rowsOf(text: string, delimiter: string): string[][] {
  return parse(text, { delimiter, relax_column_count: true, relax_quotes: true, ltrim: delimiter !== '\t' });
}

function isHeader(cells: string[]): boolean {
  const fields = cells.map(fieldOf);
  return fields.includes('question') && fields.includes('answer');
}

/** Cells hold lists and prose, so the header alone tells which mark divides them. */
function findDelimiter(text: string): string | undefined {
  const lines = text.split('\n', HEADER_WITHIN).map((line) => line.slice(0, 2000));
  return DELIMITERS.find((delimiter) => lines.some((line) => isHeader(line.split(delimiter))));
}

/** The rows below a CSV file's header, numbered as a spreadsheet shows them. */
export function tableEntries(saved: string): Entry[] {
  const named = DELIMITER_LINE.exec(saved);
  const text = saved.slice(named?.[0].length);
  const delimiter = named?.[1] ?? findDelimiter(text);
  let rows: string[][];
  try {
    rows = delimiter ? rowsOf(text, delimiter) : [];
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new Refusal(`row ${Number(error.records) + 1} has a quotation mark that is not closed. Close or remove it.`);
  }
  const headerAt = rows.findIndex(isHeader);
  const header = rows[headerAt];
  if (!header) throw new Refusal('it has no header. Name two columns "question" and "answer" in its first row.');

  return rows.flatMap((row, at): Entry[] => {
    const filled = row.filter((cell) => cell.trim());
    const isComment = filled.length === 1 && row[0]?.startsWith('#');
    if (at <= headerAt || filled.length === 0 || isComment || isHeader(row)) return [];
    const place = `row ${at + 1}`;
    if (row.slice(header.findLastIndex((cell) => cell.trim()) + 1).some((cell) => cell.trim())) {
      throw new Refusal(
        `${place} has more cells than the header. Put text that holds "${delimiter}" in double quotes.`,
      );
    }
    return [{ place, cells: header.map((heading, column) => [heading, row[column]]) }];
  });
}
