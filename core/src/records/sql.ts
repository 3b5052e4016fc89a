import type { RecordRow, RowQuery } from './record-store.ts';

/** A statement with `?` for each of its values. SQLite and PostgreSQL both read these. */
export type Statement = [text: string, values: (string | number)[]];

const COLUMNS = `id, kind, agent, call_id AS "callId", caller_key AS "callerKey", status, body, revision,
  created_at AS "createdAt", updated_at AS "updatedAt"`;

export function selectRow(id: string): Statement {
  return [`SELECT ${COLUMNS} FROM swaigkit_records WHERE id = ?`, [id]];
}

/** Changes one row, or none where another writer came first. */
export function putRow(row: RecordRow): Statement {
  const { id, kind, agent, callId, callerKey, status, body, revision, createdAt, updatedAt } = row;
  if (revision > 1) {
    return [
      `UPDATE swaigkit_records SET caller_key = ?, status = ?, body = ?, revision = ?, updated_at = ?
       WHERE id = ? AND revision = ?`,
      [callerKey, status, body, revision, updatedAt, id, revision - 1],
    ];
  }
  return [
    `INSERT INTO swaigkit_records (id, kind, agent, call_id, caller_key, status, body, revision, created_at, updated_at)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO NOTHING`,
    [id, kind, agent, callId, callerKey, status, body, revision, createdAt, updatedAt],
  ];
}

export function selectRows({
  kind,
  agent,
  callId,
  status,
  callerKeys,
  since,
  until,
  after,
  limit,
}: RowQuery): Statement {
  const single = Object.entries({
    'kind = ?': kind,
    'agent = ?': agent,
    'call_id = ?': callId,
    'status = ?': status,
    'created_at >= ?': since,
    'created_at < ?': until,
  });
  const conditions = single.flatMap(([text, value]): Statement[] => (value === undefined ? [] : [[text, [value]]]));
  if (callerKeys) conditions.push([`caller_key IN (${callerKeys.map(() => '?').join() || 'NULL'})`, [...callerKeys]]);
  if (after) conditions.push(['(created_at, id) > (?, ?)', [after.createdAt, after.id]]);
  const where = conditions.map(([text]) => text).join(' AND ') || 'TRUE';
  return [
    `SELECT ${COLUMNS} FROM swaigkit_records WHERE ${where} ORDER BY created_at, id LIMIT ?`,
    [...conditions.flatMap(([, values]) => values), limit],
  ];
}

/** The version of the tables. A store refuses a later one, and leaves it as it is. */
export const FORMAT_VERSION = 1;

export const TABLES = `
CREATE TABLE swaigkit_records (
  id TEXT PRIMARY KEY,
  kind TEXT NOT NULL,
  agent TEXT NOT NULL,
  call_id TEXT NOT NULL,
  caller_key TEXT NOT NULL,
  status TEXT NOT NULL,
  body TEXT NOT NULL,
  revision INTEGER NOT NULL,
  created_at BIGINT NOT NULL,
  updated_at BIGINT NOT NULL
);
CREATE INDEX swaigkit_records_by_time ON swaigkit_records (created_at, id);
CREATE INDEX swaigkit_records_by_caller ON swaigkit_records (caller_key);
CREATE INDEX swaigkit_records_by_call ON swaigkit_records (call_id);
CREATE TABLE swaigkit_format (version INTEGER NOT NULL);
INSERT INTO swaigkit_format VALUES (${FORMAT_VERSION});`;

export function checkVersion(version: number): void {
  if (version <= FORMAT_VERSION) return;
  throw new Error(`it is in format ${version}, and this release reads up to ${FORMAT_VERSION}. Upgrade swaigkit`);
}
