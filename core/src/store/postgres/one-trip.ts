import type { ClientBase, Connection, Query, QueryConfig, QueryResult } from 'pg';

export type Statement = readonly [text: string, values?: readonly (string | number)[]];

function send(connection: Connection, statements: readonly Statement[]): void {
  connection.stream.cork();
  for (const [text, values = []] of statements) {
    connection.parse({ name: '', text, types: [] }, true);
    connection.bind({ values: values.map(String) }, true);
    connection.describe({ type: 'P' }, true);
    connection.execute({}, true);
  }
  connection.sync();
  connection.stream.uncork();
}

/**
 * Runs statements in one round trip, and gives their results. After a failure the server skips the rest.
 * The driver does this only for statements without values, and a value in the text would reach the server's log.
 */
export function inOneTrip(
  Driver: typeof Query,
  client: ClientBase,
  statements: readonly Statement[],
): Promise<QueryResult[]> {
  return new Promise((resolve, reject) => {
    const callback = (error: Error | null, results: QueryResult | QueryResult[]): void =>
      error ? reject(error) : resolve([results].flat());
    const query = new Driver({ text: '', types: client, callback } as QueryConfig);
    query.submit = (connection) => send(connection, statements);
    client.query(query);
  });
}
