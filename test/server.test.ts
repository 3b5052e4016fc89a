import { request } from 'node:http';
import { AgentBase } from 'swaigkit';
import { simulateCall } from 'swaigkit/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { runNode } from './support/process.ts';
import { AUTH, basic, callTool, captureLog, fetchDocument, post, toolBody, toolOf } from './support/wire.ts';

async function serve(options = {}) {
  const agent = new AgentBase({ name: 'desk', basicAuth: AUTH, ...options }).addSkill('math');
  onTestFinished(() => agent.stop());
  return { agent, ...(await agent.serve({ host: '127.0.0.1', port: 0 })) };
}

const SERVER = `
  import { AgentBase } from 'swaigkit';
  const agent = new AgentBase({ name: 'desk', host: '127.0.0.1', port: 0 }).addSkill('math');
  console.log((await agent.run()).url);
`;

test('a token works after a restart and on a second instance, but not under another password', async () => {
  const start = (password) => runNode(SERVER, { SWML_BASIC_AUTH_USER: AUTH[0], SWML_BASIC_AUTH_PASSWORD: password });
  const [first, stranger] = [start(AUTH[1]), start('another-password')];
  const { pathname, search } = new URL(
    toolOf(await fetchDocument(null, await first.nextLine()), 'calculate').web_hook_url,
  );
  first.child.kill('SIGKILL');
  const body = toolBody('calculate', { expression: '6 × 7' });
  const second = await post(null, (await start(AUTH[1]).nextLine()) + pathname + search, body);
  expect(second.json.response).toContain('42');
  const authorization = basic(AUTH[0], 'another-password');
  expect((await post(null, (await stranger.nextLine()) + pathname + search, body, { authorization })).status).toBe(403);
});

test('bad input gets a clear answer, and the server lives on', async () => {
  vi.stubEnv('SWML_MAX_REQUEST_SIZE', '1000');
  const { url, port } = await serve();
  const chunked = await new Promise((resolve) => {
    const upload = request({ port, host: '127.0.0.1', method: 'POST', headers: { authorization: basic() } }, resolve);
    upload.write('x'.repeat(900));
    upload.end('x'.repeat(900));
  });
  expect(chunked.resume().statusCode).toBe(413);
  const cases = [
    [401, '/', {}, { authorization: '' }],
    [401, '/', {}, { authorization: basic(AUTH[0], 'wrong') }],
    [401, '/swaig', {}, { authorization: 'Basic !!!' }],
    [400, '/', '{"call":'],
    [400, '/swaig', '[]'],
    [400, '/swaig', {}],
    [400, '/', { call: { call_id: 7 } }],
    [413, '/', { pad: 'x'.repeat(2_000_000) }],
    [404, '/nothing', {}],
  ];
  for (const [status, path, body, headers] of cases) {
    expect(await post(null, url + path, body, headers)).toMatchObject({ status, json: { error: expect.any(String) } });
  }
  expect((await fetch(url)).headers.get('www-authenticate')).toMatch(/^Basic /);
  expect((await fetch(`${url}/swaig`, { headers: { authorization: basic() } })).status).toBe(405);
  expect(
    (await callTool(null, await fetchDocument(null, url), 'calculate', { expression: '1+1' })).json.response,
  ).toContain('2');
});

test('the probes need no credentials, at the root and under the route', async () => {
  const { url, port } = await serve({ route: 'support/' });
  expect(url).toBe(`http://127.0.0.1:${port}/support`);
  for (const path of ['/health', '/ready', '/support/health', '/support/ready/']) {
    expect((await fetch(new URL(path, url))).status).toBe(200);
  }
});

test.each(['p:a@s/s', "100% sure?#'", 'pässwörd ${x}"\\'])(
  'the password %s works, in webhook URLs too',
  async (password) => {
    const { agent } = await serve({ basicAuth: ['us@er', password] });
    const call = await simulateCall(agent.getFullUrl(true));
    expect((await call.tool('calculate', { expression: '2^10' })).response).toContain('1024');
  },
);

test('a generated password is printed once', async () => {
  const log = captureLog();
  const { agent } = await serve({ basicAuth: undefined });
  await simulateCall(agent.getFullUrl(true));
  const [, password] = agent.getBasicAuthCredentials();
  agent.log.info(agent.getFullUrl(true));
  expect(log.filter((line) => line.includes(password))).toHaveLength(1);
});

test('the server outlives the reader of its log', async () => {
  const env = { SWML_BASIC_AUTH_USER: AUTH[0], SWML_BASIC_AUTH_PASSWORD: AUTH[1], SIGNALWIRE_LOG_MODE: 'default' };
  const { child, nextLine } = runNode(SERVER, env);
  const { url } = JSON.parse(await nextLine());
  child.stdout.destroy();
  for (const _ of [1, 2, 3]) expect((await post(null, url, {})).status).toBe(200);
});

test('a port in use is named', async () => {
  const { port } = await serve();
  await expect(new AgentBase({ name: 'b' }).serve({ host: '127.0.0.1', port })).rejects.toThrow(
    `${port}: the port is in use`,
  );
});

test('importing swaigkit and adding skills loads no heavy library', async () => {
  const { nextLine } = runNode(`
    import { Session } from 'node:inspector';
    const { AgentBase } = await import('swaigkit');
    new AgentBase({ name: 'desk' }).addSkill('datetime').addSkill('math').renderSwml();
    const scripts = [];
    const session = new Session();
    session.connect();
    session.on('Debugger.scriptParsed', ({ params }) => scripts.push(params.url));
    session.post('Debugger.enable');
    console.log(JSON.stringify(scripts.filter((url) => url.startsWith('file:'))));
  `);
  const scripts = JSON.parse(await nextLine());
  expect(scripts).toContain(new URL('../dist/index.js', import.meta.url).href);
  const packages = new Set(scripts.flatMap((url) => /.*node_modules\/([^/]+)/.exec(url)?.[1] ?? []));
  expect([...packages].filter((name) => !['zod', 'hono'].includes(name))).toEqual([]);
  expect(scripts.filter((url) => /dist\/(calculate|clock|phrases|searcher)-/.test(url))).toEqual([]);
});
