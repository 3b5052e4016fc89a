import { type Cipher, createCipheriv, createHash, createHmac, createSecretKey, type KeyObject } from 'node:crypto';
import { Lru } from '../state/lru.ts';
import { sameText } from './constant-time.ts';
import { deriveKey } from './keys.ts';

/** What a token vouches for, besides its agent and tool. */
export interface Grant {
  /** Empty in a token that any call may use. */
  callId: string;
  /** Seconds since the epoch. */
  expiresAt: number;
  /** A digest of the call's tenant context; empty where there is none. */
  tenant: string;
}

const BLOCK = 16;
const SHAPE = /^(_?)([0-9a-z]{1,10})\.[0-9a-f]{32}(?:\.([\w-]{22}))?$/;

/** What a token claims. Only `TokenSigner.verify` says whether the claim is true. */
export function claimOf(token: string, callId: string): Grant | undefined {
  const [, anyCall, expiry, tenant = ''] = SHAPE.exec(token) ?? [];
  return expiry ? { callId: anyCall ? '' : callId, expiresAt: Number.parseInt(expiry, 36), tenant } : undefined;
}

/**
 * Makes and checks tool tokens.
 *
 * A tag is the CBC-MAC (AES-256) of exactly two blocks: the SHA-256 of the tool's name, then the HMAC-SHA256 of the
 * grant, each cut to 128 bits. CBC-MAC is a secure MAC on messages of one fixed length. The first round depends only
 * on the tool and is kept, so a document costs one HMAC and one cipher call however many tools it has.
 */
export class TokenSigner {
  private readonly grantKey: KeyObject;
  private readonly cipher: Cipher;
  private readonly byName = new Lru<string, Buffer>(4096);
  private readonly byList = new WeakMap<readonly string[], Buffer>();

  constructor(secret: string, agent: string) {
    this.grantKey = createSecretKey(deriveKey(secret, agent, 'token grant'));
    // ECB is the bare block function; the chaining is done below, for all tools at once.
    this.cipher = createCipheriv('aes-256-ecb', deriveKey(secret, agent, 'token tag'), null).setAutoPadding(false);
  }

  /** One token for each name. Pass the same array each time, and its first rounds are reused. */
  signAll(names: readonly string[], grant: Grant): string[] {
    let rounds = this.byList.get(names);
    if (!rounds) {
      rounds = Buffer.concat(names.map((name) => this.firstRound(name)));
      this.byList.set(names, rounds);
    }
    return this.finish(rounds, grant);
  }

  sign(name: string, grant: Grant): string {
    return this.finish(this.firstRound(name), grant)[0] as string;
  }

  /** The grant of a genuine token for this tool and call, expired or not. */
  verify(name: string, token: string, callId: string): Grant | undefined {
    const grant = name.length <= 64 ? claimOf(token, callId) : undefined;
    return grant && sameText(token, this.sign(name, grant)) ? grant : undefined;
  }

  private firstRound(name: string): Buffer {
    const compute = (): Buffer => this.cipher.update(createHash('sha256').update(name).digest().subarray(0, BLOCK));
    return this.byName.peek(name) ?? this.byName.obtain(name, compute);
  }

  private finish(rounds: Buffer, { callId, expiresAt, tenant }: Grant): string[] {
    const expiry = expiresAt.toString(36);
    const second = createHmac('sha256', this.grantKey).update(`${expiry}.${tenant}.${callId}`).digest('binary');
    const chained = Buffer.allocUnsafe(rounds.length);
    for (let at = 0; at < rounds.length; at++) chained[at] = (rounds[at] as number) ^ second.charCodeAt(at % BLOCK);
    const tags = this.cipher.update(chained).toString('hex');

    const before = `${callId ? '' : '_'}${expiry}.`;
    const after = tenant ? `.${tenant}` : '';
    const tokens: string[] = [];
    for (let at = 0; at < tags.length; at += BLOCK * 2) tokens.push(before + tags.slice(at, at + BLOCK * 2) + after);
    return tokens;
  }
}
