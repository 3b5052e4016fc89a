import { createCipheriv, createHash, createHmac } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deriveKey } from './keys.ts';
import { TokenSigner } from './tokens.ts';

const signer = new TokenSigner('secret', 'agent');
const grant = { callId: 'call-1', expiresAt: 1_900_000_000, tenant: '' };

test('a tag is the AES CBC-MAC of the two blocks', () => {
  const tool = createHash('sha256').update('find').digest().subarray(0, 16);
  const hmac = createHmac('sha256', deriveKey('secret', 'agent', 'token grant'));
  const call = hmac
    .update(`${grant.expiresAt.toString(36)}..call-1`)
    .digest()
    .subarray(0, 16);
  const cbc = createCipheriv('aes-256-cbc', deriveKey('secret', 'agent', 'token tag'), Buffer.alloc(16));
  const tag = cbc.update(Buffer.concat([tool, call])).subarray(16, 32);
  expect(signer.signAll(['other', 'find'], grant)[1]).toBe(`${grant.expiresAt.toString(36)}.${tag.toString('hex')}`);
});

test('changing any one character of a token spoils it', () => {
  const token = signer.sign('find', { ...grant, tenant: 'A'.repeat(22) });
  expect(signer.verify('find', token, 'call-1')).toEqual({ ...grant, tenant: 'A'.repeat(22) });
  const edits = fc.tuple(fc.nat(token.length - 1), fc.nat(1), fc.string({ maxLength: 1 }));
  const holds = fc.property(edits, ([at, cut, put]) => {
    const changed = token.slice(0, at) + put + token.slice(at + cut);
    return changed === token || signer.verify('find', changed, 'call-1') === undefined;
  });
  fc.assert(holds, { seed: 1, numRuns: 2000 });
});
