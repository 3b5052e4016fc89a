import { randomUUID } from 'node:crypto';
import { closeSync, existsSync, mkdirSync, openSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from 'better-sqlite3';
import { importOptional } from '../input/import-optional.ts';
import type { RecordRow, RecordStore, RowQuery } from './record-store.ts';
import { checkVersion, putRow, selectRow, selectRows, TABLES } from './sql.ts';

export const IN_MEMORY = ':memory:';
const LOCK_PATIENCE_MS = 5000;

const ELSEWHERE =
  'Set the "records" option or SWAIGKIT_RECORDS to a writable path or a postgres:// URL, or pass records: false to keep nothing.';
const REMEDIES: [code: RegExp, remedy: string][] = [
  [/^(EROFS|EACCES|EPERM|SQLITE_(READONLY|PERM))/, `The disk is read-only, or not this user's. ${ELSEWHERE}`],
  [/^(ENOENT|ENOTDIR|EEXIST|EISDIR|SQLITE_CANTOPEN)/, `No file can be written there. ${ELSEWHERE}`],
  [/^(ENOSPC|EDQUOT|SQLITE_(FULL|IOERR))/, 'Check that the disk has room.'],
  [/^SQLITE_(NOTADB|CORRUPT)/, 'Choose another path, or restore the file from a backup.'],
  [/^SQLITE_BUSY/, 'Another process is holding the file.'],
];

function hasTables(db: Database): boolean {
  return db.prepare("SELECT 1 FROM sqlite_master WHERE name = 'swaigkit_format'").get() !== undefined;
}

function prepare(db: Database): void {
  if (hasTables(db)) checkVersion(db.prepare('SELECT version FROM swaigkit_format').pluck().get() as number);
  else if (db.prepare('SELECT 1 FROM sqlite_master').get()) throw new Error('it is a database of something else');
  db.pragma('journal_mode = WAL');
  // An answer is acknowledged once it is written, so it has to survive a power cut.
  db.pragma('synchronous = FULL');
  db.pragma('secure_delete = ON');
  if (!hasTables(db)) db.transaction(() => hasTables(db) || db.exec(TABLES)).immediate();
}

/** Records in one SQLite file, which is made when the first is written. */
export class SqliteRecordStore implements RecordStore {
  private readonly path: string;
  private db: Database | undefined;

  constructor(path: string) {
    this.path = path === IN_MEMORY ? path : resolve(path);
  }

  async get(id: string): Promise<RecordRow | undefined> {
    const [text, values] = selectRow(id);
    return this.exists() ? this.use((db) => db.prepare(text).get(values) as RecordRow | undefined) : undefined;
  }

  put(row: RecordRow): Promise<boolean> {
    const [text, values] = putRow(row);
    return this.use((db) => db.prepare(text).run(values).changes === 1);
  }

  async list(query: RowQuery): Promise<RecordRow[]> {
    const [text, values] = selectRows(query);
    return this.exists() ? this.use((db) => db.prepare(text).all(values) as RecordRow[]) : [];
  }

  async check(): Promise<void> {
    if (this.exists() || this.path === IN_MEMORY) {
      await this.use((db) => db.exec('BEGIN IMMEDIATE; ROLLBACK'));
      return;
    }
    // Looking at an agent must leave no file behind. Permission bits would miss root and special file systems.
    let folder = dirname(this.path);
    while (!existsSync(folder)) folder = dirname(folder);
    const trial = join(folder, `.swaigkit-${randomUUID()}`);
    try {
      closeSync(openSync(trial, 'wx'));
      rmSync(trial);
    } catch (error) {
      throw this.explain(error);
    }
  }

  async close(): Promise<void> {
    if (this.path === IN_MEMORY) return;
    this.db?.close();
    this.db = undefined;
  }

  private exists(): boolean {
    return this.db !== undefined || existsSync(this.path);
  }

  private open(Driver: typeof import('better-sqlite3')): Database {
    if (this.path !== IN_MEMORY && !existsSync(this.path)) {
      mkdirSync(dirname(this.path), { recursive: true });
      // SQLite would let every user read it, and gives its side files the mode of this one.
      closeSync(openSync(this.path, 'a', 0o600));
    }
    const db = new Driver(this.path, { timeout: 0 });
    try {
      prepare(db);
      return db;
    } catch (error) {
      db.close();
      throw error;
    }
  }

  /** SQLite's own wait for a lock would hold up every call, so the wait is here. */
  private async use<T>(work: (db: Database) => T): Promise<T> {
    const giveUpAt = Date.now() + LOCK_PATIENCE_MS;
    for (;;) {
      try {
        if (!this.db) {
          const Driver = await importOptional<typeof import('better-sqlite3')>('better-sqlite3', 'A records file');
          this.db ??= this.open(Driver);
        }
        return work(this.db);
      } catch (error) {
        const busy = (error as NodeJS.ErrnoException).code?.startsWith('SQLITE_BUSY');
        if (!busy || Date.now() > giveUpAt) throw this.explain(error);
        await sleep(2 + Math.random() * 20);
      }
    }
  }

  private explain(error: unknown): Error {
    const { code = '', message } = error as NodeJS.ErrnoException;
    const remedy = REMEDIES.find(([pattern]) => pattern.test(code))?.[1] ?? '';
    const cause = message.replace(/, \w+ '.*|\.$/, '');
    return new Error(`Records cannot be kept in ${this.path}: ${cause}. ${remedy}`.trim(), { cause: error });
  }
}
