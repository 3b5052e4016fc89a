import { createHash } from 'node:crypto';
import { openSqlite, type SqliteValue } from '@swaigkit/core/for-search';
import type { Chunk } from '../chunk/chunks.ts';
import { keyCounter } from '../rank/stems.ts';
import { queryTerms, words } from '../rank/terms.ts';
import { fileType } from '../read/readers.ts';
import { FORMAT_VERSION, keywordText, OWN_TABLES, SHARED_TABLES, type StoredModel, writeMeta } from './layout.ts';
import { countOf, fromBlob, positionOf, postingsWriter, toBlob, toPosting } from './postings.ts';
import { type PreviousIndex, type Recipe, type SourceRecord, textHash } from './previous.ts';

export interface Entry extends Chunk {
  filename: string;
  /** Default: the extension of `filename`. */
  type?: string;
  tags: string[];
  vector: Float32Array | undefined;
  /** How well the model knows this text's language, from 0 to 1. */
  familiarity?: number | undefined;
}

interface Provenance {
  model: StoredModel | undefined;
  /** It has no model because none was wanted. */
  keywordsOnly?: boolean;
  /** For the entries that gave none of their own. Default 1. */
  familiarity?: number;
  /** Without it, a later build reuses nothing. */
  recipe?: Recipe;
  /** Rows for `swaigkit_meta`, in which a crawl remembers its site. */
  crawls?: Record<string, string>;
  sources: string[];
  fileTypes: readonly string[];
  languages: string[];
  queryStopwords?: string[];
}

export interface IndexWriter {
  /** False if the same text is already stored for the same lines. */
  add(entry: Entry): boolean;
  /** Copies a file's chunks from the previous index, and counts them. */
  keep(filename: string): number;
  record(source: SourceRecord): void;
  finish(provenance: Provenance): void;
  close(): void;
}

function sharedColumns(entry: Entry): Record<string, unknown> {
  const { content, filename, section, startLine, endLine, tags, vector } = entry;
  const processed = words(entry.searchText);
  const keywords = queryTerms(content).filter((term) => term.length >= 3);
  const identity = [filename, section ?? 'None', startLine, endLine, content].join(':');
  return {
    content,
    filename,
    section,
    startLine,
    endLine,
    processed: processed.join(' '),
    keywords: JSON.stringify([...keywords.slice(0, 20), ...tags]),
    embedding: vector ? toBlob(vector) : Buffer.alloc(0),
    tags: JSON.stringify(tags),
    metadata: JSON.stringify({
      ...entry.metadata,
      file_type: entry.type ?? fileType(filename),
      chunk_method: entry.method,
      chunk_size: content.length,
      word_count: words(content).length,
    }),
    metadataText: [...tags, section ?? ''].join(' ').trim().toLowerCase(),
    hash: createHash('sha256').update(identity).digest('hex').slice(0, 16),
  };
}

const COLUMNS = `content, processed_content, keywords, embedding, filename, section, start_line, end_line, tags, metadata,
  metadata_text, chunk_hash`;

const NAMES = COLUMNS.split(/,\s+/);
const isText = (name: string): boolean => !['embedding', 'start_line', 'end_line'].includes(name);
// A kept chunk's texts are copied as bytes, because they may hold a NUL.
const KEPT_COLUMNS = NAMES.map((name) => (isText(name) ? `CAST(${name} AS BLOB)` : name));
const KEPT_VALUES = NAMES.map((name) => (isText(name) ? 'CAST(? AS TEXT)' : '?'));

/** Writes a new index into an empty file. */
export function createWriter(path: string, previous?: PreviousIndex): IndexWriter {
  const db = openSqlite(path);
  // The file is a draft until it is renamed, so there is nothing for a journal on disk to protect.
  db.exec(`PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF; BEGIN; ${SHARED_TABLES} ${OWN_TABLES}`);
  const addChunk = db.prepare(`
    INSERT INTO chunks (id, ${COLUMNS})
    VALUES (@id, @content, @processed, @keywords, @embedding, @filename, @section, @startLine, @endLine,
      @tags, @metadata, @metadataText, @hash)
    ON CONFLICT (chunk_hash) DO NOTHING`);
  const copyChunk = db.prepare(`INSERT INTO chunks (id, ${COLUMNS}) VALUES (?, ${KEPT_VALUES})`);
  const addFacts = db.prepare('INSERT INTO swaigkit_chunks VALUES (?, ?, ?, ?, ?)');
  const addFile = db.prepare('INSERT INTO swaigkit_files VALUES (@filename, @hash, @caveat)');
  const oldChunks = previous?.db
    .prepare<[number, Buffer, number, number | null, number | null, ...SqliteValue[]]>(`
      SELECT id, text_hash, terms, familiarity, node, ${KEPT_COLUMNS}
      FROM chunks JOIN swaigkit_chunks USING (id) WHERE filename = ? ORDER BY id`)
    .raw();
  const postings = postingsWriter(db);
  const countKeys = keyCounter();
  /** By a kept chunk's position in the previous index, its position in this one. */
  const moved = new Map<number, number>();
  let chunks = 0;

  function keepPostings({ db: old }: PreviousIndex): void {
    for (const [key, blob] of old.prepare<[string, Buffer]>('SELECT * FROM swaigkit_postings').raw().iterate()) {
      const list: number[] = [];
      for (const posting of new Uint32Array(fromBlob(blob))) {
        const position = moved.get(positionOf(posting));
        if (position !== undefined) list.push(toPosting(position, countOf(posting)));
      }
      if (list.length > 0) postings.addList(key, list);
    }
  }

  return {
    add(entry: Entry): boolean {
      if (addChunk.run({ ...sharedColumns(entry), id: chunks + 1 }).changes === 0) return false;
      const { counts, length } = countKeys(keywordText(entry.filename, entry.searchText));
      postings.add(chunks, counts);
      addFacts.run(++chunks, textHash(entry.searchText), length, entry.familiarity ?? null, null);
      return true;
    },
    keep(filename: string): number {
      const before = chunks;
      for (const [id, hash, terms, familiarity, node, ...columns] of oldChunks?.iterate(filename) ?? []) {
        moved.set(id - 1, chunks);
        addFacts.run(++chunks, hash, terms, familiarity, node);
        copyChunk.run(chunks, ...columns);
      }
      return chunks - before;
    },
    record: (source) => void addFile.run(source),
    finish({
      model,
      keywordsOnly,
      familiarity = 1,
      recipe,
      crawls,
      sources,
      fileTypes,
      languages,
      queryStopwords,
    }: Provenance): void {
      const config = {
        ...(model && { embedding_model: model.name, embedding_dimensions: String(model.dimensions) }),
        ...(keywordsOnly && { keywords_only: 'true' }),
        preprocessing_version: '1.0',
        created_at: new Date().toISOString(),
        languages: JSON.stringify(languages),
        ...(queryStopwords?.length && { query_stopwords: JSON.stringify(queryStopwords) }),
        sources: JSON.stringify(sources),
        file_types: JSON.stringify(fileTypes),
      };
      for (const pair of Object.entries(config)) db.prepare('INSERT INTO config VALUES (?, ?)').run(...pair);
      writeMeta(db, { format_version: FORMAT_VERSION, model, recipe, ...crawls });
      db.prepare('UPDATE swaigkit_chunks SET familiarity = ? WHERE familiarity IS NULL').run(familiarity);
      if (previous && moved.size > 0) keepPostings(previous);
      postings.finish();
      db.exec('COMMIT');
      db.close();
    },
    close: () => db.close(),
  };
}
