import { readFileSync } from 'node:fs';
import { AgentBase, MemoryStateStore } from 'swaigkit';
import { simulateCall } from 'swaigkit/testing';
import { expect, test, vi } from 'vitest';
import { AUTH, aiOf, basic, callTool, captureLog, fetchDocument, post, toolBody, toolOf } from '#support/wire';

const [OLD, NEW] = ['the-first-secret-of-this-line', 'the-second-secret-of-this-line'];

function desk(secret, options = {}) {
  vi.stubEnv('SIGNALWIRE_SWAIG_SECRET', secret);
  return new AgentBase({ name: 'desk', basicAuth: AUTH, records: ':memory:', ...options })
    .setPostPrompt('Sum up.')
    .defineTool({ name: 'whose', description: 'Whose call.', handler: (_args, _raw, { query }) => query.tenant })
    .setDynamicConfigCallback((query, _body, _headers, copy) => copy.setGlobalData({ t: query.tenant }));
}

const report = (agent, url) => post(agent, url, { call_id: 'call-1', action: 'post_conversation' });

test('with a list of secrets, the first signs and all verify', async () => {
  const [before, during, after] = [desk(OLD), desk(`${NEW}, ${OLD}`), desk(NEW)];
  const [old, fresh] = [await fetchDocument(before, '/?tenant=acme'), await fetchDocument(during, '/?tenant=zed')];
  expect((await callTool(during, old, 'whose')).json).toEqual({ response: 'acme' });
  expect((await report(during, aiOf(old).post_prompt_url)).status).toBe(200);
  expect((await callTool(after, fresh, 'whose')).json).toEqual({ response: 'zed' });
  expect((await callTool(before, fresh, 'whose')).status).toBe(403);
  expect((await callTool(after, old, 'whose')).status).toBe(403);
});

test.each(['', OLD])('the password changes under a call, with the secret "%s"', async (secret) => {
  const old = await fetchDocument(desk(secret), '/?tenant=acme');
  const basicAuth = [AUTH[0], 'new,password'];
  expect((await callTool(desk(secret, { basicAuth }), old, 'whose')).status).toBe(401);
  vi.stubEnv('SWML_BASIC_AUTH_OLD_PASSWORD', AUTH[1]);
  const during = desk(secret, { basicAuth });
  expect((await callTool(during, old, 'whose')).json).toEqual({ response: 'acme' });
  expect(toolOf(await fetchDocument(during, '/?tenant=acme'), 'whose').web_hook_url).toContain('user:new%2Cpassword@');
  expect((await post(during, '/', {}, { authorization: basic(AUTH[0], 'new') })).status).toBe(401);
});

test('a verification code that was sent under the old secret is still right', async () => {
  const state = new MemoryStateStore();
  const [before, during] = [OLD, `${NEW},${OLD}`].map((secret) =>
    desk(secret, { state }).addSkill('verify_caller', { from_number: '+12025550199' }),
  );
  const document = await fetchDocument(before);
  const from = { caller_id_num: '+12025550147' };
  const sent = await callTool(before, document, 'send_verification_code', {}, 'call-1', from);
  const [, code] = /code is (\d{6})/.exec(sent.text);
  const checked = await callTool(during, document, 'check_verification_code', { code }, 'call-1', from);
  expect(checked.json.response).toMatch(/caller is verified/);
});

test.each([
  [`abc,${OLD}`, 'abc'],
  [`${OLD},abc`, 'abc'],
  [`${NEW},${OLD},abc`, 'abc'],
  [`${NEW},abc,${OLD}`, 'abc'],
  ['ab,cd,ef', 'cd,ef'],
])('the secret "%s" neither takes nor gives tokens of its short part', async (secret, part) => {
  const [whole, guessed] = [desk(secret), desk(part)];
  const [genuine, forged] = [await fetchDocument(whole, '/?tenant=a'), await fetchDocument(guessed, '/?tenant=a')];
  expect((await callTool(whole, genuine, 'whose')).json).toEqual({ response: 'a' });
  expect((await callTool(whole, forged, 'whose')).status).toBe(403);
  expect((await callTool(guessed, genuine, 'whose')).status).toBe(403);
});

test('a comma that separates nothing is warned of, and no secret reaches the log', async () => {
  const lines = captureLog();
  const agent = desk(`${NEW},abc`, { basicAuthOldPassword: 'the-old-password' });
  await simulateCall(agent);
  agent.log.info(`${NEW},abc the-old-password`);
  expect(lines.join()).toMatch(/not as a separator/);
  expect(lines.join()).not.toMatch(/second-secret|the-old-password/);
});

// The URLs are from documents that release 0.1.0 served at 12:00 UTC on 2026-12-01.
const released = JSON.parse(readFileSync(new URL('fixtures/calls-0.1.0.json', import.meta.url), 'utf8'));

test.each(released)('a call that 0.1.0 began goes on, with the secret "$secret"', async ({ secret, ...urls }) => {
  vi.spyOn(Date, 'now').mockReturnValue(Date.parse('2026-12-01T12:05:00Z'));
  for (const agent of [desk(secret), desk(`${NEW},${secret || AUTH[1]}`)]) {
    expect((await post(agent, urls.tool, toolBody('whose'))).json).toEqual({ response: 'acme' });
    expect((await report(agent, urls.report)).status).toBe(200);
    expect((await post(agent, urls.tool, toolBody('whose', {}, 'call-2'))).status).toBe(403);
  }
});
