// All that swaigkit asks of SQLite. It is a part of better-sqlite3's own interface, and `node-driver.ts` gives
// `node:sqlite` the same behaviour. What SQLite refuses is thrown with a `code` that starts with the name of its
// result code, such as `SQLITE_BUSY`.

export const IN_MEMORY = ':memory:';

/** A number is bound as a float, which a column of integers stores as an integer. Booleans are refused. */
export type SqliteValue = string | number | Uint8Array | null;

/** The values of each `?` in order, or one object with those of each `@name`. */
type Bindings = readonly SqliteValue[] | [named: object];

/**
 * Rows are plain objects, and blobs are Buffers that own their memory. No integer may be above 2^53. Node 22 ends a
 * text that it reads at the first NUL, so select one that may hold any as a blob or within JSON.
 */
export interface SqliteStatement<Row> {
  run(...values: Bindings): { changes: number };
  get(...values: Bindings): Row | undefined;
  all(...values: Bindings): Row[];
  /** For `for...of`. Until the loop ends, the connection must not write or close. */
  iterate(...values: Bindings): Iterable<Row>;
  /** Makes each row its first value. */
  pluck(): this;
  /** Makes each row an array. */
  raw(): this;
}

export interface BlobAggregate {
  start(): Uint8Array[];
  step(parts: Uint8Array[], part: Uint8Array): Uint8Array[];
  result(parts: Uint8Array[]): Uint8Array;
}

export interface Sqlite {
  readonly open: boolean;
  readonly inTransaction: boolean;
  prepare<Row = unknown>(sql: string): SqliteStatement<Row>;
  exec(sql: string): void;
  aggregate(name: string, definition: BlobAggregate): void;
  /** Rolls back what is not committed. A second call does nothing. */
  close(): void;
}

export interface SqliteOptions {
  /** The file must then exist. Otherwise a missing one is made. */
  readonly: boolean;
  /** How many milliseconds the thread is blocked for another connection's lock. */
  timeout: number;
}

export type SqliteDriver = (path: string, options: SqliteOptions) => Sqlite;

/** Takes the write lock, and keeps all that `work` writes or none of it. Transactions do not nest. */
export function writeTransaction<T>(db: Sqlite, work: () => T): T {
  db.exec('BEGIN IMMEDIATE');
  try {
    const result = work();
    db.exec('COMMIT');
    return result;
  } finally {
    // After some faults, such as a full disk, SQLite has rolled back already.
    if (db.inTransaction) db.exec('ROLLBACK');
  }
}
