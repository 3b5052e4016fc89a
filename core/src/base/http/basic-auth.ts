import { randomBytes } from 'node:crypto';
import { needText, optional, refuse } from '../input/check.ts';
import { envText } from '../input/env.ts';

export interface BasicAuthOptions {
  /** Default: `SWML_BASIC_AUTH_USER` or `signalwire`, and `SWML_BASIC_AUTH_PASSWORD` or a generated password. */
  basicAuth?: readonly [user: string, password: string] | readonly string[];
  /** The user of `basicAuth`, given apart. */
  basicAuthUser?: string;
  /** The password of `basicAuth`, given apart. */
  basicAuthPassword?: string;
  /** Is accepted too while the password changes, and is never handed out. Default: `SWML_BASIC_AUTH_OLD_PASSWORD`. */
  basicAuthOldPassword?: string;
}

export interface Credentials {
  readonly user: string;
  readonly password: string;
  readonly oldPassword: string | undefined;
  readonly source: 'provided' | 'environment' | 'generated';
  /** `user:password` as it stands in a URL. */
  readonly userinfo: string;
  /** The `Authorization` header that carries them. */
  readonly header: string;
}

/** Stricter than `encodeURIComponent`, whose leftovers some HTTP clients stumble on in a URL's userinfo. */
const encode = (text: string): string =>
  encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);

export function basicHeader(user: string, password: string): string {
  return `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
}

export function resolveCredentials(options: BasicAuthOptions): Credentials {
  const { basicAuth, basicAuthUser, basicAuthPassword, basicAuthOldPassword } = options;
  if (basicAuth !== undefined && !(Array.isArray(basicAuth) && basicAuth.length === 2)) {
    refuse('basicAuth', '[user, password]', basicAuth);
  }
  const given = basicAuth
    ? needText(basicAuth[1], "basicAuth's password")
    : optional(basicAuthPassword, needText, 'basicAuthPassword');
  const fromEnv = envText('SWML_BASIC_AUTH_PASSWORD');
  const password = given ?? fromEnv ?? randomBytes(24).toString('base64url');
  const named = basicAuth?.[0] ?? basicAuthUser ?? envText('SWML_BASIC_AUTH_USER') ?? 'signalwire';
  const user = needText(named, 'The basic-auth user');
  if (user.includes(':')) throw new TypeError('The basic-auth user cannot hold a colon. The password can.');
  const source = given ? 'provided' : fromEnv ? 'environment' : 'generated';
  return {
    user,
    password,
    oldPassword:
      optional(basicAuthOldPassword, needText, 'basicAuthOldPassword') ?? envText('SWML_BASIC_AUTH_OLD_PASSWORD'),
    source,
    userinfo: `${encode(user)}:${encode(password)}`,
    header: basicHeader(user, password),
  };
}

export function parseBasicHeader(header: string | undefined): [user: string, password: string] | undefined {
  const [, encoded] = /^basic +([\w+/=-]+) *$/i.exec(header ?? '') ?? [];
  const pair = Buffer.from(encoded ?? '', 'base64').toString();
  const colon = pair.indexOf(':');
  return colon < 0 ? undefined : [pair.slice(0, colon), pair.slice(colon + 1)];
}
