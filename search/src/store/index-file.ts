import { closeSync, openSync, readSync } from 'node:fs';
import Database from 'better-sqlite3';
import type { SearchResult } from '../open-index.ts';
import { FORMAT_VERSION, type StoredModel } from './layout.ts';

/** An open index. Chunks are known by their position, from 0 to `chunks`. */
export interface IndexFile {
  chunks: number;
  files: number;
  model: StoredModel | undefined;
  /** How well the model knows the documents' language, from 0 to 1. */
  familiarity: number;
  /** Each chunk's tags. */
  tags: string[][];
  /** Every chunk's vector, end to end. */
  readVectors(): Float32Array;
  /** The chunks that hold a term, each with BM25's factor for the term's frequency there. */
  postings(term: string): [position: number, frequency: number][];
  read(position: number): Omit<SearchResult, 'score'>;
  close(): void;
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

function readMeta(db: Database.Database, file: string): Pick<IndexFile, 'model' | 'familiarity'> {
  const tables = db.prepare("SELECT name FROM sqlite_master WHERE type = 'table'").pluck().all();
  if (!tables.includes('swaigkit_meta')) {
    const kind = tables.includes('chunks_fts') ? 'was built by another SDK' : 'is a database but not a .swsearch index';
    throw new IndexFileError(file, `${kind}. Build it from your documents: ${BUILD}`);
  }
  const get = (key: string): unknown =>
    JSON.parse(db.prepare<[string], string>('SELECT value FROM swaigkit_meta WHERE key = ?').pluck().get(key) ?? '');
  const version = get('format_version');
  if (version !== FORMAT_VERSION) {
    const remedy = Number(version) > FORMAT_VERSION ? 'Upgrade swaigkit, or build it again' : 'Build it again';
    throw new IndexFileError(file, `has format ${version}; this swaigkit reads ${FORMAT_VERSION}. ${remedy}: ${BUILD}`);
  }
  return { model: (get('model') as StoredModel | null) ?? undefined, familiarity: Number(get('familiarity')) };
}

function load(db: Database.Database, file: string): IndexFile {
  const meta = readMeta(db, file);
  const verdict = db.pragma('quick_check(1)', { simple: true });
  if (verdict !== 'ok') throw new Error(String(verdict).replaceAll('\n', ' '));
  const vectorBytes = (meta.model?.dimensions ?? 0) * Float32Array.BYTES_PER_ELEMENT;
  if (db.prepare('SELECT 1 FROM chunks WHERE length(embedding) != ?').get(vectorBytes)) {
    throw new Error('a vector has the wrong length');
  }
  const rows = db.prepare<[], [number, string]>('SELECT id, tags FROM chunks ORDER BY id').raw().all();
  const positions = new Map(rows.map(([id], position) => [id, position]));
  const tags: string[][] = rows.map(([, list]) => JSON.parse(list));
  const matching = db
    .prepare<[string], [number, number]>('SELECT rowid, bm25(swaigkit_terms) FROM swaigkit_terms(?)')
    .raw();
  const chunkById = db.prepare('SELECT content, filename, section FROM chunks WHERE id = ?');

  return {
    ...meta,
    chunks: rows.length,
    files: db.prepare('SELECT count(DISTINCT filename) FROM chunks').pluck().get() as number,
    tags,
    readVectors(): Float32Array {
      const bytes = new Uint8Array(rows.length * vectorBytes);
      let offset = 0;
      for (const blob of db.prepare<[], Buffer>('SELECT embedding FROM chunks ORDER BY id').pluck().iterate()) {
        bytes.set(blob, offset);
        offset += vectorBytes;
      }
      return new Float32Array(bytes.buffer);
    },
    postings(term: string): [number, number][] {
      const hits = matching.all(`"${term}"`);
      // FTS5's weight for a term drops to 1e-6 once half the rows hold it, as is usual in a small index. It is
      // divided out here so that the ranking can apply its own.
      const weight = Math.log((rows.length - hits.length + 0.5) / (hits.length + 0.5));
      return hits.map(([id, score]) => [positions.get(id) ?? -1, -score / (weight > 0 ? weight : 1e-6)]);
    },
    read(position: number): Omit<SearchResult, 'score'> {
      const row = chunkById.get(rows[position]?.[0]) as { content: string; filename: string; section: string | null };
      const { content, filename, section } = row;
      return { content, metadata: { filename, section, tags: tags[position] ?? [] } };
    },
    close: () => void db.close(),
  };
}

/** Opens and checks an index. Every error names the file and the remedy. */
export function openIndexFile(file: string): IndexFile {
  checkHeader(file);
  const db = new Database(file, { readonly: true });
  try {
    return load(db, file);
  } catch (error) {
    db.close();
    if (error instanceof IndexFileError) throw error;
    throw new IndexFileError(file, `is damaged (${(error as Error).message}). Build it again: ${BUILD}`);
  }
}
