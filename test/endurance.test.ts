import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { runNode } from '#support/process';
import { basic, callTool, fetchDocument, post, toolOf } from '#support/wire';

const AGENT = `
import { AgentBase, z } from 'swaigkit';
const agent = new AgentBase({ name: 'desk', basicAuth: ['user', 'test-password'] });
const tool = (name, more) => agent.defineTool({ name, description: name, handler: () => 'Done.', ...more });
const gate = new Promise((open) => process.stdin.once('data', open));
tool('echo', { parameters: { text: { type: 'string' }, list: { type: 'array' } } });
tool('json_code', { parameters: { code: { type: 'string', pattern: '^(a+)+$' } } });
tool('zod_code', { parameters: z.object({ code: z.string().regex(/^(a+)+$/).refine(async () => true) }) });
tool('held', { handler: () => gate.then(() => 'Done.') });
tool('busy', { handler() { for (const until = Date.now() + 50; Date.now() < until; ); } });
console.log((await agent.serve({ host: '127.0.0.1', port: 0 })).port);`;

/** Its heap is capped, so that holding what it is sent would end it. */
async function start(env = {}) {
  const { child, nextLine } = runNode(AGENT, { NODE_OPTIONS: '--max-old-space-size=96', ...env });
  const port = Number(await nextLine());
  const url = `http://127.0.0.1:${port}/`;
  const document = await fetchDocument(null, url);
  const call = (name, args) => callTool(null, document, name, args);
  const works = async () => expect((await call('echo')).json.response).toBe('Done.');
  const raw = (text) => {
    const socket = connect(port, '127.0.0.1').on('error', () => {});
    onTestFinished(() => void socket.destroy());
    socket.write(text);
    return socket;
  };
  return { child, url, document, call, works, raw };
}

const head = (length) => `POST / HTTP/1.1\r\nHost: a\r\nAuthorization: ${basic()}\r\nContent-Length: ${length}\r\n\r\n`;
const statusLine = async (socket) => String((await once(socket, 'data'))[0]).slice(9, 12);

test('deep, wide and huge JSON is refused, and brackets in text are not', async () => {
  const { url, document, call, works } = await start();
  const deep = `${'['.repeat(200_000)}${']'.repeat(200_000)}`;
  expect(await post(null, url, `{"a":${deep}}`)).toMatchObject({
    status: 400,
    text: expect.stringContaining('more than 64 deep'),
  });
  expect((await post(null, url, `{"a":${'['.repeat(64)}${']'.repeat(64)}}`)).status).toBe(400);
  expect((await post(null, url, `{"a":${'['.repeat(63)}${']'.repeat(63)}}`)).status).toBe(200);
  expect(await post(null, url, `{"a":[${'{},'.repeat(3_000_000)}0]}`)).toMatchObject({
    status: 400,
    text: expect.stringContaining('250000 values'),
  });
  expect((await call('echo', { text: 'x'.repeat(4_000_000) })).json.response).toMatch(/over 100000 characters/);
  expect((await call('echo', { text: `\\"${'{['.repeat(500)}` })).json.response).toBe('Done.');
  const body = { function: 'echo', call_id: 'call-1', argument: { raw: `{"list":${deep}}` } };
  expect((await post(null, toolOf(document, 'echo').web_hook_url, body)).json.response).toMatch(/not run/);
  await works();
});

test.each(['json_code', 'zod_code'])('a pattern that backtracks is cut short in %s', async (name) => {
  const { call } = await start();
  expect((await call(name, { code: `${'a'.repeat(80)}!` })).json.response).toMatch(/does not fit its pattern/);
  expect((await call(name, { code: 'aaa' })).json.response).toBe('Done.');
});

test('slow senders are cut off, and dropped connections free their places', async () => {
  const { raw, works } = await start({ SWML_REQUEST_TIMEOUT: '1', SWAIGKIT_MAX_IN_FLIGHT: '20' });
  const slow = [raw('POST / HTTP/1.1\r\nHo'), raw(`${head(100)}{"call"`)];
  expect(await Promise.all(slow.map(statusLine))).toEqual(['408', '408']);
  for (let round = 0; round < 10; round++) {
    const dropped = Array.from({ length: 15 }, () => raw(`${head(100_000)}${' '.repeat(80_000)}`));
    dropped.push(raw(`${head(2)}{}`.repeat(50)));
    await sleep(round * 5);
    for (const socket of dropped) socket.destroy();
  }
  await vi.waitFor(works, 10_000);
});

test('many large uploads at once are refused past the cap, while small requests go on', async () => {
  const { url, raw, works } = await start();
  const uploads = Array.from({ length: 30 }, () => raw(`${head(10_000_000)}${' '.repeat(6_000_000)}`));
  expect(await Promise.any(uploads.map(statusLine))).toBe('503');
  await works();
  for (const socket of uploads) socket.destroy();
  await vi.waitFor(async () => expect((await post(null, url, `{${' '.repeat(9_000_000)}}`)).status).toBe(200), 10_000);
});

test('past the requests that it may have in hand, it sheds, stays healthy and recovers', async () => {
  const { child, url, call, works } = await start({ SWAIGKIT_MAX_IN_FLIGHT: '10' });
  const shed = [];
  const calls = Array.from({ length: 30 }, () => call('held'));
  for (const pending of calls) void pending.then((reply) => reply.status === 503 && shed.push(reply));
  await vi.waitFor(() => expect(shed).toHaveLength(20), 10_000);
  expect(shed[0].headers.get('retry-after')).toBe('1');
  expect((await fetch(`${url}health`)).status).toBe(200);
  child.stdin.write('go\n');
  expect((await Promise.all(calls)).filter(({ status }) => status === 200)).toHaveLength(10);
  await works();
});

test('work that would wait too long for the thread is shed, and the rest is served', async () => {
  const { call, works } = await start();
  const statuses = await Promise.all(Array.from({ length: 200 }, async () => (await call('busy')).status));
  expect(new Set(statuses)).toEqual(new Set([200, 503]));
  await works();
});
