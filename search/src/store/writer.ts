import { createHash } from 'node:crypto';
import Database from 'better-sqlite3';
import type { Chunk } from '../chunk/chunks.ts';
import { indexTerms, queryTerms, words } from '../rank/terms.ts';
import { fileType } from '../read/readers.ts';
import { FORMAT_VERSION, OWN_TABLES, SHARED_TABLES, type StoredModel } from './layout.ts';

export interface Entry extends Chunk {
  filename: string;
  tags: string[];
  vector: Float32Array | undefined;
}

export interface Provenance {
  model: StoredModel | undefined;
  /** How well the model knows the documents' language, from 0 to 1. */
  familiarity: number;
  sources: string[];
  fileTypes: readonly string[];
  languages: string[];
}

export interface IndexWriter {
  /** False if the same text is already stored for the same lines. */
  add(entry: Entry): boolean;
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
    embedding: vector ? Buffer.from(vector.buffer, vector.byteOffset, vector.byteLength) : Buffer.alloc(0),
    tags: JSON.stringify(tags),
    metadata: JSON.stringify({
      ...entry.metadata,
      file_type: fileType(filename),
      chunk_method: entry.method,
      chunk_size: content.length,
      word_count: words(content).length,
    }),
    metadataText: [...tags, section ?? ''].join(' ').trim().toLowerCase(),
    hash: createHash('sha256').update(identity).digest('hex').slice(0, 16),
  };
}

/** Writes a new index into an empty file. */
export function createWriter(path: string): IndexWriter {
  const db = new Database(path);
  // The file is a draft until it is renamed, so there is nothing for a journal on disk to protect.
  db.exec(`PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF; BEGIN; ${SHARED_TABLES} ${OWN_TABLES}`);
  const addChunk = db.prepare(`
    INSERT INTO chunks (content, processed_content, keywords, embedding, filename, section, start_line, end_line,
      tags, metadata, metadata_text, chunk_hash)
    VALUES (@content, @processed, @keywords, @embedding, @filename, @section, @startLine, @endLine,
      @tags, @metadata, @metadataText, @hash)
    ON CONFLICT (chunk_hash) DO NOTHING`);
  const addTerms = db.prepare('INSERT INTO swaigkit_terms (rowid, terms) VALUES (?, ?)');
  const addPairs = (table: string, pairs: Record<string, string>): void => {
    for (const pair of Object.entries(pairs)) db.prepare(`INSERT INTO ${table} VALUES (?, ?)`).run(pair);
  };

  return {
    add(entry: Entry): boolean {
      const { changes, lastInsertRowid } = addChunk.run(sharedColumns(entry));
      if (changes === 0) return false;
      // A name such as refund-policy.txt says what a file is about. Its digits seldom do.
      const name = entry.filename.replace(/^.*\/|\.[^.]*$|\d/g, ' ');
      addTerms.run(lastInsertRowid, indexTerms(`${name}\n${entry.searchText}`).join(' '));
      return true;
    },
    finish({ model, familiarity, sources, fileTypes, languages }: Provenance): void {
      addPairs('config', {
        ...(model && { embedding_model: model.name, embedding_dimensions: String(model.dimensions) }),
        preprocessing_version: '1.0',
        created_at: new Date().toISOString(),
        languages: JSON.stringify(languages),
        sources: JSON.stringify(sources),
        file_types: JSON.stringify(fileTypes),
      });
      addPairs('swaigkit_meta', {
        format_version: String(FORMAT_VERSION),
        model: JSON.stringify(model ?? null),
        familiarity: String(familiarity),
      });
      db.exec("INSERT INTO swaigkit_terms (swaigkit_terms) VALUES ('optimize'); COMMIT");
      db.close();
    },
    close: () => void db.close(),
  };
}
