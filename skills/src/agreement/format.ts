import { createHash, type KeyObject, sign } from 'node:crypto';
import { isRecord } from '@swaigkit/kit';

export const VERSION = 1;
export const HASHES = ['sha256', 'blake2b512'] as const;
type HashName = (typeof HASHES)[number];

/** The `data` of a record of kind `agreement`. */
export interface Agreement {
  /** What is signed. */
  statement: {
    version: typeof VERSION;
    hash: HashName;
    agent: string;
    callId: string;
    /** The calling number, which may differ from the verified one. */
    caller: string | null;
    query: Record<string, string>;
    verified: { id: string | null; number: string | null };
    terms: string;
    termsHash: string;
    /** The caller's words, as the model passed them on. */
    consent: string;
    readAt: string;
    agreedAt: string;
  };
  /** The hash of the statement's canonical form, in hex. */
  digest: string;
  /** Ed25519, in base64. */
  signature: string;
  /** The start of the digest, as the caller was given it. */
  reference: string;
}

/** JSON as RFC 8785 has it: no white space, and keys in the order of their UTF-16 code units. */
export function canonical(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonical).join(',')}]`;
  if (!isRecord(value)) return JSON.stringify(value);
  const keys = Object.keys(value).sort();
  return `{${keys.map((key) => `${JSON.stringify(key)}:${canonical(value[key])}`).join(',')}}`;
}

export const hashOf = (hash: HashName, text: string): string => createHash(hash).update(text).digest('hex');

/** The prefix keeps a signature that the key made for another purpose from passing as an agreement's. */
export const signedBytes = (hash: HashName, digest: string): Buffer =>
  Buffer.from(`swaigkit-agreement:${VERSION}:${hash}:${digest}`);

/** Forty bits in Crockford's base 32, which has no letters that look like digits. */
export function referenceOf(digest: string): string {
  const places = Number.parseInt(digest.slice(0, 10), 16).toString(32).padStart(8, '0');
  const letters = [...places].map((place) => '0123456789ABCDEFGHJKMNPQRSTVWXYZ'[Number.parseInt(place, 32)]).join('');
  return `${letters.slice(0, 4)}-${letters.slice(4)}`;
}

export function signStatement(statement: Agreement['statement'], key: KeyObject): Agreement {
  const digest = hashOf(statement.hash, canonical(statement));
  const signature = sign(null, signedBytes(statement.hash, digest), key).toString('base64');
  return { reference: referenceOf(digest), statement, digest, signature };
}
