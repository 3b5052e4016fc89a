import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { z } from '@swaigkit/core';
import { filePath } from '@swaigkit/prefabs';
import { afterAll, expect, test, vi } from 'vitest';
import { Source } from './source.ts';
import { readValue } from './values.ts';
import { Wanted } from './wanted.ts';

const folder = mkdtempSync(join(tmpdir(), 'swaigkit-values-'));
afterAll(() => rmSync(folder, { recursive: true }));

const schema = z.object({
  text: z.string().optional(),
  count: z.number().default(1),
  switch: z.boolean(),
  either: z.array(z.union([z.string(), z.number()])),
  choiceOptions: z.preprocess((value) => value, z.array(z.string())),
  labels: z.record(z.string(), z.string()),
  mode: z.enum(['1', 'true']),
  file: filePath(z.string()).optional().describe('A file'),
  files: filePath(z.union([z.string(), z.array(z.union([z.string(), z.object({ answer: z.string() })]))])),
});

function read(content, name = 'a.yaml') {
  writeFileSync(join(folder, name), content);
  const source = new Source(join(folder, name));
  return readValue(source, source.root, new Wanted([schema]), 'top');
}

test.each([
  '+15555550123',
  '0123',
  '1.10',
  '1e3',
  '0x1F',
  '09:30',
  '17:00:00',
  '2026-01-02',
  'no',
  'True',
  '.inf',
  '12345678901234567890',
])('keeps %s as written where text is wanted', (text) => {
  expect(read(`text: ${text}\nchoice_options: [${text}]\nlabels:\n  ${text}: ${text}`)).toEqual({
    text,
    choice_options: [text],
    labels: { [text]: text },
  });
});

test.each([
  ['count: 1.10', { count: 1.1 }],
  ['count: "5"', { count: 5 }],
  ['switch: No', { switch: false }],
  ['switch: on', { switch: true }],
  ['switch: "no"', { switch: 'no' }],
  ['either: [1, 1.10, 007, "2"]', { either: [1, '1.10', '007', '2'] }],
  ['mode: true', { mode: 'true' }],
  ['labels: { 1.1: a, 1.10: b, null: c }', { labels: { 1.1: 'a', '1.10': 'b', null: 'c' } }],
  [
    'other: [+15555550123, 0123, 12345678901234567890, 0.50, 0, no]',
    { other: ['+15555550123', '0123', '12345678901234567890', 0.5, 0, 'no'] },
  ],
  ['text:\nother:', { other: null }],
  ['%YAML 1.1\n---\nlabels: { no: 12:30 }\nother: no\n---\n', { labels: { no: '12:30' }, other: 'no' }],
  ['count: &n 010\ntext: *n', { count: 10, text: '010' }],
  [
    'other: &base { a: x, b: y }\nlabels: { b: z, <<: *base }',
    { other: { a: 'x', b: 'y' }, labels: { a: 'x', b: 'z' } },
  ],
  ['text: Hi ${call.from} # a comment', { text: 'Hi ${call.from}' }],
])('reads %j', (yaml, value) => expect(read(yaml)).toEqual(value));

test('keeps a key called __proto__ as data', () => {
  expect(Object.entries(read('labels: { __proto__: a }').labels)).toEqual([['__proto__', 'a']]);
});

test('takes variables as the type that is wanted', () => {
  for (const [name, value] of Object.entries({ N: '0123', C: '7', B: 'off', L: '["a"]' })) vi.stubEnv(name, value);
  expect(read('text: {env: N}\ncount: {env: C}\nswitch: {env: B}\nchoiceOptions: {env: L}\nother: {env: C}')).toEqual({
    text: '0123',
    count: 7,
    switch: false,
    choiceOptions: ['a'],
    other: '7',
  });
});

test('resolves paths against the file, and nothing else', () => {
  expect(read('file: a/b.csv\nfiles: [c.csv, ":memory:", postgres://db/x, { answer: d.csv }]\ntext: e.csv')).toEqual({
    file: join(folder, 'a/b.csv'),
    files: [join(folder, 'c.csv'), ':memory:', 'postgres://db/x', { answer: 'd.csv' }],
    text: 'e.csv',
  });
});

const YAML = 'text: |\n  Café\n  crème\nlabels:\n  1: a\n';
test.each([
  ['a byte-order mark and CRLF', `\uFEFF${YAML.replaceAll('\n', '\r\n')}`],
  ['CR', YAML.replaceAll('\n', '\r')],
  ['UTF-16', Buffer.from(`\uFEFF${YAML}`, 'utf16le')],
  ['Windows-1252', Buffer.from(YAML, 'latin1')],
  ['no-break spaces', YAML.replaceAll('  ', '\u00a0\u00a0')],
  ['a no-break space after a key', YAML.replace(': ', ':\u00a0')],
  ['a code fence', `\`\`\`yaml\n${YAML}\`\`\`\n`],
  ['Ctrl-Z', `${YAML}\x1a`],
])('reads a file with %s', (_, content) => {
  vi.spyOn(console, 'error').mockImplementation(() => {});
  expect(read(content)).toEqual({ text: 'Café\ncrème\n', labels: { 1: 'a' } });
});

test('reads JSON that is indented with tabs and has a comment', () => {
  expect(read('{\n\t// A note\n\t"text": 1.10,\n\t"other": [\n\t\t"a\\/b"\n\t]\n}', 'a.json')).toEqual({
    text: '1.10',
    other: ['a/b'],
  });
});

const bomb = Array.from({ length: 12 }, (_, n) => `k${n}: &k${n} [${Array(9).fill(n ? `*k${n - 1}` : 'x')}]`).join(
  '\n',
);
test.each([
  ['a duplicate key', 'labels:\n  1: a\n  "1": b', 'a.yaml:3:3: "1" is given twice'],
  ['a tab', 'labels:\n\ta: b', 'a.yaml:2:1: This line is indented with a tab'],
  ['two documents', 'text: a\n---\ntext: b', 'a.yaml:3:1: A second document'],
  ['an alias bomb', bomb, 'over the limit of 100,000 values'],
  ['an alias to itself', 'a: &a [*a]', 'Does an alias refer to itself?'],
  ['an unknown alias', 'text: *67', 'a.yaml:1:7: There is no anchor'],
  ['deep nesting', `a: ${'['.repeat(200)}${']'.repeat(200)}`, 'nested more than 32 deep'],
  ['a large file', `text: ${'a'.repeat(1_000_000)}`, 'is over 1 MB'],
  ['a tag', 'text: !env KEY', 'a.yaml:1:7: Tags are not supported'],
  ['text that a comment cuts', 'text: Is it order #12?', 'a.yaml:1:19: "#" starts a comment'],
  ['a colon in text', 'text: Note: this', 'put text in quotes'],
  ['an empty file', '# nothing', 'a.yaml:1:1: An agent file is a map'],
  ['binary data', 'a: \x01\x02b', 'control character'],
  [
    'a missing variable',
    'labels:\n  a: { env: NOT_SET_AT_ALL }',
    'a.yaml:2:6: "top.labels.a" needs the variable NOT_SET_AT_ALL',
  ],
])('refuses %s', (_, content, message) => expect(() => read(content)).toThrow(message));

test('places a JSON error, without repeating what may be a secret', () => {
  expect(() => read('{\n  "text": hunter2\n}', 'a.json')).toThrow(/a\.json:2:11: This is not valid JSON(?!.*hunter2)/);
});
