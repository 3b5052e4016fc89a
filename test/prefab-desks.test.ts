import { AgentBase } from 'swaigkit';
import { simulateCall } from 'swaigkit/testing';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { AUTH, aiOf, captureLog } from './support/wire.ts';

beforeEach(() => {
  vi.stubEnv('SWAIGKIT_RECORDS', ':memory:');
  // A Monday, half past noon in New York.
  vi.useFakeTimers({ toFake: ['Date'], now: new Date('2026-06-01T16:30Z') });
});
afterEach(() => vi.useRealTimers());

test('concierge: a guest asks about dinner, gets towels, and moves on to billing', async () => {
  vi.stubEnv('BILLING_AGENT_URL', `https://${AUTH.join(':')}@agents.example.com/billing`);
  const { agent } = await import('../examples/concierge.ts');
  const billing = new AgentBase({ name: 'billing', route: '/billing', basicAuth: AUTH }).setGoal('Settle bills.');
  const call = await simulateCall(agent, { fetch: (request) => billing.fetch(request) });
  expect(JSON.stringify(aiOf(call.document).prompt)).toMatch(/one question at a time.*roof terrace/);
  const dinner = async (date, time) =>
    (await call.tool('check_availability', { service: 'dinner', date, time })).response;
  expect(await dinner('2026-06-05', '19:00')).toContain('not available. An hour later is free.');
  expect(await dinner('2026-06-06', '00:30')).toContain('is available');
  expect(await dinner('2026-12-25', '20:00')).toContain('outside opening hours');
  await call.tool('request_towels', { room: 12 });
  await call.tool('route_call', { route: 'billing', reason: 'a refund' });
  expect([call.transferredTo, call.globalData.handoff.reason]).toEqual([
    'https://agents.example.com/billing',
    'a refund',
  ]);
  expect((await agent.records.list({ kind: 'towels' }))[0].data).toEqual({ room: 12 });
});

test('receptionist: the workshop is at lunch and sales is busy, so a message is taken', async () => {
  const lines = captureLog();
  const { agent } = await import('../examples/receptionist.ts');
  const call = await simulateCall(agent, { connect: 'busy' });
  expect((await call.tool('get_current_time')).response).toContain('12:30');
  expect((await call.tool('transfer_call', { department: 'workshop' })).response).toContain('opens today at 1 PM');
  await call.tool('transfer_call', { department: 'sales' });
  expect(call.dialed).toEqual([{ to: '+15555550123', outcome: 'busy' }]);
  await call.tool('take_message', { message: 'Is my bicycle ready?', department: 'workshop' });
  expect((await agent.records.list({ kind: 'message' }))[0].data.message).toBe('Is my bicycle ready?');
  expect(lines.join('')).toMatch(/a message is waiting.*workshop/);
});
