import type { Sqlite } from '@swaigkit/core/for-search';
import type { CopyResult } from '../results.ts';
import { type IndexFile, withIndexFile } from '../store/index-file.ts';
import { FORMAT_VERSION, readConfig } from '../store/layout.ts';
import type { UploadJob } from '../thread/protocol.ts';
import { storedName } from './address.ts';
import { COLLECTION_VERSION, countChunks, type Stamp } from './catalog.ts';
import { connect, type Sql } from './database.ts';
import { clearOwnTables, storeOwnTables } from './own-tables.ts';
import { type FileRow, storableJson, toCollectionRow } from './rows.ts';
import { startDraft } from './schema.ts';

const COLUMNS = 'id, content, processed_content, embedding, filename, section, tags, metadata, metadata_text, swaigkit';

async function storeConfig(sql: Sql, name: string, stamp: Stamp): Promise<void> {
  const { model, config } = stamp;
  await sql('DELETE FROM collection_config WHERE collection_name = $1', [name]);
  await sql(
    `INSERT INTO collection_config (collection_name, model_name, embedding_dimensions, languages, metadata)
     VALUES ($1, $2, $3, $4, $5)`,
    [
      name,
      model?.name,
      model?.dimensions,
      JSON.stringify(storableJson(config.languages) ?? []),
      JSON.stringify({ swaigkit: stamp, query_stopwords: storableJson(config.query_stopwords) }),
    ],
  );
}

/** A file's chunks in order, `size` at a time. Their texts come within JSON, because they may hold a NUL. */
function* batchesOf(source: Sqlite, size: number): Iterable<FileRow[]> {
  const fields = source
    .prepare(`SELECT format('%Q, "%w"', name, name) FROM pragma_table_info('chunks') WHERE name != 'embedding'`)
    .pluck()
    .all();
  const page = source
    .prepare<[number, Buffer, string]>(
      `SELECT id, embedding, json_object(${fields}) FROM chunks WHERE id > ? ORDER BY id LIMIT ?`,
    )
    .raw();
  for (let rows = page.all(-1, size); rows.length > 0; rows = page.all(rows.at(-1)?.[0] ?? 0, size)) {
    yield rows.map(([, embedding, json]) => ({ ...JSON.parse(json), embedding }));
  }
}

async function copy(sql: Sql, job: UploadJob, index: IndexFile, source: Sqlite): Promise<CopyResult> {
  const { collection, overwrite, batchSize } = job;
  const { model } = index;
  const name = storedName(collection);
  const draft = await startDraft(sql, collection, { dimensions: model?.dimensions, overwrite });
  let chunks = 0;
  for (const rows of batchesOf(source, batchSize)) {
    await sql(
      `INSERT INTO ${draft.table} (${COLUMNS}) SELECT ${COLUMNS} FROM json_populate_recordset(NULL::${draft.table}, $1)`,
      [JSON.stringify(rows.map((row) => toCollectionRow(++chunks, row, model?.dimensions)))],
    );
  }
  await clearOwnTables(sql, name);
  if (!model?.python) await storeOwnTables(sql, name, index, source);
  await storeConfig(sql, name, {
    format_version: COLLECTION_VERSION,
    file_format: model?.python ? undefined : FORMAT_VERSION,
    chunks,
    model,
    config: readConfig(source),
  });
  const counts = await countChunks(sql, draft.table);
  await draft.publish();
  return { ...counts, model: model?.name ?? null, mode: model ? 'hybrid' : 'keyword', collection: name };
}

/** Copies a file into a collection, inside the worker. */
export function upload(job: UploadJob): Promise<CopyResult> {
  return withIndexFile(job.file, { vectors: false }, async (index, source) => {
    const postgres = await connect(job.connectionString);
    const result = await postgres.transaction('write', (sql) => copy(sql, job, index, source)).finally(postgres.close);
    index.spool.close();
    return result;
  });
}
