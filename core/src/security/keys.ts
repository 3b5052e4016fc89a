import { hkdfSync } from 'node:crypto';

/** A key for one purpose of one agent, so that nothing signed or sealed for one is good for another. */
export function deriveKey(secret: string, agent: string, purpose: string): Buffer {
  return Buffer.from(hkdfSync('sha256', secret, agent, `swaigkit ${purpose} v1`, 32));
}
