import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { openSqlite } from '#support/sqlite';
import { repository, shared, testWithShared } from './support/shared.ts';

const cwd = mkdtempSync(join(tmpdir(), 'swaigkit-build-'));
afterAll(() => rmSync(cwd, { recursive: true }));
mkdirSync(join(cwd, 'help/visit'), { recursive: true });
writeFileSync(join(cwd, 'help/billing.md'), '# Refunds\nWe refund any order. It takes 30 days.');
writeFileSync(join(cwd, 'help/visit/hours.html'), '<h1>Hours</h1><p>The shop opens at nine.');
writeFileSync(join(cwd, 'help/~$draft.docx'), 'lock');
writeFileSync(join(cwd, 'broken.pdf'), 'not a PDF');

const run = (line, ...nodeFlags) =>
  spawnSync(process.execPath, [...nodeFlags, join(repository, 'dist/sw-search.js'), ...line.split(' ')], {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, TERM: 'xterm' },
  });
const build = (line, ...nodeFlags) => run(`${line} --model none`, ...nodeFlags);
const json = (name) => JSON.parse(readFileSync(join(cwd, name), 'utf8'));

function query(file, sql) {
  const db = openSqlite(join(cwd, file), { readonly: true });
  const values = db.prepare(sql).pluck().all();
  db.close();
  return values;
}

test.each([
  ['help', 'Built help.swsearch: 2 chunks from 2 files, keywords only\n'],
  ['help/billing.md', 'Built billing.swsearch'],
  ['help/billing.md help/visit', 'Built sources.swsearch'],
  ['help --output-dir out/new --validate', 'out/new/help.swsearch is valid: 2 chunks'],
])('sw-search %s', (line, text) => {
  expect(build(line)).toMatchObject({ status: 0, stderr: '', stdout: expect.stringContaining(text) });
});

test('--chunk-size works with no strategy, and says when it is too large to matter', () => {
  expect(build('help --chunk-size 500')).toMatchObject({ status: 0, stderr: expect.stringContaining('cut shorter') });
  expect(build('help --chunk-size 6 -o small').status).toBe(0);
  expect(query('small.swsearch', 'SELECT content FROM chunks')).toContain('It takes 30 days.');
});

test('chunking flags and languages reach the index', () => {
  build('help/billing.md --chunking-strategy sliding --chunk-size 6 --overlap-size 2 --languages en,pt_BR -o slide');
  expect(query('slide.swsearch', "SELECT section || ': ' || content FROM chunks ORDER BY id")).toEqual([
    'Chunk 1: # Refunds\nWe refund any order.',
    'Chunk 2: any order. It takes 30 days.',
  ]);
  expect(query('slide.swsearch', "SELECT value FROM config WHERE key = 'languages'")).toEqual(['["en","pt-BR"]']);
});

test('exported chunks can be indexed again', () => {
  expect(build('help --output-format json --tags public').stdout).toBe('Wrote chunks.json: 2 chunks from 2 files\n');
  const { chunks, metadata } = json('chunks.json');
  expect(metadata).toMatchObject({ total_chunks: 2, total_files: 2, chunking_strategy: 'auto' });
  expect(chunks[0]).toMatchObject({ filename: 'billing.md', section: 'Refunds', start_line: 1, tags: ['public'] });

  chunks.push({ content: 'Contents', type: 'toc', chunk_id: 'c3' });
  writeFileSync(join(cwd, 'chunks.json'), JSON.stringify({ chunks }));
  build('chunks.json --chunking-strategy json --tags all');
  const sql = "SELECT section || tags || ifnull(metadata ->> 'chunk_id', '') FROM chunks ORDER BY id";
  expect(query('chunks.swsearch', sql)).toEqual([
    'Refunds["all","public"]',
    'Hours["all","public"]',
    'Section 3["all","toc","navigation"]c3',
  ]);
});

test('--output-dir exports a file for each document', () => {
  build('help --output-format json --output-dir parts');
  expect(readdirSync(join(cwd, 'parts'))).toEqual(['billing.md.chunks.json', 'visit']);
  expect(json('parts/visit/hours.html.chunks.json').chunks).toMatchObject([{ section: 'Hours' }]);
});

test('a terminal gets a bar, which is cleared at the end', () => {
  const { stderr } = build('help -o bar', '--import', 'data:text/javascript,process.stderr.isTTY=true');
  expect(stderr).toContain(`${'█'.repeat(24)} 100%  2/2 files, 2 chunks`);
  expect(stderr.endsWith('\r\x1b[K')).toBe(true);
});

test.each([
  ['broken.pdf', 1, '"broken.pdf": it is damaged'],
  ['broken.pdf --output-format json', 1, 'No file could be read'],
  ['help --chunking-strategy semantic', 1, 'needs an embedding model'],
  ['help --chunking-strategy words', 2, 'sentence, sliding'],
  ['help --chunking-strategy paragraph --chunk-size 5', 2, 'does not use --chunk-size'],
  ['help --chunk-size 5 --overlap-size 5', 2, 'less than the chunk size'],
  ['help --index-nlp-backend spacy', 2, 'Python libraries'],
  ['help --embed-text processed', 2, 'Leave the flag out'],
  ['help --chunking-strategy page --min-chunk-size 5', 2, 'does not use --min-chunk-size'],
  ['help --languages English', 2, 'not a language code'],
  ['help --output a --output-dir b', 2, 'cannot be used with'],
  ['help --output-format json --validate', 2, 'applies to an index'],
])('sw-search %s exits with %i', (line, status, text) => {
  expect(build(line)).toMatchObject({ status, stderr: expect.stringContaining(text) });
});

testWithShared()('a folder of real documents is indexed, and the locked and the scanned one are named', () => {
  symlinkSync(shared('documents'), join(cwd, 'real'));
  const { status, stdout, stderr } = build('real --exclude README.md,expected.json');
  expect({ status, stdout }).toEqual({ status: 0, stdout: expect.stringMatching(/from 9 files.*skipped 2 files\n$/) });
  expect(stderr).toMatch(/imagemagick-images\.pdf.*no text layer[\s\S]*password\.pdf.*needs a password/);
  expect(run('search real.swsearch tachyon').stdout).toContain('footnotes.docx');
});
