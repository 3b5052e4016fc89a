import { randomUUID } from 'node:crypto';
import { closeSync, existsSync, mkdirSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from 'better-sqlite3';
import { importOptional } from '../input/import-optional.ts';
import { StoreDownError } from '../state/store-down.ts';
import { SqlRecordStore, type SqlValue } from './sql-store.ts';
import { checkVersion, TABLES } from './tables.ts';

const IN_MEMORY = ':memory:';
const LOCK_PATIENCE_MS = 5000;
const TRIAL_BYTES = 72_000;
const PASSING = /^(ENOSPC|EDQUOT|SQLITE_(FULL|IOERR|BUSY))/;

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
export class SqliteRecordStore extends SqlRecordStore {
  private readonly path: string;
  private db: Database | undefined;

  constructor(path: string) {
    super();
    this.path = path === IN_MEMORY ? path : resolve(path);
  }

  protected async read<Row>(text: string, values: readonly SqlValue[]): Promise<Row[]> {
    return this.exists() ? this.use((db) => db.prepare(text).all(values) as Row[]) : [];
  }

  protected write(text: string, values: readonly SqlValue[]): Promise<number> {
    return this.use((db) => db.prepare(text).run(values).changes);
  }

  async wipe(thorough: boolean): Promise<void> {
    if (!this.exists()) return;
    // secure_delete zeroes freed space, but copies can stay where a page was split. VACUUM writes every page anew.
    if (thorough) await this.use((db) => db.exec('VACUUM'));
    await this.use((db) => {
      const [{ busy }] = db.pragma('wal_checkpoint(TRUNCATE)') as [{ busy: number }];
      if (busy) throw Object.assign(new Error('its write-ahead log could not be emptied'), { code: 'SQLITE_BUSY' });
    });
  }

  override async check(): Promise<void> {
    if (this.exists() || this.path === IN_MEMORY) {
      // A small write can still fit on a disk that has no room for a record and its indexes.
      await this.write('UPDATE swaigkit_format SET trial = ?', [randomUUID().repeat(TRIAL_BYTES / 36)]);
      return;
    }
    // Looking at an agent must leave no file behind. Permission bits would miss root and special file systems.
    let folder = dirname(this.path);
    while (!existsSync(folder)) folder = dirname(folder);
    const trial = join(folder, `.swaigkit-${randomUUID()}`);
    try {
      writeFileSync(trial, 'trial', { flag: 'wx' });
    } catch (error) {
      throw this.explain(error);
    } finally {
      if (existsSync(trial)) rmSync(trial);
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
    const Failure = PASSING.test(code) ? StoreDownError : Error;
    return new Failure(`Records cannot be kept in ${this.path}: ${cause}. ${remedy}`.trim(), { cause: error });
  }
}
