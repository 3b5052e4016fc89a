import { isRecord, type JsonObject, jsonIn, needKeys, needList, needNumber, refuse } from '../../base/input/check.ts';
import { sameText } from '../../base/security/constant-time.ts';
import { stateStoreAt } from '../state/location.ts';
import { MemoryStateStore } from '../state/memory-store.ts';
import type { StateStore } from '../state/state-store.ts';
import type { CallRecord } from './call-record.ts';
import { webhookKey, webhookSignature } from './webhook-signature.ts';

/** What `WebhookVerifier` takes. It needs `secret` or `secrets`. */
export interface WebhookVerifierOptions {
  secret?: string | undefined;
  /** In place of `secret` while one replaces another. Any of them will do. */
  secrets?: readonly string[] | undefined;
  /** How far a request's timestamp may be from this clock, either way. Default 300. */
  toleranceSecs?: number | undefined;
  /**
   * Remembers the requests that were seen: a store or a `redis://` URL. Default: this process's memory.
   *
   * Several instances, or a serverless receiver, need a shared one.
   */
  state?: StateStore | string | undefined;
}

/** A webhook's body, with the id of its message. */
export interface WebhookEvent<Data = JsonObject> {
  /** The same on every attempt to deliver one version of a record. */
  id: string;
  type: 'record.completed';
  /** When that version was written. ISO 8601, in UTC. */
  timestamp: string;
  data: CallRecord<Data>;
}

/** A request that is not to be trusted. */
export class WebhookError extends Error {
  override readonly name = 'WebhookError';
  readonly reason: 'headers' | 'signature' | 'timestamp' | 'replay' | 'body';

  constructor(reason: WebhookError['reason'], message: string) {
    super(message);
    this.reason = reason;
  }
}

type RequestHeaders = Pick<Headers, 'get'> | Readonly<Record<string, string | readonly string[] | undefined>>;

function headerOf(headers: RequestHeaders, name: string): string {
  const value =
    typeof headers.get === 'function'
      ? headers.get(name)
      : Object.entries(headers).find(([key]) => key.toLowerCase() === name)?.[1];
  const text = [value ?? []].flat().join(' ').trim();
  if (!text) throw new WebhookError('headers', `The request has no ${name} header.`);
  return text;
}

function parseBody(body: string | Uint8Array): JsonObject {
  const parsed = jsonIn(typeof body === 'string' ? body : new TextDecoder().decode(body));
  if (isRecord(parsed)) return parsed;
  throw new WebhookError('body', 'The body is signed, but is not a JSON object.');
}

/**
 * Checks the webhooks that an agent sends, on the side that receives them. Make one, and use it for every request.
 *
 * @example
 * const { data: record } = await verifier.verify(request.headers, await request.text());
 */
export class WebhookVerifier {
  private readonly keys: readonly Buffer[];
  private readonly toleranceSecs: number;
  private readonly state: StateStore;

  constructor(options: WebhookVerifierOptions) {
    const known = ['secret', 'secrets', 'toleranceSecs', 'state'];
    const { secret, secrets = [], toleranceSecs = 300, state } = needKeys(options, known, 'WebhookVerifier');
    const more = needList(secrets, "WebhookVerifier's secrets");
    const all = secret === undefined && more.length > 0 ? more : [secret, ...more];
    this.keys = all.map((text) => webhookKey(text, "WebhookVerifier's secret"));
    this.toleranceSecs = needNumber(toleranceSecs, 'toleranceSecs', 1, 86_400);
    this.state = state === undefined ? new MemoryStateStore() : stateStoreAt(state);
  }

  /**
   * Gives the event, or rejects with a `WebhookError`. Any other error is not the sender's fault, such as a store that is down.
   *
   * It takes fetch's or Node's headers, and the body as it arrived: in Express, use `express.raw({ type:
   * 'application/json' })`. A replay is a request whose id and timestamp were seen before, so a retry, which is signed
   * anew, passes.
   */
  async verify<Data = JsonObject>(
    headers: RequestHeaders,
    rawBody: string | Uint8Array | ArrayBuffer,
  ): Promise<WebhookEvent<Data>> {
    const body = rawBody instanceof ArrayBuffer ? new Uint8Array(rawBody) : rawBody;
    if (!isRecord(headers)) refuse("verify's headers", "the request's headers", headers);
    if (typeof body !== 'string' && !(body instanceof Uint8Array))
      refuse("verify's body", 'the text or bytes as they arrived, before any JSON parser', body);
    const id = headerOf(headers, 'webhook-id');
    const timestamp = headerOf(headers, 'webhook-timestamp');
    // A header that was sent twice arrives joined by a comma and a space.
    const given = headerOf(headers, 'webhook-signature').split(/,? /);
    if (!/^\d{1,15}$/.test(timestamp))
      throw new WebhookError('headers', 'webhook-timestamp is not a whole number of seconds.');

    const expected = this.keys.map((key) => webhookSignature(key, id, timestamp, body));
    if (!expected.some((signature) => given.some((candidate) => sameText(candidate, signature))))
      throw new WebhookError('signature', 'The signature is wrong. Check the secret, and that the body is unchanged.');
    const age = Date.now() / 1000 - Number(timestamp);
    if (Math.abs(age) > this.toleranceSecs) {
      const when = age > 0 ? 'old' : 'in the future';
      throw new WebhookError('timestamp', `The request is over ${this.toleranceSecs} s ${when}. Check both clocks.`);
    }
    const event = parseBody(body);
    // A retry keeps the id and is signed for a new time, which nobody without the secret can do.
    const attempt = JSON.stringify(['webhook', id, timestamp]);
    if (!(await this.state.swap(attempt, undefined, '1', Math.ceil(this.toleranceSecs * 2) + 1)))
      throw new WebhookError('replay', 'This very request has been received before.');
    return { ...event, id } as WebhookEvent<Data>;
  }

  /** Lets go of the state store's connections. */
  async close(): Promise<void> {
    await this.state.close?.();
  }
}
