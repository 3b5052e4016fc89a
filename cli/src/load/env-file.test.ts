import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { parseEnv, readEnvFile } from './env-file.ts';

test.each([
  ['A=1', '1'],
  ['  export A = two words  # note', 'two words'],
  ['A=p#ss=word', 'p#ss=word'],
  ['A=#fff', '#fff'],
  ['A= # nothing', ''],
  ['A="a # b\\n\\"c\\"" # note', 'a # b\n"c"'],
  ["A='$B \\n'", '$B \\n'],
  ['A="one\r\ntwo"\r\n', 'one\ntwo'],
  ['A=“curly”', 'curly'],
  ['A=C:\\new', 'C:\\new'],
  ['# A=0\n\nA=1\nA=2', '2'],
])('%j', (text, value) => {
  expect([...parseEnv(text)]).toEqual([['A', value]]);
});

test.each([
  ['A=1\nhunter2', 'line 2 is not NAME=value.'],
  ['A="hunter2', 'line 1 opens a quote for A that is never closed.'],
  ['A="a"hunter2', 'line 1 has text after the closing quote of A.'],
])('%j is refused by its line, without its text', (text, message) => {
  expect(() => parseEnv(text)).toThrow(new Error(message));
});

test('any value survives double quotes', () => {
  const quote = (value) => `"${value.replace(/["\\]/g, '\\$&').replaceAll('\r', '\\r')}"`;
  const holds = fc.property(
    fc.string({ unit: 'binary-ascii' }),
    (value) => parseEnv(`A=${quote(value)}\nB=1`).get('A') === value,
  );
  fc.assert(holds, { seed: 4, numRuns: 1000 });
});

test.each(['utf8', 'utf16le'])('a file in %s with a byte-order mark reads the same', async (encoding) => {
  const folder = mkdtempSync(join(tmpdir(), 'swaigkit-env-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, '.env'), '\uFEFFA=grüß\r\nB=2\r\n', encoding);
  expect(Object.fromEntries(await readEnvFile(join(folder, '.env')))).toEqual({ A: 'grüß', B: '2' });
});
