import { existsSync } from 'node:fs';
import Database from 'better-sqlite3';
import { SHARED_TABLES } from '../store/layout.ts';
import { prepareReplacement } from '../store/replace.ts';
import { createWriter } from '../store/writer.ts';
import type { CollectionAddress } from './address.ts';
import { type Catalog, countChunks, readCatalog, type Stamp } from './catalog.ts';
import type { CopyResult } from './collection.ts';
import { connect, inBatches, type Sql } from './database.ts';
import { type CollectionRow, type FileRow, searchText, storableJson, tagList, toFileRow, vectorOf } from './rows.ts';

export interface DownloadJob extends CollectionAddress {
  output: string;
  overwrite: boolean;
}

const COLUMNS = `content, processed_content, keywords, language, embedding, filename, section, start_line, end_line,
  tags, metadata, metadata_text, chunk_hash, created_at`;

async function* readRows(sql: Sql, { table }: Catalog): AsyncGenerator<FileRow> {
  const query = `SELECT to_json(chunk) AS chunk FROM ${table} AS chunk ORDER BY id`;
  for await (const rows of inBatches<{ chunk: CollectionRow }>(sql, query)) {
    for (const { chunk } of rows) yield toFileRow(chunk);
  }
}

/** Makes swaigkit's own tables, as a build does. */
async function writeOwnTables(path: string, rows: AsyncIterable<FileRow>, built: Stamp['built'] & {}): Promise<void> {
  const writer = createWriter(path);
  try {
    for await (const row of rows) {
      writer.add({
        content: row.content,
        searchText: searchText(row, true),
        filename: row.filename,
        section: row.section,
        startLine: row.start_line as number,
        endLine: row.end_line as number,
        method: '',
        tags: tagList(storableJson(row.tags)),
        vector: built.model && vectorOf(row.embedding),
      });
    }
    writer.finish({ ...built, sources: [], fileTypes: [] });
  } finally {
    writer.close();
  }
}

/** Writes the Python SDK's tables as the collection has them, over whatever a build would have put there. */
async function writeSharedTables(path: string, rows: AsyncIterable<FileRow>, catalog: Catalog): Promise<void> {
  const { stamp, model, languages } = catalog;
  const config = stamp?.config ?? {
    ...(model && { embedding_model: model.name, embedding_dimensions: String(model.dimensions) }),
    languages: JSON.stringify(languages ?? []),
    created_at: new Date().toISOString(),
  };
  const db = new Database(path);
  try {
    db.exec(`PRAGMA journal_mode = MEMORY; BEGIN; ${stamp?.built ? 'DELETE FROM config' : SHARED_TABLES}`);
    const put = db.prepare(`REPLACE INTO chunks (id, ${COLUMNS}) VALUES (@id, ${COLUMNS.replace(/\w+/g, '@$&')})`);
    let id = 0;
    for await (const row of rows) put.run({ ...row, id: ++id });
    for (const pair of Object.entries(config)) db.prepare('INSERT INTO config VALUES (?, ?)').run(pair);
    db.exec('COMMIT');
  } finally {
    db.close();
  }
}

/** Copies a collection into a file, inside the worker. What the Python SDK wrote becomes a file in its layout. */
export async function download({ connectionString, collection, output, overwrite }: DownloadJob): Promise<CopyResult> {
  if (!overwrite && existsSync(output)) {
    throw new Error(`"${output}" already exists. Replace it with --overwrite, or choose another output path.`);
  }
  const postgres = await connect(connectionString);

  async function copy(sql: Sql): Promise<CopyResult> {
    const catalog = await readCatalog(sql, collection);
    const { name, table, model, stamp } = catalog;
    const counts = await countChunks(sql, table);
    // Our tables number chunks without gaps, so they cannot describe a collection that rows were deleted from.
    const intact = stamp?.chunks === counts.chunks ? catalog : { ...catalog, stamp: undefined };
    const replacement = prepareReplacement(output);
    try {
      if (intact.stamp?.built) await writeOwnTables(replacement.draft, readRows(sql, catalog), intact.stamp.built);
      await writeSharedTables(replacement.draft, readRows(sql, catalog), intact);
      replacement.commit();
    } finally {
      replacement.discard();
    }
    return { ...counts, model: model?.name ?? null, mode: model ? 'hybrid' : 'keyword', collection: name };
  }

  return postgres.transaction('read', copy).finally(postgres.close);
}
