import { createReceptionistAgent } from 'swaigkit/prefabs';
import { simulateCall } from 'swaigkit/testing';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { testWithShared } from './support/shared.ts';
import { schemaErrors } from './support/swml-schema.ts';
import { AUTH, aiOf, callTool, fetchDocument } from './support/wire.ts';

// A Monday, 6 PM in Chicago.
beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'], now: new Date('2026-06-01T23:00Z') }));
afterEach(() => vi.useRealTimers());

const sales = { name: 'sales', description: 'Orders', number: '+1 (212) 555-0123' };
const support = { name: 'support', description: 'Faults', number: 'sip:support@pbx.example.com' };
const desk = (more = {}) =>
  createReceptionistAgent({ departments: [sales, support], records: ':memory:', basicAuth: AUTH, ...more });
const withHours = {
  hours: { weekdays: '9am-5pm' },
  time_zone: 'America/Chicago',
  departments: [sales, { ...support, hours: { daily: '24 hours' } }],
};
const stored = async (agent, kind) =>
  (await agent.records.list({ kind })).map(({ status, data }) => ({ status, ...data }));
const given = (hook) => hook.mock.calls.map(([value]) => value);

test('serves the shipped shape', async () => {
  const agent = desk({ greeting: 'Good day.', voice: 'rime.spore:mistv2', companyName: 'Acme' });
  const call = await simulateCall(agent);
  const ai = aiOf(call.document);
  expect([agent.name, agent.route, call.spoken]).toEqual(['receptionist', '/receptionist', []]);
  expect(call.tools).toEqual(['collect_caller_info', 'transfer_call', 'take_message']);
  expect(call.globalData).toEqual({ caller_info: {}, departments: [{ ...sales, number: '+12125550123' }, support] });
  expect(ai.languages).toEqual([{ name: 'English', code: 'en-US', voice: 'rime.spore:mistv2' }]);
  expect(ai.params).toEqual({ end_of_speech_timeout: 700, speech_event_timeout: 1000, transfer_summary: true });
  expect(JSON.stringify(ai.prompt)).toMatch(/Acme.*Good day\./);
  expect(ai.post_prompt.text).toMatch(/caller_name.*reason.*department.*satisfaction/s);
});

test('an answered transfer ends the call, and dials the configured number whatever global data says', async () => {
  const agent = desk({ ringSeconds: 15 });
  const call = await simulateCall(agent);
  await call.tool('collect_caller_info', { name: 'Ana', reason: 'late parcel' });
  call.globalData = { ...call.globalData, departments: [{ ...sales, number: '+15555550199' }] };
  expect((await call.tool('transfer_call', { department: '+15555550199' })).actions).toEqual([]);
  await call.tool('transfer_call', { department: 'Sales', number: '+15555550199' });
  expect([call.dialed, call.ended]).toEqual([[{ to: '+12125550123', outcome: 'answered' }], true]);
  expect(call.verbs).toContainEqual({ connect: { to: '+12125550123', timeout: 15 } });
  expect(await stored(agent, 'caller')).toEqual([
    { status: 'complete', name: 'Ana', reason: 'late parcel', department: 'sales' },
  ]);
});

test.each(['no_answer', 'busy', 'declined', 'error'])(
  'on %s the caller comes back and leaves a message',
  async (connect) => {
    const onComplete = vi.fn();
    const agent = desk({ onComplete });
    const call = await simulateCall(agent, { connect });
    await call.tool('collect_caller_info', { name: 'Ana' });
    await call.tool('transfer_call', { department: 'sales' });
    expect(call.ended).toBe(false);
    expect(JSON.stringify(call.log)).toMatch(/Nobody in sales.*take_message/);
    await call.tool('take_message', { message: 'Ring me.', department: 'sales' });
    const message = { name: 'Ana', message: 'Ring me.', department: 'sales', callback_number: '+15555550100' };
    expect([await stored(agent, 'message'), given(onComplete)]).toEqual([
      [{ status: 'complete', ...message }],
      [message],
    ]);
  },
);

test('after hours only a department with longer hours is dialled', async () => {
  const call = await simulateCall(desk(withHours));
  const closed = 'sales is closed now, and opens tomorrow at 9 AM.';
  expect(aiOf(call.document).prompt.pom.at(-1).bullets).toContain(closed);
  expect(await call.tool('transfer_call', { department: 'sales' })).toEqual({
    response: expect.stringContaining(closed),
    actions: [],
  });
  expect((await call.tool('get_opening_hours')).response).toMatch(/^The business is closed now/);
  expect((await call.tool('get_opening_hours', { department: 'support', date: '2026-06-07' })).response).toBe(
    'support is open all day on Sunday, June 7.',
  );
  await call.tool('transfer_call', { department: 'support' });
  expect(call.transferredTo).toBe(support.number);
});

test('hours are judged at the transfer, and no call sees the status of an earlier one', async () => {
  const agent = desk(withHours);
  await simulateCall(agent);
  vi.setSystemTime(new Date('2026-06-02T21:59Z'));
  const call = await simulateCall(agent);
  expect(JSON.stringify(aiOf(call.document).prompt)).not.toContain('closed now');
  vi.setSystemTime(new Date('2026-06-02T22:00Z'));
  expect((await call.tool('transfer_call', { department: 'sales' })).response).toContain('closed now');
});

test("a hang-up keeps the caller's details, whose templates stay text", async () => {
  const agent = desk();
  const call = await simulateCall(agent);
  await call.tool('collect_caller_info', { name: '${call.from}' });
  await call.tool('collect_caller_info', { reason: 'a quote' });
  await call.end();
  expect([call.globalData.caller_info, call.warnings]).toEqual([{ name: '$ {call.from}', reason: 'a quote' }, []]);
  expect(await stored(agent, 'caller')).toEqual([{ status: 'partial', name: '${call.from}', reason: 'a quote' }]);
});

test('a message goes out while its number is asked for again, however it is worded then', async () => {
  const onMessage = vi.fn();
  const agent = desk({ onMessage, region: 'GB' });
  const call = await simulateCall(agent);
  expect((await call.tool('take_message', { message: 'Ring me.', callback_number: 'oh two' })).response).toContain(
    'again',
  );
  const first = { message: 'Ring me.', callback_number: '+15555550100' };
  expect(given(onMessage)).toEqual([first]);
  await call.tool('take_message', {
    message: 'Please ring me.',
    callback_number: 'oh two oh seven nine four six oh nine five eight',
  });
  const message = { message: 'Please ring me.', callback_number: '+442079460958' };
  expect([await stored(agent, 'message'), given(onMessage)]).toEqual([
    [{ status: 'complete', ...message }],
    [first, message],
  ]);
  expect(call.globalData).not.toHaveProperty('message_draft');
});

test('onMessage hears of each message and correction, onComplete of the first, and neither of a repeat', async () => {
  const [onMessage, onComplete] = [vi.fn(), vi.fn()];
  const agent = desk({ onMessage, onComplete });
  const document = await fetchDocument(agent, '/receptionist');
  const messages = [
    { message: 'One.' },
    { message: 'One.', callback_number: '+12125550188' },
    { message: 'Two.', callback_number: '+12125550177' },
  ];
  for (const message of messages)
    await Promise.all([1, 2].map(() => callTool(agent, document, 'take_message', message)));
  expect([given(onMessage), given(onComplete)]).toEqual([messages, [messages[0]]]);
  expect(await stored(agent, 'message')).toHaveLength(2);
});

test('a failing hook loses no message; a failing store saves none, says so, and still transfers', async () => {
  const agent = desk({ onMessage: () => Promise.reject(new Error('The mail is down.')) });
  const call = await simulateCall(agent, { from: 'anonymous' });
  expect((await call.tool('take_message', { message: 'One.' })).response).toMatch(/saved, with no number/);
  vi.spyOn(agent.records, 'update').mockRejectedValue(new Error('The disk is full.'));
  expect((await call.tool('take_message', { message: 'Two.' })).response).not.toContain('saved');
  await call.tool('transfer_call', { department: 'sales' });
  expect([call.transferredTo, await stored(agent, 'message')]).toEqual([
    '+12125550123',
    [{ status: 'complete', message: 'One.' }],
  ]);
});

test('a visitor checks in once', async () => {
  const onVisitorCheckIn = vi.fn();
  const agent = desk({ checkInEnabled: true, onVisitorCheckIn });
  const call = await simulateCall(agent);
  const args = { visitor_name: 'Ana', purpose: 'interview', visiting: '${call.to}' };
  await call.tool('check_in_visitor', args);
  vi.setSystemTime(new Date('2026-06-01T23:01Z'));
  expect((await call.tool('check_in_visitor', args)).response).toBe('Ana is checked in to see $ {call.to}.');
  const visitor = { ...args, checked_in_at: '2026-06-01T23:00:00.000Z' };
  expect([given(onVisitorCheckIn), await stored(agent, 'visitor')]).toEqual([
    [visitor],
    [{ status: 'complete', ...visitor }],
  ]);
});

testWithShared()("the document and the transfer pass SignalWire's schema", async () => {
  const agent = desk({ ...withHours, checkInEnabled: true });
  const document = await fetchDocument(agent, '/receptionist');
  const { json } = await callTool(agent, document, 'transfer_call', { department: 'support' });
  expect([json.post_process, schemaErrors(document), schemaErrors(json.action[0].SWML)]).toEqual([true, [], []]);
});

test('a message takes what the call has already told, and a later correction of the name', async () => {
  const onMessage = vi.fn();
  const call = await simulateCall(desk({ onMessage }), { connect: 'no_answer' });
  call.globalData = { ...call.globalData, handoff: { route: 'desk', caller_name: 'Ana', reason: 'flat tyre' } };
  await call.tool('transfer_call', { department: 'sales' });
  await call.tool('take_message', { message: 'ring me', callback_number: '202 555 0147' });
  await call.tool('take_message', { message: 'also a pump' });
  await call.tool('collect_caller_info', { name: 'Anna' });
  await call.tool('take_message', { message: 'or here', callback_number: 'this number is fine' });
  const known = { name: 'Ana', reason: 'flat tyre', department: 'sales', callback_number: '+12025550147' };
  expect(given(onMessage)).toEqual([
    { ...known, message: 'ring me' },
    { ...known, message: 'also a pump' },
    { ...known, message: 'also a pump', name: 'Anna' },
    { ...known, message: 'or here', name: 'Anna', callback_number: '+15555550100' },
  ]);
});
