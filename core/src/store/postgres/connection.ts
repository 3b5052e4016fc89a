import type { PoolClient, PoolConfig, QueryResult, QueryResultRow } from 'pg';
import { importOptional } from '../../base/input/import-optional.ts';
import { withoutPassword } from '../../base/log/url-password.ts';
import { describeServer } from './address.ts';
import { inOneTrip, type Statement } from './one-trip.ts';
import { tlsRemedy } from './tls-remedy.ts';

export type Sql = <Row extends QueryResultRow>(text: string, values?: unknown[]) => Promise<Row[]>;

export interface Postgres {
  /** Commits if `work` resolves, and otherwise leaves the database as it was. */
  transaction<T>(mode: keyof typeof BEGIN, work: (sql: Sql) => Promise<T>): Promise<T>;
  /** The same for one statement, in fewer round trips. `count` is how many rows it gave or changed. */
  single<Row>(mode: keyof typeof BEGIN, statement: Statement): Promise<{ rows: Row[]; count: number }>;
  /** One statement outside a transaction. It must set nothing: a pooler hands the connection on as it is. */
  alone: Sql;
  close(): Promise<void>;
}

export interface ConnectOptions extends Pick<PoolConfig, 'max' | 'query_timeout' | 'allowExitOnIdle'> {
  /** Named in the error when `pg` is not installed. */
  neededBy: string;
  /** A statement that starts every transaction. Unlike a connection's settings, they pass through a pooler. */
  preamble?: string;
  /** The driver gives a BIGINT as text, since not all of them fit a number. */
  bigintsAsNumbers?: boolean;
}

/** A failure of the driver or the server. It keeps no cause, which could hold the connection string. */
export class PostgresError extends Error {
  code: string | undefined;
  /** TLS is set up wrongly at one end, which no wait will mend. */
  isMisconfigured = false;
}

const BEGIN = {
  read: 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY',
  write: 'BEGIN ISOLATION LEVEL READ COMMITTED',
};
const CONNECT_TIMEOUT_MS = 5000;
const REMEDIES: [code: RegExp, remedy: string][] = [
  [/^28/, ' Check the user and password.'],
  [/^3D000/, " Check the database's name, or create it."],
  [/^42501/, ' Grant the user that right, or connect as the owner.'],
  [/^53100/, ' Check that its disk has room.'],
  [/^25006/, ' Connect to the primary server.'],
  [/^55P03/, ' Another connection is holding the table: end its transaction, and try again.'],
  [/^(E[A-Z]|08|57P|$)/, ' Check that it is running, and the connection string.'],
];

/** Whether the connection is gone. A statement that was refused or took too long would be so on the next one too. */
const isLost = ({ code = '', message }: NodeJS.ErrnoException): boolean =>
  /^(E[A-Z]|08|57P|$)/.test(code) && !/timeout/.test(message);

/** Connections are made when needed, so one that the server drops is replaced. */
export async function connect(connectionString: string, options: ConnectOptions): Promise<Postgres> {
  const { neededBy, preamble = '', bigintsAsNumbers, max = 4, ...limits } = options;
  const { Pool, Query, types } = await importOptional<typeof import('pg')>('pg', neededBy);
  const pool = new Pool({
    ...limits,
    connectionString,
    max,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    idleTimeoutMillis: 60_000,
    keepAlive: true,
    fallback_application_name: 'swaigkit',
  });
  // Unheard, a lost connection's event ends the thread. The query that meets the loss reports it.
  pool
    .on('error', () => {})
    .on('connect', (client) => {
      client.on('error', () => {});
      // On the client, since the driver's own parsers belong to the whole program.
      if (bigintsAsNumbers) client.setTypeParser(types.builtins.INT8, Number);
    });

  function fail(error: NodeJS.ErrnoException): never {
    // This is how the driver reports a server that asks for a password when it has none to give.
    const unanswered = /client password must be/.test(error.message);
    const { code = '', message } = unanswered ? { code: '28P01', message: 'no password was given' } : error;
    const cause = withoutPassword(message || code, connectionString).replace(/\.$/, '');
    const forTls = tlsRemedy(code, message);
    const remedy = forTls ?? REMEDIES.find(([pattern]) => pattern.test(code))?.[1] ?? '';
    const text = `PostgreSQL at ${describeServer(connectionString)} failed: ${cause}.${remedy}`;
    throw Object.assign(new PostgresError(text), { code, isMisconfigured: forTls !== undefined });
  }

  const sqlOn =
    (client: PoolClient): Sql =>
    (text, values) =>
      client.query(text, values).then(({ rows }) => rows, fail);

  /**
   * Starts a transaction, with `more` in the same round trip. After a restart, every pooled connection may be dead
   * without having been noticed yet. Nothing is committed by then, so another can be tried.
   */
  async function begin(mode: keyof typeof BEGIN, ...more: Statement[]): Promise<[PoolClient, QueryResult | undefined]> {
    const opening: Statement[] = preamble ? [[BEGIN[mode]], [preamble]] : [[BEGIN[mode]]];
    for (let attempt = 0; ; attempt++) {
      const client = await pool.connect();
      try {
        return [client, (await inOneTrip(Query, client, [...opening, ...more]))[opening.length]];
      } catch (error) {
        client.release(true);
        if (attempt === max || !isLost(error as Error)) throw error;
      }
    }
  }

  async function finish<T>(client: PoolClient, work: (sql: Sql) => Promise<T>): Promise<T> {
    const sql = sqlOn(client);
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
  }

  return {
    async transaction(mode, work) {
      const [client] = await begin(mode).catch(fail);
      return finish(client, work);
    },
    async single(mode, statement) {
      // A write is committed only once its result is back, so that one which was given up on is not stored later.
      const ending: Statement[] = mode === 'read' ? [['COMMIT']] : [];
      const [client, result] = await begin(mode, statement, ...ending).catch(fail);
      if (mode === 'read') client.release();
      else await finish(client, async () => {});
      return { rows: result?.rows ?? [], count: result?.rowCount ?? 0 };
    },
    alone: (text, values) => pool.query(text, values).then(({ rows }) => rows, fail),
    close: () => pool.end(),
  };
}
