// What search shares with core. Its worker loads this, so it names nothing that knows of agents.

export { type BasicAuthOptions, parseBasicHeader, resolveCredentials } from './base/http/basic-auth.ts';
export { HttpClient, OutboundError, type OutboundReply, retryAfterMs } from './base/http/client.ts';
export { HttpError, type Incoming, json, parseJsonBody, parseQuery, type Reply } from './base/http/message.ts';
export { trimSlash } from './base/http/paths.ts';
export { checkHost, preflight, readPolicy, withPolicyHeaders } from './base/http/policy.ts';
export { type TlsOptions, tlsEnabled } from './base/http/tls.ts';
export { createLogger } from './base/log/logger.ts';
export { sameText } from './base/security/constant-time.ts';
export { listen } from './hosting/listen.ts';
export { fromNode, sendNode } from './hosting/node-transport.ts';
export { stopOnSignal } from './hosting/shutdown.ts';
export { parseConnectionString } from './store/postgres/address.ts';
export { connect, type Postgres, PostgresError, type Sql } from './store/postgres/connection.ts';
export type { Sqlite, SqliteValue } from './store/sqlite/connection.ts';
export { openSqlite } from './store/sqlite/open.ts';
export { shareDriverChoice } from './store/sqlite/thread-choice.ts';
