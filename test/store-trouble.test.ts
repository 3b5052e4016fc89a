// A prefab's statistics do not decide what a caller hears.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ConciergeAgent, FAQBotAgent, ReceptionistAgent } from 'swaigkit/prefabs';
import { simulateCall } from 'swaigkit/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openSqlite } from '#support/sqlite';

const number = '+12125550123';
const faq = { faqs: [{ question: 'When are you open?', answer: 'Nine to six.' }], model: false };
const stray = { query: 'Who won the football world cup?' };
const desk = { departments: [{ name: 'sales', description: 'Orders', number }] };
const venue = { venueName: 'Harbour', services: ['spa'], checkAvailability: () => true };
const slot = { service: 'spa', date: '2099-06-01', time: '10:00' };
const router = { routingMap: { sales: { url: 'http://127.0.0.1/sales' } } };
const HANG_UP = { version: '1.0.0', sections: { main: [{ hangup: {} }] } };

const CASES = [
  ['search_faqs', FAQBotAgent, { ...faq, escalationNumber: number }, stray, /Offer to transfer/],
  ['search_faqs', FAQBotAgent, faq, stray, /^No answer(?!.*noted)/s],
  ['escalate', FAQBotAgent, { ...faq, escalationNumber: number }, {}, /putting you through/],
  ['check_availability', ConciergeAgent, venue, slot, /is available/],
  ['route_call', ConciergeAgent, router, { route: 'sales' }, /putting them through/],
  ['transfer_call', ReceptionistAgent, desk, { department: 'sales' }, /putting them through/],
  ['collect_caller_info', ReceptionistAgent, desk, { name: 'Ana' }, /^Go on.*do not say.*Ask for their reason/],
];

async function dial(Agent, options) {
  const folder = mkdtempSync(join(tmpdir(), 'store-trouble-'));
  const agent = new Agent({ ...options, records: join(folder, 'calls.db') });
  await agent.records.save({ callId: 'earlier' }, { kind: 'note', data: {} });
  const call = await simulateCall(agent, { fetch: async () => Response.json(HANG_UP) });
  const db = openSqlite(join(folder, 'calls.db'));
  onTestFinished(async () => {
    db.close();
    await agent.stop();
    rmSync(folder, { recursive: true });
  });
  return { call, db, stored: () => agent.records.list({ callId: call.id }) };
}

test.each(CASES)('%s goes on where the store refuses the record', async (tool, Agent, options, args, reply) => {
  const { call, db, stored } = await dial(Agent, options);
  db.exec("CREATE TRIGGER refuse BEFORE INSERT ON swaigkit_records BEGIN SELECT RAISE(FAIL, 'disk is full'); END");
  expect((await call.tool(tool, args)).response).toMatch(reply);
  expect(await stored()).toEqual([]);
});

// A reply that had waited for the write to give up would leave no write to succeed afterwards.
test.each(CASES)('%s does not wait out a lock, and its record follows', async (tool, Agent, options, args, reply) => {
  const { call, db, stored } = await dial(Agent, options);
  db.exec('BEGIN IMMEDIATE');
  expect((await call.tool(tool, args)).response).toMatch(reply);
  db.exec('ROLLBACK');
  await expect.poll(stored).toHaveLength(1);
});

test('a question is called noted only once it is stored, and onUnanswered follows a late write', async () => {
  const onUnanswered = vi.fn();
  const { call, db } = await dial(FAQBotAgent, { ...faq, onUnanswered });
  db.exec('BEGIN IMMEDIATE');
  await call.tool('search_faqs', stray);
  expect(onUnanswered).not.toHaveBeenCalled();
  db.exec('ROLLBACK');
  await expect.poll(() => onUnanswered.mock.calls).toHaveLength(1);
  expect((await call.tool('search_faqs', stray)).response).toContain('has been noted');
});
