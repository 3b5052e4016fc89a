import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { openSqlite, runSql } from '#support/sqlite';
import { buildIndex, openIndex, type SearchIndex } from './index.ts';

const HELP = {
  'billing.md':
    '# Billing\n## Refunds\nWe refund any order within 30 days.\n## Discounts\nStudents get 50% off at home.',
  'visit/hours.txt': 'The shop opens at nine in the morning and closes at five, Monday to Friday.',
  'parts.md':
    "# Parts\n## Power\nThe board takes a 24-pin connector.\n## Sales\nWe don't use agents. Why? It is not fair.",
  'zh.txt': '门店在abc大厦三楼',
  'fr.txt': 'Notre café est fermé le dimanche.',
};

const root = mkdtempSync(join(tmpdir(), 'swaigkit-search-'));
const help = join(root, 'help.swsearch');
afterAll(() => rmSync(root, { recursive: true }));

function folderOf(files) {
  const folder = mkdtempSync(join(root, 'docs-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

function editedCopy(sql) {
  const path = join(folderOf({ 'copy.swsearch': readFileSync(help) }), 'copy.swsearch');
  runSql(path, sql);
  return path;
}

async function open(path, options) {
  const index = await openIndex(path, options);
  onTestFinished(() => index.close());
  return index;
}

beforeAll(() => buildIndex({ sources: [folderOf(HELP)], output: help, tags: ['help'] }));

describe('with the real model', () => {
  let index: SearchIndex;
  beforeAll(async () => {
    index = await openIndex(help);
  });
  afterAll(() => index.close());

  test('finds an answer that shares no word with the question', async () => {
    expect(index.stats).toEqual({
      chunks: 7,
      files: 5,
      model: 'sentence-transformers/all-MiniLM-L6-v2',
      mode: 'hybrid',
    });
    expect(await index.search('Can I have my money back?', { count: 1 })).toEqual([
      {
        content: '# Billing\n## Refunds\nWe refund any order within 30 days.',
        score: expect.any(Number),
        metadata: { filename: 'billing.md', section: 'Billing > Refunds', tags: ['help'] },
      },
    ]);
  });

  test('one threshold tells a relevant question from an irrelevant one', async () => {
    expect(await index.search('When does the shop open?', { threshold: 0.3 })).toHaveLength(1);
    expect(await index.search('What is the capital of Mongolia?', { threshold: 0.3 })).toEqual([]);
  });

  test('any text is a safe query, and scores stay in order between 0 and 1', async () => {
    const syntax = fc.array(fc.constantFrom('"', '*', 'NEAR(', ' OR ', ':', '^', '\0', '\ud800', 'refund', '-'));
    const anyText = fc.oneof(
      fc.string({ unit: 'binary' }),
      syntax.map((parts) => parts.join('')),
    );
    const examples = [['"'], [''], ['refund '.repeat(1e5)], ['大'.repeat(5000)]];
    await fc.assert(
      fc.asyncProperty(anyText, async (query) => {
        const scores = (await index.search(query)).map(({ score }) => score);
        expect(scores).toEqual(scores.filter((score) => score > 0 && score <= 1).sort((a, b) => b - a));
      }),
      { seed: 1, numRuns: 100, examples },
    );
  });

  test.each([
    [{ count: 0 }, '"count" is 0'],
    [{ threshold: 30 }, '"threshold" is 30'],
    [{ tags: 'help' }, '"tags" must be an array'],
    [{ limit: 3 }, 'no option "limit"'],
  ])('refuses %j', (options, message) => expect(index.search('refund', options)).rejects.toThrow(message));
});

describe.each([
  ['hybrid', undefined],
  ['keyword', false],
])('%s search matches words as words', (_, model) => {
  let index: SearchIndex;
  beforeAll(async () => {
    index = await openIndex(help, { model });
  });
  afterAll(() => index.close());

  test.each([
    ["don't use agents", 'agents'],
    ['don’t', 'agents'],
    ['@home', 'at home'],
    ['50%', '50%'],
    ['why?', 'Why?'],
    ['24-pin', '24-pin'],
    ['NOT', 'not fair'],
    ['大厦', '大厦'],
    ['abc', '大厦'],
    ['ＡＢＣ', '大厦'],
    ['ferme', 'fermé'],
    ['refunded', 'refund'],
    ['hours', 'opens at nine'],
  ])('%s', async (query, phrase) => {
    expect((await index.search(query))[0].content).toContain(phrase);
  });
});

test('tags filter before the cut', async () => {
  const index = await open(editedCopy(`UPDATE chunks SET tags = '["shop"]' WHERE filename = 'visit/hours.txt'`));
  const results = await index.search('refund an order', { count: 1, tags: ['shop', 'other'] });
  expect(results.map(({ metadata }) => metadata.filename)).toEqual(['visit/hours.txt']);
});

test('closing lets a running search finish, and refuses later ones', async () => {
  const index = await openIndex(help, { model: false });
  const [results] = await Promise.all([index.search('refund'), index.close(), index.close()]);
  expect(results).toHaveLength(1);
  await expect(index.search('refund')).rejects.toThrow('is closed');
});

test('the file has the layout that the Python SDK reads', () => {
  const db = openSqlite(help, { readonly: true });
  expect(Object.fromEntries(db.prepare('SELECT * FROM config').raw().all())).toMatchObject({
    embedding_model: 'sentence-transformers/all-MiniLM-L6-v2',
    embedding_dimensions: '384',
  });
  const row = db.prepare("SELECT * FROM chunks WHERE section = 'Billing > Discounts'").get();
  expect(row).toMatchObject({ start_line: 4, end_line: 5, tags: '["help"]', language: 'en' });
  expect(Math.hypot(...Array.from({ length: 384 }, (_, at) => row.embedding.readFloatLE(at * 4)))).toBeCloseTo(1);
  expect(db.prepare("SELECT rowid FROM chunks_fts('refund')").all()).toEqual([]);
  expect(db.prepare('SELECT * FROM synonyms').all()).toEqual([]);
  db.close();
});

test.each([
  ['missing', () => join(root, 'none.swsearch'), /does not exist.*sw-search/],
  ['a folder', () => root, /is a folder.*sw-search/],
  ['text', () => join(folderOf({ x: 'hello' }), 'x'), /not a \.swsearch index.*sw-search/],
  ['cut short', () => join(folderOf({ x: readFileSync(help).subarray(0, 20_000) }), 'x'), /damaged.*Build it again/],
  ['overwritten', () => join(folderOf({ x: readFileSync(help).fill(7, 4096, 12_288) }), 'x'), /damaged.*Build it/],
  ['short of a vector', () => editedCopy("UPDATE chunks SET embedding = x'00' WHERE id = 2"), /damaged.*Build it/],
  ['another database', () => editedCopy('DROP TABLE swaigkit_meta; DROP TABLE chunks_fts'), /not a \.swsearch/],
  ['newer', () => editedCopy("UPDATE swaigkit_meta SET value = 99 WHERE key = 'format_version'"), /Upgrade swaigkit/],
])('an index file that is %s is named, with the remedy', async (_, make, message) => {
  const path = make();
  const error = await openIndex(path).catch((thrown) => thrown);
  expect(error.message).toContain(`"${path}"`);
  expect(error.message).toMatch(message);
});

test('another model is refused, naming both', () =>
  expect(openIndex(help, { model: 'base' })).rejects.toThrow(/all-MiniLM-L6-v2.*all-mpnet-base-v2/));

describe('building', () => {
  const output = join(root, 'out', 'built.swsearch');
  const filesRead = async (options) => {
    const names = [];
    await buildIndex({ output, model: false, onProgress: ({ filename }) => names.push(filename), ...options });
    return names;
  };

  test('chooses files by type and exclusion', async () => {
    const names = ['A.MD', 'b [1].txt', 'c.png', 'x/drafts/d.md', 'x/e.old.md', 'node_modules/f.md', '.git/g.md'];
    const sources = folderOf(Object.fromEntries(names.map((name) => [name, 'text'])));
    expect(await filesRead({ sources, exclude: ['drafts/', '*.old.md'] })).toEqual(['A.MD', 'b [1].txt']);
    expect(await filesRead({ sources, fileTypes: ['.md'], exclude: [join(sources, 'x')] })).toEqual(['A.MD']);
    expect(await filesRead({ sources: join(sources, 'b [1].txt') })).toEqual(['b [1].txt']);
  });

  test('keeps files of the same name apart, and reads a file once', async () => {
    const folder = folderOf({ 'a/faq.md': 'one', 'b/faq.md': 'two' });
    const sources = ['a', 'b', 'a/faq.md'].map((name) => join(folder, name));
    expect(await filesRead({ sources })).toEqual(['a/faq.md', 'b/faq.md']);
  });

  test('names the files that it skips, and indexes the rest', async () => {
    const sources = folderOf({ 'a.md': 'text', 'b.txt': Buffer.alloc(99, 1), 'c.md': ' ', 'd.ppt': 'x' });
    const { files, skipped } = await buildIndex({ sources, output, model: false });
    expect(files).toBe(1);
    expect(skipped.map(({ filename, reason }) => `${filename}: ${reason}`)).toEqual([
      expect.stringMatching(/b.txt: .*binary/),
      expect.stringMatching(/c.md: .*no text/),
      expect.stringMatching(/d.ppt: .*not supported/),
    ]);
  });

  test('a failed build leaves the old index and nothing else', async () => {
    const folder = folderOf({ 'old.swsearch': readFileSync(help) });
    const embedder = { model: 'down', embed: () => Promise.reject(new Error('service is down')) };
    const job = { sources: folderOf(HELP), output: join(folder, 'old.swsearch'), embedder };
    await expect(buildIndex(job)).rejects.toThrow('service is down');
    expect(readdirSync(folder)).toEqual(['old.swsearch']);
    expect(readFileSync(job.output).equals(readFileSync(help))).toBe(true);
  });

  test('does not write over a document', async () => {
    const sources = folderOf({ 'a.md': 'text' });
    await expect(buildIndex({ sources, output: join(sources, 'a.md') })).rejects.toThrow('not a .swsearch file');
  });

  test("uses the caller's own embedder, and asks for it again", async () => {
    const embed = async (texts) => texts.map((text) => (/refund|money/.test(text) ? [3, 0] : [0, 5]));
    const embedder = { model: 'acme/two-topics', embed };
    await buildIndex({ sources: folderOf(HELP), output, embedder });
    const results = await (await open(output, { embedder })).search('money');
    expect(results.map(({ metadata }) => metadata.section)).toEqual(['Billing > Refunds']);

    const warnings = [];
    expect((await open(output, { onWarning: (text) => warnings.push(text) })).stats.mode).toBe('keyword');
    expect(warnings).toEqual([expect.stringMatching(/acme\/two-topics.*"embedder"/)]);
  });
});
