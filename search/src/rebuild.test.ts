import { copyFileSync, readFileSync, rmSync, statSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { searchFolder } from '#support/search-folder';
import { openSqlite } from '#support/sqlite';
import { buildIndex, openIndex } from './index.ts';

const FILES = {
  'a.md': '# Refunds\nWithin 30 days.\n# Delivery\nWithin a week.',
  'b.txt': 'We open at nine.',
  'c.txt': 'Parking is free within the yard.',
};

function project() {
  const { sources, output, write } = searchFolder(FILES);
  const seen = [];
  const embed = async (texts) => {
    seen.push(...texts);
    return texts.map((text) => [text.length, 7]);
  };
  const embedder = { model: 'lengths', embed };
  const build = async (options?) => {
    const result = await buildIndex({ sources, output, embedder, ...options });
    return { ...result, texts: seen.splice(0) };
  };
  return { sources, output, write, embedder, build };
}

function contents(path) {
  const db = openSqlite(path, { readonly: true });
  const tables = ['chunks', 'swaigkit_chunks', 'swaigkit_postings', 'swaigkit_files', 'swaigkit_meta'];
  const rows = tables.map((table) => db.prepare(`SELECT * FROM ${table}`).all());
  db.close();
  return rows.map((table) => table.map(({ created_at: _, ...row }) => row));
}

test('a rebuild embeds only new text, and gives the file that a first build would', async () => {
  const { sources, output, write, build } = project();
  expect(await build()).toMatchObject({ embedded: 4 });
  expect(await build()).toMatchObject({ embedded: 0, chunks: 4, files: 3, texts: [] });

  const { atime, mtime } = statSync(join(sources, 'a.md'));
  write({ 'a.md': FILES['a.md'].replace('30', '60'), '0.txt': 'Dogs are welcome.' });
  utimesSync(join(sources, 'a.md'), atime, mtime);
  rmSync(join(sources, 'b.txt'));
  expect((await build()).texts).toEqual(['Dogs are welcome.', expect.stringContaining('60 days')]);
  expect(readFileSync(output).includes('at nine')).toBe(false);

  const fresh = join(sources, 'fresh.swsearch');
  await build({ output: fresh });
  expect(contents(output)).toEqual(contents(fresh));
});

test('new tags, chunking or model reach files that did not change', async () => {
  const { output, embedder, build } = project();
  await build();
  expect(await build({ tags: ['new'] })).toMatchObject({ embedded: 0 });
  expect(contents(output)[0].map(({ tags }) => tags)).toEqual(Array(4).fill('["new"]'));
  expect((await build({ tags: ['new'], chunking: { strategy: 'sliding', chunkSize: 2 } })).chunks).toBeGreaterThan(4);
  await build();
  expect(await build({ embedder: { ...embedder, model: 'other' } })).toMatchObject({ embedded: 4 });
});

test('vectors of two lengths are never mixed', async () => {
  const { write, build } = project();
  await build();
  write({ 'b.txt': 'We open at ten.' });
  const embedder = { model: 'lengths', embed: async (texts) => texts.map(() => [1, 2, 3]) };
  await expect(build({ embedder })).rejects.toThrow(/2 numbers.*now gives 3/);
});

test('a damaged index is built afresh', async () => {
  const { output, build } = project();
  await build();
  writeFileSync(output, readFileSync(output).fill(7, 4096, 12_288));
  expect(await build()).toMatchObject({ embedded: 4, chunks: 4 });
});

test('an open index follows its file, and outlives a damaged or missing one', async () => {
  const { sources, output, write } = searchFolder(FILES);
  await buildIndex({ sources, output, model: false });
  const first = join(sources, 'first.swsearch');
  copyFileSync(output, first);
  const warnings = [];
  const index = await openIndex(output, { model: false, onWarning: (text) => warnings.push(text) });
  onTestFinished(() => index.close());

  write({ 'd.txt': 'Dogs are welcome.' });
  await buildIndex({ sources, output, model: false });
  await vi.waitFor(() => expect(index.stats.files).toBe(4), 10_000);

  const spoilers = [
    [() => truncateSync(output, 9000), /damaged.*goes on/s],
    [() => rmSync(output), /not exist.*goes on/s],
  ];
  for (const [spoil, warning] of spoilers) {
    spoil();
    expect(await index.search('dogs')).toHaveLength(1);
    await vi.waitFor(() => expect(warnings.at(-1)).toMatch(warning), 10_000);
    expect(await index.search('dogs')).toHaveLength(1);
  }
  expect(new Set(warnings).size).toBe(warnings.length);

  copyFileSync(first, output);
  await vi.waitFor(async () => expect(await index.search('dogs')).toEqual([]), 10_000);
});

test('a rebuild reads again the files that the readers of 0.1.0 indexed', async () => {
  const { output, build } = project();
  await build();
  const db = openSqlite(output);
  const recipe = JSON.parse(db.prepare("SELECT value FROM swaigkit_meta WHERE key = 'recipe'").pluck().get());
  const chunks = JSON.stringify(['0.1.0', ...JSON.parse(recipe.chunks).slice(-3)]);
  db.prepare("UPDATE swaigkit_meta SET value = ? WHERE key = 'recipe'").run(JSON.stringify({ ...recipe, chunks }));
  db.exec("UPDATE chunks SET content = 'As read before'");
  db.close();
  expect(await build()).toMatchObject({ embedded: 0 });
  expect(contents(output)[0].map(({ content }) => content)).toContain('We open at nine.');
});
