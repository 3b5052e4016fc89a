import { describeServer } from '../postgres/address.ts';
import { type ConnectOptions, connect, type Postgres, PostgresError, type Sql } from '../postgres/connection.ts';
import { StoreDownError } from '../state/store-down.ts';
import { freeDeletedRows, rewriteTables } from './postgres-wipe.ts';
import type { SqlValue } from './sql-search.ts';
import { SqlRecordStore } from './sql-store.ts';
import { checkVersion, TABLES } from './tables.ts';

const neededBy = 'A postgres:// record store';
const PATIENCE_MS = 5000;

// The server gives up first, so that no statement is left waiting there, and no lost instance keeps a row locked. An
// answer is acknowledged once it is committed, so the commit has to wait for the disk.
const PREAMBLE = `SELECT
  set_config('statement_timeout', '${PATIENCE_MS - 500}', true),
  set_config('idle_in_transaction_session_timeout', '${PATIENCE_MS}', true),
  CASE current_setting('synchronous_commit') WHEN 'off' THEN set_config('synchronous_commit', 'on', true) END`;

// "C" compares bytes, as SQLite does. The planner's statistics hold sample values, which no erasure would reach.
const CREATE = `${TABLES.replaceAll(' TEXT', ' TEXT COLLATE "C"')}
ALTER TABLE swaigkit_records ALTER body SET STATISTICS 0, ALTER caller_key SET STATISTICS 0;
ALTER TABLE swaigkit_audit ALTER body SET STATISTICS 0, ALTER caller_key SET STATISTICS 0;`;

/** The network, a server that is stopping, starting, out of room or read-only, and waits that ran out. */
const PASSING = /^(E(?!RR_)[A-Z]|08|53|57|58|25006|25P03|40P01|55P03)/;
/** The driver's own errors have no code. */
const LOST = /timeout|terminated|not queryable/i;

function numbered(text: string): string {
  let count = 0;
  return text.replace(/\?/g, () => `$${++count}`);
}

function explain(error: unknown): never {
  const passes =
    error instanceof PostgresError &&
    !error.isMisconfigured &&
    (error.code ? PASSING.test(error.code) : LOST.test(error.message));
  throw passes ? new StoreDownError(error.message) : error;
}

/** Records in a PostgreSQL database that instances share. The tables are made with the first write. */
export class PostgresRecordStore extends SqlRecordStore {
  private readonly server: string;
  private readonly connect: (options: ConnectOptions) => Promise<Postgres>;
  private readonly running = new Set<Promise<unknown>>();
  private pool: Promise<Postgres> | undefined;
  private hasTables = false;

  constructor(url: string) {
    super();
    this.server = describeServer(url);
    // Not a field, which would show the password wherever the store is printed.
    this.connect = (options) => connect(url, options);
  }

  protected async read<Row>(text: string, values: readonly SqlValue[]): Promise<Row[]> {
    // The server would refuse the query, and no row can match it.
    if (values.some((value) => String(value).includes('\0'))) return [];
    if (!(await this.exists())) return [];
    return (await this.use((database) => database.single<Row>('read', [numbered(text), values]))).rows;
  }

  protected async write(text: string, values: readonly SqlValue[]): Promise<number> {
    if (!this.hasTables) await this.use((database) => database.transaction('write', (sql) => this.makeTables(sql)));
    return (await this.use((database) => database.single('write', [numbered(text), values]))).count;
  }

  async wipe(thorough: boolean): Promise<void> {
    if (!(await this.exists())) return;
    // Apart from the pool, whose time limit a large table would exceed.
    const database = await this.connect({ neededBy });
    try {
      await (thorough ? rewriteTables(database) : freeDeletedRows(database)).catch(explain);
    } finally {
      await database.close();
    }
  }

  /** Agents can share a store, so another's statements are left to finish. */
  async close(): Promise<void> {
    const { pool } = this;
    this.pool = undefined;
    await Promise.allSettled(this.running);
    await (await pool?.catch(() => undefined))?.close();
  }

  private async exists(): Promise<boolean> {
    return this.hasTables || this.use((database) => database.transaction('read', (sql) => this.findTables(sql)));
  }

  private use<T>(work: (database: Postgres) => Promise<T>): Promise<T> {
    this.pool ??= this.connect({
      neededBy,
      max: 10,
      query_timeout: PATIENCE_MS,
      allowExitOnIdle: true,
      preamble: PREAMBLE,
      bigintsAsNumbers: true,
    });
    const done = this.pool
      .then(work)
      .catch((error) => {
        // The server that comes back may be a new one, or restored from a backup.
        this.hasTables = false;
        return explain(error);
      })
      .finally(() => this.running.delete(done));
    this.running.add(done);
    return done;
  }

  private async findTables(sql: Sql): Promise<boolean> {
    if (this.hasTables) return true;
    // to_regclass reads a cache, which can miss a table that was made while this transaction waited.
    const found = await sql("SELECT 1 FROM pg_class WHERE relname = 'swaigkit_format' AND pg_table_is_visible(oid)");
    if (found.length === 0) return false;
    const [format] = await sql<{ version: number }>('SELECT version FROM swaigkit_format');
    try {
      checkVersion(format?.version as number);
    } catch (error) {
      throw new Error(`Records cannot be kept in PostgreSQL at ${this.server}: ${(error as Error).message}.`);
    }
    this.hasTables = true;
    return true;
  }

  private async makeTables(sql: Sql): Promise<void> {
    if (await this.findTables(sql)) return;
    await sql("SELECT pg_advisory_xact_lock(hashtext('swaigkit_format'))");
    if (!(await this.findTables(sql))) await sql(CREATE);
  }
}
