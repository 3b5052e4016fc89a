import { createPublicKey, createSecretKey, type KeyObject } from 'node:crypto';
import { needHttpUrl, needKeys, needOneOf, needText, needTexts } from '../../base/input/check.ts';

const HMAC = ['HS256', 'HS384', 'HS512'] as const;
const RSA = ['RS256', 'RS384', 'RS512', 'PS256', 'PS384', 'PS512'] as const;
const PUBLIC = [...RSA, 'ES256', 'ES384', 'ES512', 'EdDSA', 'Ed25519'] as const;
export const JWT_ALGORITHMS = [...HMAC, ...PUBLIC] as const;
type Algorithm = (typeof JWT_ALGORITHMS)[number];

/**
 * Which JWTs the records API takes. Give one of `secret`, `publicKey` and `jwksUrl`.
 *
 * A token needs `iss`, `aud`, `exp` and `sub`, and clocks may differ by 5 seconds. It cannot be revoked before its
 * `exp`. Agents with the same issuer and audience take each other's tokens, so give each its own audience.
 */
export interface JwtOptions {
  /** What `iss` must be. */
  issuer: string;
  /** What `aud` must be, or hold. */
  audience: string;
  /** A shared secret of 32 bytes or more; 48 for `HS384`, and 64 for `HS512`. */
  secret?: string | undefined;
  /** A public key or a certificate, as PEM text: RSA of 2048 bits or more, P-256, P-384, P-521 or Ed25519. */
  publicKey?: string | undefined;
  /**
   * The https URL of the issuer's key set, which must not redirect. Keys are kept for 10 minutes, and an unknown `kid`
   * asks again after 30 seconds.
   */
  jwksUrl?: string | undefined;
  /** No other is taken. Default: `HS256` for a secret, the usual one for a public key, `RS256` for a key set. */
  algorithms?: readonly Algorithm[] | undefined;
  /**
   * The claim that holds a role, or a list of roles in which the highest counts. Dots reach into objects. Default
   * `role`.
   */
  roleClaim?: string | undefined;
}

export interface JwtSettings {
  readonly issuer: string;
  readonly audience: string;
  readonly key: KeyObject | URL;
  readonly algorithms: Algorithm[];
  readonly roleClaim: string;
}

/** A key, and the algorithms that suit it. The first is the default. */
type Source = [key: KeyObject | URL, suited: readonly Algorithm[]];

const BY_KEY_TYPE: Record<string, readonly Algorithm[]> = {
  rsa: RSA,
  prime256v1: ['ES256'],
  secp384r1: ['ES384'],
  secp521r1: ['ES512'],
  ed25519: ['EdDSA', 'Ed25519'],
};

function fromSecret(secret: string, what: string): Source {
  if (secret.includes('-----BEGIN')) throw new TypeError(`${what} holds a PEM key. Pass a public one as publicKey.`);
  // RFC 7518 asks for a key as long as the hash.
  const suited = HMAC.filter((name) => Buffer.byteLength(secret) * 8 >= Number(name.slice(2)));
  if (suited.length > 0) return [createSecretKey(secret, 'utf8'), suited];
  throw new TypeError(`${what} must be 32 bytes or more. Make one with: openssl rand -base64 48`);
}

function fromPublicKey(pem: string, what: string): Source {
  if (pem.includes('PRIVATE KEY')) throw new TypeError(`${what} holds a private key. Pass its public half.`);
  let key: KeyObject;
  try {
    // A variable often holds the line breaks as \n.
    key = createPublicKey(pem.replaceAll('\\n', '\n').trim());
  } catch {
    throw new TypeError(`${what} must be the text of a PEM public key or certificate.`);
  }
  const { namedCurve, modulusLength = Infinity } = key.asymmetricKeyDetails ?? {};
  const suited = BY_KEY_TYPE[namedCurve ?? key.asymmetricKeyType ?? ''];
  if (suited && modulusLength >= 2048) return [key, suited];
  throw new TypeError(`${what} must be RSA of 2048 bits or more, P-256, P-384, P-521 or Ed25519.`);
}

function fromKeySet(text: string, what: string): Source {
  const url = new URL(needHttpUrl(text, what));
  if (url.username || url.password) throw new TypeError(`${what} cannot hold credentials.`);
  if (url.protocol === 'https:' || ['localhost', '127.0.0.1', '[::1]'].includes(url.hostname)) return [url, PUBLIC];
  throw new TypeError(`${what} must start with https://, or anyone on the way could supply the keys.`);
}

const SOURCES = { secret: fromSecret, publicKey: fromPublicKey, jwksUrl: fromKeySet };
const SOURCE_NAMES = ['secret', 'publicKey', 'jwksUrl'] as const;

export function parseJwt(options: JwtOptions, what: string): JwtSettings {
  needKeys(options, ['issuer', 'audience', 'algorithms', 'roleClaim', ...SOURCE_NAMES], what);
  const [source, another] = SOURCE_NAMES.filter((name) => options[name] !== undefined);
  if (!source || another) throw new TypeError(`${what} needs exactly one of secret, publicKey and jwksUrl.`);
  const [key, suited] = SOURCES[source](needText(options[source], `${what}.${source}`), `${what}.${source}`);
  const algorithms = needTexts(options.algorithms ?? suited.slice(0, 1), `${what}.algorithms`);
  if (algorithms.length === 0) throw new TypeError(`${what}.algorithms is empty. Name one, or leave it out.`);
  return {
    issuer: needText(options.issuer, `${what}.issuer`),
    audience: needText(options.audience, `${what}.audience`),
    key,
    algorithms: algorithms.map((name) => needOneOf(name, suited, `${what}.algorithms, with this ${source},`)),
    roleClaim: needText(options.roleClaim ?? 'role', `${what}.roleClaim`),
  };
}
