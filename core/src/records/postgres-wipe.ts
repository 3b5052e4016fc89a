import { setTimeout as sleep } from 'node:timers/promises';
import type { Sql } from '../postgres/connection.ts';

const TABLE_NAMES = 'swaigkit_records, swaigkit_audit';
const PATIENCE_MS = 5000;

/** Whatever may still read rows that were deleted before transaction $1. Autovacuum has no user, and reads none. */
const OLDER_READERS = `
SELECT 1 FROM pg_stat_activity WHERE pid <> pg_backend_pid() AND usesysid IS NOT NULL AND (
  age(backend_xid) > age($1::xid)
  OR (age(backend_xmin) > age($1::xid) AND coalesce(datname, current_database()) = current_database())
)
UNION ALL SELECT 1 FROM pg_replication_slots WHERE age(xmin) > age($1::xid)
UNION ALL SELECT 1 FROM pg_prepared_xacts WHERE age(transaction) > age($1::xid)`;

const FILES =
  "SELECT pg_relation_filenode('swaigkit_records') AS records, pg_relation_filenode('swaigkit_audit') AS audit";

const unfinished = (cause: string): Error => new Error(`Deleted data is still in PostgreSQL's files: ${cause}.`);

/** A plain VACUUM frees deleted rows for reuse. Only VACUUM FULL writes new files without them. */
export async function wipeTables(sql: Sql, thorough: boolean): Promise<void> {
  // Every call's write would queue behind a wait for the lock.
  await sql('SET lock_timeout = 2000; SET statement_timeout = 0');
  if (!thorough) return void (await sql(`VACUUM (SKIP_LOCKED) ${TABLE_NAMES}`));

  // VACUUM FULL copies every deleted row that an older transaction can still see, and says nothing of it.
  const [now] = await sql<{ id: string }>('SELECT (txid_current() % 4294967296)::text AS id');
  const giveUpAt = Date.now() + PATIENCE_MS;
  while ((await sql(OLDER_READERS, [now?.id])).length > 0) {
    if (Date.now() > giveUpAt)
      throw unfinished('an older transaction, backup or replica can still read it. Run this again when that has ended');
    await sleep(50);
  }
  const [before] = await sql(FILES);
  await sql(`VACUUM FULL ${TABLE_NAMES}`);
  const [after] = await sql(FILES);
  // Another user's table is skipped with only a warning.
  if (before?.records === after?.records || before?.audit === after?.audit)
    throw unfinished("only the tables' owner can rewrite them. Run this again as that user");
}
