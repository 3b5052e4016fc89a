import { createHash } from 'node:crypto';
import { Lru } from '../lru.ts';
import { BLOCK, Cmac } from './cmac.ts';
import { sameText } from './constant-time.ts';
import { deriveKey, type SecretList } from './keys.ts';

/** What a token vouches for, besides its agent and tool. */
export interface Grant {
  /** Empty in a token that any call may use. */
  callId: string;
  /** Seconds since the epoch. */
  expiresAt: number;
  /** A digest of the call's tenant context; empty where there is none. */
  tenant: string;
}

/** An expiry has one spelling, without zeros in front. */
const SHAPE = /^(_?)(0|[1-9a-z][0-9a-z]{0,9})\.([0-9a-f]{32})(?:\.([\w-]{22}))?$/;

/** When a token says that it expires; NaN for one that is not tied to a call, and so cannot be renewed. */
export function claimedExpiry(token: string): number {
  return Number.parseInt(token, 36);
}

export const claimsAnyCall = (token: string): boolean => token.startsWith('_');

export function claimsTenant(token: string): boolean {
  return token.indexOf('.') !== token.lastIndexOf('.');
}

/** Room for a message of the usual size, seen as each number of blocks. It is used up before the next is written. */
const ROOM = Buffer.alloc(24 * BLOCK);
const VIEWS = Array.from({ length: 25 }, (_, blocks) => ROOM.subarray(0, blocks * BLOCK));

/** The grant, ended by a 1 bit and padded with zeros to whole blocks, with `more` blocks of room after it. */
function blocksOf({ callId, expiresAt, tenant }: Grant, more: number): Buffer {
  const text = `${expiresAt}.${tenant}.${callId}`;
  // A UTF-16 unit takes three bytes at most.
  const most = text.length * 3 + (1 + more) * BLOCK;
  const room = most <= ROOM.length ? ROOM : Buffer.alloc(most);
  let at = room.write(text);
  const count = Math.floor(at / BLOCK) + 1 + more;
  room[at++] = 0x80;
  while (at < count * BLOCK) room[at++] = 0;
  return room === ROOM ? (VIEWS[count] as Buffer) : room.subarray(0, at);
}

function tokensOf(hex: string, { callId, expiresAt, tenant }: Grant): string[] {
  const before = `${callId ? '' : '_'}${expiresAt.toString(36)}.`;
  const after = tenant ? `.${tenant}` : '';
  const tokens: string[] = [];
  for (let at = 0; at < hex.length; at += BLOCK * 2) tokens.push(before + hex.slice(at, at + BLOCK * 2) + after);
  return tokens;
}

/**
 * Makes and checks tool tokens. A tag is the AES-CMAC of the grant followed by one block, the SHA-256 of the tool's
 * name cut to 128 bits. Only that block differs from tool to tool, so a document takes two cipher calls in all.
 */
export class TokenSigner {
  private readonly cmac: Cmac;
  private readonly all: readonly Cmac[];
  private readonly byName = new Lru<string, Buffer>(4096);
  private readonly byList = new WeakMap<readonly string[], Int32Array>();

  constructor(secrets: SecretList, agent: string) {
    this.all = secrets.map((secret) => new Cmac(deriveKey(secret, agent, 'token')));
    this.cmac = this.all[0] as Cmac;
  }

  /** One token for each name. Pass the same array each time, and its blocks are reused. */
  signAll(names: readonly string[], grant: Grant): string[] {
    let endings = this.byList.get(names);
    if (!endings) {
      endings = new Int32Array(Uint8Array.from(Buffer.concat(names.map((name) => this.blockOf(name)))).buffer);
      this.byList.set(names, endings);
    }
    return tokensOf(this.cmac.tags(blocksOf(grant, 0), endings), grant);
  }

  sign(name: string, grant: Grant): string {
    return tokensOf(this.tagOf(name, grant, this.cmac), grant)[0] as string;
  }

  /** The grant of a genuine token for this tool and call, expired or not. */
  verify(name: string, token: string, callId: string): Grant | undefined {
    const parts = name.length <= 64 ? SHAPE.exec(token) : null;
    // Without a call, only a token that says that it is for any call can be genuine.
    if (!parts || !(parts[1] || callId)) return undefined;
    const grant = {
      callId: parts[1] ? '' : callId,
      expiresAt: Number.parseInt(parts[2] as string, 36),
      tenant: parts[4] ?? '',
    };
    for (const cmac of this.all) if (sameText(parts[3] as string, this.tagOf(name, grant, cmac))) return grant;
    return undefined;
  }

  private tagOf(name: string, grant: Grant, cmac: Cmac): string {
    const message = blocksOf(grant, 1);
    message.set(this.blockOf(name), message.length - BLOCK);
    return cmac.tag(message);
  }

  private blockOf(name: string): Buffer {
    const compute = (): Buffer => createHash('sha256').update(name).digest().subarray(0, BLOCK);
    return this.byName.obtain(name, compute);
  }
}
