import type { Sqlite, SqliteValue } from '@swaigkit/core/for-search';
import { byLanguage } from '../rank/language.ts';
import type { IndexFile } from '../store/index-file.ts';
import { OWN_TABLES } from '../store/layout.ts';
import { toBlob } from '../store/postings.ts';
import { inBatches, type Sql } from './database.ts';

// PostgreSQL's text search has no BM25 and stems by other rules, so a collection keeps the file's own keyword index.
// `records` is what only a rebuild needs.
export const KEYWORD_TABLES = `
  CREATE TABLE IF NOT EXISTS swaigkit_postings (
    collection_name TEXT, key TEXT COLLATE "C", list BYTEA NOT NULL, PRIMARY KEY (collection_name, key)
  );
  CREATE TABLE IF NOT EXISTS swaigkit_collections (
    collection_name TEXT PRIMARY KEY, lengths BYTEA NOT NULL, familiarity BYTEA NOT NULL, records TEXT NOT NULL
  )`;

/** How each of a file's tables is read into `records`, and written back. The HNSW graph is made afresh. */
const RECORDS = {
  swaigkit_meta: { read: "key, value FROM swaigkit_meta WHERE key != 'graph'", write: '?, ?' },
  swaigkit_files: { read: 'filename, hash, caveat FROM swaigkit_files', write: '?, ?, ?' },
  swaigkit_chunks: {
    read: 'id, hex(text_hash), terms, familiarity FROM swaigkit_chunks',
    write: '?, unhex(?), ?, ?, NULL',
  },
};
const KEYS_PER_BATCH = 500;

export async function clearOwnTables(sql: Sql, name: string): Promise<void> {
  await sql('DELETE FROM swaigkit_postings WHERE collection_name = $1', [name]);
  await sql('DELETE FROM swaigkit_collections WHERE collection_name = $1', [name]);
}

export async function storeOwnTables(sql: Sql, name: string, index: IndexFile, file: Sqlite): Promise<void> {
  const { postings, lengths, familiarity } = index;
  const keys = [...postings.keys()];
  for (let from = 0; from < keys.length; from += KEYS_PER_BATCH) {
    postings.release?.();
    const batch = keys.slice(from, from + KEYS_PER_BATCH);
    await sql('INSERT INTO swaigkit_postings SELECT $1, * FROM unnest($2::text[], $3::bytea[])', [
      name,
      batch,
      batch.map((key) => toBlob(postings.get(key) as Uint32Array)),
    ]);
  }
  const records = Object.entries(RECORDS).map(([table, { read }]) => [
    table,
    file.prepare(`SELECT ${read}`).raw().all(),
  ]);
  await sql('INSERT INTO swaigkit_collections VALUES ($1, $2, $3, $4)', [
    name,
    toBlob(lengths),
    toBlob(byLanguage(familiarity, postings)),
    JSON.stringify(Object.fromEntries(records)),
  ]);
}

export async function restoreOwnTables(sql: Sql, name: string, file: Sqlite): Promise<void> {
  file.exec(OWN_TABLES);
  const [row] = await sql<{ records: Record<string, SqliteValue[][]> }>(
    'SELECT records::json FROM swaigkit_collections WHERE collection_name = $1',
    [name],
  );
  for (const [table, { write }] of Object.entries(RECORDS)) {
    const add = file.prepare(`INSERT INTO ${table} VALUES (${write})`);
    for (const values of row?.records[table] ?? []) add.run(...values);
  }
  const addList = file.prepare('INSERT INTO swaigkit_postings VALUES (@key, @list)');
  const query = 'SELECT key, list FROM swaigkit_postings WHERE collection_name = $1';
  for await (const lists of inBatches<object>(sql, query, [name])) for (const list of lists) addList.run(list);
}
