import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';

const NONCE = 12;
const TAG = 16;

/** AES-256-GCM, as nonce, cipher text and tag. What is sealed for a `place` opens only for that one. */
export function encrypt(key: Buffer, text: string, place?: string): Buffer {
  const nonce = randomBytes(NONCE);
  const cipher = createCipheriv('aes-256-gcm', key, nonce);
  if (place) cipher.setAAD(Buffer.from(place));
  return Buffer.concat([nonce, cipher.update(text), cipher.final(), cipher.getAuthTag()]);
}

/** Undefined where the bytes were changed, or are another key's or another place's. */
export function decrypt(key: Buffer, bytes: Buffer, place?: string): string | undefined {
  try {
    const decipher = createDecipheriv('aes-256-gcm', key, bytes.subarray(0, NONCE), { authTagLength: TAG });
    if (place) decipher.setAAD(Buffer.from(place));
    decipher.setAuthTag(bytes.subarray(-TAG));
    return Buffer.concat([decipher.update(bytes.subarray(NONCE, -TAG)), decipher.final()]).toString();
  } catch {
    return undefined;
  }
}

/** Encrypts JSON text with the first key, for a trip through the platform in a URL. */
export function sealJson(keys: readonly Buffer[], text: string): string {
  return encrypt(keys[0] as Buffer, text).toString('base64url');
}

/** The value that one of the keys sealed, if any did. */
export function openJson<T>(keys: readonly Buffer[], sealed: string): T | undefined {
  const bytes = Buffer.from(sealed, 'base64url');
  // Node's decoder passes over stray characters and spare bits, which would give one seal many spellings.
  if (bytes.toString('base64url') !== sealed) return undefined;
  for (const key of keys) {
    const text = decrypt(key, bytes);
    if (text !== undefined) return JSON.parse(text);
  }
  return undefined;
}
