import { cpSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { type BuildOptions, buildIndex, openIndex } from '../index.ts';
import { fetchModel } from './hub.ts';

const REPOSITORY = 'Xenova/all-MiniLM-L6-v2';
let realModel: string;
let home: string;
let job: BuildOptions;
let warnings: string[];

async function listen(server) {
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

const mirror = () =>
  createServer((request, response) => {
    const [, file] = request.url.split(`/${REPOSITORY}/resolve/main/`);
    response.writeHead(file ? 200 : 401).end(file && readFileSync(join(realModel, file)));
  });

beforeAll(async () => {
  realModel = await fetchModel(REPOSITORY);
});

beforeEach(() => {
  home = mkdtempSync(join(tmpdir(), 'swaigkit-hub-'));
  vi.stubEnv('HF_HOME', home);
  for (const name of ['HTTP_PROXY', 'HTTPS_PROXY', 'NO_PROXY', 'HF_HUB_OFFLINE']) {
    vi.stubEnv(name, undefined);
    vi.stubEnv(name.toLowerCase(), undefined);
  }
  writeFileSync(join(home, 'a.txt'), 'We refund any order.');
  warnings = [];
  job = { sources: join(home, 'a.txt'), output: join(home, 'a.swsearch'), onWarning: (text) => warnings.push(text) };
});

afterEach(() => rmSync(home, { recursive: true }));

test('downloads from HF_ENDPOINT into HF_HOME, and then works offline', async () => {
  vi.stubEnv('HF_ENDPOINT', `${await listen(mirror())}/`);
  const folder = await fetchModel(REPOSITORY);
  expect(folder).toBe(join(home, 'swaigkit', REPOSITORY));
  vi.stubEnv('HF_HUB_OFFLINE', '1');
  expect(await buildIndex(job)).toMatchObject({ mode: 'hybrid' });
});

test('goes through HTTPS_PROXY', async () => {
  const endpoint = (await listen(createServer())).replace('http:', 'https:');
  const asked = [];
  const proxy = createServer().on('connect', (request, socket) => {
    asked.push(request.url);
    socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });
  vi.stubEnv('HF_ENDPOINT', endpoint);
  vi.stubEnv('HTTPS_PROXY', await listen(proxy));
  await expect(fetchModel(REPOSITORY)).rejects.toThrow('HTTPS_PROXY');
  expect(asked).toEqual([new URL(endpoint).host]);
});

test('a broken download leaves nothing in the cache', async () => {
  const server = createServer((_, response) => {
    response.writeHead(200, { 'content-length': 100 }).write('{', () => response.destroy());
  });
  vi.stubEnv('HF_ENDPOINT', await listen(server));
  await expect(fetchModel(REPOSITORY)).rejects.toThrow('could not be downloaded');
  expect(readdirSync(join(home, 'swaigkit', REPOSITORY))).toEqual([]);
});

test('a misspelt model fails the build', async () => {
  vi.stubEnv('HF_ENDPOINT', await listen(mirror()));
  await expect(buildIndex({ ...job, model: 'acme/typo' })).rejects.toThrow(/acme\/typo.*Check the name/);
  await expect(buildIndex({ ...job, model: 'minni' })).rejects.toThrow('Model "minni" is unknown');
});

test('offline with no model, building and searching use keywords and say so', async () => {
  vi.stubEnv('HF_HUB_OFFLINE', '1');
  expect(await buildIndex(job)).toMatchObject({ mode: 'keyword', model: null });
  const index = await openIndex(job.output, { onWarning: job.onWarning });
  expect(await index.search('refunds')).toHaveLength(1);
  await index.close();
  expect(warnings).toEqual([
    expect.stringMatching(/^KEYWORD SEARCH ONLY.*HF_HUB_OFFLINE.*Unset it/),
    expect.stringMatching(/^KEYWORD SEARCH ONLY.*Build it again/),
  ]);
});

test('a model folder needs no hub, and can be pointed at again when it moves', async () => {
  vi.stubEnv('HF_HUB_OFFLINE', '1');
  cpSync(realModel, join(home, 'model'), { recursive: true });
  await buildIndex({ ...job, model: join(home, 'model') });
  const modeWith = async (model) => {
    const index = await openIndex(job.output, { model, onWarning: job.onWarning });
    await index.close();
    return index.stats.mode;
  };
  expect(await modeWith(undefined)).toBe('hybrid');
  renameSync(join(home, 'model'), join(home, 'moved'));
  expect(await modeWith(undefined)).toBe('keyword');
  expect(await modeWith(join(home, 'moved'))).toBe('hybrid');
  expect(warnings).toEqual([expect.stringMatching(/^KEYWORD SEARCH ONLY/)]);
});
