// biome-ignore-all lint/suspicious/noThenProperty: `then` is a key of the cond verb.
import { describe, expect, test } from 'vitest';
import { simulateCall } from '../index.ts';

const serving = (sections) => ({
  getFullUrl: () => 'https://agent.example.com/',
  fetch: async () => Response.json({ version: '1.0.0', sections }),
});
const run = (main, options = {}, sections = {}) => simulateCall(serving({ main, ...sections }), options);
const say = (text) => ({ play: { url: `say:${text}` } });
const VARS = { items: ['tea', 'jam'], price: 4, n: '3' };
const expand = async (text, options = {}) =>
  (await run([say(text)], { from: '+12025550147', vars: VARS, ...options })).spoken[0];

describe('expressions', () => {
  test.each([
    ['${call.from.substring(2, 5)}', '202'],
    ['${(price * parseInt(n)).toFixed(2)}', '12.00'],
    ['%{items[1]}', 'jam'],
    ['${(items.length)}', '2'],
    ['${items.join(" and ")}', 'tea and jam'],
    ['${price > 5 ? "dear" : "cheap"}', 'cheap'],
    ['x${vars.missing}y', 'xy'],
    ['x${items.length}y', 'xy'],
    ['x${vars.constructor}${missing.deeper[3]}y', 'xy'],
    ['${[1, 2, 3].reduce((a,b) => a+b, 0)}', '6'],
    ['${Math.max(price, 9)} ${Boolean(missing)}', '9 false'],
    ['${({ a: "}" }).a} for ${"while " + `${n}`}', '} for while 3'],
    ['${"it\'s".replace(/\'/g, "")}', 'its'],
    ['${price / 0}', 'Infinity'],
  ])('%s gives %s', async (text, result) => {
    expect(await expand(text)).toBe(result);
  });

  test('an unclosed template and a template function are text', async () => {
    expect(await expand('@{separate AB} ${price')).toBe('@{separate AB} ${price');
  });

  test('a bare name is looked up in vars, then envs, then call', async () => {
    const options = { vars: { to: 'var' }, envs: { to: 'env', type: 'env' } };
    expect(await expand('${to} ${type} ${direction} ${to + type + direction}', options)).toBe(
      'var env inbound varenvinbound',
    );
  });

  test('Date follows the clock', async () => {
    const now = () => new Date('2031-05-06T07:08:09Z');
    expect(await expand('${new Date().toISOString()} ${Date.now()}', { now })).toBe(`${now().toISOString()} ${+now()}`);
  });

  test.each([
    ['(function () { return 1 })()', 'does not allow "function"'],
    ['(() => { while (true) {} })()', 'does not allow "while"'],
    ['(async () => 1)()', 'does not allow "async"'],
    [`1${' + 1'.repeat(256)}`, 'the limit is 1023'],
    ['((f) => f(f, 99))((f, n) => n && f(f, n - 1) + f(f, n - 1))', 'more than 150 ms'],
    ['/(a+)+$/.test("a".repeat(60) + "b")', 'more than 150 ms'],
    ['((f) => f(f))((f) => f(f))', 'stack'],
    ['"x".repeat(2 ** 28)', 'memory'],
    ['Array(60).fill(0).map(() => new Uint8Array(3e7)).length', 'memory'],
    ['fetch("x")', 'not a function'],
    ['eval(n)', 'not a function'],
    ['(() => 1).constructor(n)', 'not a function'],
    ['lc:n', 'only in data_map'],
  ])('%s is refused, and the next expression still works', async (source, reason) => {
    await expect(expand(`\${${source}}`)).rejects.toThrow(reason);
    expect(await expand('${1 + 1}')).toBe('2');
  });

  test("a caller's words stay text", async () => {
    const input = ['${6 * 7}") + ("'];
    const main = [
      { prompt: { play: 'say:Name?' } },
      { set: { name: '${prompt_value}' } },
      say('${name}|${name + "!"}'),
    ];
    expect((await run(main, { input })).spoken).toEqual(['Name?', `${input[0]}|${input[0]}!`]);
  });
});

describe('control verbs', () => {
  test('set keeps types and sees its earlier keys; unset removes', async () => {
    const set = { total: '${price * 2}', text: '${total.toFixed(2)}', copy: '${items}' };
    const call = await run([{ set }, { unset: ['n', 'vars.items'] }, { unset: 'price' }], { vars: VARS });
    expect(call.vars).toEqual({ total: 8, text: '8.00', copy: ['tea', 'jam'] });
  });

  test.each([
    [['a', 'b'], 'many'],
    [['a'], 'one'],
    [[], 'none'],
  ])('cond with %j', async (items, result) => {
    const cond = [
      { when: '${vars.items.length > 1}', then: [say('many')] },
      { when: 'items.length', then: [say('one')] },
      { else: [say('none')] },
    ];
    expect((await run([{ cond }], { vars: { items } })).spoken).toEqual([result]);
  });

  test('a menu asks again until it has a choice', async () => {
    const main = [
      { label: 'menu' },
      { prompt: { play: 'say:Press 1' } },
      { switch: { variable: 'prompt_value', case: { 1: [say('Sales')] }, default: [{ goto: { label: 'menu' } }] } },
      'hangup',
      say('never'),
    ];
    const call = await run(main, { input: ['9', 'constructor', '1'] });
    expect(call.spoken).toEqual(['Press 1', 'Press 1', 'Press 1', 'Sales']);
    expect(call.ended).toBe(true);
  });

  test.each([
    [{ when: 'n < 3' }, 3],
    [{ max: 4 }, 5],
    [{}, 101],
  ])('goto with %j', async (fields, n) => {
    const main = [{ label: 'top' }, { set: { n: '${n + 1}' } }, { goto: { label: 'top', ...fields } }];
    expect((await run(main, { vars: { n: 0 } })).vars.n).toBe(n);
  });

  test('execute comes back with a value, and transfer does not come back', async () => {
    const execute = { dest: 'double', params: { x: '${2}' }, on_return: [say('${return_value}')] };
    const main = [{ execute: { ...execute, result: { case: { 4: [{ execute: 'leave' }] } } } }, say('never')];
    const inline = JSON.stringify({ sections: { main: [say('bye ${params.who}')] } });
    const sections = {
      double: [{ return: '${params.x * 2}' }, say('never')],
      leave: [{ transfer: { dest: inline, params: { who: 'Ada' } } }, say('never')],
    };
    expect((await run(main, {}, sections)).spoken).toEqual(['4', 'bye Ada']);
  });

  test('endless loops and wrong names are errors', async () => {
    await expect(run([{ transfer: 'main' }])).rejects.toThrow('more than 50 executes and transfers');
    const spin = (verb) => [{ label: 'a' }, verb, { goto: 'a' }];
    await expect(run(spin({ execute: 'b' }), {}, { b: spin('answer') })).rejects.toThrow('10000 verbs');
    await expect(run([{ goto: 'nowhere' }])).rejects.toThrow('no label "nowhere"');
    await expect(run([{ execute: 'mian' }])).rejects.toThrow('Did you mean "main"?');
    await expect(run([{ transfer: '+15555550123' }])).rejects.toThrow('use connect');
  });

  test('request sends its body and saves the answer', async () => {
    const fetch = async (request) =>
      Response.json({ got: await request.json(), login: request.headers.get('authorization') });
    const request = {
      url: 'https://u:p@crm.example.com/',
      method: 'POST',
      body: { n: '${price}' },
      save_variables: true,
    };
    expect((await run([{ request }], { vars: VARS, fetch })).vars).toMatchObject({
      request_result: 'success',
      request_response_code: 200,
      request_response: { got: { n: 4 }, login: 'Basic dTpw' },
    });
    const failed = await run([{ request }, say('${request_result}')], {
      fetch: () => Promise.reject(new Error('down')),
    });
    expect(failed.spoken).toEqual(['failed']);
    expect(failed.warnings).toEqual([expect.stringContaining('POST https://crm.example.com/ failed: down')]);
  });

  test('connect tries serial destinations until one answers', async () => {
    const connect = {
      serial: [{ to: '+1' }, { to: '+2' }, { to: '+3' }],
      result: { case: { connected: [say('done')] } },
    };
    const call = await run([{ connect }], { connect: (to) => (to === '+1' ? 'busy' : 'answered') });
    expect(call.dialed).toEqual([
      { to: '+1', outcome: 'busy' },
      { to: '+2', outcome: 'answered' },
    ]);
    expect([call.transferredTo, call.spoken]).toEqual(['+2', ['done']]);
  });
});
