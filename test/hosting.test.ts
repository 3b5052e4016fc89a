import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { connect as connectTcp } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect } from 'node:tls';
import express from 'express';
import { Hono } from 'hono';
import { AgentBase, AgentServer } from 'swaigkit';
import { simulateCall } from 'swaigkit/testing';
import { Agent, request as undiciRequest } from 'undici';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { runNode } from './support/process.ts';
import { repository } from './support/shared.ts';
import { AUTH, basic, callTool, fetchDocument, toolBody, toolOf } from './support/wire.ts';

const LOOPBACK = { host: '127.0.0.1', port: 0 };

function make(options = {}) {
  const agent = new AgentBase({ name: 'desk', basicAuth: AUTH, ...options });
  onTestFinished(() => agent.stop());
  return agent.defineTool({ name: 'find', description: 'd', handler: () => 'found' });
}

async function listen(listener) {
  const server = createServer(listener).listen(LOOPBACK);
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return `http://${AUTH.join(':')}@127.0.0.1:${server.address().port}`;
}

const found = async (url) => (await (await simulateCall(url)).tool('find')).response;

test('CGI: each request is a process, and its output is only the response', () => {
  const script = `
    import { AgentBase } from 'swaigkit';
    await new AgentBase({ name: 'desk' }).defineTool({ name: 'find', description: 'd', handler: (args) => args.word }).run();`;
  const cgi = (PATH_INFO, QUERY_STRING, body, more = {}) => {
    const input = JSON.stringify(body);
    const env = {
      ...{
        GATEWAY_INTERFACE: 'CGI/1.1',
        REQUEST_METHOD: 'POST',
        HTTPS: 'on',
        HTTP_HOST: 'www.example',
        SCRIPT_NAME: '/cgi-bin/desk.cgi',
      },
      ...{ PATH_INFO, QUERY_STRING, CONTENT_LENGTH: String(Buffer.byteLength(input)), HTTP_AUTHORIZATION: basic() },
      ...{ SWML_BASIC_AUTH_USER: AUTH[0], SWML_BASIC_AUTH_PASSWORD: AUTH[1], ...more },
    };
    const { stdout, status } = spawnSync(process.execPath, ['--input-type=module', '-e', script], {
      cwd: repository,
      env,
      input,
      encoding: 'utf8',
    });
    const [head, text] = stdout.split('\r\n\r\n');
    expect([status, head]).toEqual([0, expect.stringContaining(`Content-Length: ${Buffer.byteLength(text)}`)]);
    return [head.split('\r\n')[0], text];
  };
  const url = new URL(toolOf(cgi('', '', { call: { call_id: 'call-1' } })[1], 'find').web_hook_url);
  expect(url.origin + url.pathname).toBe('https://www.example/cgi-bin/desk.cgi/swaig/');
  expect(cgi('/swaig/', url.search.slice(1), toolBody('find', { word: 'grüß' }))).toEqual([
    'Status: 200 OK',
    '{"response":"grüß"}',
  ]);
  expect(cgi('/swaig/', '', toolBody('find'))[0]).toBe('Status: 403 Forbidden');
  const byServer = { HTTP_AUTHORIZATION: '', REMOTE_USER: 'someone' };
  expect(cgi('', '', {}, byServer)[0]).toBe('Status: 401 Unauthorized');
  expect(cgi('', '', {}, { ...byServer, SWML_TRUST_REMOTE_USER: '1' })[0]).toBe('Status: 200 OK');
});

describe('TLS', () => {
  function certificate() {
    const folder = mkdtempSync(join(tmpdir(), 'swaigkit-tls-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const [cert, key] = [join(folder, 'cert.pem'), join(folder, 'key.pem')];
    const subject = ['-subj', '/CN=test', '-addext', 'subjectAltName=IP:127.0.0.1'];
    execFileSync(
      'openssl',
      ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject],
      { stdio: 'pipe' },
    );
    vi.stubEnv('SWML_SSL_ENABLED', 'true');
    vi.stubEnv('SWML_SSL_CERT_PATH', cert);
    vi.stubEnv('SWML_SSL_KEY_PATH', key);
    const dispatcher = new Agent({ connect: { ca: readFileSync(cert) } });
    onTestFinished(() => dispatcher.close());
    return { cert, get: (url) => undiciRequest(url, { dispatcher, headers: { authorization: basic() } }) };
  }

  test('serves https URLs, and refuses versions before 1.2', async () => {
    const { get } = certificate();
    const { url, port } = await make().serve(LOOPBACK);
    const { headers, body } = await get(url);
    expect(headers['strict-transport-security']).toBe('max-age=31536000');
    expect(toolOf(await body.text(), 'find').web_hook_url).toMatch(/^https:/);
    const old = connect({
      ...LOOPBACK,
      port,
      minVersion: 'TLSv1',
      maxVersion: 'TLSv1.1',
      ciphers: 'DEFAULT:@SECLEVEL=0',
    });
    expect((await once(old, 'error'))[0].code).toBe('ERR_SSL_TLSV1_ALERT_PROTOCOL_VERSION');
  });

  test('can require a client certificate', async () => {
    const { get } = certificate();
    vi.stubEnv('SWML_SSL_VERIFY_MODE', 'CERT_REQUIRED');
    await expect(get((await make().serve(LOOPBACK)).url)).rejects.toThrow(/certificate required|closed|ECONNRESET/);
  });

  test('never falls back to plain HTTP', async () => {
    const { cert } = certificate();
    await expect(make({ sslKeyPath: 'missing.pem' }).serve(LOOPBACK)).rejects.toThrow(
      'cannot read its sslKeyPath "missing.pem"',
    );
    await expect(make({ sslKeyPath: cert }).serve(LOOPBACK)).rejects.toThrow('must be PEM and belong together');
  });
});

test('behind a proxy that strips its prefix, forwarded headers count only when trusted', async () => {
  const proxyTo = (port) =>
    listen((incoming, outgoing) => {
      const headers = {
        ...incoming.headers,
        host: 'inner.invalid',
        'x-forwarded-host': incoming.headers.host,
        'x-forwarded-prefix': '/voice',
      };
      if (!incoming.url.startsWith('/voice/')) return outgoing.writeHead(404).end();
      const onward = { ...LOOPBACK, port, method: incoming.method, path: incoming.url.slice('/voice'.length), headers };
      incoming.pipe(request(onward, (reply) => reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers))));
    });
  const wary = await proxyTo((await make({ route: '/desk' }).serve(LOOPBACK)).port);
  expect(toolOf(await fetchDocument(null, `${wary}/voice/desk`), 'find').web_hook_url).toContain(
    '@inner.invalid/desk/',
  );
  vi.stubEnv('SWML_TRUST_PROXY_HEADERS', 'true');
  expect(await found(`${await proxyTo((await make({ route: '/desk' }).serve(LOOPBACK)).port)}/voice/desk`)).toBe(
    'found',
  );
});

describe.each([
  ['/', '/desk', '/desk'],
  ['/desk', '/desk', '/desk'],
  ['/voice', '/', '/voice'],
  ['/shops/:shop', '/desk', '/shops/7/desk'],
])('mounted at %s with route %s', (mount, route, path) => {
  test('in Hono', async () => {
    const app = new Hono().use(async ({ req }, next) => (await req.text()) !== null && next());
    app.route(mount, make({ route }).asRouter()).get(`${path}/own`, (context) => context.text('own'));
    const document = await fetchDocument(app, path);
    expect(toolOf(document, 'find').web_hook_url).toContain(`@agent.test${path}/swaig/`);
    expect((await callTool(app, document, 'find')).json.response).toBe('found');
    expect(await (await app.request(`${path}/own`)).text()).toBe('own');
  });

  test.each([true, false])('in Express, after a body parser: %s', async (parses) => {
    const app = parses ? express().use(express.json()) : express();
    const url = await listen(
      app.use(mount, make({ route }).asMiddleware()).use((_, response) => response.status(418).end()),
    );
    expect(await found(url + path)).toBe('found');
    expect((await fetch(`${new URL(url).origin}${path}/own`)).status).toBe(418);
  });
});

test('routes and middleware added to getApp() are served', async () => {
  const agent = make();
  agent
    .getApp()
    .use((context, next) => next().then(() => context.header('x-own', 'yes')))
    .get('/own', (context) => context.text('own'));
  const { url } = await agent.serve(LOOPBACK);
  const refused = await fetch(url);
  expect([await (await fetch(`${url}/own`)).text(), refused.status, refused.headers.get('x-own')]).toEqual([
    'own',
    401,
    'yes',
  ]);
  expect(await found(agent.getFullUrl(true))).toBe('found');
});

test("the user's middleware guards an agent however it is reached", async () => {
  const agent = make({ route: '/desk' });
  agent.getApp().use(async (context) => context.text('closed', 423));
  const viaExpress = new URL(await listen(express().use(agent.asMiddleware()))).origin;
  const responses = [
    fetch(`${viaExpress}/desk`),
    new Hono().route('/in', agent.asRouter()).request('/in/desk'),
    new AgentServer().register(agent).fetch(new Request('http://agent.test/desk')),
  ];
  expect((await Promise.all(responses)).map(({ status }) => status)).toEqual([423, 423, 423]);
});

test('a sender that stalls is cut off at SWML_REQUEST_TIMEOUT', async () => {
  vi.stubEnv('SWML_REQUEST_TIMEOUT', '0.2');
  const socket = connectTcp({ ...LOOPBACK, port: (await make().serve(LOOPBACK)).port });
  socket.write(`POST / HTTP/1.1\r\nHost: a\r\nAuthorization: ${basic()}\r\nContent-Length: 10\r\n\r\n{`);
  expect(String((await once(socket, 'data'))[0])).toContain('408');
  socket.destroy();
});

test('on SIGTERM a call in flight finishes, and then the process ends', async () => {
  const { child, nextLine, exited } = runNode(`
    import { once } from 'node:events';
    import { AgentBase } from 'swaigkit';
    setInterval(() => {}, 1000);
    const agent = new AgentBase({ name: 'desk', host: '127.0.0.1', port: 0 });
    const handler = () => (console.log('working'), once(process.stdin, 'data').then(() => 'found'));
    await agent.defineTool({ name: 'find', description: 'd', handler }).run();
    console.log(agent.getFullUrl(true));
  `);
  const url = await nextLine();
  const inFlight = found(url);
  await nextLine();
  child.kill('SIGTERM');
  await vi.waitFor(() => expect(fetch(new URL(url).origin)).rejects.toThrow(), { timeout: 10_000 });
  child.stdin.write('go on\n');
  expect([await inFlight, await exited]).toEqual(['found', 0]);
});
