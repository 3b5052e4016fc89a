import type { PoolClient, QueryResultRow } from 'pg';
import { describeServer, withoutPassword } from './address.ts';

export type Sql = <Row extends QueryResultRow>(text: string, values?: unknown[]) => Promise<Row[]>;

export interface Postgres {
  /** Commits if `work` resolves, and otherwise leaves the database as it was. */
  transaction<T>(mode: keyof typeof BEGIN, work: (sql: Sql) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

/** A failure of the driver or the server. It keeps no cause, which could hold the connection string. */
export class PostgresError extends Error {
  code: string | undefined;
}

const BEGIN = { read: 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY', write: 'BEGIN' };
const CONNECT_TIMEOUT_MS = 5000;
const MAX_CONNECTIONS = 4;
const REMEDIES: [code: RegExp, remedy: string][] = [
  [/^28/, ' Check the user and password.'],
  [/^3D000/, " Check the database's name, or create it."],
  [/^42501/, ' Grant the user that right, or connect as the owner.'],
  [/^55P03/, ' Another connection is holding the collection: end its transaction, and try again.'],
  [/^(E[A-Z]|08|57P|$)/, ' Check that it is running, and the connection string.'],
];

async function importDriver(): Promise<typeof import('pg').Pool> {
  try {
    return (await import('pg')).default.Pool;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code?.endsWith('MODULE_NOT_FOUND') ? 'is not installed' : `did not load (${message.split('\n')[0]})`;
    throw new Error(`pgvector needs the optional package pg, which ${cause}. Install it with: npm install pg`);
  }
}

/** Connections are made when needed, so one that the server drops is replaced. */
export async function connect(connectionString: string, queryTimeoutMs?: number): Promise<Postgres> {
  const Pool = await importDriver();
  const pool = new Pool({
    connectionString,
    max: MAX_CONNECTIONS,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    query_timeout: queryTimeoutMs,
    idleTimeoutMillis: 60_000,
    keepAlive: true,
    fallback_application_name: 'swaigkit',
  });
  // Unheard, a lost connection's event ends the thread. The query that meets the loss reports it.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));

  function fail(error: NodeJS.ErrnoException): never {
    // This is how the driver reports a server that asks for a password when it has none to give.
    const unanswered = /client password must be/.test(error.message);
    const { code = '', message } = unanswered ? { code: '28P01', message: 'no password was given' } : error;
    const cause = withoutPassword(message || code, connectionString).replace(/\.$/, '');
    const remedy = REMEDIES.find(([pattern]) => pattern.test(code))?.[1] ?? '';
    const text = `PostgreSQL at ${describeServer(connectionString)} failed: ${cause}.${remedy}`;
    throw Object.assign(new PostgresError(text), { code });
  }

  /** After a restart, every pooled connection may be dead without having been noticed yet. */
  async function begin(statement: string): Promise<PoolClient> {
    for (let attempt = 0; ; attempt++) {
      const client = await pool.connect();
      try {
        await client.query(statement);
        return client;
      } catch (error) {
        client.release(true);
        if (attempt === MAX_CONNECTIONS || /timeout/.test((error as Error).message)) throw error;
      }
    }
  }

  return {
    async transaction(mode, work) {
      const client = await begin(BEGIN[mode]).catch(fail);
      const sql: Sql = (text, values) => client.query(text, values).then(({ rows }) => rows, fail);
      try {
        const result = await work(sql);
        await sql('COMMIT');
        client.release();
        return result;
      } catch (error) {
        // Only a server that still answers can be asked to roll back. Dropping the connection does it too.
        if (!(error instanceof PostgresError) || error.code) await client.query('ROLLBACK').catch(() => {});
        client.release(true);
        throw error;
      }
    },
    close: () => pool.end(),
  };
}

/** A query's rows in batches, without holding them all. It must run inside a transaction. */
export async function* inBatches<Row extends QueryResultRow>(
  sql: Sql,
  query: string,
  values?: unknown[],
): AsyncGenerator<Row[]> {
  await sql(`DECLARE batches NO SCROLL CURSOR FOR ${query}`, values);
  for (;;) {
    const rows = await sql<Row>('FETCH 500 FROM batches');
    if (rows.length === 0) break;
    yield rows;
  }
  await sql('CLOSE batches');
}
