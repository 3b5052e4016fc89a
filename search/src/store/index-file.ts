import { closeSync, openSync, readSync } from 'node:fs';
import { openSqlite, type Sqlite } from '@swaigkit/core/for-search';
import { EXACT_SCAN_LIMIT, FORMAT_VERSION, readColumn, readMeta, type StoredModel } from './layout.ts';
import type { Postings } from './postings.ts';
import { type Prepared, readPrepared } from './prepared.ts';
import { indexInMemory, pythonModel } from './python-file.ts';
import { type Chunks, ROWS_PER_BATCH, readChunks } from './read-chunks.ts';
import { readPostings } from './read-postings.ts';
import { createSpool, inMemory, type Spool } from './spool.ts';
import { spooledVectors, type Vectors, vectorsInMemory } from './vectors.ts';

/**
 * A copy of all that search needs from an index, so that nothing done to its file afterwards can harm it. A small one
 * is in memory, and most of a large one is in `spool`. Lists go by position.
 */
export interface IndexFile extends Chunks {
  model: StoredModel | undefined;
  /** Absent if there are none, or they were not asked for. */
  vectors: Vectors | undefined;
  postings: Postings;
  /** Each chunk's number of terms. */
  lengths: Uint32Array;
  /** How well the model knows each chunk's language, from 0 to 1. The Python SDK does not record it. */
  familiarity: Float32Array;
  prepared: Prepared | undefined;
  /** Close it when the index is no longer needed. */
  spool: Spool;
}

const BUILD = 'sw-search <sources> --output <file>';
const SQLITE_MAGIC = 'SQLite format 3\0';

class IndexFileError extends Error {
  constructor(file: string, problem: string) {
    super(`Index "${file}" ${problem}`);
  }
}

function checkHeader(file: string): void {
  const header = Buffer.alloc(64);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    readSync(descriptor, header);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') throw new IndexFileError(file, `does not exist. Check the path, or build it: ${BUILD}`);
    if (code === 'EISDIR') throw new IndexFileError(file, `is a folder. Build an index from it: ${BUILD}`);
    throw new IndexFileError(file, `cannot be read (${code}). Check its path and permissions.`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  if (header.toString('latin1').startsWith('version https://git-lfs')) {
    throw new IndexFileError(file, 'is a Git LFS pointer. Fetch the real file: git lfs pull');
  }
  if (!header.toString('latin1').startsWith(SQLITE_MAGIC)) {
    throw new IndexFileError(file, `is not a .swsearch index, or is damaged. Build one: ${BUILD}`);
  }
}

function readModel(db: Sqlite, file: string): StoredModel | undefined {
  const tables = db.prepare("SELECT name FROM sqlite_master WHERE type = 'table'").pluck().all();
  if (!tables.includes('swaigkit_meta')) {
    if (['chunks', 'chunks_fts', 'config'].every((table) => tables.includes(table))) return pythonModel(db);
    throw new IndexFileError(file, `is a database but not a .swsearch index. Build it from your documents: ${BUILD}`);
  }
  const version = readMeta(db, 'format_version');
  if (version !== FORMAT_VERSION) {
    const remedy = Number(version) > FORMAT_VERSION ? 'Upgrade swaigkit, or build it again' : 'Build it again';
    throw new IndexFileError(file, `has format ${version}; this swaigkit reads ${FORMAT_VERSION}. ${remedy}: ${BUILD}`);
  }
  return (readMeta(db, 'model') as StoredModel | null) ?? undefined;
}

async function load(db: Sqlite, file: string, spool: Spool, withVectors: boolean): Promise<IndexFile> {
  // Each page is read once, so a cache would only take memory.
  db.exec('PRAGMA cache_size = 64');
  const model = readModel(db, file);
  // Our own table is much the smaller, but the Python SDK's files lack it.
  const ids = model?.python
    ? db.prepare<number>('SELECT id FROM chunks ORDER BY id').pluck().all()
    : readColumn(db, 'id');
  const count = db.prepare('SELECT count(*) FROM chunks').pluck().get() as number;
  if (ids.length !== count) throw new Error('chunks were added or removed by another program');
  const large = count > EXACT_SCAN_LIMIT;
  const width = (withVectors && model?.dimensions) || 0;
  const prepared = large && width ? await readPrepared(db, count, width) : undefined;
  const put = large ? spool.put : inMemory;
  let vectors: Vectors | undefined;
  if (width)
    vectors = large
      ? spooledVectors(count, width, spool, ROWS_PER_BATCH, prepared?.rough)
      : vectorsInMemory(count, width);
  const chunks = await readChunks(db, ids, model, put, vectors);
  const common = { ...chunks, model, vectors, prepared, spool };
  if (model?.python) {
    return {
      ...common,
      familiarity: new Float32Array(count),
      ...indexInMemory(ids.map((_, at) => chunks.chunkAt(at))),
    };
  }
  return {
    ...common,
    postings: await readPostings(db, count, put),
    lengths: new Uint32Array(readColumn(db, 'terms')),
    familiarity: new Float32Array(readColumn(db, 'familiarity')),
  };
}

/** Reads and checks an index, and keeps its database open while `use` runs. Its errors name the file and the remedy. */
export async function withIndexFile<T>(
  file: string,
  { vectors }: { vectors: boolean },
  use: (index: IndexFile, db: Sqlite) => Promise<T>,
): Promise<T> {
  checkHeader(file);
  const db = openSqlite(file, { readonly: true });
  const spool = createSpool();
  try {
    const index = await load(db, file, spool, vectors)
      .then((loaded) => {
        const verdict = db.prepare('PRAGMA quick_check(1)').pluck().get();
        if (verdict !== 'ok') throw new Error(String(verdict).replaceAll('\n', ' '));
        return loaded;
      })
      .catch((error: Error) => {
        if (error instanceof IndexFileError) throw error;
        throw new IndexFileError(file, `is damaged (${error.message}). Build it again: ${BUILD}`);
      });
    return await use(index, db);
  } catch (error) {
    spool.close();
    throw error;
  } finally {
    db.close();
  }
}
