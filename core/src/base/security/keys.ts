import { hkdfSync } from 'node:crypto';

/** The first signs or seals, and all are tried on what comes back. */
export type SecretList = readonly [current: string, ...earlier: string[]];

/**
 * Reads `new,old`. A secret may itself hold commas, so the whole text stays valid, and a comma separates only where
 * what stands on each side of it `canStandAlone`.
 */
export function secretList(text: string, canStandAlone: (secret: string) => boolean): SecretList {
  const comma = text.indexOf(',');
  if (comma < 0) return [text];
  const [first, rest] = [text.slice(0, comma).trim(), text.slice(comma + 1).trim()];
  return canStandAlone(first) && canStandAlone(rest) ? [first, ...secretList(rest, canStandAlone), text] : [text];
}

/** A key for one purpose of one agent, so that nothing signed or sealed for one is good for another. */
export function deriveKey(secret: string, agent: string, purpose: string): Buffer {
  return Buffer.from(hkdfSync('sha256', secret, agent, `swaigkit ${purpose} v1`, 32));
}
