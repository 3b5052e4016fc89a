import { parseRoute } from '../../base/http/paths.ts';
import { needKeys, needList, optional } from '../../base/input/check.ts';
import { type ApiKeyEntry, parseKeyEntry } from './api-key.ts';
import { type JwtOptions, type JwtSettings, parseJwt } from './jwt-options.ts';

/**
 * The HTTP API over an agent's records. It needs `keys`, `jwt` or both.
 *
 * The agent's basic-auth credentials do not open it. It reaches only the records and audit entries under the agent's
 * name, so `seq` numbers have gaps; `swaigkit records erase` erases a caller from every agent. A page in a browser can
 * read replies only from an origin that `SWML_CORS_ORIGINS` names, and `*` does not count.
 *
 * A switch reaches other instances only through a shared `state`. A tool that another switch holds off stays in `off`
 * when it is enabled by name. Failed logins and bad parameters go to the agent's log, and not to the audit log.
 *
 * A search by `caller` that finds nothing does not note the number in the audit log, so it can check an erasure. A read
 * at the same moment as the erasure may still note it, and erasing again removes that.
 */
export interface RecordsApiOptions {
  /**
   * Entries from `swaigkit api-key` or `createApiKey`. A plain key, or an entry without `expires`, stops the start. An
   * expired entry only logs a warning.
   */
  keys?: readonly ApiKeyEntry[] | undefined;
  jwt?: JwtOptions | undefined;
  /** Below the agent's route. Default `/records`. */
  path?: string | undefined;
}

export interface RecordsApiSettings {
  readonly keys: readonly ApiKeyEntry[];
  readonly jwt: JwtSettings | undefined;
  readonly path: string;
}

export function parseRecordsApi(options: RecordsApiOptions, what: string): RecordsApiSettings {
  const { keys: entries = [], jwt, path = '/records' } = needKeys(options, ['keys', 'jwt', 'path'], what);
  const keys = needList(entries, `${what}.keys`).map((entry, at) => parseKeyEntry(entry, `${what}.keys[${at}]`));
  if (keys.length === 0 && jwt === undefined)
    throw new TypeError(`${what} needs keys or jwt, or nobody could use it. Make a key with \`swaigkit api-key\`.`);
  const repeated = keys.findIndex(({ hash }, at) => keys.findIndex((other) => other.hash === hash) < at);
  if (repeated >= 0) throw new TypeError(`${what}.keys[${repeated}] has the hash of an earlier key. List a key once.`);
  return { keys, jwt: optional(jwt, parseJwt, `${what}.jwt`), path: parseRoute(path, `${what}.path`) };
}
