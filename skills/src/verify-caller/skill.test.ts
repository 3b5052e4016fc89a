import { AgentBase, MemoryStateStore } from '@swaigkit/core';
import { simulateCall } from '@swaigkit/simulator';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { VerifyCallerSkill } from './skill.ts';

const [SEND, CHECK] = ['send_verification_code', 'check_verification_code'];
const [CALLER, ON_FILE] = ['+15555550100', '+15555550142'];
const AUTH = ['user', 'test-password'];
const WORDS = 'oh one two three four five six seven eight nine'.split(' ');

beforeEach(() => {
  vi.stubEnv('SIGNALWIRE_SWAIG_SECRET', 'a-long-secret-for-tests');
  vi.useFakeTimers({ toFake: ['Date'] });
});
afterEach(() => vi.useRealTimers());
const wait = (secs) => vi.setSystemTime(Date.now() + secs * 1000);

function bank(params = {}, options = {}) {
  const agent = new AgentBase({ name: 'bank', basicAuth: AUTH, records: ':memory:', ...options })
    .addSkill(VerifyCallerSkill, { from_number: '+15555550199', swaig_fields: { rate_limit: false }, ...params })
    .defineTool({
      name: 'whoami',
      description: 'Who.',
      requireVerifiedCaller: true,
      handler: (_args, _raw, { verified }) => verified,
    });
  onTestFinished(() => agent.stop());
  return agent;
}
const accounts = {
  ask_for: 'account number',
  lookup: ({ account }) => account === '42' && { number: ON_FILE, id: '42' },
};
const codeOf = (call) => /\d{6}/.exec(call.sms.at(-1).body)[0];
const other = (code, by = 1) => String((Number(code) + by) % 1e6).padStart(6, '0');
const check = async (call, code) => (await call.tool(CHECK, { code })).response;
async function texted(agent, args = {}, options = {}) {
  const call = await simulateCall(agent, options);
  const { response } = await call.tool(SEND, args);
  return Object.assign(call, { response });
}

/** One request of the platform's, for what a simulated call cannot do: reach a second instance, or send a debug event. */
async function post(agent, address, body) {
  const { origin, pathname, search } = new URL(address);
  const headers = { authorization: `Basic ${btoa(AUTH.join(':'))}`, 'content-type': 'application/json' };
  return agent.fetch(new Request(origin + pathname + search, { method: 'POST', headers, body: JSON.stringify(body) }));
}
async function aiOf(agent) {
  const { document } = await simulateCall(agent, { callId: 'call-1' });
  return document.sections.main.find((verb) => verb.ai).ai;
}

test('the code is in the text alone, and verifies only its own call', async () => {
  const state = new MemoryStateStore();
  const writes = [vi.spyOn(state, 'set'), vi.spyOn(state, 'swap')];
  const agent = bank({}, { state });
  const call = await texted(agent, { number: '+15555550666' });
  const code = codeOf(call);
  expect(call.sms).toMatchObject([{ to: CALLER, from: '+15555550199' }]);
  const elsewhere = JSON.stringify([call.log, call.globalData, writes.map((spy) => spy.mock.calls)]);
  expect(elsewhere).not.toMatch(new RegExp(`(?<!\\d)${code}(?!\\d)`));
  expect((await call.tool('whoami')).response).toContain('not verified');
  expect(await check(await simulateCall(agent), code)).toContain('No code is waiting');
  expect(await check(call, code)).toContain('is verified');
  expect(JSON.parse((await call.tool('whoami')).response)).toEqual({ number: CALLER });
});

test.each([
  ['words', (code) => [...code].map((digit) => WORDS[digit]).join(' ')],
  ['pauses', (code) => `Oh, it's ${[...code].join(', ')}.`],
  ['a dash', (code) => `${code.slice(0, 3)}-${code.slice(3)}`],
  ['a correction', (code) => `1 2 3, no wait, ${code}`],
])('a code is understood with %s', async (_name, said) => {
  const call = await texted(bank());
  expect(await check(call, said(codeOf(call)))).toContain('is verified');
});

test('repeated deliveries and half-heard codes cost nothing, and a used code cannot verify again', async () => {
  const agent = bank({ max_tries: 2 });
  const call = await texted(agent);
  expect((await call.tool(SEND)).actions).toEqual([]);
  const code = codeOf(call);
  for (let n = 0; n < 3; n++) expect(await check(call, other(code))).toContain('not accepted');
  expect(await check(call, '123')).toContain('6 digits');
  for (let n = 0; n < 2; n++) expect(await check(call, code)).toContain('is verified');
  await agent.setVerifiedCaller(call.id, undefined);
  expect(await check(call, code)).toContain('No code is waiting');
  expect(await agent.getVerifiedCaller(call.id)).toBeUndefined();
});

test('a code expires, a new one replaces it, and sends run out', async () => {
  const call = await texted(bank({ max_sends: 2 }));
  const first = codeOf(call);
  wait(301);
  expect(await check(call, first)).toContain('expired');
  await call.tool(SEND);
  expect(await check(call, first)).toContain('not accepted');
  wait(20);
  expect(await call.tool(SEND)).toEqual({ response: expect.stringContaining('too many'), actions: [] });
  expect(await check(call, codeOf(call))).toContain('is verified');
});

test('requests at once, on two instances, get one text and three tries', async () => {
  const state = new MemoryStateStore();
  const agents = [bank({}, { state }), bank({}, { state })];
  const { functions, defaults } = (await aiOf(agents[0])).SWAIG;
  const ask = async (n, name, args) => {
    const url = functions.find((tool) => tool.function === name).web_hook_url ?? defaults.web_hook_url;
    const body = { function: name, argument: { parsed: [args] }, call_id: 'call-1', caller_id_num: CALLER };
    return (await post(agents[n % 2], url, body)).json();
  };
  const many = (work) => Promise.all(Array.from({ length: 20 }, (_, n) => work(n)));
  const actions = (await many((n) => ask(n, SEND, {}))).flatMap(({ action = [] }) => action);
  expect(actions).toHaveLength(1);
  const code = /\d{6}/.exec(actions[0].SWML.sections.main[0].send_sms.body)[0];
  const replies = await many((n) => ask(n, CHECK, { code: other(code, n + 1) }));
  expect(replies.filter(({ response }) => response.includes('not accepted'))).toHaveLength(2);
  expect((await ask(0, CHECK, { code })).response).toContain('too many');
});

test("hanging up resets neither a number's tries nor its texts", async () => {
  const agent = bank({ ...accounts, max_tries_per_number: 2, max_sends_per_number: 3 });
  const dial = (n) => texted(agent, { account: '42' }, { from: `+1555555011${n}` });
  const calls = [await dial(0), await dial(1), await dial(2), await dial(3)];
  expect(calls.map(({ sms }) => sms.length)).toEqual([1, 1, 1, 0]);
  for (const call of calls.slice(0, 2)) await check(call, other(codeOf(call)));
  for (let n = 0; n < 2; n++) expect(await check(calls[2], codeOf(calls[2]))).toContain('not accepted');
  wait(86_401);
  const later = await dial(4);
  expect(await check(later, codeOf(later))).toContain('is verified');
  expect(await agent.getVerifiedCaller(later.id)).toEqual({ id: '42', number: ON_FILE });
});

test('a stranger cannot tell an account from none, from a failure, or from one abroad', async () => {
  const lookup = ({ account }) => {
    if (account === 'broken') throw new Error('down');
    return { real: ON_FILE, abroad: '+447700900123', odd: 'n/a' }[account];
  };
  const agent = bank({ ask_for: 'name', lookup });
  const seen = [];
  for (const account of ['real', 'nobody', 'broken', 'abroad', 'odd']) {
    const call = await texted(agent, { account });
    expect(call.sms.map(({ to }) => to)).toEqual(account === 'real' ? [ON_FILE] : []);
    const replies = [call.response, (await call.tool(SEND, { account })).response];
    for (const by of [1, 2, 3, 4]) replies.push(await check(call, other(call.sms[0] ? codeOf(call) : '0', by)));
    seen.push(replies.join('\n'));
  }
  expect(new Set(seen).size).toBe(1);
});

test.each([
  ['anonymous', {}, 'withheld'],
  ['+17378742833', {}, 'withheld'],
  ['sip:robin@example.com', {}, 'internet address'],
  ['anonymous', { lookup: () => ON_FILE }, 'withheld'],
  ['+447700900123', {}, 'country'],
  ['+18765550100', {}, 'country'],
  ['+18765550100', { allowed_country_codes: ['+1876'] }, 'being texted'],
  ['+447700900123', { allowed_country_codes: [44] }, 'being texted'],
  ['+447700900123', { from_number: '+447700900999' }, 'being texted'],
  ['+35799123456', { from_number: '+353851234567' }, 'country'],
])('a call from %s with %o: %s', async (from, params, reply) => {
  const call = await texted(bank(params), {}, { from });
  expect([call.response, call.sms.length]).toEqual([expect.stringContaining(reply), reply === 'being texted' ? 1 : 0]);
});

test('with the state store down, nobody is verified', async () => {
  const state = new MemoryStateStore();
  const agent = bank({}, { state });
  const call = await texted(agent);
  vi.spyOn(state, 'swap').mockRejectedValue(new Error('down'));
  expect(await check(call, codeOf(call))).toContain('technical problem');
  expect(await agent.getVerifiedCaller(call.id)).toBeUndefined();
});

describe('echoes of the code', () => {
  test('the report holds it as it is sent, and not as onSummary gets it', async () => {
    const agent = bank({ tool_name: 'sms' }).setPostPrompt('Sum up.');
    const onSummary = vi.spyOn(agent, 'onSummary');
    const sent = vi.spyOn(JSON, 'stringify');
    const call = await simulateCall(agent);
    await call.tool(`sms_${SEND}`);
    const code = codeOf(call);
    const spoken = [...code].map((digit) => WORDS[digit]).join(' ');
    call.callerSays(`It is ${spoken}, about order 7654321.`);
    await call.tool(`sms_${CHECK}`, { code: [...code].join(' ') });
    await call.end({ note: `Gave ${code}` });
    const wire = sent.mock.results.find(({ value }) => value?.includes('"post_conversation"')).value;
    expect(JSON.stringify(JSON.parse(wire).swaig_log[0].post_response)).toContain(`code is ${code}`);
    const [summary, report] = onSummary.mock.calls[0];
    expect(summary).toEqual({ note: 'Gave [code]' });
    expect(JSON.stringify(report)).not.toMatch(new RegExp(`(?<!\\d)${[...code].join(' ?')}(?!\\d)|${spoken}`));
    expect(JSON.stringify(report)).toContain('It is [code], about order 7654321.');
  });

  test('debug events lose it on an instance that never sent it', async () => {
    const call = await simulateCall(bank());
    const { actions } = await call.tool(SEND);
    vi.stubEnv('SIGNALWIRE_LOG_MODE', 'stderr');
    vi.stubEnv('SIGNALWIRE_LOG_FORMAT', 'json');
    const lines = vi.spyOn(process.stderr, 'write').mockReturnValue(true).mock.calls;
    const agent = bank().enableDebugEvents();
    const onDebugEvent = vi.spyOn(agent, 'onDebugEvent');
    const url = (await aiOf(agent)).params.debug_webhook_url;
    const events = [
      { swaig_call: { post_response: { action: actions } } },
      { swaig_call: { reply: JSON.stringify({ action: actions }) } },
      { webhook_fail: { reply: JSON.stringify(actions).slice(0, -5) } },
      { function_call: { name: CHECK, arguments: JSON.stringify({ code: codeOf(call) }) } },
    ];
    for (const event of events) await post(agent, url, { call_info: { call_id: 'call-1' }, ...event });
    expect(onDebugEvent.mock.calls.map((args) => JSON.stringify(args).includes('[code]'))).toEqual(Array(4).fill(true));
    expect(JSON.stringify([onDebugEvent.mock.calls, lines])).not.toContain(codeOf(call));
  });

  test('the audit log does not hold it', async () => {
    const agent = bank();
    const call = await texted(agent);
    await check(call, codeOf(call));
    const entries = [];
    for await (const entry of agent.records.auditEntries()) entries.push(entry);
    expect(entries.at(-1).detail.args).toHaveProperty('code');
    expect(JSON.stringify(entries.at(-1).detail.args)).not.toContain(codeOf(call));
  });
});

test.each([
  ['es', 'cero uno dos tres cuatro cinco seis siete ocho nueve'],
  ['fr', 'zéro un deux trois quatre cinq six sept huit neuf'],
  ['de', 'null eins zwo drei vier fünf sechs sieben acht neun'],
])('a code is read in the language %s, and taken out of the report', async (language, words) => {
  const agent = bank({ language }).setPostPrompt('Sum up.');
  const onSummary = vi.spyOn(agent, 'onSummary');
  const call = await texted(agent);
  const spoken = [...codeOf(call)].map((digit) => words.split(' ')[digit]).join(' ');
  call.callerSays(`${spoken}, ${language}`);
  await check(call, spoken);
  expect((await call.tool('whoami')).response).toContain(CALLER);
  await call.end({});
  const report = JSON.stringify(onSummary.mock.calls[0][1]);
  expect(report).toContain(`[code], ${language}`);
  expect(report).not.toContain(spoken);
});
