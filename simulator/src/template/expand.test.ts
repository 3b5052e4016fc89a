import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expandTemplate } from './expand.ts';

const variables = {
  args: { team: 'SALES', n: 1, phone: '+12025550147', city: 'São Paulo', path: 'desks.sales' },
  meta_data: { desks: { sales: '101' }, key: { sales: 'sales' } },
  items: ['tea', 'jam'],
  temp: 72.5,
  big: 1e21,
  on: false,
  none: null,
  signs: ' "#%&+:;<=>?@[\\]^`{|}\n/,$%2F%2f',
};
const now = () => new Date('2026-03-08T19:05:09Z');

test.each([
  ['${args.team} %{ARGS.Team}', 'SALES SALES'],
  ['${items[1]} ${items[-2]} ${items[${args.n}]}', 'jam tea jam'],
  ['x${missing.y}${items[2]}${none}${items.length}${args.constructor}y', 'xy'],
  ['${meta_data.desks.${lc:args.team}}', '101'],
  ['${meta_data.desks.${meta_data.key.${args.team}}}', ''],
  ['${meta_data.${args.path}}', ''],
  ['${args.n} ${temp} ${big} ${on} ${items}', '1 72.500000 1000000000000000000000 false ["tea","jam"]'],
  ['${lc:enc:args.city} ${enc:lc:args.city}', 's%C3%A3o%20paulo s%C3%A3o%20paulo'],
  ['${enc:signs}', '%20%22%23%25%26%2B%3A%3B%3C%3D%3E%3F%40%5B%5C%5D%5E%60%7B%7C%7D%0A/,$%2F%252f'],
  ['${fmt_ph:args.phone}, ${enc:fmt_ph:args.phone}', '(202) 555-0147, (202)%20555-0147'],
  ['${fmt_ph:args.team}, ${lc:fmt_ph:args.team}', 'INVALID NUMBER, invalid number'],
  ['${enc:url:args.team}${uc:args.team}${length(items)}${args.n + 1}', ''],
  ['{lc:args.team} ${open', '{lc:args.team} ${open'],
  ['@{separate AB12}', 'A B 1 2'],
  ['@{expr (9 - 3) / 2}', '3'],
  ['@{expr -${args.n} + 2 * 3.25}', '5.500000'],
  ['@{expr 1 / 0}@{expr process.exit()}@{expr (1}@{expr 1 2}@{nothing 1}@{constructor}', ''],
  ['a@{sleep 600}@{echo b ${args.n}}', 'ab 1'],
  ['@{fmt_ph ${args.phone}} @{fmt_ph e164 202 555 0147}', '(202) 555-0147 +12025550147'],
  ['@{fmt_ph international 2025550147} @{fmt_ph RFC3966 2025550147}', '+1 202 555 0147 tel:+1-202-555-0147'],
  ['@{fmt_ph national:sep:- ${args.phone}}', '202-555-0147'],
  ['@{strftime_tz America/Chicago %A %B %-d, %I:%M %p %Z %z}', 'Sunday March 8, 02:05 PM CDT -0500'],
  ['@{strftime_tz Asia/Kolkata %F %T %j %V %%}', '2026-03-09 00:35:09 068 11 %'],
  ['@{strftime_tz UTC %R}@{strftime_tz Nowhere %R}', '19:05'],
])('%s', (text, expected) => {
  expect(expandTemplate(text, variables, { now })).toBe(expected);
});

const pieces = [
  '${',
  '%{',
  '@{',
  '}',
  'secret',
  'said',
  'expr ',
  'echo ',
  'separate ',
  'enc:',
  '1',
  '(',
  '.',
  '[',
  '$&',
  '\ud800',
];
const soup = fc.array(fc.constantFrom(...pieces), { maxLength: 20 }).map((list) => list.join(''));
const seeded = { seed: 4, numRuns: 500 };

test('an inserted value is data', () => {
  fc.assert(
    fc.property(soup, (said) => {
      expect(expandTemplate('<${said}|@{echo ${said}}>', { said, secret: 'leak' })).toBe(`<${said}|${said}>`);
    }),
    seeded,
  );
});

test('no template throws', () => {
  fc.assert(
    fc.property(soup, soup, (text, said) => typeof expandTemplate(text, { said }) === 'string'),
    seeded,
  );
});

test('enc: can be decoded again', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (said) => {
      fc.pre(!/%[0-9A-F]{2}/.test(said));
      expect(decodeURIComponent(expandTemplate('${enc:said}', { said }))).toBe(said);
    }),
    seeded,
  );
});
