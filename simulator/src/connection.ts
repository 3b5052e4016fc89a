import { basicHeader } from '@swaigkit/core/security/basic-auth';

/** An agent in this process, or the URL of a running one with its credentials. */
export type Target =
  { fetch(request: Request): Promise<Response>; getFullUrl(includeAuth: true): string } | string | URL;

/** The agent refused a request, which on a real call the caller would not be told of. */
export class PlatformError extends Error {
  override readonly name = 'PlatformError';
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

const MAX_REDIRECTS = 15;

/** Posts JSON as the platform does: a URL's userinfo becomes basic auth, and redirects keep the body. */
export class Connection {
  readonly url: string;
  private readonly send: (request: Request) => Promise<Response>;

  constructor(target: Target) {
    const remote = typeof target === 'string' || target instanceof URL;
    this.url = remote ? String(target) : target.getFullUrl(true);
    this.send = remote ? fetch : (request) => target.fetch(request);
  }

  async post(address: string, body: unknown, headers: Record<string, string> = {}, redirects = 0): Promise<unknown> {
    const url = new URL(address);
    const { username, password } = url;
    const auth = username
      ? { authorization: basicHeader(decodeURIComponent(username), decodeURIComponent(password)) }
      : undefined;
    url.username = '';
    url.password = '';
    const init = { method: 'POST', body: JSON.stringify(body), redirect: 'manual' } as const;
    const response = await this.send(
      new Request(url, { ...init, headers: { 'content-type': 'application/json', ...auth, ...headers } }),
    );
    const text = await response.text();
    const location = response.headers.get('location');
    if (location && response.status >= 300 && response.status < 400 && redirects < MAX_REDIRECTS) {
      return this.post(new URL(location, address).href, body, headers, redirects + 1);
    }
    if (!response.ok)
      throw new PlatformError(
        response.status,
        `POST ${url.pathname} answered ${response.status}: ${text.slice(0, 500)}`,
      );
    return text ? JSON.parse(text) : {};
  }
}
