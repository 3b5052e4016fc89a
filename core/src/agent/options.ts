import { needBoolean, needFunction, needNumber, needOneOf } from '../input/check.ts';
import type { RecordStore } from '../records/record-store.ts';
import type { RecordFormat } from '../result/options.ts';
import { RECORD_FORMATS } from '../result/verbs.ts';
import type { ServiceOptions } from '../service/swml-service.ts';
import type { StateStore } from '../state/state-store.ts';
import type { DocumentOptions } from './template.ts';

export interface AgentOptions extends ServiceOptions {
  /** Sends prompt sections as structure (the default) instead of as Markdown. */
  usePom?: boolean;
  /** How long tool tokens last. Default 3600. A tool call past half that time renews them. */
  tokenExpirySecs?: number;
  /** How long a tool's handler may take. Default 20. */
  toolTimeoutSecs?: number;
  /** Answers the call before the AI starts. Default true. */
  autoAnswer?: boolean;
  /** Records every call. Default false. */
  recordCall?: boolean;
  /** Default `mp4`. */
  recordFormat?: RecordFormat;
  /** Default true. */
  recordStereo?: boolean;
  /** Tools that the platform provides, such as `check_time`. */
  nativeFunctions?: readonly string[];
  /** The same as calling `setWebHookUrl`. */
  defaultWebhookUrl?: string;
  /** Where per-call state is kept. Default: bounded memory. */
  state?: StateStore;
  /**
   * Where records are kept: a store, a SQLite file's path, `:memory:`, or false for nowhere. Default:
   * `SWAIGKIT_RECORDS`, or `swaigkit-records.db`.
   */
  records?: RecordStore | string | false;
}

export const AGENT_KEYS = [
  ...['usePom', 'tokenExpirySecs', 'toolTimeoutSecs', 'autoAnswer', 'recordCall', 'recordFormat', 'recordStereo'],
  ...['nativeFunctions', 'defaultWebhookUrl', 'state', 'records'],
];

export interface AgentSettings extends DocumentOptions {
  readonly tokenExpirySecs: number;
  readonly toolTimeoutSecs: number;
}

export function parseSettings(options: AgentOptions): AgentSettings {
  const recording = {
    format: needOneOf(options.recordFormat ?? 'mp4', RECORD_FORMATS, 'recordFormat'),
    stereo: needBoolean(options.recordStereo ?? true, 'recordStereo'),
  };
  if (options.state !== undefined) needFunction(options.state?.swap, 'The "swap" of the state store');
  return {
    usePom: needBoolean(options.usePom ?? true, 'usePom'),
    autoAnswer: needBoolean(options.autoAnswer ?? true, 'autoAnswer'),
    recording: needBoolean(options.recordCall ?? false, 'recordCall') ? recording : undefined,
    tokenExpirySecs: needNumber(options.tokenExpirySecs ?? 3600, 'tokenExpirySecs', 1, 31_536_000),
    toolTimeoutSecs: needNumber(options.toolTimeoutSecs ?? 20, 'toolTimeoutSecs', 0.001, 3600),
  };
}
