import { connect } from 'node:net';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import { standIn } from '#support/loopback';
import { isPublicAddress } from './addresses.ts';
import { HttpClient } from './client.ts';

/** Every name resolves to loopback, so no test can leave this machine. */
function send(request) {
  const client = new HttpClient({ resolve: async () => [{ address: '127.0.0.1', family: 4 }] });
  onTestFinished(() => client.close());
  return client.request({ trusted: true, ...request });
}

test('knows public addresses from the rest', () => {
  const others =
    '0.0.0.0 10.1.2.3 100.64.0.1 127.9.9.9 169.254.0.1 172.31.0.1 192.168.0.1 255.255.255.255 ::1 ::ffff:127.0.0.1 fd00::1 fe80::1 2002:7f00:1:: name';
  expect(others.split(' ').filter(isPublicAddress)).toEqual([]);
  expect(['172.32.0.1', '2606:4700::1'].every(isPublicAddress)).toBe(true);
});

test('posts JSON, with the credentials of the URL as basic auth', async () => {
  const { port, requests } = await standIn(() => ({ ok: 1 }));
  const reply = await send({ url: `http://a:p%40ss@service.test:${port}/x`, json: { q: 1 } });
  expect([reply.json(), reply.url]).toEqual([{ ok: 1 }, `http://service.test:${port}/x`]);
  expect(requests).toMatchObject([
    { method: 'POST', body: '{"q":1}', headers: { authorization: `Basic ${btoa('a:p@ss')}` } },
  ]);
});

test.each(['a:100%', ':key'])('sends the credentials %s as they are written', async (userinfo) => {
  const { port, requests } = await standIn(() => ({ ok: 1 }));
  await send({ url: `http://${userinfo}@service.test:${port}/` });
  expect(requests).toMatchObject([{ headers: { authorization: `Basic ${btoa(userinfo)}` } }]);
});

test.each(['127.0.0.1', '2130706433', '[::ffff:127.0.0.1]', 'rebound.test'])(
  'an untrusted %s is never connected to',
  async (host) => {
    const { port, requests } = await standIn(() => 'inside');
    await expect(send({ url: `http://${host}:${port}/`, trusted: false })).rejects.toMatchObject({ kind: 'address' });
    expect(requests).toEqual([]);
  },
);

test('a redirect to another origin is guarded, and carries no key', async () => {
  const inside = await standIn(() => 'inside');
  const { url } = await standIn(() => [302, '', { location: `http://other.test:${inside.port}/` }]);
  const request = { url, headers: { 'X-Key': 'secret', Accept: 'text/html' } };
  await expect(send(request)).rejects.toThrow('other.test is not a public address');
  vi.stubEnv('SWML_ALLOW_PRIVATE_URLS', 'true');
  expect(String((await send(request)).body)).toBe('inside');
  expect(inside.requests.map(({ headers }) => [headers['x-key'], headers.accept])).toEqual([[undefined, 'text/html']]);
});

test('refuses other schemes and endless redirects', async () => {
  await expect(send({ url: 'file:///nothing' })).rejects.toThrow('Only http and https');
  await expect(send({ url: (await standIn(() => [307, '', { location: '/again' }])).url })).rejects.toThrow(
    'redirects more than 5',
  );
});

test('retries a bounded number of times, and not when Retry-After is past the deadline', async () => {
  const busy = await standIn(() => [503, '', { 'retry-after': '0' }]);
  const limited = await standIn(() => [429, '', { 'retry-after': '60' }]);
  const wrong = await standIn(() => [401, '']);
  for (const { url } of [busy, limited, wrong]) expect((await send({ url, retries: 2 })).ok).toBe(false);
  expect([busy, limited, wrong].map(({ requests }) => requests.length)).toEqual([3, 1, 1]);
});

test("ends at its deadline or the caller's signal, naming no key", async () => {
  const { url, port } = await standIn((_, response) => void response.write('slowly'));
  await expect(send({ url: `${url}/?key=secret`, timeoutSecs: 0.05 })).rejects.toThrow(
    new RegExp(`^127.0.0.1:${port} did not answer within 0.05 s.$`),
  );
  await expect(send({ url, signal: AbortSignal.abort(new Error('hung up')) })).rejects.toThrow('hung up');
  await expect(send({ url, headers: { key: 'sec\nret' }, retries: 0 })).rejects.toThrow(/\(an invalid request\)\.$/);
});

test('caps the unpacked size', async () => {
  const { url } = await standIn(() => [200, gzipSync(Buffer.alloc(5_000_000)), { 'content-encoding': 'gzip' }]);
  await expect(send({ url })).rejects.toMatchObject({ kind: 'size' });
  expect((await send({ url, maxBytes: 1000, truncate: true })).body).toHaveLength(1000);
});

test('goes through HTTP_PROXY, and still guards', async () => {
  const target = await standIn(() => 'through');
  const proxy = await standIn(() => [500, '']);
  const tunnels = [];
  proxy.server.on('connect', ({ url }, socket) => {
    tunnels.push(url);
    socket.on('error', () => {}).write('HTTP/1.1 200 OK\r\n\r\n');
    socket.pipe(connect(target.port, '127.0.0.1').on('error', () => {})).pipe(socket);
  });
  vi.stubEnv('http_proxy', proxy.url);
  vi.stubEnv('no_proxy', '');
  expect(String((await send({ url: 'http://service.test:81/' })).body)).toBe('through');
  await expect(send({ url: 'http://inside.test/', trusted: false })).rejects.toMatchObject({ kind: 'address' });
  expect(tunnels).toEqual(['service.test:81']);
});
