import { createHmac, hkdfSync } from 'node:crypto';
import { callerIdentity } from '../../base/security/caller-identity.ts';
import { decrypt, encrypt } from '../../base/security/seal.ts';
import type { VerifiedCaller } from '../state/call-state.ts';
import type { RecordStore, SealedPart } from './record-store.ts';

export const RECORDS_KEY = 'SWAIGKIT_RECORDS_KEY';

/** Whom a row is about. */
interface Person {
  caller?: string | undefined;
  verified?: VerifiedCaller | undefined;
}

interface Key {
  id: string;
  cipher: Buffer;
  index: Buffer;
}

function parseKey(text: string): Key {
  const bytes = Buffer.from(text, 'base64');
  if (bytes.length !== 32 || !/^[\w+/-]{43}=?$/.test(text))
    throw new Error(
      `${RECORDS_KEY} must be 32 bytes in base64, or several such keys with commas between. Make one with: openssl rand -base64 32`,
    );
  const derive = (purpose: string): Buffer =>
    Buffer.from(hkdfSync('sha256', bytes, '', `swaigkit records ${purpose}`, 32));
  return { id: derive('id').toString('hex', 0, 4), cipher: derive('cipher'), index: derive('index') };
}

const indexOf = (key: Key | undefined, identity: string): string =>
  key ? createHmac('sha256', key.index).update(identity).digest('hex').slice(0, 32) : identity;

/** Encrypts the personal part of rows with AES-256-GCM. The first key seals, and any opens. Without keys, text stays plain. */
export class Sealer {
  private readonly keys: readonly Key[];

  constructor(keys: readonly string[]) {
    this.keys = keys.map(parseKey);
  }

  get currentId(): string {
    return this.keys[0]?.id ?? '';
  }

  /** `place` names the row, so that a body cannot be moved to another. */
  seal(text: string, { caller, verified }: Person, place: string): SealedPart {
    const [key] = this.keys;
    const [callerKey, ownerKey] = [this.callerKey(caller), this.callerKey(verified?.number)];
    if (!key) return { callerKey, ownerKey, keyId: '', body: text };
    return { callerKey, ownerKey, keyId: key.id, body: encrypt(key.cipher, text, place).toString('base64') };
  }

  /** The text, or undefined where the row was changed by someone without the key. */
  open({ keyId, body }: SealedPart, place: string): string | undefined {
    return keyId ? decrypt(this.need(keyId).cipher, Buffer.from(body, 'base64'), place) : body;
  }

  /** What a caller's new rows are filed under; empty for a withheld number. */
  callerKey(caller: string | undefined): string {
    const identity = callerIdentity(caller);
    return identity ? indexOf(this.keys[0], identity) : '';
  }

  /** What a caller's rows may be filed under: plainly, or by any of the keys. */
  callerKeys(caller: string | undefined): string[] {
    const identity = callerIdentity(caller);
    return identity === undefined ? [] : [undefined, ...this.keys].map((key) => indexOf(key, identity));
  }

  need(keyId: string): Key {
    const key = this.keys.find(({ id }) => id === keyId);
    if (key) return key;
    const held = this.keys.length > 0 ? `holds only ${this.keys.map(({ id }) => id).join(', ')}` : 'is not set';
    throw new Error(
      `Records are encrypted with the key whose id is ${keyId}, and ${RECORDS_KEY} ${held}. Nothing was changed. ` +
        'Set it to that key, or list that key after the new one.',
    );
  }
}

/** The part of a vault that its audit log and its diaries need. */
export interface SealedStore {
  readonly store: RecordStore;
  readonly sealer: Sealer;
  unlock(): Promise<void>;
}
