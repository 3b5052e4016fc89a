import { existsSync } from 'node:fs';
import { openSqlite } from '@swaigkit/core/for-search';
import type { CopyResult } from '../results.ts';
import { addGraph } from '../store/graph.ts';
import { SHARED_TABLES } from '../store/layout.ts';
import { prepareReplacement } from '../store/replace.ts';
import type { DownloadJob, Host } from '../thread/protocol.ts';
import { countChunks, hasOwnTables, readCatalog } from './catalog.ts';
import { connect, inBatches, type Sql } from './database.ts';
import { restoreOwnTables } from './own-tables.ts';
import { type CollectionRow, toFileRow } from './rows.ts';

const COLUMNS = `content, processed_content, keywords, language, embedding, filename, section, start_line, end_line,
  tags, metadata, metadata_text, chunk_hash, created_at`;

/** A collection that the Python SDK has written to becomes a file of that SDK's tables alone. */
async function copy(sql: Sql, collection: string, path: string): Promise<CopyResult & { ours: boolean }> {
  const catalog = await readCatalog(sql, collection);
  const { name, table, model, stamp, languages, stopwords } = catalog;
  const counts = await countChunks(sql, table);
  const ours = hasOwnTables(catalog, counts.chunks);
  const config = stamp?.config ?? {
    ...(model && { embedding_model: model.name, embedding_dimensions: String(model.dimensions) }),
    languages: JSON.stringify(languages ?? []),
    ...(stopwords.length > 0 && { query_stopwords: JSON.stringify(stopwords) }),
    created_at: new Date().toISOString(),
  };
  const file = openSqlite(path);
  try {
    file.exec(`PRAGMA journal_mode = MEMORY; BEGIN; ${SHARED_TABLES}`);
    const add = file.prepare(`INSERT INTO chunks (${COLUMNS}) VALUES (${COLUMNS.replace(/\w+/g, '@$&')})`);
    const query = `SELECT to_json(chunk) AS chunk FROM ${table} AS chunk ORDER BY id`;
    for await (const rows of inBatches<{ chunk: CollectionRow }>(sql, query)) {
      for (const { chunk } of rows) add.run(toFileRow(chunk));
    }
    for (const pair of Object.entries(config)) file.prepare('INSERT INTO config VALUES (?, ?)').run(...pair);
    if (ours) await restoreOwnTables(sql, name, file);
    file.exec('COMMIT');
  } finally {
    file.close();
  }
  return { ...counts, model: model?.name ?? null, mode: model ? 'hybrid' : 'keyword', collection: name, ours };
}

/** Copies a collection into a file, inside the worker. */
export async function download(job: DownloadJob, host: Host): Promise<CopyResult> {
  const { connectionString, collection, output, overwrite } = job;
  if (!overwrite && existsSync(output)) {
    throw new Error(`"${output}" already exists. Replace it with --overwrite, or choose another output path.`);
  }
  const { draft, commit, discard } = prepareReplacement(output);
  try {
    const postgres = await connect(connectionString);
    const { ours, ...result } = await postgres
      .transaction('read', (sql) => copy(sql, collection, draft))
      .finally(postgres.close);
    // A file without its graph is whole, and says that it will be slow when it is opened.
    if (ours) await addGraph(draft, host.gate).catch(() => {});
    commit();
    return result;
  } finally {
    discard();
  }
}
