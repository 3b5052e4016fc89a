import { expect, onTestFinished, test } from 'vitest';
import { searchFolder } from '#support/search-folder';
import { openSqlite } from '#support/sqlite';
import { buildIndex, openIndex } from '../index.ts';
import { EXACT_SCAN_LIMIT } from './layout.ts';

const PER_FILE = 100;
const FILES = EXACT_SCAN_LIMIT / PER_FILE + 5;

const point = (serial) =>
  Array.from({ length: 8 }, (_, at) => (Math.sin(serial * 12.9898 + at * 78.233) * 43758.5) % 1);
const embedder = { model: 'points', embed: async (texts) => texts.map((text) => point(Number(/\d+/.exec(text)?.[0]))) };
const items = (from) => Array.from({ length: PER_FILE }, (_, at) => `item ${from + at}`).join('\n\n');

function edit(path, sql) {
  const db = openSqlite(path);
  onTestFinished(() => void db.close());
  return db.prepare(sql);
}

test('a large index carries a graph through rebuilds, filters by tag, and does without a damaged one', async () => {
  const { sources, output, write } = searchFolder();
  for (let file = 0; file < FILES; file++) write({ [`${file}.txt`]: items(file * PER_FILE) });
  const warnings = [];
  const onWarning = (text) => warnings.push(text);
  const build = () =>
    buildIndex({ sources, output, embedder, onWarning, tags: ['all'], chunking: { strategy: 'paragraph' } });
  async function nearest(queries, tags?) {
    const index = await openIndex(output, { embedder, onWarning });
    const found = await Promise.all(queries.map((query) => index.search(query, { count: 3, keywordWeight: 0, tags })));
    await index.close();
    return found.map((results) => results.map(({ content }) => content));
  }

  await build();
  for (const from of [50_000, 60_000]) {
    write({ '0.txt': items(from) });
    expect(await build()).toMatchObject({ embedded: PER_FILE });
  }
  expect(edit(output, 'SELECT max(node) + 1 FROM swaigkit_chunks').pluck().get()).toBe((FILES + 2) * PER_FILE);
  const queries = ['7', '50007', '60007', '4321', '99999'];
  const byGraph = await nearest(queries);
  expect(byGraph.map(([first]) => first).slice(2, 4)).toEqual(['item 60007', 'item 4321']);

  edit(output, `UPDATE chunks SET tags = '["rare"]' WHERE content = 'item 4321'`).run();
  expect(await nearest(['60007'], ['rare', 'none'])).not.toContainEqual(expect.arrayContaining(['item 60007']));
  expect(await nearest(['4321'], ['rare'])).toEqual([['item 4321']]);
  expect(await nearest(['4321'], ['all'])).toEqual([[...byGraph[3].slice(1), expect.any(String)]]);
  expect(warnings).toEqual([]);

  // Release 0.1.0 wrote no such table, and what a damaged one holds is worked out again.
  for (const sql of [
    'UPDATE swaigkit_prepared SET part = zeroblob(length(part)) WHERE id = 2',
    'DROP TABLE swaigkit_prepared',
  ]) {
    edit(output, sql).run();
    expect(await nearest(queries)).toEqual(byGraph);
  }
  expect(warnings).toEqual([]);

  edit(output, 'UPDATE swaigkit_graph SET part = zeroblob(length(part))').run();
  expect(await nearest(queries)).toEqual(byGraph);
  expect(warnings).toEqual([expect.stringContaining('graph is damaged')]);
  await build();
  expect(await nearest(queries)).toEqual(byGraph);
  expect(warnings).toHaveLength(1);
});
