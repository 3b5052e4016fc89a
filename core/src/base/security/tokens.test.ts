import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Cmac } from './cmac.ts';
import { TokenSigner } from './tokens.ts';

const signer = new TokenSigner(['secret'], 'agent');
const grant = { callId: 'call-1', expiresAt: 1_900_000_000, tenant: '' };

test('the MAC is AES-256-CMAC: the examples of NIST SP 800-38B, in any order', () => {
  const hex = (text) => Buffer.from(text, 'hex');
  const cmac = new Cmac(hex('603deb1015ca71be2b73aef0857d77811f352c073b6108d72d9810a30914dff4'));
  const start = '6bc1bee22e409f96e93d7e117393172aae2d8a571e03ac9c9eb76fac45af8e5130c81c46a35ce411e5fbc1191a0a52ef';
  const end = 'f69f2445df4f9b17ad2b417be66c3710';
  const long = 'e1992190549f6ed5696a2c056c315410';
  expect(cmac.tag(hex(start + end))).toBe(long);
  expect(cmac.tags(hex(start), new Int32Array(Uint8Array.from(hex(end + end)).buffer))).toBe(long + long);
  expect(cmac.tag(hex(start.slice(0, 32)))).toBe('28a7023f452e8f82bd4bf28d8c37c35c');
});

test.each([0, 1, 20, 40])('a message of %i bytes is refused, and the next tag is still right', (length) => {
  const cmac = new Cmac(Buffer.from('603deb1015ca71be2b73aef0857d77811f352c073b6108d72d9810a30914dff4', 'hex'));
  expect(() => cmac.tag(Buffer.alloc(length))).toThrow('whole blocks');
  expect(() => cmac.tags(Buffer.alloc(length), new Int32Array(4))).toThrow('whole blocks');
  expect(() => cmac.tags(Buffer.alloc(16), new Int32Array(Math.ceil(length / 4)))).toThrow('whole blocks');
  const tag = cmac.tag(Buffer.from('6bc1bee22e409f96e93d7e117393172a', 'hex'));
  expect(tag).toBe('28a7023f452e8f82bd4bf28d8c37c35c');
});

test('tokens signed together verify one by one, for their own call and tool', () => {
  const holds = fc.property(fc.string({ minLength: 1, maxLength: 50, unit: 'grapheme' }), (callId) => {
    const [, token] = signer.signAll(['other', 'find'], { ...grant, callId });
    expect(signer.verify('find', token, callId)).toEqual({ ...grant, callId });
    expect([signer.verify('other', token, callId), signer.verify('find', token, `${callId}\0`)]).toEqual([
      undefined,
      undefined,
    ]);
  });
  fc.assert(holds, { seed: 1 });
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
