import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { AgentBase } from 'swaigkit';
import { buildIndex, openIndex } from 'swaigkit/search';
import { simulateCall } from 'swaigkit/testing';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { searchFolder } from '#support/search-folder';

const FILES = { 'refunds.txt': 'We refund any order.', 'parking.txt': 'Park at the back.' };

/** Has no model, and answers with the status that ends the repository's name. */
const hub = createServer((request, response) => {
  const status = Number(/typo-(\d+)/.exec(request.url)?.[1] ?? 403);
  response.writeHead(status, { 'content-type': 'text/html' }).end('<p>No.</p>');
});

beforeAll(() => new Promise((resolve) => hub.listen(0, '127.0.0.1', resolve)));
afterAll(() => void hub.close());
beforeEach(() => {
  vi.stubEnv('HF_HOME', searchFolder().sources);
  vi.stubEnv('HF_ENDPOINT', `http://127.0.0.1:${hub.address().port}`);
  for (const name of ['HTTP_PROXY', 'HTTPS_PROXY', 'HF_HUB_OFFLINE']) {
    vi.stubEnv(name, undefined);
    vi.stubEnv(name.toLowerCase(), undefined);
  }
});

test('a named model that cannot be had fails the build, and the older index stays', async () => {
  const { sources, output } = searchFolder(FILES);
  await buildIndex({ sources, output, model: false });
  const [before, names] = [readFileSync(output), readdirSync(sources)];
  const refuses = (model) =>
    expect(buildIndex({ sources, output, model })).rejects.toMatchObject({
      message: expect.stringContaining(`Model "${model}"`),
      code: 'MODEL_UNAVAILABLE',
    });
  for (const status of [404, 403, 200]) await refuses(`acme/typo-${status}`);
  vi.stubEnv('HF_HUB_OFFLINE', '1');
  await refuses('base');
  await expect(buildIndex({ sources, output, model: './no-such-model' })).rejects.toThrow('no-such-model');
  expect(readdirSync(sources)).toEqual(names);
  expect(readFileSync(output).equals(before)).toBe(true);
});

test('the default model gives way to keywords, also when it is named', async () => {
  const { sources, output } = searchFolder(FILES);
  const onWarning = vi.fn();
  expect(await buildIndex({ sources, output, model: 'mini', onWarning })).toMatchObject({ mode: 'keyword' });
  expect(onWarning).toHaveBeenCalledWith(expect.stringMatching(/^KEYWORD SEARCH ONLY.*403/));
});

test.each([
  [{ model: false }, {}, 0],
  [{ model: false }, { model: 'mini' }, 1],
  [{}, {}, 1],
])('an index without vectors, built with %j and opened with %j, gives %i warnings', async (built, opened, count) => {
  const { sources, output } = searchFolder(FILES);
  await buildIndex({ sources, output, ...built, onWarning() {} });
  const onWarning = vi.fn();
  await (await openIndex(output, { ...opened, onWarning })).close();
  expect(onWarning).toHaveBeenCalledTimes(count);
});

test('an agent that builds at its start answers on keywords, and stores no index without vectors', async () => {
  const { sources, output } = searchFolder(FILES);
  const model = 'acme/typo-403';
  const agent = new AgentBase({ name: 'help' });
  onTestFinished(() => agent.stop());
  const warn = vi.spyOn(agent.log, 'warn');
  agent.addSkill('native_vector_search', {
    source_dir: sources,
    build_index: true,
    index_file: output,
    model_name: model,
  });
  agent.addSkill('faq', { knowledge_base_path: sources, cache_dir: join(searchFolder().sources, 'cache'), model });
  const call = await simulateCall(agent);
  for (const tool of ['search_knowledge', 'search_faqs']) {
    expect((await call.tool(tool, { query: 'refund an order' })).response).toContain('We refund');
  }
  const said = warn.mock.calls.filter(([message]) => /KEYWORD SEARCH ONLY.*acme\/typo-403/.test(message));
  expect(said).toHaveLength(2);
  expect(existsSync(output)).toBe(false);
});
