import { expect, onTestFinished, test } from 'vitest';
import { searchFolder } from '#support/search-folder';
import { shared, testWithShared } from '#support/shared';
import { openSqlite } from '#support/sqlite';
import { buildIndex, openIndex } from '../index.ts';

async function open(path) {
  const warnings = [];
  const index = await openIndex(path, { onWarning: (text) => warnings.push(text) });
  onTestFinished(() => index.close());
  return { index, warnings };
}

testWithShared().each([
  ['sales', 7, 'video editing workstation', 'Threadripper'],
  ['support', 22, 'paperclip test', 'Paperclip'],
])("the Python SDK's %s index is searched on keywords, saying why", async (name, chunks, query, phrase) => {
  const { index, warnings } = await open(shared(`swsearch/${name}_knowledge.swsearch`));
  expect(index.stats).toEqual({ chunks, files: 1, model: 'sentence-transformers/all-mpnet-base-v2', mode: 'keyword' });
  expect(warnings).toEqual([expect.stringMatching(/^KEYWORD SEARCH ONLY.*Python SDK.*all-mpnet-base-v2/)]);
  expect((await index.search(query))[0].content).toContain(phrase);
});

test('a MiniLM file in its layout is searched by meaning, despite a chunk that failed to embed', async () => {
  const { sources, output } = searchFolder({ 'a.txt': 'Parking is free.', 'b.txt': 'We refund any order.' });
  await buildIndex({ sources, output });
  const db = openSqlite(output);
  const own = db.prepare("SELECT name FROM sqlite_master WHERE type = 'table' AND name LIKE 'swaigkit%'").pluck().all();
  for (const table of own) db.exec(`DROP TABLE ${table}`);
  db.exec('UPDATE chunks SET embedding = zeroblob(768 * 4), tags = NULL WHERE id = 1');
  db.close();

  const { index, warnings } = await open(output);
  expect([index.stats.mode, warnings]).toEqual(['hybrid', []]);
  expect(await index.search('Can I have my money back?')).toMatchObject([{ content: 'We refund any order.' }]);
  expect((await index.search('parking'))[0].metadata).toEqual({ filename: 'a.txt', section: null, tags: [] });
});
