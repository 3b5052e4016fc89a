import type { Clock } from '../base/clock.ts';
import { needBoolean, needFunction, needNumber, needOneOf, optional } from '../base/input/check.ts';
import { envNumber } from '../base/input/env.ts';
import { parseRecordsApi, type RecordsApiOptions, type RecordsApiSettings } from '../call/records-api/options.ts';
import type { DocumentOptions } from '../document/content.ts';
import type { RecordStore } from '../store/records/record-store.ts';
import { type WebhookSettings, webhookOf } from '../store/records/webhook.ts';
import type { StateStore } from '../store/state/state-store.ts';
import type { RecordFormat } from '../tool/result/options.ts';
import { RECORD_FORMATS } from '../tool/result/verbs.ts';
import { parseRateLimit, type RateLimit } from '../tool/rules.ts';
import type { ServiceOptions } from './service-parts.ts';
import { DEFAULT_TOKEN_SECS, DEFAULT_TOOL_SECS, type ToolSettings } from './tool-parts.ts';

/** What `AgentBase` takes. */
export interface AgentOptions extends ServiceOptions {
  /**
   * The IANA zone in which skills read and say dates and times, and the platform too. Default: the machine's. It sets
   * the param `local_tz`, which dynamic config can change for a tenant.
   */
  timeZone?: string;
  /** The clock that skills read. Tokens and the times of records always follow the machine's. */
  now?: () => Date;
  /** Sends prompt sections as structure (the default) instead of as Markdown. */
  usePom?: boolean;
  /**
   * How long tool tokens last. Default 3600. A successful tool call past half that time renews all of the call's
   * tokens, through `__swaigkit_renewal` in global data. Those of the end-of-call report and `hangup_hook` last 24
   * hours longer. Tokens hold no server state, so they survive a restart.
   */
  tokenExpirySecs?: number;
  /** How long a tool's handler may take. Default 20. The platform waits 120, and then sends the call again. */
  toolTimeoutSecs?: number;
  /** Answers the call before the AI starts. Default true. */
  autoAnswer?: boolean;
  /** Records every call. Default false. */
  recordCall?: boolean;
  /** The file format, with `recordCall`. Default `mp4`. */
  recordFormat?: RecordFormat;
  /** Whether `recordCall` records in stereo. Default true. */
  recordStereo?: boolean;
  /** Tools that the platform provides, such as `check_time`. */
  nativeFunctions?: readonly string[];
  /** The same as calling `setWebHookUrl`. */
  defaultWebhookUrl?: string;
  /** Where per-call state is kept: a store or a `redis://` URL. Default: `SWAIGKIT_STATE`, or bounded memory. */
  state?: StateStore | string;
  /**
   * Where records are kept: a store, a SQLite file's path, a `postgres://` URL, `:memory:`, or false for nowhere. Default:
   * `SWAIGKIT_RECORDS`, or `swaigkit-records.db`.
   *
   * With false, a record stays in the state store for five hours, so that a repeat still counts once, and audit entries
   * go to the log, unchained. If a SQLite file is deleted, moved or replaced while the agent runs, the agent logs an
   * error and goes on with the file that is then at the path.
   */
  records?: RecordStore | string | false;
  /** Deletes this agent's records after so many days. Default: `SWAIGKIT_RETENTION_DAYS`, or never. */
  retentionDays?: number;
  /** Serves this agent's records over HTTP, to holders of API keys or JWTs. Default: not served. */
  recordsApi?: RecordsApiOptions;
  /**
   * Stores each call's summary and turns, redacted, as a record of kind `transcript`. Default false.
   *
   * No prompt, tool call or global data is kept. After the assistant mentions a PIN, a password, an SSN or a security
   * code, any three digits or more are blanked, up to the end of its next turn.
   */
  transcripts?: boolean;
  /**
   * Posts each complete record to a URL, signed. Default: `SWAIGKIT_WEBHOOK_URL` and `SWAIGKIT_WEBHOOK_SECRET`, or none.
   *
   * False overrules the variables. If a record changes before it is sent, only the newest version goes, and an erased
   * one does not go at all. Redirects are not followed, and `Retry-After` is honoured for up to a day. Only a
   * serverless agent's reply waits for an attempt, for up to 2 seconds. `stop()` gives attempts under way 3 seconds
   * and then hands them back, and the attempt of a process that was killed is made again after 45.
   */
  webhook?: WebhookSettings | false;
  /** Audits every tool, and not only the sensitive ones. */
  audit?: boolean;
  /** For each tool that has no limit of its own. Default: `SWML_RATE_LIMIT` a minute for each caller, or none. */
  rateLimit?: RateLimit | false;
}

export const AGENT_KEYS = [
  ...['usePom', 'tokenExpirySecs', 'toolTimeoutSecs', 'autoAnswer', 'recordCall', 'recordFormat', 'recordStereo'],
  ...['nativeFunctions', 'defaultWebhookUrl', 'state', 'records', 'retentionDays', 'audit', 'rateLimit'],
  ...['recordsApi', 'transcripts', 'webhook', 'timeZone', 'now'],
];

export interface AgentSettings extends DocumentOptions, ToolSettings {
  readonly now: Clock | undefined;
  readonly recordsApi: RecordsApiSettings | undefined;
  readonly transcripts: boolean;
}

/** Less could delete the record of a call that is still going on. */
const MIN_RETENTION_DAYS = 0.25;

export function parseSettings(options: AgentOptions): AgentSettings {
  const recording = {
    format: needOneOf(options.recordFormat ?? 'mp4', RECORD_FORMATS, 'recordFormat'),
    stereo: needBoolean(options.recordStereo ?? true, 'recordStereo'),
  };
  const { retentionDays = envNumber('SWAIGKIT_RETENTION_DAYS', Infinity, MIN_RETENTION_DAYS) } = options;
  const needsStore = (['audit', 'retentionDays', 'recordsApi', 'transcripts', 'webhook'] as const).find(
    (key) => options[key],
  );
  if (needsStore && options.records === false)
    throw new TypeError(`${needsStore} needs a record store, and records is false.`);
  return {
    retentionDays:
      retentionDays === Infinity ? undefined : needNumber(retentionDays, 'retentionDays', MIN_RETENTION_DAYS, 36_500),
    recordsApi: optional(options.recordsApi, parseRecordsApi, 'recordsApi'),
    now: optional(options.now, needFunction, 'now'),
    transcripts: needBoolean(options.transcripts ?? false, 'transcripts'),
    webhook: webhookOf(options.webhook),
    audit: needBoolean(options.audit ?? false, 'audit'),
    rateLimit: optional(options.rateLimit, parseRateLimit, 'rateLimit'),
    usePom: needBoolean(options.usePom ?? true, 'usePom'),
    autoAnswer: needBoolean(options.autoAnswer ?? true, 'autoAnswer'),
    recording: needBoolean(options.recordCall ?? false, 'recordCall') ? recording : undefined,
    tokenExpirySecs: needNumber(options.tokenExpirySecs ?? DEFAULT_TOKEN_SECS, 'tokenExpirySecs', 1, 31_536_000),
    toolTimeoutSecs: needNumber(options.toolTimeoutSecs ?? DEFAULT_TOOL_SECS, 'toolTimeoutSecs', 0.001, 3600),
  };
}
