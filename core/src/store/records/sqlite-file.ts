import { randomUUID } from 'node:crypto';
import { type BigIntStats, closeSync, existsSync, mkdirSync, openSync, realpathSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { Lru } from '../../base/lru.ts';
import {
  IN_MEMORY,
  type Sqlite,
  type SqliteDriver,
  type SqliteStatement,
  writeTransaction,
} from '../sqlite/connection.ts';
import { checkVersion, TABLES } from './tables.ts';

/** Another process's checkpoint looks the same until it ends, so this is waited out like a lock. */
export const OVERWRITTEN = 'SQLITE_BUSY_OVERWRITTEN';
/** A larger file takes too long to check while calls wait. */
const CHECKED_BYTES = 2 ** 21;

const failure = (code: string, message: string): Error => Object.assign(new Error(message), { code });

function statOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch (error) {
    if (/^(ENOENT|ENOTDIR)$/.test((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}

/** While a file is open, no other can get its number. */
function identityOf(path: string): string {
  const stat = statOf(path);
  return `${stat?.dev}:${stat?.ino}`;
}

function hasTables(db: Sqlite): boolean {
  return db.prepare("SELECT 1 FROM sqlite_master WHERE name = 'swaigkit_format'").get() !== undefined;
}

function prepare(db: Sqlite): void {
  if (hasTables(db)) checkVersion(db.prepare('SELECT version FROM swaigkit_format').pluck().get() as number);
  else if (db.prepare('SELECT 1 FROM sqlite_master').get()) throw new Error('it is a database of something else');
  db.exec('PRAGMA journal_mode = WAL');
  // An answer is acknowledged once it is written, so it has to survive a power cut.
  db.exec('PRAGMA synchronous = FULL');
  db.exec('PRAGMA secure_delete = ON');
  if (!hasTables(db)) writeTransaction(db, () => hasTables(db) || db.exec(TABLES));
}

/** Connections of one process share a file's `-shm`, even a deleted one, until the last of them has closed. */
const opened = new Set<WeakRef<SqliteFile>>();

/** An open store. SQLite goes on writing to files that were deleted or replaced, so this also keeps watch on them. */
export class SqliteFile {
  readonly db: Sqlite;
  private readonly path: string;
  /** SQLite follows links, and keeps its side files beside the real one. */
  private readonly realPath: string;
  private readonly identities = new Map<string, string>();
  private readonly logPosition: SqliteStatement<unknown>;
  private readonly statements = new Lru<string, SqliteStatement<unknown>>(100);
  private readonly entry = new WeakRef<SqliteFile>(this);
  private seen: { log: string; file: BigIntStats | undefined } | undefined;

  constructor(open: SqliteDriver, path: string) {
    if (path !== IN_MEMORY && !existsSync(path)) {
      mkdirSync(dirname(path), { recursive: true });
      // SQLite would let every user read it, and gives its side files the mode of this one.
      closeSync(openSync(path, 'a', 0o600));
    }
    this.path = path;
    this.db = open(path, { readonly: false, timeout: 0 });
    try {
      prepare(this.db);
      // Before SQLite 3.51, as in the first Nodes that have it, this makes a checkpoint: slower, but as telling.
      this.logPosition = this.db.prepare('PRAGMA wal_checkpoint(NOOP)').raw();
      this.realPath = path === IN_MEMORY ? path : realpathSync(path);
      if (path === IN_MEMORY) return;
      for (const name of [path, `${this.realPath}-wal`, `${this.realPath}-shm`])
        this.identities.set(name, identityOf(name));
      opened.add(this.entry);
    } catch (error) {
      this.db.close();
      throw error;
    }
  }

  /** Preparing a statement takes longer than running most. */
  statement(text: string): SqliteStatement<unknown> {
    return this.statements.obtain(text, () => this.db.prepare(text));
  }

  /** The path of one of its three files that was deleted, moved or replaced. */
  lost(): string | undefined {
    return [...this.identities].find(([name, identity]) => identityOf(name) !== identity)?.[0];
  }

  /** Runs `work`, and throws unless what it did is in the files that the path names. */
  run<T>(work: (file: SqliteFile) => T): T {
    if (this.path === IN_MEMORY) return work(this);
    if (this.wasOverwritten()) throw failure(OVERWRITTEN, 'it was overwritten while it was open');
    try {
      const result = work(this);
      const lost = this.lost();
      if (lost) throw failure('SQLITE_IOERR_LOST', `${lost} was deleted or replaced while it was being used`);
      return result;
    } finally {
      this.seen = { log: this.logState(), file: statOf(this.path) };
    }
  }

  /** Moves all that is in the write-ahead log into the file. */
  emptyLog(): void {
    const busy = this.db.prepare('PRAGMA wal_checkpoint(TRUNCATE)').pluck().get();
    if (busy) throw failure('SQLITE_BUSY', 'its write-ahead log could not be emptied');
  }

  /** Lets `edit` write to the file directly, while no connection can. It says whether it changed anything. */
  editBytes(edit: () => boolean): void {
    const { db } = this;
    this.emptyLog();
    writeTransaction(db, () => {
      if (statOf(`${this.realPath}-wal`)?.size) throw failure('SQLITE_BUSY', 'its write-ahead log does not stay empty');
      if (!edit()) return;
      // A cached page would bring the old bytes back. Other connections drop their caches when they see a commit.
      db.exec('PRAGMA shrink_memory');
      db.prepare('UPDATE swaigkit_format SET trial = ?').run(randomUUID());
    });
  }

  close(): void {
    if (!this.db.open) return;
    const isLost = this.lost() !== undefined;
    if (isLost) {
      // The newest records go to the file that they belong to, wherever it was moved. Left here, the side files would be
      // taken for those of the next file at this path, and would corrupt it.
      this.emptyLog();
      for (const [name, identity] of this.identities)
        if (name !== this.path && identityOf(name) === identity) rmSync(name, { force: true });
    }
    this.db.close();
    opened.delete(this.entry);
    if (!isLost) return;
    for (const entry of opened) {
      const other = entry.deref();
      if (!other) opened.delete(entry);
      else if (other.realPath === this.realPath && other.lost()) other.close();
    }
  }

  private logState(): string {
    const log = statOf(`${this.realPath}-wal`);
    return `${log?.mtimeNs} ${log?.size} ${this.logPosition.get()}`;
  }

  /** A copy onto the file keeps its identity. It shows as a change that did not come from the write-ahead log. */
  private wasOverwritten(): boolean {
    const [file, before] = [statOf(this.path), this.seen?.file];
    if (!file || !before || (file.mtimeNs === before.mtimeNs && file.size === before.size)) return false;
    if (this.logState() !== this.seen?.log) return false;
    if (file.size !== before.size) return true;
    // It may only have been touched.
    this.db.exec('PRAGMA shrink_memory');
    return file.size <= CHECKED_BYTES && this.db.prepare('PRAGMA integrity_check(1)').pluck().get() !== 'ok';
  }
}
