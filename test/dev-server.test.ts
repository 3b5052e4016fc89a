import { readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { workspace } from '#support/cli';
import { startDev } from '#support/dev';
import { standIn } from '#support/loopback';
import { aiOf, callTool, fetchDocument } from '#support/wire';

const { folder } = workspace({
  'agent.ts': `import { readFileSync, writeFileSync } from 'node:fs';
import { AgentBase } from 'swaigkit';
import { WORD } from './word.ts';
const { shop } = JSON.parse(readFileSync('shop.json', 'utf8'));
const agent = new AgentBase({ name: 'desk' }).setPromptText([WORD, shop, process.env.MOOD].join(' '));
agent.defineTool({ name: 'pid', description: 'Its process.', handler: () => (writeFileSync('out.json', '{}'), process.pid) });
await agent.run();`,
  'word.ts': "export const WORD = 'one';",
  'shop.json': '{ "shop": "north" }',
  '.env': 'MOOD=calm',
  'empty.ts': '',
  'broken.yaml': 'prefab: survey\nrecords: false\nsurvey_name: Visit\nquestions:\n  - { text: Why?, type: txt }\n',
});
const save = (name, text) => writeFileSync(join(folder, name), text);

async function dev(file = 'agent.ts', env = {}) {
  const started = await startDev(folder, file, env);
  onTestFinished(started.stop);
  return started;
}

function ask(url, path, headers = {}, body = undefined) {
  return new Promise((resolve) => {
    const options = { method: body ? 'POST' : 'GET', headers: { 'content-type': 'application/json', ...headers } };
    request(new URL(path, url.replace('localhost', '127.0.0.1')), options, async (reply) =>
      resolve({ status: reply.statusCode, headers: reply.headers, text: (await reply.toArray()).join('') }),
    ).end(body && JSON.stringify(body));
  });
}

const isAlive = (pid) => {
  try {
    return process.kill(pid, 0) && !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
};

test('reloads on a change to code, data or .env, keeps the last good agent, and leaves no process behind', async () => {
  const { agentUrl, printed, child } = await dev();
  const url = await agentUrl();
  const first = await fetchDocument(null, url);
  const prompt = async () => aiOf(await fetchDocument(null, url)).prompt.text;
  const becomes = (text) => vi.waitFor(async () => expect(await prompt()).toBe(text), 30_000);
  const pid = async () => Number((await callTool(null, first, 'pid')).json.response);
  const firstPid = await pid();

  save('word.ts', "export const WORD = 'two;");
  await printed(/error: .*word\.ts:1.*\n.*still serving/);
  expect([await prompt(), await pid()]).toEqual(['one north calm', firstPid]);
  save('word.ts', "export const WORD = 'two';");
  await becomes('two north calm');
  save('shop.json', '{ "shop": "south" }');
  await becomes('two south calm');
  save('.env', '');
  await becomes('two south ');

  const lastPid = await pid();
  expect(lastPid).not.toBe(firstPid);
  child.kill('SIGKILL');
  await vi.waitFor(() => expect([firstPid, lastPid].filter(isAlive)).toEqual([]), 20_000);
}, 120_000);

test('starts on a file that does not load, and serves it once it does', async () => {
  const { printed, agentUrl, stop } = await dev('broken.yaml');
  await printed(/error: broken\.yaml:5/);
  save('broken.yaml', readFileSync(join(folder, 'broken.yaml'), 'utf8').replace('txt', 'text'));
  expect(aiOf(await fetchDocument(null, await agentUrl())).global_data.survey_name).toBe('Visit');
  expect(await stop()).toBe(0);
});

test('says that a file has no agent, and why an agent crashed', async () => {
  const { printed } = await dev('empty.ts');
  await printed(/has no agent/);
  save(
    'empty.ts',
    `import { AgentBase } from 'swaigkit';
export const agent = new AgentBase({ name: 'desk' });
setTimeout(() => { throw new Error('too late'); }, 1000);`,
  );
  await printed(/error: The agent's process ended \(too late \(empty\.ts:3\)\)/);
});

test('the console answers only its own page, and lends the model key to its own endpoint alone', async () => {
  const reply = () => ({ choices: [{ message: { content: 'Hello.' } }] });
  const [own, other] = [await standIn(reply), await standIn(reply)];
  const { url, agentUrl } = await dev('agent.ts', {
    SWAIGKIT_MODEL_URL: own.url,
    SWAIGKIT_MODEL_KEY: 'model-key-1234',
  });
  const foreign = [
    { host: 'rebound.example' },
    { origin: 'https://other.example' },
    { origin: 'null' },
    { 'sec-fetch-site': 'same-site' },
    { 'x-forwarded-for': '203.0.113.9' },
  ];
  for (const headers of foreign) {
    expect((await ask(url, '/api/describe', headers, {})).status).toBe(403);
    expect((await ask(url, '/api/events', headers)).status).toBe(403);
  }
  expect((await ask(url, '/api/describe', { 'content-type': 'text/plain' }, {})).status).toBe(415);
  expect((await ask(url, '/')).headers['content-security-policy']).toContain("frame-ancestors 'none'");
  expect((await ask(url, '/api/search', {}, { index: 'shop.json', query: 'x' })).text).toMatch(
    /not an index of this project/,
  );
  expect((await ask(await agentUrl(), '/api/describe', {}, {})).status).toBe(404);

  const caller = { from: '+15555550100', callerName: '', query: {}, connect: 'answered' };
  const { id } = JSON.parse((await ask(url, '/api/startCall', {}, { route: '/', caller })).text).value;
  for (const [at, model] of [own, other].entries())
    await ask(url, '/api/converse', {}, { id, text: `Hi ${at}`, model: { url: model.url, name: 'small' } });
  expect([own, other].map(({ requests }) => requests[0].headers.authorization)).toEqual([
    'Bearer model-key-1234',
    undefined,
  ]);
});
