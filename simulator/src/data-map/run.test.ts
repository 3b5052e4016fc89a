import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { runDataMap } from './run.ts';

const call = {
  args: { q: 'pea soup' },
  globalData: { shop: 'Deli' },
  metaData: { desk: 7 },
  callFields: { call_id: 'c-1' },
  promptVars: { local_time: 'noon' },
};
const say = (response) => ({ response });
const hook = (more) => ({ url: 'https://menu.example.com/', output: say('ok'), ...more });

async function run(map, { args = call.args, answer = () => Response.json({}) } = {}) {
  const sent = [];
  const fetch = async (request) => {
    sent.push(request);
    return answer(request);
  };
  const { reply, trace } = await runDataMap(map, { ...call, args }, { fetch });
  return { ...reply, sent, trace: trace.join('\n') };
}
const given = (body, status = 200) => ({ answer: () => Response.json(body, { status }) });

test('a menu search', async () => {
  const map = {
    expressions: [{ string: '${args.q}', pattern: '^$', output: say('Ask which dish.') }],
    webhooks: [
      {
        method: 'GET',
        url: 'https://menu.example.com/find?q=${enc:args.q}',
        error_keys: ['error'],
        foreach: { input_key: 'hits', output_key: 'list', max: 2, append: '${this.name}; ' },
        output: say('${total} for ${input.args.q}: ${list}'),
      },
    ],
    output: say('No menu data for ${args.q}.'),
  };
  expect(await run(map, given({ total: 1, hits: [{ name: 'Pea soup' }] }))).toMatchObject({
    response: '1 for pea soup: Pea soup; ',
    sent: [{ method: 'GET', url: 'https://menu.example.com/find?q=pea%20soup' }],
  });
  expect(await run(map, { args: { q: '' } })).toMatchObject({ response: 'Ask which dish.', sent: [] });
  expect((await run(map, given({ error: null }))).response).toBe('No menu data for pea soup.');
  expect((await run(map, given({ hits: [{ name: 'a' }, { name: 'b' }, { name: 'c' }] }))).response).toMatch(
    /: a; b; $/,
  );
  expect((await run(map, given({ hits: [{ name: 'a' }], list: 'theirs' }))).response).toMatch(/: theirs$/);
  expect((await run(map, given({ hits: 'none' }))).trace).toContain('"hits" is not a list');
});

test('scopes', async () => {
  const names =
    'args.q input.args.q total response.total global_data.shop shop meta_data.desk input.meta_data.desk call_id input.call_id local_time prompt_vars.local_time prompt_vars.shop this';
  const output = say(names.replace(/\S+/g, '${$&}').replaceAll(' ', '|'));
  expect((await run({ expressions: [{ expr: '1', output }] })).response).toBe('pea soup||||Deli|Deli|7||c-1||noon|||');
  expect((await run({ output })).response).toBe('pea soup||||Deli|Deli|7||c-1||noon|noon|Deli|');
  const after = await run({ webhooks: [hook({ output })] }, given({ total: 2 }));
  expect(after.response).toBe('|pea soup|2||Deli|||7||c-1||noon|Deli|');
  expect(after.trace).toContain('webhooks[0].output: ${response.total} resolved to nothing');
  const list = hook({
    foreach: { input_key: 'array', output_key: 'all', append: '${this},' },
    output: say('${array[-1]} ${all}'),
  });
  expect((await run({ webhooks: [list] }, given(['a', 'b']))).response).toBe('b a,b,');
  expect(
    (await run({ webhooks: [hook({ output: say('${Response.a}') })] }, given({ response: { a: 1 } }))).response,
  ).toBe('1');
});

test('expressions go in order, past invalid and backtracking patterns, and stop at a nomatch-output', async () => {
  const when = (pattern, more) => ({ string: '${args.q}', pattern, output: say(pattern), ...more });
  const expressions = [
    when('('),
    when('^(a+)+$'),
    { expr: '2 - 2', output: say('zero') },
    when('x', { 'nomatch-output': say('miss') }),
    when('.*'),
  ];
  const { response, trace } = await run({ expressions }, { args: { q: `${'a'.repeat(60)}!` } });
  expect(response).toBe('miss');
  expect(trace).toMatch(/invalid.*backtracked/s);
  await expect(run({ expressions: [when('(a(?R))')] })).rejects.toThrow('cannot run the pattern');
});

test('one webhook is sent, even when it fails', async () => {
  const webhooks = [
    hook({ output: undefined }),
    hook({ require_args: [] }),
    hook({ require_args: 'id' }),
    hook({ url: 'https://menu.example.com/picked', require_args: ['id', 'q'] }),
    hook(),
  ];
  const failures = [() => new Response(''), () => new Response('<p>'), () => Promise.reject(new Error('refused'))];
  for (const answer of failures) {
    expect(await run({ webhooks, output: say('fallback') }, { args: { q: null }, answer })).toMatchObject({
      response: 'fallback',
      sent: [{ url: 'https://menu.example.com/picked' }],
    });
  }
});

test('a status outside 2xx fails only through http_code', async () => {
  expect((await run({ webhooks: [hook({ output: say('${http_code}') })] }, given({}, 404))).response).toBe('404');
  const strict = { webhooks: [hook({ error_keys: 'http_code' })] };
  expect((await run(strict, given({}, 404))).response).toMatch(/error/);
  expect((await run(strict, given({}))).response).toBe('ok');
});

test("only a webhook's expressions are expanded twice", async () => {
  const [output, body] = [say('${note}'), given({ note: '${global_data.shop}' })];
  expect((await run({ webhooks: [hook({ output })] }, body)).response).toBe('${global_data.shop}');
  expect((await run({ webhooks: [hook({ expressions: [{ string: '', pattern: '', output }] })] }, body)).response).toBe(
    'Deli',
  );
});

test('strings and numbers go into an output, and objects break it', async () => {
  const map = { output: { response: '${args.q}', action: { set_global_data: { n: '${meta_data.desk}' } } } };
  expect(await run(map, { args: { q: 'a "b" \\' } })).toMatchObject({
    response: 'a "b" \\',
    action: [{ set_global_data: { n: '7' } }],
  });
  expect((await run(map, { args: { q: [1, 2] } })).response).toBe('[1,2]');
  expect(await run(map, { args: { q: ['a'] } })).toMatchObject({
    response: expect.stringMatching(/error/),
    trace: expect.stringContaining('breaks the JSON'),
  });
});

test.each([
  [{ method: 'PUT', body: { a: 1 } }, 'GET', ''],
  [{ method: 'post' }, 'POST', ''],
  [{ method: 'GET', params: { a: ['${args.q}'] } }, 'POST', '{"a":["pea soup"]}'],
  [{ params: { q: 1, b: 2 }, input_args_as_params: true }, 'POST', '{"q":"pea soup","b":2}'],
  [{ input_args_as_params: true, form_param: 'data' }, 'POST', 'data=%7B%22q%22%3A%22pea%20soup%22%7D'],
])('the request of %j', async (webhook, method, body) => {
  const [request] = (await run({ webhooks: [hook(webhook)] })).sent;
  expect([request.method, await request.text()]).toEqual([method, body]);
});

test('limits: 15 redirects and 120 s; credentials stay with their origin', async () => {
  const map = { webhooks: [hook({ url: 'https://u:p@menu.example.com/' })], output: say('fallback') };
  const { sent, response } = await run(map, { answer: () => Response.redirect('https://other.example.com/') });
  expect([sent.length, response]).toEqual([16, 'fallback']);
  expect(sent.slice(0, 2).map(({ headers }) => headers.has('authorization'))).toEqual([true, false]);
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const slow = run(map, { answer: () => new Promise(() => {}) });
  await vi.advanceTimersByTimeAsync(120_000);
  expect(await slow).toMatchObject({ response: 'fallback', trace: expect.stringContaining('120 s') });
});

test('over real HTTP, with no credential in the trace', async () => {
  const server = createServer(async (request, response) => {
    if (request.url.startsWith('/old')) return response.writeHead(307, { location: '/new' }).end();
    const { authorization, 'x-who': who } = request.headers;
    response.end(JSON.stringify({ login: atob(authorization.slice(6)), who, body: JSON.parse(await text(request)) }));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const origin = `127.0.0.1:${server.address().port}`;
  const webhook = {
    url: `http://ann:p%40ss@${origin}/old?api_key=k1&q=\${enc:args.q}`,
    headers: { 'X-Who': '${args.q}' },
    params: { q: '${args.q}', token: 't1' },
    output: say('${login} ${who} ${body.q}'),
  };
  expect(await runDataMap({ webhooks: [webhook] }, call, { fetch })).toEqual({
    reply: say('ann:p@ss ${args.q} pea soup'),
    trace: [
      `webhooks[0]: POST http://${origin}/old?api_key=***&q=pea%20soup with headers authorization, content-type, x-who and body {"q":"pea soup","token":"***"}`,
      'webhooks[0]: answered with status 200',
      'webhooks[0].output: gives the reply',
    ],
  });
});
