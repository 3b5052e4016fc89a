import { randomBytes } from 'node:crypto';
import { storedName } from './address.ts';
import { tableOf } from './catalog.ts';
import { PostgresError, type Sql } from './database.ts';
import { KEYWORD_TABLES } from './own-tables.ts';

/** The Python SDK reads `collection_config` by position. */
const COMMON_TABLES = `
  CREATE TABLE IF NOT EXISTS collection_config (
    collection_name TEXT PRIMARY KEY,
    model_name TEXT,
    embedding_dimensions INTEGER,
    chunking_strategy TEXT,
    languages JSONB,
    created_at TIMESTAMP DEFAULT now(),
    metadata JSONB DEFAULT '{}'
  );
  ${KEYWORD_TABLES}`;

const MAX_INDEXED_DIMENSIONS = 2000;
const MAX_IDENTIFIER_LENGTH = 63;

/** A table that is filled under a name of its own, so that searches go on until the moment it is published. */
interface Draft {
  table: string;
  publish(): Promise<void>;
}

/** Resolves to the server's reason if it cannot be had. */
async function addExtension(sql: Sql, extension: 'vector' | 'pg_trgm'): Promise<string | undefined> {
  await sql('SAVEPOINT extension');
  try {
    await sql(`CREATE EXTENSION IF NOT EXISTS ${extension}`);
    return undefined;
  } catch (error) {
    if (!(error instanceof PostgresError && error.code)) throw error;
    await sql('ROLLBACK TO extension');
    return error.message;
  }
}

/** The indexes that the Python SDK makes, by the ends of their names. Our searches use only `embedding` and `tags`. */
function indexes(dimensions: number | undefined, trigrams: boolean): [suffix: string, method: string][] {
  return Object.entries({
    ...(dimensions && dimensions <= MAX_INDEXED_DIMENSIONS && { embedding: 'hnsw (embedding vector_cosine_ops)' }),
    ...(trigrams && { content: 'gin (content gin_trgm_ops)', metadata_text: 'gin (metadata_text gin_trgm_ops)' }),
    fts: "gin (to_tsvector('english', content))",
    tags: 'gin (tags)',
    metadata: 'gin (metadata)',
  });
}

export async function startDraft(
  sql: Sql,
  collection: string,
  { dimensions, overwrite }: { dimensions: number | undefined; overwrite: boolean },
): Promise<Draft> {
  const table = tableOf(collection);
  // Copies take turns: two at once could both find the name free, or both create the common tables.
  await sql("SELECT pg_advisory_xact_lock(hashtext('swaigkit.collections'))");
  if (!overwrite && (await sql('SELECT 1 WHERE to_regclass($1) IS NOT NULL', [table])).length > 0) {
    throw new Error(`Collection "${collection}" already exists. Replace it with --overwrite, or choose another name.`);
  }
  const refusal = await addExtension(sql, 'vector');
  if (refusal) {
    throw new Error(`${refusal} Install pgvector on the server, and as a superuser run: CREATE EXTENSION vector`);
  }
  const trigrams = !(await addExtension(sql, 'pg_trgm'));
  const draft = `swaigkit_${randomBytes(6).toString('hex')}`;
  await sql(`${COMMON_TABLES};
    CREATE TABLE ${draft} (
      id SERIAL PRIMARY KEY,
      content TEXT NOT NULL,
      processed_content TEXT,
      embedding vector${dimensions ? `(${Number(dimensions)})` : ''},
      filename TEXT,
      section TEXT,
      tags JSONB DEFAULT '[]',
      metadata JSONB DEFAULT '{}',
      metadata_text TEXT,
      created_at TIMESTAMP DEFAULT now(),
      swaigkit TEXT
    )`);

  return {
    table: draft,
    async publish(): Promise<void> {
      const wanted = indexes(dimensions, trigrams);
      for (const [suffix, method] of wanted) await sql(`CREATE INDEX ${draft}_${suffix} ON ${draft} USING ${method}`);
      await sql(`SELECT setval('${draft}_id_seq', max(id)) FROM ${draft}; ANALYZE ${draft}`);
      // Agents often connect as a user that may only read. That right would go with the old table.
      const readers = await sql<{ role: string }>(
        `SELECT CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END AS role
         FROM pg_class, aclexplode(relacl) WHERE oid = to_regclass($1) AND privilege_type = 'SELECT'`,
        [table],
      );
      for (const { role } of readers) await sql(`GRANT SELECT ON ${draft} TO ${role}`);
      // Searches queue behind a waiting DROP, so it must not wait for long.
      await sql("SET LOCAL lock_timeout = '3s'");
      await sql(`${overwrite ? `DROP TABLE IF EXISTS ${table};` : ''} ALTER TABLE ${draft} RENAME TO ${table}`);
      for (const [suffix] of wanted) {
        const name = `idx_chunks_${storedName(collection)}_${suffix}`;
        if (name.length <= MAX_IDENTIFIER_LENGTH) await sql(`ALTER INDEX ${draft}_${suffix} RENAME TO "${name}"`);
      }
    },
  };
}
