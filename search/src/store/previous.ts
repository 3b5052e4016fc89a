import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { openSqlite, type Sqlite } from '@swaigkit/core/for-search';
import { FORMAT_VERSION, readMeta, type StoredModel } from './layout.ts';
import { fromBlob } from './postings.ts';

/** What decides a build's output, apart from the documents. */
export interface Recipe {
  /** Whatever changes the vector of a text. */
  vectors: string;
  /** Whatever else changes the chunks of a file. */
  chunks: string;
}

export interface SourceRecord {
  filename: string;
  hash: string;
  /** The reader's warning, to be given again by a build that does not read the file. */
  caveat: string | null;
}

/** The index that a build is about to replace. */
export interface PreviousIndex {
  db: Sqlite;
  dimensions: number;
  /** The record of a file whose chunks can be kept as they are. */
  unchanged(filename: string, hash: string): SourceRecord | undefined;
  vectorOf(searchText: string): Float32Array | undefined;
}

/** No reader takes a larger file. */
const MAX_HASHED_BYTES = 256 * 2 ** 20;

export function textHash(text: string): Buffer {
  return createHash('sha256').update(text).digest().subarray(0, 16);
}

/** By content: a checkout changes every file's time, and a restored backup can keep it. */
export function fileHash(path: string): string | undefined {
  try {
    if (statSync(path).size > MAX_HASHED_BYTES) return undefined;
    return createHash('sha256').update(readFileSync(path)).digest('hex');
  } catch {
    // The reader meets the same fault, and reports it.
    return undefined;
  }
}

function reusable(db: Sqlite, recipe: Recipe): PreviousIndex | undefined {
  if (readMeta(db, 'format_version') !== FORMAT_VERSION) return undefined;
  const before = readMeta(db, 'recipe') as Recipe | null;
  if (before?.vectors !== recipe.vectors || db.prepare('PRAGMA quick_check(1)').pluck().get() !== 'ok')
    return undefined;
  const dimensions = (readMeta(db, 'model') as StoredModel | null)?.dimensions ?? 0;
  const sound = db
    .prepare('SELECT count(*) FROM chunks WHERE length(embedding) = ?')
    .pluck()
    .get(dimensions * 4);
  if (sound !== db.prepare('SELECT count(*) FROM swaigkit_chunks').pluck().get()) return undefined;

  const file = db.prepare<SourceRecord>('SELECT * FROM swaigkit_files WHERE filename = ? AND hash = ?');
  const vector = db
    .prepare<Buffer>('SELECT embedding FROM swaigkit_chunks JOIN chunks USING (id) WHERE text_hash = ?')
    .pluck();
  return {
    db,
    dimensions,
    unchanged: (filename, hash) => (before.chunks === recipe.chunks ? file.get(filename, hash) : undefined),
    vectorOf(searchText) {
      const blob = vector.get(textHash(searchText));
      return blob?.length ? new Float32Array(fromBlob(blob)) : undefined;
    },
  };
}

/** None if the file is missing, damaged, another SDK's or another model's: then everything is built afresh. */
export function openPrevious(path: string, recipe: Recipe): PreviousIndex | undefined {
  let db: Sqlite | undefined;
  let previous: PreviousIndex | undefined;
  try {
    db = openSqlite(path, { readonly: true });
    previous = reusable(db, recipe);
  } catch {
    previous = undefined;
  }
  if (!previous) db?.close();
  return previous;
}
