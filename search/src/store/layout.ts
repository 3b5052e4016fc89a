/** Raise it whenever the swaigkit tables, or the way that text becomes terms, change. */
export const FORMAT_VERSION = 1;

export interface StoredModel {
  name: string;
  dimensions: number;
  /** The user's own model folder, if the index was built from one. */
  folder?: string | undefined;
  /** Made by the user's own embedder, so `name` is no model to download. */
  custom?: boolean | undefined;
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

/** Terms arrive split and folded, so the tokenizer has only to stem them. `swaigkit_meta` values are JSON. */
export const OWN_TABLES = `
  CREATE TABLE swaigkit_meta (key TEXT PRIMARY KEY, value TEXT NOT NULL);
  CREATE VIRTUAL TABLE swaigkit_terms USING fts5 (terms, content = '', tokenize = 'porter ascii');
`;
