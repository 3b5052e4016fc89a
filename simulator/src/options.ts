import { isRecord, needFunction, needKeys, needOneOf, needText, optional } from '@swaigkit/core/for-tools';
import { checkModel, type ModelOptions } from './model/settings.ts';
import type { CallDetails } from './payloads.ts';
import type { RecordingOptions } from './recording/open.ts';

export const CONNECT_OUTCOMES = [
  ...(['answered', 'no_answer', 'busy', 'declined', 'error', 'accepted', 'other_key', 'voicemail'] as const),
  ...(['caller_left_ringing', 'caller_left_at_answer', 'caller_left_briefing'] as const),
] as const;

/**
 * How a number or SIP address responds to being dialled, or when the caller hangs up on it. A `confirm` script runs on
 * the leg that answers.
 *
 * - `accepted`: someone presses 1, or the keys of `confirmInput`, and the script decides whether they are joined.
 * - `answered`: the same, but they are always joined. Where the script would have refused them, that is a warning.
 * - `other_key`: someone answers, and presses 2.
 * - `voicemail`: it answers, and presses nothing. Without `confirm`, it is joined to the caller.
 * - `no_answer`, `busy`, `error`: nobody picks up. With `declined`, the call is rejected while it rings.
 * - `caller_left_ringing`, `caller_left_at_answer`, `caller_left_briefing`: the caller hangs up before anyone answers,
 *   before `confirm` is fetched, or while it runs.
 */
export type ConnectOutcome = (typeof CONNECT_OUTCOMES)[number];

const PAY_RESULTS = [
  ...(['success', 'too-many-failed-attempts', 'payment-connector-error', 'caller-interrupted-with-star'] as const),
  ...(['relay-pay-stop', 'caller-hung-up', 'validation-error', 'internal-error'] as const),
] as const;
/** How a payment ends. */
export type PayResult = (typeof PAY_RESULTS)[number];

/** A result, or a card that the connector declines: with its error code, or with `true` for none. */
type Payment = PayResult | { declined: string | true };

/** A gate that is about to be judged, as it stands in the document, and the tool call that it is asked about. */
interface AskedGate {
  id: string;
  question: string;
  tool: string;
  args: Record<string, unknown>;
  /** What `setSemanticState` last set. */
  state: unknown;
}

/** What `simulateCall` takes. */
export interface CallOptions extends CallDetails {
  /** Where on an `AgentServer` the call arrives. */
  route?: string;
  /** Added to the URL of the first fetch. */
  query?: Record<string, string>;
  /** HTTP headers of the first fetch. */
  headers?: Record<string, string>;
  /** The project's variables. */
  envs?: Record<string, unknown>;
  /** Signs fetches. Default: the agent's own, or `SIGNALWIRE_SIGNING_KEY`. */
  signingKey?: string;
  /** How each `connect` ends. Default `answered`. */
  connect?: ConnectOutcome | ((to: string) => ConnectOutcome);
  /** What a colleague who takes the call keys in at each `prompt` of a `confirm` script. Default: 1 at each. */
  confirmInput?: readonly string[];
  /**
   * How each `pay` ends: its `pay_result`, or `{ declined: 'insufficient_funds' }`. Default `success`. A declined card
   * gives `payment-connector-error`, with the code in `pay_payment_results.connector_error.code`.
   */
  pay?: Payment | (() => Payment);
  /** How each `send_sms` ends. Default `success`. A text that fails is not in `call.sms`. */
  sms?: 'success' | 'failed' | (() => 'success' | 'failed');
  /** Judges each semantic gate: true, false or the probability of yes. Without it, gated tools run, with a warning. */
  gates?: (gate: AskedGate) => boolean | number;
  /** What the caller keys in or says at each `prompt` verb, in turn. */
  input?: readonly string[];
  /**
   * Answers every request that is not for the agent under test. Default: real HTTP. That is `data_map` webhooks,
   * another `web_hook_url`, `includes`, `request`, and transfers to other servers.
   */
  fetch?: (request: Request) => Response | Promise<Response>;
  /** The clock of the platform, and of an agent in this process and its skills. */
  now?: () => Date;
  /**
   * The model that answers `call.say()` and writes the post-prompt. Default: `SWAIGKIT_MODEL_URL`, `SWAIGKIT_MODEL` and
   * `SWAIGKIT_MODEL_KEY`.
   */
  model?: ModelOptions | undefined;
  /** Replays what a model once answered, or records that. */
  recording?: RecordingOptions | undefined;
}

const KEYS: readonly (keyof CallOptions)[] = [
  ...(['callId', 'from', 'to', 'type', 'direction', 'state', 'projectId', 'spaceId', 'callerName', 'vars'] as const),
  ...(['chat', 'callerIdKey', 'sms', 'confirmInput', 'model', 'recording', 'gates'] as const),
  ...(['route', 'query', 'headers', 'envs', 'signingKey', 'connect', 'pay', 'input', 'fetch', 'now'] as const),
];

export function connectOutcome({ connect = 'answered' }: CallOptions, to: string): ConnectOutcome {
  return needOneOf(typeof connect === 'function' ? connect(to) : connect, CONNECT_OUTCOMES, 'The option "connect"');
}

export function payOutcome({ pay = 'success' }: CallOptions): { result: PayResult; code?: string | undefined } {
  const given = typeof pay === 'function' ? pay() : pay;
  if (!isRecord(given)) return { result: needOneOf(given, PAY_RESULTS, 'The option "pay"') };
  const { declined } = needKeys(given, ['declined'], 'The option "pay"');
  const code = declined === true ? undefined : needText(declined, 'The code in "declined"');
  return { result: 'payment-connector-error', code };
}

export function smsOutcome({ sms = 'success' }: CallOptions): string {
  return needOneOf(typeof sms === 'function' ? sms() : sms, ['success', 'failed'], 'The option "sms"');
}

export function checkOptions(options: CallOptions): void {
  needKeys(options, KEYS, 'simulateCall');
  optional(options.fetch, needFunction, 'The option "fetch"');
  optional(options.gates, needFunction, 'The option "gates"');
  optional(options.now, needFunction, 'The option "now"');
  // A replay asks no model, so the same test runs where the model's variables are not set.
  if (!options.recording) optional(options.model, checkModel, 'The option "model"');
  optional(options.route, needText, 'The option "route"');
  if (typeof options.connect !== 'function') connectOutcome(options, '');
  if (typeof options.sms !== 'function') smsOutcome(options);
  if (typeof options.pay !== 'function') payOutcome(options);
  for (const name of ['input', 'confirmInput'] as const) {
    if (options[name] !== undefined && !Array.isArray(options[name]))
      throw new TypeError(`The option "${name}" must be a list of strings, one for each prompt verb.`);
  }
}
