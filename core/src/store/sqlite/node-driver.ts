import type { BlobAggregate, Sqlite, SqliteDriver, SqliteOptions, SqliteStatement } from './connection.ts';

// The types of Node 20 lack this module.
interface StatementSync {
  run(...values: unknown[]): { changes: number };
  get(...values: unknown[]): unknown[] | undefined;
  all(...values: unknown[]): unknown[][];
  iterate(...values: unknown[]): IterableIterator<unknown[]>;
  columns(): { name: string }[];
  setReturnArrays(enabled: boolean): void;
  setAllowUnknownNamedParameters(enabled: boolean): void;
}

interface DatabaseSync extends Pick<Sqlite, 'exec' | 'aggregate' | 'close'> {
  readonly isOpen: boolean;
  readonly isTransaction: boolean;
  prepare(sql: string): StatementSync;
}

interface NodeSqlite {
  DatabaseSync: new (path: string, options: { readOnly: boolean; timeout: number }) => DatabaseSync;
  StatementSync: { prototype: Partial<StatementSync> };
}

/** By number: https://www.sqlite.org/rescode.html. */
const RESULT_CODES =
  `OK ERROR INTERNAL PERM ABORT BUSY LOCKED NOMEM READONLY INTERRUPT IOERR CORRUPT NOTFOUND FULL CANTOPEN
  PROTOCOL EMPTY SCHEMA TOOBIG CONSTRAINT MISMATCH MISUSE NOLFS AUTH FORMAT RANGE NOTADB`.split(/\s+/);

/** Node gives every fault of SQLite one code, and the result code as a number. */
function named(error: unknown): unknown {
  const { errcode } = error as { errcode?: number };
  return errcode ? Object.assign(error as Error, { code: `SQLITE_${RESULT_CODES[errcode & 255]}` }) : error;
}

function attempt<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw named(error);
  }
}

/** Node binds NULL for a blob that has no memory behind it. */
const EMPTY_BLOB = new Uint8Array(new ArrayBuffer(1), 0, 0);

function toBound(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value ?? null;
  if (value instanceof Uint8Array) return value.length > 0 ? value : EMPTY_BLOB;
  const byName: Record<string, unknown> = { ...value };
  for (const name in byName) byName[name] = toBound(byName[name]);
  return byName;
}

const fromColumn = (value: unknown): unknown =>
  value instanceof Uint8Array ? Buffer.from(value.buffer, value.byteOffset, value.length) : value;

class NodeStatement<Row> implements SqliteStatement<Row> {
  private readonly statement: StatementSync;
  private names: string[] | undefined;

  /** Node's own row objects have no prototype, and are slower to make than these. */
  private toRow = (values: unknown[]): Row => {
    this.names ??= this.statement.columns().map(({ name }) => name);
    const row: Record<string, unknown> = {};
    for (let at = 0; at < values.length; at++) row[this.names[at] as string] = fromColumn(values[at]);
    return row as Row;
  };

  constructor(statement: StatementSync) {
    this.statement = statement;
    statement.setReturnArrays(true);
    statement.setAllowUnknownNamedParameters(true);
  }

  run(...values: readonly unknown[]): { changes: number } {
    return attempt(() => this.statement.run(...values.map(toBound)));
  }

  get(...values: readonly unknown[]): Row | undefined {
    const row = attempt(() => this.statement.get(...values.map(toBound)));
    return row && this.toRow(row);
  }

  all(...values: readonly unknown[]): Row[] {
    return attempt(() => this.statement.all(...values.map(toBound))).map(this.toRow);
  }

  *iterate(...values: readonly unknown[]): Iterable<Row> {
    const rows = attempt(() => this.statement.iterate(...values.map(toBound)));
    try {
      for (const row of rows) yield this.toRow(row);
    } catch (error) {
      // Node leaves the statement as it failed, and would throw this fault again at its next use.
      rows.return?.();
      throw named(error);
    }
  }

  pluck(): this {
    this.toRow = (values) => fromColumn(values[0]) as Row;
    return this;
  }

  raw(): this {
    this.toRow = (values) => values.map(fromColumn) as Row;
    return this;
  }
}

class NodeConnection implements Sqlite {
  private readonly db: DatabaseSync;

  constructor(db: DatabaseSync) {
    this.db = db;
  }

  get open(): boolean {
    return this.db.isOpen;
  }

  get inTransaction(): boolean {
    return this.open && this.db.isTransaction;
  }

  prepare<Row>(sql: string): SqliteStatement<Row> {
    return new NodeStatement(attempt(() => this.db.prepare(sql)));
  }

  exec(sql: string): void {
    attempt(() => this.db.exec(sql));
  }

  aggregate(name: string, definition: BlobAggregate): void {
    this.db.aggregate(name, definition);
  }

  close(): void {
    if (this.open) this.db.close();
  }
}

/** Before 24.15, Node warns that the module is experimental. That is nothing a user could act on. */
function loadQuietly(): NodeSqlite | undefined {
  const { emitWarning } = process;
  process.emitWarning = (warning: string | Error, ...rest: unknown[]): void => {
    if (rest[0] === 'ExperimentalWarning' && String(warning).startsWith('SQLite ')) return;
    Reflect.apply(emitWarning, process, [warning, ...rest]);
  };
  try {
    return process.getBuiltinModule?.('node:sqlite') as NodeSqlite | undefined;
  } finally {
    process.emitWarning = emitWarning;
  }
}

/** Throws why this Node's own SQLite will not do. */
export function loadNodeDriver(): SqliteDriver {
  const sqlite = loadQuietly();
  // Array rows came in 22.16 and 24.0, together with FTS5, aggregates, `timeout` and `isTransaction`.
  if (!sqlite?.StatementSync.prototype.setReturnArrays) {
    throw new Error(`Node ${process.versions.node} has ${sqlite ? 'too early a' : 'no'} node:sqlite`);
  }
  return (path: string, { readonly, timeout }: SqliteOptions) => {
    const db = attempt(() => new sqlite.DatabaseSync(path, { readOnly: readonly, timeout }));
    return new NodeConnection(db);
  };
}
