import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { AUTH, captureLog, use } from '#support/wire';
import { AgentBase } from '../../agent/agent-base.ts';
import { passesLuhn, passesVerhoeff } from './check-digits.ts';
import { createLogger } from './logger.ts';
import { redact } from './redact.ts';

const ones = (count) => Array(count).fill('one').join(' ');

test.each([
  ...[
    ...['4111111111111111', '4111 1111 1111 1111', '5555-5555-5555-4444', '3782 822463 10005', '30569309025904'],
    ...['6011000990139424', '2223003122003222', '4 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1', '4111, 1111, 1111, 1111'],
    ...['4111\u00a01111\u00a01111\u00a01111', '4111 - 1111 - 1111 - 1111', '4-1-1-1-1-1-1-1-1-1-1-1-1-1-1-1'],
    `Four ${ones(15)}`,
    `four ${ones(3)}, ${ones(4)}, 1111. ${ones(4)}`,
    'four triple one, double one double one, one-one-one-one, triple one one',
    'four oh one two eight eight eight eight eight eight eight eight one eight eight one',
  ].map((text) => [text, '[card]']),
  ...['123-45-6789', '078 05 1120'].map((text) => [text, '[ssn]']),
  ...[
    ...['+14155550100', '+1 (415) 555-0100', '(415) 555-0100', '(415)555-0100', '415-555-0100', '415.555.0100'],
    ...['1-800-555-0199', '4155550100', '14155550100', '415 555 0100', '+44 20 7946 0958', '+44 (0)20 7946 0958'],
    ...['020 7946 0958', '07700 900123', '0044 20 7946 0958', '+91 98765 43210', '98765 43210', '+91-9876543210'],
    ...['01 99 00 12 34', '01.99.00.12.34', '+49 30 901820', '(02) 5550 1234', '%2B14155550100', '(+44) 20 7946 0958'],
    'four one five, five five five, zero one zero zero',
  ].map((text) => [text, '[phone]']),
  ...['jo@example.com', "o'neil+x@mail.example.co.uk", 'josé@exämple.de', 'jo%40example.com'].map((text) => [
    text,
    '[email]',
  ]),
  ...['2341 2341 2346', '2341-2341-2346', '234123412346'].map((text) => [text, '[aadhaar]']),
  ...['ABCPE1234F', 'abcde1234f'].map((text) => [text, '[pan]']),
])('%s becomes %s', (text, mark) => {
  expect(redact(text)).toBe(mark);
  expect(redact(`It is ${text}. Thanks`)).toBe(`It is ${mark}. Thanks`);
  expect(redact(`("${text}")`)).toBe(`("${mark}")`);
});

test.each([
  ['4111 1111 1111 1111 12/28', '[card] 12/28'],
  ['order 4111111111111111', 'order [card]'],
  ['card:4111111111111111,jo@example.com', 'card:[card],[email]'],
  ['+14155550100 2026-03-04', '[phone] 2026-03-04'],
  ['415-555-0100, 415-555-0101x12', '[phone], [phone]x12'],
  ['call me on 555-0100', 'call me on [phone]'],
  ['(4155550100) (4111111111111111)', '([phone]) ([card])'],
  ['a\\n4111111111111111&b=to+4111111111111111', 'a\\n[card]&b=to[card]'],
  ['just in case 415-555-0100', 'just in case [phone]'],
  ['tel:+14155550100', 'tel:[phone]'],
  ['tax id 123-45-6789', 'tax id [ssn]'],
  ['/hook?pin=1234&page=2&phone=4155550100', '/hook?pin=***&page=2&phone=[phone]'],
  ['{"pin":"12 \\" 34","n":1,"CVV": 123}', '{"pin":"***","n":1,"CVV": ***}'],
  ['"{\\"newPassword\\":\\"a b\\",\\"n\\":1}"', '"{\\"newPassword\\":\\"***\\",\\"n\\":1}"'],
  ["{ api_key: 'abc' }", "{ api_key: '***' }"],
  ['Authorization: Bearer abc.def', 'Authorization: ***'],
  ['sent Bearer eyJhbGciOi.e30.abc', 'sent Bearer ***'],
  ['PIN: 1 2 3 4 thanks', 'PIN: *** thanks'],
  ['my PIN is 1234.', 'my PIN is ***.'],
  ['My pin number is, um, one two three four, okay', 'My pin number is, um, ***, okay'],
  ['the CVV on the back is 123', 'the CVV on the back is ***'],
  ['my social is 123456789', 'my social is ***'],
  ['my password is swordfish.', 'my password is ***.'],
  ['the password is hunter2', 'the password is ***'],
  ['postgres://app:hunter2@db.example.com/x', 'postgres://app:***@db.example.com/x'],
])('%s becomes %s', (text, clean) => {
  expect(redact(text)).toBe(clean);
  expect(redact(clean)).toBe(clean);
});

test.each([
  ...['Order 48213', 'order number 4155550100', 'Order #234123412346', 'ORD-4155550100', '112-1234567-1234567'],
  ...['order 123-456-7890', 'invoice no. 2026-000123', '4111111111111112', '1Z999AA10123456784', '123456789'],
  'my order number is four one five five five five zero one zero zero',
  ...[
    '2026-03-04',
    '03/04/2026',
    '01-02-2026 10:30',
    '01.02.2026 10',
    '2026-03-04T10:30:00.123+05:30',
    '20260304103000',
  ],
  ...['Wed Mar 04 10:30:00 +0000 2026', '09:00-17:00', '01 02 2026 10:30', 'March 4, 2026', '2026-03-04 2026-03-05'],
  ...['$1,234,567.89', '$2500000000', '4155550100.25', '+12345678.90', '0.4111111111111111', '4294967296 bytes'],
  ...[
    'call 41111111-1111-1111-8111-415555010012 ended',
    'a4155550100b',
    '1772620200',
    '1772620200123',
    '1772620200123456',
  ],
  ...[
    'port 3000',
    '192.168.100.200:8080',
    '10.0.0.1 10.0.0.2',
    '2001:db8::8a2e:370:7334',
    'v20.20.2',
    '1.0.0+20130313144700',
  ],
  ...[
    'https://example.com/items/4155550100?page=2&id=4155550100',
    'https://user@example.com/',
    'logo@2x.png',
    '94103-1234',
  ],
  'Error: no\n    at checkToken (file:///app/node_modules/.pnpm/undici@7.16.0/lib/token.js:415:55)\n    at node:internal/otp:12:3',
  ...[
    'No password is set',
    'The token is expired',
    'max_tokens=100',
    'spin=1234',
    'shipping: 1234',
    'one or two of them',
  ],
])('%s survives', (text) => expect(redact(text)).toBe(text));

describe('JSON values', () => {
  test.each([
    ...[
      'password',
      'Password',
      'newPassword',
      'PASSWORD_HASH',
      'pin',
      'PIN',
      'userPIN',
      'pin_code',
      'PINCode',
      'cvv',
      'cvv2',
    ],
    ...[
      'card-cvc',
      'otp',
      'OTPCode',
      'ssn',
      'ssn_last4',
      'token',
      'accesstoken',
      '__token',
      'Authorization',
      'X-Api-Key',
    ],
  ])('the field %s is blanked', (name) => {
    expect(redact([{ a: { [name]: 1234 } }, { [name]: ['x'] }])).toEqual([{ a: { [name]: '***' } }, { [name]: '***' }]);
  });

  test('other fields survive', () => {
    const names = {
      shipping: 'a',
      spin: 1,
      max_tokens: 5,
      tokenExpirySecs: 60,
      hasPassword: true,
      pin: null,
      code: 'E1',
    };
    const value = {
      ...names,
      orderId: '4155550100',
      bytes: 4294967296,
      at: 1772620200123456,
      ratio: 0.4111111111111111,
    };
    expect(redact(value)).toEqual(value);
  });

  test('numbers and names are redacted, in a copy', () => {
    const value = {
      n: 4111111111111111,
      homePhone: 4155550100,
      aadhaar: 234123412346,
      '+14155550100': 1,
      '+14155550101': 2,
    };
    expect(redact(value)).toEqual({
      n: '[card]',
      homePhone: '[phone]',
      aadhaar: '[aadhaar]',
      '[phone]': 1,
      '[phone] 5': 2,
    });
    expect(value.n).toBe(4111111111111111);
  });

  test('cycles, dates and a field named __proto__ do no harm', () => {
    const loop = { at: new Date(0) };
    loop.self = loop;
    expect(redact(loop)).toEqual({ at: '1970-01-01T00:00:00.000Z', self: '…' });
    expect(JSON.stringify(redact(JSON.parse('{"__proto__":{"pin":1}}')))).toBe('{"__proto__":{"pin":"***"}}');
  });
});

test('check digits agree with published values', () => {
  expect(['79927398713', '79927398714'].map(passesLuhn)).toEqual([true, false]);
  expect(['2363', '123451', '1428570', '2364', '2633'].map(passesVerhoeff)).toEqual([true, true, true, false, false]);
});

test('among things that survive, every personal number goes, however it is spelt', () => {
  const words = 'zero one two three four five six seven eight nine'.split(' ');
  const digits = (pattern) => fc.stringMatching(pattern);
  const checked = (passes) => (start) => [...'0123456789'].map((last) => start + last).find(passes);
  const spelt = (numbers) =>
    fc
      .tuple(numbers, fc.nat(4))
      .map(
        ([n, way]) =>
          [
            n,
            n.match(/.{4}/g).join(' '),
            n.match(/.{4}/g).join('-'),
            [...n].join(' '),
            [...n].map((d) => words[d]).join(' '),
          ][way],
      );
  const personal = fc.oneof(
    fc.tuple(spelt(digits(/^(4\d|5[1-5]|65)\d{13}$/).map(checked(passesLuhn))), fc.constant('[card]')),
    fc.tuple(spelt(digits(/^[2-9]\d{10}$/).map(checked(passesVerhoeff))), fc.constant('[aadhaar]')),
    fc.tuple(digits(/^(\+1[2-9]\d{9}|\([2-9]\d\d\) \d{3}-\d{4}|\+44 [1-9]\d{3} \d{6})$/), fc.constant('[phone]')),
    fc.tuple(digits(/^[1-8]\d\d-\d\d-\d{4}$/), fc.constant('[ssn]')),
  );
  const harmless = fc.oneof(
    fc.uuid(),
    fc.ipV4(),
    fc
      .date({ min: new Date(1e12), max: new Date(1.99e12), noInvalidDate: true })
      .chain((at) => fc.constantFrom(at.toISOString(), String(+at))),
    digits(/^(order \d{4,12}|\$\d{1,10}\.\d\d|v\d{1,3}\.\d{1,3}\.\d{1,4})$/),
  );
  fc.assert(
    fc.property(harmless, personal, harmless, (before, [text, mark], after) => {
      expect(redact(`${before} and ${text} then ${after}`)).toBe(`${before} and ${mark} then ${after}`);
    }),
    { seed: 8, numRuns: 3000 },
  );
});

test('a log line is redacted in its message, its fields and its error', () => {
  const lines = captureLog();
  const fields = {
    args: { PIN: 1234, card: 4111111111111111n },
    order: '4155550100',
    err: new Error('no jo@example.com'),
  };
  createLogger('desk').info('from +14155550100', { ...fields, long: `${'a '.repeat(4092)}4111 1111 1111 1111` });
  expect(JSON.parse(lines[0])).toMatchObject({
    msg: 'from [phone]',
    args: { PIN: '***', card: '[card]' },
    order: '4155550100',
    err: { message: 'no [email]', stack: expect.stringMatching(/^Error: no \[email\]\n.*redact\.test\.ts:\d+:\d+/) },
    long: expect.stringMatching(/a \[card\]$/),
  });
});

test('names and ids, which take a short cut, are logged as they would be in any other line', () => {
  const lines = captureLog();
  const log = createLogger('desk', { scrub: (text) => text.replaceAll('hunter', '***') });
  const part = fc.constantFrom(
    ...[
      'call',
      'phone',
      'TEL',
      'card',
      'ssn',
      'one',
      'Oh',
      'x',
      'hunter',
      'ABCDE1234F',
      'pin',
      '-',
      '-',
      '_',
      '.',
      '"',
    ],
    ...['4111111111111111', '4155550100', '078-05-1120', 'four-one-five-five-five-five-zero-one-zero-zero', '12'],
  );
  const text = fc.array(part, { minLength: 1, maxLength: 4 }).map((parts) => parts.join(''));
  const key = fc.constantFrom('call_id', 'phone', 'order', 'token', 'msg', 'a4155550100');
  const value = fc.oneof(text, fc.constantFrom(7, 4155550100, 4111111111111111, 1e21, 0.5));
  const holds = fc.property(key, value, (name, given) => {
    log.info('routine', { [name]: given });
    log.info('routine', { [name]: given, other: [] });
    const [quick, full] = lines.splice(0).map((line) => JSON.parse(line));
    expect({ ...quick, time: full.time, other: [] }).toEqual(full);
    if (typeof given === 'string') expect(`${redact(given)} !`).toBe(redact(`${given} !`));
  });
  fc.assert(holds, { seed: 21, numRuns: 3000 });
});

test('the generated password stays readable, even behind a user named like a secret', async () => {
  const lines = captureLog();
  const agent = new AgentBase({ name: 'desk', basicAuthUser: 'token' });
  await agent.serve({ host: '127.0.0.1', port: 0 });
  await agent.stop();
  expect(lines.join('')).toContain(agent.getBasicAuthCredentials().join(':'));
});

test('audit entries hold redacted arguments, and the handler gets the real ones', async () => {
  const handler = vi.fn(() => 'Done.');
  const args = { code: '481516', note: 'card 4111 1111 1111 1111', order: '48213' };
  const parameters = Object.fromEntries(Object.keys(args).map((name) => [name, { type: 'string' }]));
  const agent = new AgentBase({ name: 'desk', basicAuth: AUTH, records: ':memory:', audit: true });
  await use(agent.defineTool({ name: 'pay', description: 'Pay.', parameters, handler }), 'pay', args);
  const { value } = await agent.records.auditEntries().next();
  expect(value.detail.args).toEqual({ code: '***', note: 'card [card]', order: '48213' });
  expect(handler.mock.calls[0][0]).toEqual(args);
});

test.each([
  ['+4 +4 +4 +4 +4 +4 +4 +4 +4', '+4 +4 +4 +4 +4 +4 +4 +4 +4'],
  ['+44 20 7946 0958 +1 415 555 0100', '[phone] [phone]'],
  ['11 11 11 11 11 1 415 555 0100', '11 11 11 11 11 [phone]'],
  ['+33 1 99 00 12 34', '[phone]'],
])('in the run %s, a plus starts a number and many groups hide none', (text, clean) => {
  expect(redact(text)).toBe(clean);
});
