// biome-ignore-all lint/suspicious/noThenProperty: `then` is a key of the cond verb.
import { createHmac } from 'node:crypto';
import { AgentBase, AgentServer, FunctionResult, z } from 'swaigkit';
import { simulateCall } from 'swaigkit/testing';
import { expect, test } from 'vitest';

const result = (text = 'Done.') => new FunctionResult(text);

/** An agent with a tool for each handler, which notes its hooks and reports in `events`. */
function agentWith(handlers, name = 'desk', events = []) {
  const agent = new AgentBase({ name, route: `/${name}` }).setPostPrompt('Summarise.');
  const hook = (event) => () => void events.push(`${name} ${event}`);
  for (const [tool, given] of Object.entries({ startup_hook: hook('start'), hangup_hook: hook('end'), ...handlers })) {
    const fields = typeof given === 'function' ? { handler: given } : given;
    agent.defineTool({ name: tool, description: `Does ${tool}.`, ...fields });
  }
  const reports = [];
  agent.onSummary = (summary, report) => {
    events.push(`${name} report`);
    reports.push({ summary, ...report });
  };
  return Object.assign(agent, { events, reports });
}

test('a call runs its verbs, hooks, tools and report in order', async () => {
  const agent = agentWith({ note: () => result('Noted.').updateGlobalData({ b: 2 }).removeGlobalData('a').say('Okay') })
    .setGlobalData({ a: 1 })
    .setParams({ static_greeting: 'Good ${time_of_day}' })
    .addPostAnswerVerb('play', { url: 'say:Hello ${call.from}' })
    .addPostAiVerb('play', { url: 'say:Bye' });
  const call = await simulateCall(agent, { from: '+15555550111', now: () => new Date('2031-01-01T15:00:00Z') });
  expect(call.tools).toEqual(['note']);
  call.callerSays('Note this.');
  expect((await call.tool('note')).response).toBe('Noted.');
  await call.end({ topic: 'note' });
  await call.end();

  expect(agent.events).toEqual(['desk start', 'desk end', 'desk report']);
  expect(call.spoken).toEqual(['Hello +15555550111', 'Good morning', 'Okay', 'Bye']);
  const [report] = agent.reports;
  expect(report).toMatchObject({ summary: { topic: 'note' }, call_id: call.id, call_end_date: 1925046000e6 });
  expect(report.global_data).toEqual({ b: 2 });
  expect(report.call_log.map(({ role }) => role).join()).toBe('system,assistant,user,assistant,tool,assistant');
  expect(report.swaig_log.map((entry) => entry.command_name)).toEqual(['startup_hook', 'note', 'hangup_hook']);
  await expect(call.tool('note')).rejects.toThrow('the call has ended, because call.end() was called');
});

test('a hangup skips the verbs after ai, a stop runs them, and end() still reports', async () => {
  for (const [how, spoken] of [
    ['hangup', []],
    ['stop', ['Bye']],
  ]) {
    const agent = agentWith({ leave: () => result()[how]().updateGlobalData({ left: true }) });
    const call = await simulateCall(agent.addPostAiVerb('play', { url: 'say:Bye' }));
    await call.tool('leave');
    expect(call).toMatchObject({ ended: true, spoken, tools: [] });
    await call.end('Left.');
    expect(agent.events).toEqual(['desk start', 'desk end', 'desk report']);
    expect(agent.reports[0]).toMatchObject({ summary: 'Left.', global_data: { left: true } });
  }
});

test('metadata and toggles reach only the tools of one token', async () => {
  const read = (_args, raw) => JSON.stringify(raw.meta_data);
  const on = ['pay', 'apart'].map((name) => ({ function: name, active: true }));
  const call = await simulateCall(
    agentWith({
      unlock: () => result().setMetadata({ a: 1, b: 2 }).removeMetadata('b').toggleFunctions(on),
      pay: { active: false, handler: read },
      apart: { active: false, metaDataToken: 'other', handler: read },
    }),
  );
  await expect(call.tool('pay')).rejects.toThrow('it is inactive');
  await call.tool('unlock');
  expect(call.tools).toEqual(['unlock', 'pay']);
  expect((await call.tool('pay')).response).toBe('{"a":1}');
  expect(call.metaData('apart')).toEqual({});
  expect(call.warnings).toEqual([expect.stringContaining('"apart" has another meta_data_token')]);
});

test('steps and contexts bind the model, but not a tool', async () => {
  const agent = agentWith({ jump: () => result().swmlChangeContext('default').swmlChangeStep('c'), other: () => 'Ok' });
  const contexts = agent.defineContexts();
  const flow = contexts.addContext('default');
  flow.addStep('a', { task: 'A', functions: ['jump'] });
  flow.addStep('b', { task: 'B', validSteps: [] }).setValidContexts(['billing']);
  flow.addStep('c', { task: 'C', functions: 'none' }).setEnd();
  contexts.addContext('billing').addStep('bill', { task: 'Bill', functions: ['jump', 'other'] });

  const call = await simulateCall(agent);
  await expect(call.nextStep('c')).rejects.toThrow('from step "a". Valid steps: b.');
  await expect(call.changeContext('billing')).rejects.toThrow('Valid contexts: none');
  await call.nextStep();
  await expect(call.tool('other')).rejects.toThrow('step "b" allows only jump, as the step before it did');
  await expect(call.nextStep()).rejects.toThrow('Valid steps: none');
  await call.changeContext('billing');
  expect(call).toMatchObject({ context: 'billing', step: 'bill', tools: ['jump', 'other'] });
  await call.tool('jump');
  expect(call).toMatchObject({ context: 'default', step: 'c', tools: [], ended: false });
});

test('a gather asks its questions in turn, and keeps typed answers', async () => {
  const agent = agentWith({ lookup: () => 'Ok' });
  const flow = agent.defineContexts().addContext('default');
  flow
    .addStep('ask', { task: 'Ask' })
    .setGatherInfo({ outputKey: 'guest', completionAction: 'next_step' })
    .addGatherQuestion({ key: 'name', question: 'Name?' })
    .addGatherQuestion({ key: 'seats', question: 'Seats?', type: 'integer', functions: ['lookup'] });
  flow.addStep('book', { task: 'Book' });
  const call = await simulateCall(agent);
  await expect(call.tool('lookup')).rejects.toThrow('the question "name" is open');
  await call.answer('Ada');
  expect(call).toMatchObject({ question: { key: 'seats' }, tools: ['lookup'] });
  await expect(call.answer('a few')).rejects.toThrow('must be of type integer');
  await call.answer('4');
  expect(call).toMatchObject({ step: 'book', question: undefined, globalData: { guest: { name: 'Ada', seats: 4 } } });
});

test('a hold blocks tools until it is lifted or runs out', async () => {
  const agent = agentWith({ wait: () => result().hold({ timeout: 30, timeoutStep: 'message' }) });
  const flow = agent.defineContexts().addContext('default');
  for (const name of ['greet', 'message']) flow.addStep(name, { task: name });
  const call = await simulateCall(agent);
  await call.tool('wait');
  expect(call.onHold).toBe(true);
  await expect(call.tool('wait')).rejects.toThrow('on hold');
  await call.unhold({ timedOut: true });
  expect(call).toMatchObject({ onHold: false, step: 'message' });
});

test('the test decides how a connect ends', async () => {
  const cond = [{ when: "connect_result == 'failed'", then: [{ set: { ai_response: 'Take a message.' } }] }];
  const agent = agentWith({
    put_through: () => result().connect('+15555550123'),
    try_desk: () => result().executeSwml({ sections: { main: [{ connect: { to: '+15555550124' } }, { cond }] } }),
  });
  const answered = await simulateCall(agent);
  await answered.tool('put_through');
  expect(answered).toMatchObject({ transferredTo: '+15555550123', ended: true });
  await expect(answered.tool('try_desk')).rejects.toThrow('because it went to +15555550123');

  const unanswered = await simulateCall(agent, { connect: 'no_answer' });
  await unanswered.tool('try_desk');
  expect(unanswered).toMatchObject({ transferredTo: undefined, ended: false });
  expect(unanswered.log.at(-1)).toMatchObject({ role: 'system', content: 'Take a message.' });
});

test("a transfer goes on at the server's other agent, and both report", async () => {
  const events = [];
  const billing = agentWith({ owed: (_args, raw) => `${raw.global_data.who} owes 5.` }, 'billing', events);
  const hand_over = () => result().updateGlobalData({ who: 'Ada' }).swmlTransfer(billing.getFullUrl(true), 'Back.');
  const server = new AgentServer().register(agentWith({ hand_over }, 'desk', events)).register(billing);
  await expect(simulateCall(server)).rejects.toThrow('pass the option "route". Use one of: /desk, /billing.');
  const call = await simulateCall(server, { route: '/desk', fetch: () => expect.unreachable() });
  await call.tool('hand_over');
  expect(call).toMatchObject({ transferredTo: billing.getFullUrl(), tools: ['owed'], ended: false });
  expect((await call.tool('owed')).response).toBe('Ada owes 5.');
  await call.end();
  expect(events.join()).toBe('desk start,desk end,billing start,desk report,billing end,billing report');
});

test('after a transfer that is not final, the first agent resumes', async () => {
  const survey = agentWith({ done: () => result().stop() }, 'survey');
  const desk = agentWith({ ask: () => result().swmlTransfer(survey.getFullUrl(true), 'Thank them.', false) });
  const call = await simulateCall(desk, { fetch: survey.fetch });
  await call.tool('ask');
  await call.tool('done');
  expect(call.tools).toEqual(['ask']);
  expect(call.log.at(-1).content).toBe('Thank them.');
});

test('includes, webhook tools and data_map go through the fetch option', async () => {
  const library = new AgentBase({ name: 'library', route: '/library' }).addSkill('math');
  const agent = agentWith({})
    .addFunctionInclude(`${library.getFullUrl(true)}/swaig`, ['calculate'])
    .registerSwaigFunction({ function: 'far', description: 'Far.', web_hook_url: 'https://far.example.com/' })
    .registerSwaigFunction({
      function: 'menu',
      description: 'Menu.',
      data_map: {
        webhooks: [
          {
            method: 'GET',
            url: 'https://menu.example.com/?q=${enc:args.q}',
            output: { response: '${asked} for ${input.caller_id_num}', action: [{ set_global_data: { n: 1 } }] },
          },
        ],
      },
    });
  const fetch = async (request) => {
    const { hostname, search } = new URL(request.url);
    if (hostname === 'menu.example.com') return Response.json({ asked: search });
    if (hostname === 'far.example.com') return Response.json({ response: (await request.json()).argument.raw });
    return library.fetch(request);
  };
  const call = await simulateCall(agent, { fetch });
  expect((await call.tool('calculate', { expression: '6 * 7' })).response).toContain('42');
  expect((await call.tool('far', { a: 1 })).response).toBe('{"a":1}');
  const { response, trace } = await call.tool('menu', { q: 'pea soup' });
  expect(response).toBe('?q=pea%20soup for +15555550100');
  expect(trace).toContain('webhooks[0]: answered with status 200');
  expect(call.globalData).toEqual({ n: 1 });
});

test("a reply's templates are expanded, but a caller's are not", async () => {
  const agent = agentWith({
    code: () => '@{separate AB12}, @{expr (9 - 3) / 2}, ${global_data.pin}',
    text: {
      parameters: z.object({ words: z.string() }),
      handler: ({ words }) =>
        result(`Sent ${words}`).sendSms({ toNumber: '${call.from}', fromNumber: '+15555550199', body: words }),
    },
  }).setGlobalData({ pin: '77' });
  const call = await simulateCall(agent);
  expect((await call.tool('code')).response).toBe('A B 1 2, 3, 77');
  const words = '${6 * 7} and ${global_data.pin}';
  expect((await call.tool('text', { words })).response).toBe(`Sent ${words}`);
  expect(call.sms).toEqual([{ to: '+15555550100', from: '+15555550199', body: words }]);
  expect(call.warnings[0]).toContain('plainText()');
});

test('params add to tool calls, and a saved conversation comes back', async () => {
  const agent = agentWith({ show: (_args, raw) => JSON.stringify([raw.SWMLVars, raw.call_log.at(-1).content]) });
  agent.setParams({ swaig_post_conversation: true, swaig_post_swml_vars: ['a'] });
  agent.setParams({ save_conversation: true, conversation_id: 'c' });
  await (await simulateCall(agent)).end('Asked about tea.');
  const call = await simulateCall(agent, { vars: { a: 1, b: 2 } });
  expect((await call.tool('show')).response).toBe('[{"a":1},"Asked about tea."]');
});

test("a fetch has the platform's shape and signature", async () => {
  let seen: Request;
  const fetch = async (request) => {
    seen = request;
    return Response.json({ sections: { main: [] } });
  };
  const target = { fetch, getFullUrl: () => 'https://u:p@agent.example.com/a' };
  await simulateCall(target, { to: 'sip:sales@example.com', query: { t: '1' }, signingKey: 'key' });
  const body = await seen.text();
  expect(JSON.parse(body)).toMatchObject({
    call: { call_state: 'created', type: 'sip', direction: 'inbound', sip_data: { sip_to_user: 'sales' } },
    vars: {},
  });
  const signature = createHmac('sha1', 'key').update(`https://agent.example.com/a?t=1${body}`).digest('hex');
  expect(seen.headers.get('x-signalwire-signature')).toBe(signature);
});

test("an agent's own tools stay in the process, whatever its public address", async () => {
  const agent = agentWith({ note: () => 'Ok' }).setDynamicConfigCallback((_query, _body, _headers, copy) => {
    copy.manualSetProxyUrl('https://tenant.example.com');
  });
  const call = await simulateCall(agent, { fetch: () => expect.unreachable() });
  expect(JSON.stringify(call.document)).toContain('tenant.example.com');
  await call.end();
  expect(agent.events).toEqual(['desk start', 'desk end', 'desk report']);
});

test('bad input names its remedy', async () => {
  const agent = agentWith({ note: () => 'Ok' });
  await expect(simulateCall(agent, { form: '+1' })).rejects.toThrow('Did you mean "from"?');
  await expect(simulateCall(agent, { connect: 'noanswer' })).rejects.toThrow('Did you mean "no_answer"?');
  await expect(simulateCall({})).rejects.toThrow('an agent, an AgentServer or a URL');
  const call = await simulateCall(agent);
  await expect(call.tool('nite')).rejects.toThrow('Did you mean "note"?');
  await expect(call.tool('hangup_hook')).rejects.toThrow('the platform calls it');
});

test.each(['success', 'payment-connector-error'])('pay() tells the model of the result %s', async (pay) => {
  const agent = agentWith({ charge: () => result().pay({ paymentConnectorUrl: 'https://pay.example.com' }) });
  const call = await simulateCall(agent, { pay });
  await call.tool('charge');
  expect(call.log.at(-1)).toMatchObject({ role: 'system', content: expect.stringContaining(`"${pay}"`) });
});

test('a local_tz that is no time zone is named', async () => {
  await expect(
    simulateCall(agentWith({}).setParams({ local_tz: 'Mars/Base', static_greeting: 'Good ${time_of_day}' })),
  ).rejects.toThrow('The param local_tz is "Mars/Base", which is not a time zone. Use an IANA name');
});
