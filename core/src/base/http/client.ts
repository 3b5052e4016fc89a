import type { LookupAddress } from 'node:dns';
import { isIP, type LookupFunction } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Dispatcher } from 'undici';
import { jsonIn, messageOf } from '../input/check.ts';
import { envFlag, envText } from '../input/env.ts';
import { decodedPart } from '../log/url-password.ts';
import { isPublicAddress } from './addresses.ts';
import { basicHeader } from './basic-auth.ts';

/** What `HttpClient.request` takes. */
export interface OutboundRequest {
  url: string | URL;
  /** True only for an address that the developer configured. Any other must be a public one. */
  trusted?: boolean;
  /** Default: POST with `json` or `body`, otherwise GET. */
  method?: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'PROPFIND' | 'REPORT';
  headers?: Readonly<Record<string, string>>;
  json?: unknown;
  /** Sent as it is, in place of `json`, for a body that is signed. */
  body?: string;
  /** Default true. With false, a redirect is the reply. */
  followRedirects?: boolean;
  signal?: AbortSignal | undefined;
  /** For all attempts and redirects together. Default 10. */
  timeoutSecs?: number;
  /** Of the body, once unpacked. Default 2 MB. */
  maxBytes?: number;
  /** Keeps the first `maxBytes` of a longer body instead of failing. */
  truncate?: boolean;
  /** Further attempts after a network error, 429, 502, 503 or 504. Default 1; use 0 for what is not safe to repeat. */
  retries?: number;
}

/** An answer of any status, with its body read. */
export interface OutboundReply {
  readonly status: number;
  readonly ok: boolean;
  readonly headers: Pick<Headers, 'get'>;
  /** After redirects, and without credentials. */
  readonly url: string;
  readonly body: Buffer;
  /** The body as JSON, or undefined where it is none. */
  json(): unknown;
}

/** A request that got no usable answer. Its message names the host and never the path or query, where keys live. */
export class OutboundError extends Error {
  override readonly name = 'OutboundError';
  readonly kind: 'address' | 'timeout' | 'network' | 'size';

  constructor(kind: OutboundError['kind'], message: string) {
    super(message);
    this.kind = kind;
  }
}

interface HttpClientOptions {
  /** Takes the place of DNS. */
  resolve?: (hostname: string) => Promise<LookupAddress[]>;
}

const lookUp = async (hostname: string): Promise<LookupAddress[]> =>
  (await import('node:dns/promises')).lookup(hostname, { all: true });

const MAX_REDIRECTS = 5;
const RETRIED = [429, 502, 503, 504];
const PROXY_VARIABLES = ['https_proxy', 'HTTPS_PROXY', 'http_proxy', 'HTTP_PROXY'];
/** Headers that may follow a redirect to another origin. Any other could be a key. */
const HARMLESS_HEADERS = ['accept', 'accept-language', 'user-agent'];

/** How long a reply's `Retry-After` asks to wait. */
export function retryAfterMs(reply: OutboundReply | undefined): number | undefined {
  const asked = reply?.headers.get('retry-after');
  const wait = asked && (/^\d+$/.test(asked) ? Number(asked) * 1000 : Date.parse(asked) - Date.now());
  return typeof wait === 'number' && !Number.isNaN(wait) ? Math.max(0, wait) : undefined;
}

async function readBody(
  stream: AsyncIterable<Uint8Array> | null,
  host: string,
  { maxBytes = 2_000_000, truncate }: OutboundRequest,
): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream ?? []) {
    chunks.push(chunk);
    size += chunk.length;
    if (size <= maxBytes) continue;
    if (!truncate) throw new OutboundError('size', `${host} sent more than ${maxBytes} bytes.`);
    break;
  }
  return Buffer.concat(chunks, Math.min(size, maxBytes));
}

const parseJson = (body: Buffer): unknown => jsonIn(body.toString().replace(/^\uFEFF/, ''));

/** The one way out: with a deadline, a size cap, bounded retries, the proxy variables, and a guard on addresses. */
export class HttpClient {
  private readonly resolve: NonNullable<HttpClientOptions['resolve']>;
  private readonly dispatchers = new Map<boolean, Dispatcher>();

  constructor({ resolve = lookUp }: HttpClientOptions = {}) {
    this.resolve = resolve;
  }

  /** Resolves for any status. It rejects with an `OutboundError`, or with the reason of the caller's own signal. */
  async request(request: OutboundRequest): Promise<OutboundReply> {
    const { timeoutSecs = 10, retries = 1 } = request;
    const url = URL.canParse(String(request.url)) ? new URL(request.url) : undefined;
    if (!url) throw new OutboundError('address', 'That is not a URL.');
    const endsAt = Date.now() + timeoutSecs * 1000;
    const deadline = new AbortController();
    const late = new OutboundError('timeout', `${url.host} did not answer within ${timeoutSecs} s.`);
    const timer = setTimeout(() => deadline.abort(late), timeoutSecs * 1000);
    const signal = request.signal ? AbortSignal.any([request.signal, deadline.signal]) : deadline.signal;
    try {
      for (let attempt = 0; ; attempt++) {
        const outcome = await this.follow(url, request, signal).catch((error) => this.explain(error, url, signal));
        const reply = outcome instanceof OutboundError ? undefined : outcome;
        const delay = retryAfterMs(reply) ?? 200 * 2 ** attempt;
        const worthRetrying = reply ? RETRIED.includes(reply.status) : (outcome as OutboundError).kind === 'network';
        if (!worthRetrying || attempt >= retries || Date.now() + delay >= endsAt)
          return reply ?? (await Promise.reject(outcome));
        await sleep(delay, undefined, { signal }).catch(() => signal.throwIfAborted());
      }
    } finally {
      clearTimeout(timer);
    }
  }

  /**
   * A `fetch` for a protocol that streams from an address that the developer configured, and sets its own deadlines.
   * It follows no redirect, which would carry the headers to another host, and reads no answer past `maxBytes`.
   */
  async stream(url: string | URL, init: RequestInit | undefined, maxBytes: number): Promise<Response> {
    const undici = await import('undici');
    const headers = [...new Headers(init?.headers)];
    const settings = { ...init, headers, redirect: 'error', dispatcher: this.dispatcher(undici, false) };
    const response = await undici.fetch(url, settings as Parameters<typeof undici.fetch>[1]);
    let size = 0;
    const cap = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, controller): void {
        size += chunk.length;
        if (size > maxBytes) throw new OutboundError('size', `${new URL(url).host} sent more than ${maxBytes} bytes.`);
        controller.enqueue(chunk);
      },
    });
    const { status, statusText, body } = response;
    return new Response((body as ReadableStream | null)?.pipeThrough(cap), {
      status,
      statusText,
      headers: [...response.headers],
    });
  }

  /** Closes kept-alive connections. The client can still be used afterwards. */
  async close(): Promise<void> {
    const open = [...this.dispatchers.values()];
    this.dispatchers.clear();
    await Promise.all(open.map((dispatcher) => dispatcher.destroy()));
  }

  private explain(error: unknown, { host }: URL, signal: AbortSignal): OutboundError {
    signal.throwIfAborted();
    const cause = (error as Error).cause ?? error;
    if (cause instanceof OutboundError) return cause;
    // Only the code where there is one: a message about a bad header would quote its value.
    const code =
      (cause as NodeJS.ErrnoException).code ?? (cause instanceof TypeError ? 'an invalid request' : messageOf(cause));
    return new OutboundError('network', `${host} could not be reached (${code}).`);
  }

  private async follow(start: URL, request: OutboundRequest, signal: AbortSignal): Promise<OutboundReply> {
    const undici = await import('undici');
    const { username, password } = start;
    const given = Object.entries({
      ...(username || password ? { authorization: basicHeader(decodedPart(username), decodedPart(password)) } : {}),
      ...(request.json === undefined ? {} : { 'content-type': 'application/json' }),
      ...Object.fromEntries(Object.entries(request.headers ?? {}).map(([name, value]) => [name.toLowerCase(), value])),
    });
    let body = request.json === undefined ? request.body : JSON.stringify(request.json);
    let method = request.method ?? (body ? 'POST' : 'GET');
    for (let url = start, hops = 0; hops <= MAX_REDIRECTS; hops++) {
      url = Object.assign(new URL(url), { username: '', password: '', hash: '' });
      const sameOrigin = url.origin === start.origin;
      const guarded = !(request.trusted && sameOrigin) && !envFlag('SWML_ALLOW_PRIVATE_URLS');
      await this.vet(url, guarded);
      const headers = sameOrigin
        ? given
        : given.filter(([name]) => HARMLESS_HEADERS.includes(name) || name === 'content-type');
      const dispatcher = this.dispatcher(undici, guarded);
      const response = await undici.fetch(url, { method, headers, body, signal, dispatcher, redirect: 'manual' });
      const { status, ok } = response;
      const location = [301, 302, 303, 307, 308].includes(status) ? response.headers.get('location') : null;
      if (location === null || request.followRedirects === false) {
        const bytes = await readBody(response.body, url.host, request);
        return { status, ok, headers: response.headers, url: url.href, body: bytes, json: () => parseJson(bytes) };
      }
      await response.body?.cancel();
      url = new URL(location, url);
      if (status < 307) [method, body] = ['GET', undefined];
    }
    throw new OutboundError('address', `${start.host} redirects more than ${MAX_REDIRECTS} times.`);
  }

  /** What cannot wait until connect time: a literal address is never looked up, and a proxy does its own looking up. */
  private async vet({ protocol, hostname }: URL, guarded: boolean): Promise<void> {
    if (!['http:', 'https:'].includes(protocol))
      throw new OutboundError('address', 'Only http and https addresses can be read.');
    const host = hostname.replace(/^\[|\]$/g, '');
    if (guarded && (isIP(host) || PROXY_VARIABLES.some(envText))) await this.addressesOf(host, true);
  }

  private async addressesOf(host: string, guarded: boolean): Promise<LookupAddress[]> {
    const addresses = isIP(host) ? [{ address: host, family: isIP(host) }] : await this.resolve(host);
    if (!guarded || addresses.every(({ address }) => isPublicAddress(address))) return addresses;
    throw new OutboundError(
      'address',
      `${host} is not a public address. SWML_ALLOW_PRIVATE_URLS allows such addresses.`,
    );
  }

  /** Two pools, so that a connection made for a trusted address is never reused for one that is not. */
  private dispatcher({ EnvHttpProxyAgent }: typeof import('undici'), guarded: boolean): Dispatcher {
    let dispatcher = this.dispatchers.get(guarded);
    if (dispatcher) return dispatcher;
    // The addresses that are checked are the ones connected to, so a name cannot change its answer in between.
    const checkedLookup: LookupFunction = (host, { all }, done) => {
      this.addressesOf(host, guarded).then(
        (addresses) => (all ? done(null, addresses) : done(null, addresses[0]?.address ?? '', addresses[0]?.family)),
        (error) => done(error, ''),
      );
    };
    const exempt = envText('no_proxy') ?? envText('NO_PROXY');
    const noProxy = exempt === '*' ? exempt : `localhost,127.0.0.1,[::1],${exempt ?? ''}`;
    dispatcher = new EnvHttpProxyAgent({ noProxy, connect: { lookup: checkedLookup } });
    this.dispatchers.set(guarded, dispatcher);
    return dispatcher;
  }
}
