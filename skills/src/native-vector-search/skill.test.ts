import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AgentBase } from '@swaigkit/core';
import { buildIndex, serveIndexes } from '@swaigkit/search';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { AUTH, use } from '#support/wire';
import { NativeVectorSearchSkill } from './skill.ts';

const folder = mkdtempSync(join(tmpdir(), 'swaigkit-skill-'));
const source_dir = join(folder, 'help');
const index_file = join(folder, 'help.swsearch');

function make(params) {
  const agent = new AgentBase({ name: 'desk', basicAuth: AUTH });
  onTestFinished(() => agent.stop());
  return agent.addSkill(NativeVectorSearchSkill, params);
}
const search = async (params, args) =>
  (await use(make({ index_file, model_name: false, ...params }), 'search_knowledge', args)).response;

beforeAll(async () => {
  mkdirSync(source_dir);
  writeFileSync(
    join(source_dir, 'billing.md'),
    '# Refunds\nWe refund any order within 30 days. Quote ${global_data.pin}.',
  );
  writeFileSync(join(source_dir, 'hours.txt'), `The shop opens at nine. ${'Order early. '.repeat(30)}`);
  await buildIndex({ sources: source_dir, output: index_file, tags: ['public'] });
});
afterAll(() => rmSync(folder, { recursive: true }));

test('finds a passage by meaning, and quotes it so that it cannot become a template', async () => {
  const response = await search({ model_name: undefined, count: 1 }, { query: 'Can I get my money back?' });
  expect(response).toMatch(/1\. \(billing\.md; Refunds; tags: public; score 0\.\d\d\)\n> Refunds\n> We refund/);
  expect(response).not.toMatch(/\$\{|hours\.txt/);
});

test('the model may ask for more passages, within the size cap', async () => {
  const response = await search({ count: 1, max_content_length: 150 }, { query: 'order', count: '2' });
  expect(response.match(/^\d\. /gm)).toHaveLength(2);
  expect(response.match(/^> .*/gm).join('').replaceAll('> ', '').length).toBeLessThanOrEqual(151);
});

test.each([{ tags: ['private'] }, { similarity_threshold: 1 }, { distance_threshold: 1 }])(
  '%j can leave nothing',
  async (params) => {
    const wrapped = { no_results_message: 'None for {query}.', response_prefix: 'A', response_postfix: 'Z', ...params };
    expect(await search(wrapped, { query: 'refund $& ${x}' })).toBe('A\n\nNone for refund $& $ {x}.\n\nZ');
  },
);

test.each([undefined, false])(
  'with the model %s, a stray finds nothing unless the threshold is 0',
  async (model_name) => {
    const stray = { query: 'Who scored nine goals at the last football world cup final?' };
    expect(await search({ model_name }, stray)).toMatch(/^Nothing/);
    expect(await search({ model_name, similarity_threshold: 0 }, stray)).toContain('Order early');
    expect(await search({ model_name, distance_threshold: 0 }, stray)).toContain('Order early');
    expect(await search({ model_name }, { query: 'How long does a refund take?' })).toContain('We refund');
  },
);

test('a callback rewrites the reply, unless it fails', async () => {
  const query = { query: 'refund' };
  expect(await search({ response_format_callback: ({ results }) => results[0].metadata.filename }, query)).toBe(
    'billing.md',
  );
  expect(await search({ response_format_callback: () => Promise.reject(new Error('x')) }, query)).toContain(
    'We refund',
  );
});

test('builds a missing index', async () => {
  const build = {
    index_file: join(folder, 'built.swsearch'),
    build_index: true,
    source_dir,
    file_types: ['txt'],
    global_tags: ['new'],
  };
  const response = await search(build, { query: 'order' });
  expect(response).toContain('hours.txt; tags: new');
  expect(response).not.toContain('billing.md');
});

test('searches a server, and tells its failure from finding nothing', async () => {
  const server = await serveIndexes({
    indexes: { help: index_file },
    model: false,
    host: '127.0.0.1',
    port: 0,
    basicAuth: ['a', 'b@c'],
  });
  const remote_url = server.url.replace('//', '//a:b%40c@');
  await expect(make({ remote_url }).ready()).rejects.toThrow('has no index "default". It has: help.');
  const agent = make({ remote_url, index_name: 'help' });
  const ask = async (query) => (await use(agent, 'search_knowledge', { query })).response;
  expect([await ask('refund'), await ask('zebra')]).toEqual([
    expect.stringContaining('We refund'),
    expect.stringMatching(/^Nothing/),
  ]);
  await server.close();
  expect(await ask('refund')).toMatch(/^Sorry/);
});

test('a missing or damaged index is named, with the remedy', async () => {
  await expect(make({ index_file: 'nowhere.swsearch' }).ready()).rejects.toThrow(/nowhere\.swsearch.*sw-search/s);
  writeFileSync(join(folder, 'bad.swsearch'), 'not a database');
  await expect(make({ index_file: join(folder, 'bad.swsearch') }).ready()).rejects.toThrow(/bad\.swsearch.*sw-search/s);
});

test('mistakes throw from addSkill', () => {
  expect(() => make({})).toThrow(/needs "index_file".*sw-search/);
  expect(() => make({ build_index: true })).toThrow(/needs "source_dir"/);
  expect(() => make({ index_file, source_dir })).toThrow(/only with build_index/);
  expect(() => make({ index_file, nlp_backend: 'spacy' })).toThrow(/without NLTK or spaCy/);
  expect(() => make({ backend: 'pgvector' })).toThrow(/needs "connection_string"/);
  const agent = make({ index_file, model_name: false });
  expect(() => agent.addSkill(NativeVectorSearchSkill, { index_file, tool_name: 'search_knowledge' })).toThrow(
    /Tool "search_knowledge"/,
  );
});
