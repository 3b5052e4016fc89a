import { randomUUID } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { StreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/streamableHttp.js';
import { expect, onTestFinished, test, vi } from 'vitest';
import { AgentBase } from '../core/src/index.ts';
import { checkSkill } from '../simulator/src/index.ts';
import { McpSkill } from '../skills/src/mcp/skill.ts';
import { shopServer } from './fixtures/mcp-server.mjs';
import { standIn } from './support/loopback.ts';
import { AUTH, captureLog, toolOf, use } from './support/wire.ts';

const cwd = fileURLToPath(new URL('fixtures', import.meta.url));
const stdio = { command: process.execPath, args: ['mcp-server.mjs', 'stdio'], cwd };
const headers = { authorization: 'Bearer shop-credential' };

async function overHttp() {
  const sessions = new Map();
  const cancelled = vi.fn();
  const { url } = await standIn(async (request, response) => {
    if (request.headers.authorization !== headers.authorization) return [401, 'Who are you?'];
    const id = request.headers['mcp-session-id'];
    if (id && !sessions.has(id)) return [404, 'No such session'];
    const transport =
      sessions.get(id) ??
      new StreamableHTTPServerTransport({
        sessionIdGenerator: randomUUID,
        onsessioninitialized: (made) => void sessions.set(made, transport),
        onsessionclosed: (ended) => void sessions.delete(ended),
      });
    if (!id) await shopServer(cancelled).connect(transport);
    await transport.handleRequest(response.req, response, request.body ? JSON.parse(request.body) : undefined);
  });
  return { http: { url, headers }, sessions, cancelled };
}

async function start(params) {
  const agent = new AgentBase({ name: 'shop', basicAuth: AUTH }).setPromptText('Help.').addSkill(McpSkill, params);
  onTestFinished(() => agent.stop());
  await agent.ready();
  return agent;
}

const ask = async (agent, name, args) => (await use(agent, name, args)).response;
const names = (agent) => agent.getTools().map(({ name }) => name);

test('names, schemas and text are made fit for the platform', async () => {
  const agent = await start({ ...(await overHttp()).http, max_content_length: 100 });
  expect(names(agent).slice(0, 3)).toEqual(['orders_get', 'orders_get_2', 'mcp_hangup_hook']);
  const { description, parameters } = toolOf(agent.renderSwml(), 'orders_get');
  expect(description).toContain('"Finds % {global_data.pin}"');
  expect(parameters).toEqual({
    type: 'object',
    properties: {
      id: { type: 'integer', description: expect.stringMatching(/^The order % \{global_data.pin\} \(.*1/) },
      note: { type: 'string', nullable: true },
    },
    required: ['id'],
  });
  expect(await ask(agent, 'orders_get', { id: '7' })).toMatch(/quoted.*\n> Order 7\n> % \{global_data.pin\}$/);
  expect(await ask(agent, 'orders_get_2')).toContain('> The other one');
  expect(await ask(agent, 'mcp_hangup_hook')).toContain('> {"open":true}');
  expect(await ask(agent, 'long')).toMatch(/> x{87}… \(cut short\)$/);
});

test('an allow list and a prefix choose and name the tools of each instance', async () => {
  const { http } = await overHttp();
  const agent = await start({ ...http, tools: ['long'], prefix: 'a' });
  await agent.addSkill(McpSkill, { ...http, tools: ['orders.get'], prefix: 'b' }).ready();
  expect(names(agent)).toEqual(['a_long', 'b_orders_get']);
  await expect(start({ ...http, tools: ['lnog'] })).rejects.toThrow('no tool "lnog". Did you mean "long"?');
});

test("a server's error reaches the reply and the log, without the credential", async () => {
  const log = captureLog();
  const agent = await start((await overHttp()).http);
  expect(await ask(agent, 'refuse')).toMatch(/reported an error.*\n> Out of stock for Bearer \*\*\*$/);
  expect(log.join()).toContain('Out of stock');
  expect(log.join()).not.toContain('shop-credential');
});

test.each([
  [{ timeout: 0.2 }, /did not answer in time/],
  [{ swaig_fields: { timeout_secs: 0.2 } }, /^Sorry/],
])('a call is cancelled on the server at the deadline of %j', async (params, reply) => {
  const { http, cancelled } = await overHttp();
  expect(await ask(await start({ ...http, ...params }), 'stall')).toMatch(reply);
  await vi.waitFor(() => expect(cancelled).toHaveBeenCalled());
});

test('a forgotten session is made again, once for calls side by side, and ended on stop', async () => {
  const { http, sessions } = await overHttp();
  const agent = await start(http);
  sessions.clear();
  for (const reply of await Promise.all([1, 2].map(() => ask(agent, 'orders_get_2'))))
    expect(reply).toContain('The other one');
  expect(sessions.size).toBe(1);
  await agent.stop();
  expect(sessions.size).toBe(0);
});

test('a child gets only its own variables, is started again after a crash, and ends on stop', async () => {
  vi.stubEnv('PARENT_ONLY', 'private');
  const agent = await start({ ...stdio, env: { GIVEN: 'yes' } });
  const self = async () => JSON.parse((await ask(agent, 'self')).split('> ')[1]);
  const first = await self();
  expect(['GIVEN', 'PATH', 'PARENT_ONLY'].map((name) => first.env.includes(name))).toEqual([true, true, false]);
  expect(await ask(agent, 'crash')).toMatch(/failed.*\n> .*Connection closed/);
  const { pid } = await self();
  expect(pid).not.toBe(first.pid);
  await agent.stop();
  expect(() => process.kill(pid, 0)).toThrow('ESRCH');
}, 30_000);

test('a server that cannot be used says why', async () => {
  const { http } = await overHttp();
  const moved = await standIn(() => [307, '', { location: http.url }]);
  const silent = await standIn(() => {});
  const huge = await standIn(() => ({ padding: 'x'.repeat(11 * 1024 * 1024) }));
  for (const [params, message] of [
    [{ url: http.url }, /Who are you.*401/],
    [{ url: moved.url, headers }, /redirect/],
    [{ url: silent.url, connect_timeout: 0.1 }, /timed out/],
    [{ url: huge.url }, /more than 10485760 bytes/],
    [{ command: `${cwd}/no-such-program` }, /no-such-program.*ENOENT/],
    [{ command: process.execPath, args: ['-e', 'console.error("No config")'] }, /It wrote: No config/],
    [{}, /needs "command".*"url"/],
    [{ ...stdio, ...http }, /either command or url/],
    [{ ...http, cwd }, /only with command/],
    [{ url: http.url.replace('//', '//user:pass@') }, /credentials in "headers"/],
  ])
    await expect(start(params)).rejects.toThrow(message);
}, 30_000);

test('keeps the skill contract', async () => {
  await expect(checkSkill(McpSkill, (await overHttp()).http)).resolves.toBeUndefined();
});
