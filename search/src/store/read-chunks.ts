import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Sqlite } from '@swaigkit/core/for-search';
import { toUnitLength } from '../embed/model.ts';
import { rankWeight } from '../rank/weight.ts';
import type { StoredChunk, StoredModel } from './layout.ts';
import type { Part, Spool } from './spool.ts';
import { floatsOf, type Vectors } from './vectors.ts';

type Label = Pick<StoredChunk, 'filename' | 'tags'>;

export interface Chunks {
  /** One for each chunk, by position. */
  labels: Label[];
  /** By position, each `rank_weight` that is not 1. */
  weights: Map<number, number>;
  chunkAt(position: number): StoredChunk;
}

export const ROWS_PER_BATCH = 250;

// SQLite joins the values of a batch, because fetching them one by one takes several times as long.
const BATCH = `
  SELECT
    json_group_array(json_array(filename, tags, octet_length(content), octet_length(section),
      iif(instr(metadata, '"rank_weight"') AND json_valid(metadata), metadata -> '$.rank_weight', NULL))),
    CAST(group_concat(content || coalesce(section, ''), '') AS BLOB),
    CAST(group_concat(iif(octet_length(embedding) = @bytes, embedding, zeroblob(@bytes)), '') FILTER (WHERE @wanted) AS BLOB),
    total(octet_length(embedding) IS NOT @bytes)
  FROM chunks WHERE id BETWEEN @first AND @last`;

type Batch = [string, Buffer | null, Buffer | null, number];
type Row = [filename: string, tags: string | null, contentBytes: number, sectionBytes: number | null, weight: unknown];

function parseTags(json: string | null): string[] {
  const tags: unknown = JSON.parse(json || '[]');
  return Array.isArray(tags) ? tags.map(String) : [];
}

function normalise(values: Float32Array, width: number): void {
  for (let at = 0; at < values.length; at += width) values.set(toUnitLength(values.subarray(at, at + width)), at);
}

/** Gives the text of the chunks that have these `ids` to `putText`, and their vectors to `vectors`. */
export async function readChunks(
  db: Sqlite,
  ids: number[],
  model: StoredModel | undefined,
  putText: Spool['put'],
  vectors: Vectors | undefined,
): Promise<Chunks> {
  const width = model?.dimensions ?? 0;
  const batch = db.prepare<Batch>(BATCH).raw();
  const labels: Label[] = [];
  const weights = new Map<number, number>();
  const parts: Part[] = [];
  // For each chunk: where it starts in its part, the bytes of its content, and those of its section or else -1.
  const extents = new Int32Array(ids.length * 3);
  let label: Label | undefined;
  let labelTags: string | null = null;

  for (let from = 0; from < ids.length; from += ROWS_PER_BATCH) {
    const range = { first: ids[from], last: ids[from + ROWS_PER_BATCH - 1] ?? ids.at(-1) };
    const [rows, text, blob, misfits] = batch.get({ ...range, bytes: width * 4, wanted: vectors ? 1 : 0 }) as Batch;
    if (misfits > 0 && !model?.python) throw new Error('a vector has the wrong length');
    let start = 0;
    for (const [filename, tags, contentBytes, sectionBytes, weight] of JSON.parse(rows) as Row[]) {
      if (label?.filename !== filename || labelTags !== tags) label = { filename, tags: parseTags(tags) };
      labelTags = tags;
      if (rankWeight(weight) !== 1) weights.set(labels.length, rankWeight(weight));
      const at = 3 * (labels.push(label) - 1);
      extents[at] = start;
      extents[at + 1] = contentBytes;
      extents[at + 2] = sectionBytes ?? -1;
      start += contentBytes + (sectionBytes ?? 0);
    }
    parts.push(putText(text ?? Buffer.alloc(0)));
    if (blob && model?.python) normalise(floatsOf(blob), width);
    if (blob) vectors?.add(blob);
    // The thread answers other queries meanwhile.
    await nextTurn();
  }
  if (labels.length !== ids.length) throw new Error('its list of chunks is wrong');

  return {
    labels,
    weights,
    chunkAt(position: number): StoredChunk {
      const [start = 0, contentBytes = 0, sectionBytes = -1] = extents.subarray(position * 3);
      const bytes = Buffer.allocUnsafe(contentBytes + Math.max(0, sectionBytes));
      (parts[Math.floor(position / ROWS_PER_BATCH)] as Part)(start, bytes);
      const { filename, tags } = labels[position] as Label;
      const section = sectionBytes < 0 ? null : bytes.toString('utf8', contentBytes);
      return { content: bytes.toString('utf8', 0, contentBytes), filename, section, tags };
    },
  };
}
