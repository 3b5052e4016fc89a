import type { Sqlite } from '@swaigkit/core/for-search';

/** Raise it whenever the swaigkit tables, or the way that text becomes terms, change. */
export const FORMAT_VERSION = 2;

/** Up to this many chunks, an index is held in memory and a query is compared with all of them. */
export const EXACT_SCAN_LIMIT = 10_000;

export interface StoredModel {
  name: string;
  dimensions: number;
  /** The user's own model folder, if the index was built from one. */
  folder?: string | undefined;
  /** Made by the user's own embedder, so `name` is no model to download. */
  custom?: boolean | undefined;
  /** Named by a file that the Python SDK built, so it may have no ONNX weights. */
  python?: boolean | undefined;
}

/** The tables that SignalWire's Python SDK reads. `chunks_fts` stays empty: filled, it makes that SDK rank backwards. */
export const SHARED_TABLES = `
  CREATE TABLE chunks (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    content TEXT NOT NULL,
    processed_content TEXT NOT NULL,
    keywords TEXT,
    language TEXT DEFAULT 'en',
    embedding BLOB NOT NULL,
    filename TEXT NOT NULL,
    section TEXT,
    start_line INTEGER,
    end_line INTEGER,
    tags TEXT,
    metadata TEXT,
    metadata_text TEXT,
    chunk_hash TEXT UNIQUE,
    created_at TEXT DEFAULT CURRENT_TIMESTAMP
  );
  CREATE INDEX idx_chunks_filename ON chunks (filename);
  CREATE INDEX idx_chunks_language ON chunks (language);
  CREATE INDEX idx_chunks_tags ON chunks (tags);
  CREATE VIRTUAL TABLE chunks_fts USING fts5 (
    processed_content, keywords, metadata_text, content = 'chunks', content_rowid = 'id'
  );
  CREATE TABLE synonyms (
    word TEXT, pos_tag TEXT, synonyms TEXT, language TEXT DEFAULT 'en', PRIMARY KEY (word, pos_tag, language)
  );
  CREATE TABLE config (key TEXT PRIMARY KEY, value TEXT);
`;

/** Chunk ids run from 1 without gaps, and a chunk's position is its id less 1. `swaigkit_meta` values are JSON. */
export const OWN_TABLES = `
  CREATE TABLE swaigkit_meta (key TEXT PRIMARY KEY, value TEXT NOT NULL);
  CREATE TABLE swaigkit_files (filename TEXT PRIMARY KEY, hash TEXT NOT NULL, caveat TEXT);
  CREATE TABLE swaigkit_chunks (
    id INTEGER PRIMARY KEY, text_hash BLOB NOT NULL, terms INTEGER NOT NULL, familiarity REAL, node INTEGER
  );
  CREATE INDEX swaigkit_chunks_text ON swaigkit_chunks (text_hash);
  CREATE TABLE swaigkit_postings (key TEXT NOT NULL, list BLOB NOT NULL);
  CREATE TABLE swaigkit_graph (id INTEGER PRIMARY KEY, part BLOB NOT NULL);
`;

export function readConfig(db: Sqlite): Record<string, string> {
  return Object.fromEntries(db.prepare<[string, string]>('SELECT key, value FROM config').raw().all());
}

export function readMeta(db: Sqlite, key: string): unknown {
  const value = db.prepare<string>('SELECT value FROM swaigkit_meta WHERE key = ?').pluck().get(key);
  return JSON.parse(value ?? 'null');
}

/** One fact about every chunk, by position. */
export function readColumn(db: Sqlite, name: 'id' | 'terms' | 'familiarity' | 'node'): number[] {
  return db.prepare<number>(`SELECT ${name} FROM swaigkit_chunks ORDER BY id`).pluck().all();
}

export function writeMeta(db: Sqlite, values: Record<string, unknown>): void {
  const add = db.prepare('INSERT INTO swaigkit_meta VALUES (?, ?)');
  for (const [key, value] of Object.entries(values)) add.run(key, JSON.stringify(value ?? null));
}

/** A name such as refund-policy.txt says what a file is about. Its digits seldom do. */
export function keywordText(filename: string, text: string): string {
  return `${filename.replace(/^.*\/|\.[^.]*$|\d/g, ' ')}\n${text}`;
}

export interface StoredChunk {
  content: string;
  filename: string;
  section: string | null;
  tags: string[];
}
