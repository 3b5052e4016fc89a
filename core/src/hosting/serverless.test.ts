import { once } from 'node:events';
import { createServer } from 'node:http';
import express from 'express';
import { request } from 'undici';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { AUTH, basic, toolBody, toolOf } from '#support/wire';
import { AgentBase } from '../index.ts';

const make = (options = {}) =>
  new AgentBase({ name: 'desk', basicAuth: AUTH, ...options })
    .addSwaigQueryParams({ shop: 'a b' })
    .defineTool({ name: 'find', description: 'd', handler: (_args, _raw, { query }) => `found ${query.shop} ✓` });

/** Fetches from one instance and calls a tool on another. `send` turns a public URL into the platform's invocation. */
async function play(send, publicUrl, options) {
  const fetched = await send(make(options), new URL(publicUrl), { call: { call_id: 'call-1' } }, basic());
  const url = new URL(toolOf(fetched.body, 'find').web_hook_url);
  expect(url.origin + url.pathname).toBe(`${publicUrl}/swaig/`);
  expect(await send(make(options), url, toolBody('find'), basic())).toMatchObject({
    status: 200,
    body: '{"response":"found a b ✓"}',
  });
  expect((await send(make(options), url, toolBody('find', {}, 'call-2'), basic())).status).toBe(403);
  expect((await send(make(options), url, toolBody('find'), basic('a', 'b'))).status).toBe(401);
}

const lambda =
  (shape, prepare = (agent) => agent) =>
  async (agent, url, body, Authorization) => {
    const common = {
      headers: { Host: url.host, Authorization },
      body: Buffer.from(JSON.stringify(body)).toString('base64'),
      isBase64Encoded: true,
    };
    const { statusCode, headers, ...rest } = await prepare(agent).runServerless(
      { ...common, ...shape(url, Authorization) },
      {},
    );
    expect(headers['content-type']).toBe('application/json');
    return { status: statusCode, ...rest };
  };
const version2 = (stage) => (url) => ({
  rawPath: url.pathname,
  rawQueryString: url.search.slice(1),
  requestContext: { stage, http: { method: 'POST' } },
});
const version1 = (prefix) => (url) => ({
  httpMethod: 'POST',
  // A stage is taken off the path; a custom domain's base path is not.
  path: url.host.includes('.execute-api.') ? url.pathname.slice(prefix.length) || '/' : url.pathname,
  ...(url.pathname === prefix
    ? { resource: '/', pathParameters: null }
    : { resource: '/{proxy+}', pathParameters: { proxy: url.pathname.slice(prefix.length + 1).replace(/\/$/, '') } }),
  queryStringParameters: url.search ? Object.fromEntries(url.searchParams) : null,
  requestContext: { stage: 'prod', path: url.pathname },
});
const balancer = (url) => ({
  httpMethod: 'POST',
  path: url.pathname,
  queryStringParameters: Object.fromEntries(
    url.search
      .slice(1)
      .split('&')
      .map((pair) => pair.split('=')),
  ),
  requestContext: { elb: {} },
});
const listingBalancer = (url, authorization) => {
  const { queryStringParameters: query, ...event } = balancer(url);
  return {
    ...event,
    headers: undefined,
    multiValueHeaders: { host: [url.host], authorization: [authorization] },
    multiValueQueryStringParameters: Object.fromEntries(Object.entries(query).map(([name, value]) => [name, [value]])),
  };
};
const GATEWAY = 'https://abc.execute-api.us-east-1.amazonaws.com';

describe('Lambda', () => {
  test.each([
    ['a function URL', version2('$default'), 'https://abc.lambda-url.us-east-1.on.aws', '/'],
    [
      'a function URL that leaves the route out',
      version2('$default'),
      'https://abc.lambda-url.us-east-1.on.aws',
      '/desk',
    ],
    ['an HTTP API with a stage', version2('prod'), `${GATEWAY}/prod/desk`, '/desk'],
    ['a REST API', version1('/prod'), `${GATEWAY}/prod`, '/'],
    ['a REST API with a route', version1('/prod'), `${GATEWAY}/prod/desk`, '/desk'],
    ['a custom domain with a base path', version1('/voice'), 'https://api.example/voice/desk', '/desk'],
    ['a base path and no route', version1('/voice'), 'https://api.example/voice', '/'],
    ['a load balancer with multi-value headers', listingBalancer, 'https://lb.example/desk', '/desk'],
    ['a load balancer', balancer, 'https://lb.example/desk', '/desk'],
  ])('behind %s', (_, shape, url, route) => play(lambda(shape), url, { route }));

  test('each sender gets the fields that it requires, and no others', async () => {
    const reply = (shape) => make().runServerless(shape(new URL(`${GATEWAY}/`), 'none'));
    const common = { statusCode: 401, isBase64Encoded: false, headers: expect.any(Object), body: expect.any(String) };
    const described = { ...common, statusDescription: '401 Unauthorized' };
    expect(await reply(version1(''))).toEqual(common);
    expect(await reply(balancer)).toEqual(described);
    expect(await reply(listingBalancer)).toEqual({
      ...described,
      multiValueHeaders: expect.objectContaining({ 'content-type': ['application/json'] }),
    });
  });

  test("goes through the user's Hono middleware", async () => {
    const seen = vi.fn((_context, next) => next());
    const wrap = (agent) => agent.getApp().use(seen) && agent;
    await play(lambda(version1('/prod'), wrap), `${GATEWAY}/prod`);
    expect(seen).toHaveBeenCalledTimes(4);
  });

  test('run() starts no server there, and answers an event', async () => {
    vi.stubEnv('AWS_LAMBDA_FUNCTION_NAME', 'desk');
    vi.stubEnv('AWS_LAMBDA_FUNCTION_URL', 'https://abc.lambda-url.us-east-1.on.aws/');
    expect(await make().run()).toBeUndefined();
    expect(make().getFullUrl()).toBe('https://abc.lambda-url.us-east-1.on.aws');
    expect((await make().run({ httpMethod: 'GET', path: '/', headers: { authorization: basic() } })).body).toContain(
      '@abc.lambda-url',
    );
  });
});

test.each([
  ['https://app.azurewebsites.net/api/voice', 2, '/'],
  ['https://app.azurewebsites.net/api/voice/desk', 2, '/desk'],
  ['https://app.azurewebsites.net/api/desk', 1, '/desk'],
])('Azure Functions at %s', (publicUrl, depth, route) => {
  const send = (agent, url, body, authorization) => {
    const request = new Request(url.origin + url.pathname + url.search, {
      method: 'POST',
      headers: { authorization },
      body: JSON.stringify(body),
    });
    const path = url.pathname
      .split('/')
      .slice(depth + 1)
      .join('/');
    return agent.asHandler()(Object.assign(request, { params: path ? { path } : {} }), {});
  };
  return play(send, publicUrl, { route });
});

test('Azure can make a Response of the answer to a preflight', async () => {
  vi.stubEnv('SWML_CORS_ORIGINS', 'https://shop.example');
  const headers = { origin: 'https://shop.example', 'access-control-request-method': 'POST' };
  const request = new Request('https://app.azurewebsites.net/api/voice', { method: 'OPTIONS', headers });
  const { body, ...init } = await make().asHandler()(request, {});
  expect(new Response(body, init).status).toBe(204);
});

test.each([
  ['https://us-central1-shop.cloudfunctions.net/voice', '/voice'],
  ['https://voice-abc-uc.a.run.app', ''],
])('Google Cloud Functions at %s', (publicUrl, stripped) => {
  vi.stubEnv('FUNCTION_TARGET', 'handler');
  vi.stubEnv('K_SERVICE', 'voice');
  // Google's framework is Express, with the body parsed and kept as rawBody.
  const send = async (agent, url, body, authorization) => {
    const parser = express.json({ verify: (incoming, _, rawBody) => Object.assign(incoming, { rawBody }) });
    const server = createServer(express().use(parser, agent.asHandler())).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const local = `http://127.0.0.1:${server.address().port}${url.pathname.slice(stripped.length)}${url.search}`;
    const headers = { host: url.host, authorization, 'content-type': 'application/json' };
    const response = await request(local, { method: 'POST', headers, body: JSON.stringify(body) });
    return { status: response.statusCode, body: await response.body.text() };
  };
  return play(send, publicUrl);
});

test.each(['GATEWAY_INTERFACE', 'LAMBDA_TASK_ROOT', 'FUNCTION_TARGET', 'FUNCTIONS_WORKER_RUNTIME'])(
  'under %s a generated password is refused',
  async (name) => {
    vi.stubEnv(name, 'set');
    await expect(make({ basicAuth: undefined }).run()).rejects.toThrow('Set SWML_BASIC_AUTH_PASSWORD');
  },
);

test('Cloud Run is a plain server', async () => {
  vi.stubEnv('K_SERVICE', 'voice');
  vi.stubEnv('GOOGLE_CLOUD_PROJECT', 'shop');
  const server = await make().run({ host: '127.0.0.1', port: 0 });
  expect((await fetch(`${server.url}/health`)).status).toBe(200);
  await server.close();
});
