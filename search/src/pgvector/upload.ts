import Database from 'better-sqlite3';
import { withIndexFile } from '../store/index-file.ts';
import { type CollectionAddress, storedName } from './address.ts';
import { COLLECTION_VERSION, countChunks, type Stamp } from './catalog.ts';
import type { CopyResult } from './collection.ts';
import { connect, type Sql } from './database.ts';
import { createTermCounter, pack, type TermCounter } from './postings.ts';
import { type FileRow, searchText, storableJson, toCollectionRow } from './rows.ts';
import { startDraft } from './schema.ts';

export interface UploadJob extends CollectionAddress {
  file: string;
  overwrite: boolean;
  batchSize: number;
}

const COLUMNS = 'id, content, processed_content, embedding, filename, section, tags, metadata, metadata_text, swaigkit';
const STEMS_PER_BATCH = 500;

async function storePostings(sql: Sql, name: string, counter: TermCounter): Promise<void> {
  await sql('DELETE FROM swaigkit_postings WHERE collection_name = $1', [name]);
  const stems = counter.stems();
  for (let from = 0; from < stems.length; from += STEMS_PER_BATCH) {
    const batch = stems.slice(from, from + STEMS_PER_BATCH);
    await sql('INSERT INTO swaigkit_postings SELECT $1, * FROM unnest($2::text[], $3::bytea[])', [
      name,
      batch,
      batch.map((stem) => pack(counter.postings(stem))),
    ]);
  }
}

/** Copies a file into a collection, inside the worker. */
export async function upload(job: UploadJob): Promise<CopyResult> {
  const { file, collection, overwrite, batchSize } = job;
  const { model, familiarity } = await withIndexFile(file, async (index) => ({
    model: index.model,
    familiarity: index.familiarity.reduce((sum, known) => sum + known, 0) / index.chunks.length,
  }));
  const postgres = await connect(job.connectionString);
  const source = new Database(file, { readonly: true });
  const counter = createTermCounter();

  async function copy(sql: Sql): Promise<CopyResult> {
    const name = storedName(collection);
    const ours = source.prepare("SELECT 1 FROM sqlite_master WHERE name = 'swaigkit_meta'").get() !== undefined;
    const config = Object.fromEntries(
      source.prepare<[], [string, string]>('SELECT key, value FROM config').raw().all(),
    );
    const draft = await startDraft(sql, collection, { dimensions: model?.dimensions, overwrite });
    const page = source.prepare<[number, number], FileRow & { id: number }>(
      'SELECT * FROM chunks WHERE id > ? ORDER BY id LIMIT ?',
    );
    let chunks = 0;
    for (let rows = page.all(-1, batchSize); rows.length > 0; rows = page.all(rows.at(-1)?.id ?? 0, batchSize)) {
      for (const row of rows) counter.add(row.filename, searchText(row, ours));
      await sql(
        `INSERT INTO ${draft.table} (${COLUMNS})
         SELECT ${COLUMNS} FROM json_populate_recordset(NULL::${draft.table}, $1)`,
        [JSON.stringify(rows.map((row) => toCollectionRow(++chunks, row, model?.dimensions)))],
      );
    }
    await storePostings(sql, name, counter);
    const stamp: Stamp = {
      format_version: COLLECTION_VERSION,
      chunks,
      config,
      built: ours ? { model, familiarity } : undefined,
    };
    await sql('DELETE FROM collection_config WHERE collection_name = $1', [name]);
    await sql(
      `INSERT INTO collection_config (collection_name, model_name, embedding_dimensions, chunking_strategy, languages,
         metadata) VALUES ($1, $2, $3, $4, $5, $6)`,
      [
        name,
        model?.name,
        model?.dimensions,
        config.chunking_strategy,
        JSON.stringify(storableJson(config.languages) ?? []),
        JSON.stringify({ swaigkit: stamp }),
      ],
    );
    const counts = await countChunks(sql, draft.table);
    await draft.publish();
    return { ...counts, model: model?.name ?? null, mode: model ? 'hybrid' : 'keyword', collection: name };
  }

  try {
    return await postgres.transaction('write', copy);
  } finally {
    counter.close();
    source.close();
    await postgres.close();
  }
}
