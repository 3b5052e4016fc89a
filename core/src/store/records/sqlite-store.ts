import { randomUUID } from 'node:crypto';
import { existsSync, fdatasync, fstatSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { createLogger } from '../../base/log/logger.ts';
import { IN_MEMORY, writeTransaction } from '../sqlite/connection.ts';
import { StoreDownError } from '../state/store-down.ts';
import { Gatherer } from './gatherer.ts';
import { Pace } from './pace.ts';
import type { SqlValue } from './sql-search.ts';
import { SqlRecordStore } from './sql-store.ts';
import { OVERWRITTEN, SqliteFile } from './sqlite-file.ts';
import { canScrub, descriptorOf, SLICE_BYTES, scrubSlice } from './sqlite-scrub.ts';

const LOCK_PATIENCE_MS = 5000;
const MOST_IN_A_COMMIT = 64;
const TRIAL_BYTES = 72_000;
const PASSING = /^(ENOSPC|EDQUOT|SQLITE_(FULL|IOERR|BUSY))/;

const ELSEWHERE =
  'Set the "records" option or SWAIGKIT_RECORDS to a writable path or a postgres:// URL, or pass records: false to keep nothing.';
const REMEDIES: [code: RegExp, remedy: string][] = [
  [/^(EROFS|EACCES|EPERM|SQLITE_(READONLY|PERM))/, `The disk is read-only, or not this user's. ${ELSEWHERE}`],
  [/^(ENOENT|ENOTDIR|EEXIST|EISDIR|SQLITE_CANTOPEN)/, `No file can be written there. ${ELSEWHERE}`],
  [/^SQLITE_IOERR_LOST/, 'Try again.'],
  [
    new RegExp(OVERWRITTEN),
    'Stop every process that uses it, delete its -wal and -shm files, and copy the backup again.',
  ],
  [/^(ENOSPC|EDQUOT|SQLITE_(FULL|IOERR))/, 'Check that the disk has room.'],
  [/^SQLITE_(NOTADB|CORRUPT)/, 'Choose another path, or restore the file from a backup.'],
  [/^SQLITE_BUSY/, 'Another process is holding the file.'],
];

// Taken now, or a test that fakes its timers would never see a write end.
const { setImmediate } = globalThis;

type Write = { text: string; values: readonly SqlValue[] };

/** Records in one SQLite file, which is made when the first is written. */
export class SqliteRecordStore extends SqlRecordStore {
  protected override readonly bounds = { read: 2000, write: 40 };
  private readonly path: string;
  private file: SqliteFile | undefined;
  /** The writes of one turn of the event loop share a commit, and so one wait for the disk. None is answered before it. */
  private readonly commits = new Gatherer(setImmediate, MOST_IN_A_COMMIT, (writes: Write[]) =>
    this.use((file) =>
      writeTransaction(file.db, () => writes.map(({ text, values }) => file.statement(text).run(...values).changes)),
    ),
  );
  private latestWrite: Promise<number> | undefined;

  constructor(path: string) {
    super();
    this.path = path === IN_MEMORY ? path : resolve(path);
  }

  protected async read<Row>(text: string, values: readonly SqlValue[]): Promise<Row[]> {
    return this.exists() ? this.use((file) => file.statement(text).all(...values) as Row[]) : [];
  }

  protected write(text: string, values: readonly SqlValue[]): Promise<number> {
    this.latestWrite = this.commits.add({ text, values });
    return this.latestWrite;
  }

  async wipe(thorough: boolean): Promise<void> {
    if (!this.exists() || this.path === IN_MEMORY) return;
    if (thorough) await this.scrub();
    await this.use((file) => file.emptyLog());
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
      (await import('../sqlite/open.ts')).loadSqlite();
      writeFileSync(trial, 'trial', { flag: 'wx' });
    } catch (error) {
      throw this.explain(error);
    } finally {
      if (existsSync(trial)) rmSync(trial);
    }
  }

  async close(): Promise<void> {
    await Promise.allSettled([this.latestWrite]);
    if (this.path === IN_MEMORY) return;
    const { file } = this;
    this.file = undefined;
    file?.close();
  }

  private exists(): boolean {
    return this.file !== undefined || existsSync(this.path);
  }

  private async scrub(): Promise<void> {
    const pace = new Pace();
    const fd = await this.use((file) => {
      file.emptyLog();
      return descriptorOf(this.path);
    });
    if (!canScrub(fd)) return void (await this.use(({ db }) => db.exec('VACUUM')));
    // Pages that are added from here on never held what was deleted.
    for (let start = 0, end = fstatSync(fd).size; start < end; start += SLICE_BYTES) {
      await this.use((file) => file.editBytes(() => scrubSlice(descriptorOf(this.path), start)));
      // Otherwise the next checkpoint would wait for these bytes, on the thread that serves calls.
      await promisify(fdatasync)(await this.use(() => descriptorOf(this.path)));
      await pace.rest();
    }
  }

  private dropLostFile(): void {
    if (!this.file?.db.open) this.file = undefined;
    const lost = this.file?.lost();
    if (!lost) return;
    this.file?.close();
    this.file = undefined;
    createLogger('records').error(
      'a file of the record store was deleted or replaced while in use; records go to the store that is at its path, or to a new one',
      { file: lost },
    );
  }

  /** SQLite's own wait for a lock would hold up every call, so the wait is here. */
  private async use<T>(work: (file: SqliteFile) => T): Promise<T> {
    const giveUpAt = Date.now() + LOCK_PATIENCE_MS;
    for (;;) {
      try {
        this.dropLostFile();
        if (!this.file) {
          const { openSqlite } = await import('../sqlite/open.ts');
          this.file ??= new SqliteFile(openSqlite, this.path);
        }
        return this.file.run(work);
      } catch (error) {
        const busy = (error as NodeJS.ErrnoException).code?.startsWith('SQLITE_BUSY');
        if (!busy || Date.now() > giveUpAt) throw this.explain(error);
        // Often enough to meet the rests of another process's long walk.
        await sleep(1 + Math.random() * 3);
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
