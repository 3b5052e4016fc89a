/** The version of the tables, of sealed bodies and of the audit chain. A store refuses a later one, and leaves it as it is. */
const FORMAT_VERSION = 1;

/** SQLite and PostgreSQL both read this. */
export const TABLES = `
CREATE TABLE swaigkit_records (
  id TEXT PRIMARY KEY,
  kind TEXT NOT NULL,
  agent TEXT NOT NULL,
  call_id TEXT NOT NULL,
  status TEXT NOT NULL,
  revision INTEGER NOT NULL,
  created_at BIGINT NOT NULL,
  updated_at BIGINT NOT NULL,
  due_at BIGINT NOT NULL,
  attempts INTEGER NOT NULL,
  caller_key TEXT NOT NULL,
  owner_key TEXT NOT NULL,
  key_id TEXT NOT NULL,
  body TEXT NOT NULL
);
CREATE INDEX swaigkit_records_by_time ON swaigkit_records (created_at, id);
CREATE INDEX swaigkit_records_by_caller ON swaigkit_records (caller_key);
CREATE INDEX swaigkit_records_by_owner ON swaigkit_records (owner_key);
CREATE INDEX swaigkit_records_by_call ON swaigkit_records (call_id);
CREATE INDEX swaigkit_records_by_key ON swaigkit_records (key_id) WHERE key_id > '';
CREATE INDEX swaigkit_records_due ON swaigkit_records (due_at) WHERE due_at > 0;
CREATE TABLE swaigkit_audit (
  seq BIGINT PRIMARY KEY,
  at BIGINT NOT NULL,
  agent TEXT NOT NULL,
  event TEXT NOT NULL,
  commitment TEXT NOT NULL,
  link TEXT NOT NULL,
  caller_key TEXT NOT NULL,
  owner_key TEXT NOT NULL,
  key_id TEXT NOT NULL,
  body TEXT NOT NULL
);
CREATE INDEX swaigkit_audit_by_caller ON swaigkit_audit (caller_key);
CREATE INDEX swaigkit_audit_by_owner ON swaigkit_audit (owner_key);
CREATE INDEX swaigkit_audit_by_key ON swaigkit_audit (key_id) WHERE key_id > '';
CREATE INDEX swaigkit_audit_unerased ON swaigkit_audit (at) WHERE body > '';
CREATE TABLE swaigkit_format (version INTEGER NOT NULL, trial TEXT NOT NULL);
INSERT INTO swaigkit_format VALUES (${FORMAT_VERSION}, '');`;

export function checkVersion(version: number): void {
  if (version <= FORMAT_VERSION) return;
  throw new Error(`it is in format ${version}, and this release reads up to ${FORMAT_VERSION}. Upgrade swaigkit`);
}
