import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { AgentBase } from 'swaigkit';
import { simulateCall } from 'swaigkit/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { temporaryFolder } from '#support/instances';
import { openSqlite } from '#support/sqlite';

function bank(rules, options = {}) {
  vi.stubEnv('SIGNALWIRE_SWAIG_SECRET', 'a-secret-that-is-long-enough');
  const handler = vi.fn(() => 'Done.');
  const agent = new AgentBase({ name: 'bank', records: ':memory:', ...options });
  onTestFinished(() => agent.stop());
  return { handler, agent: agent.defineTool({ name: 'refund', description: 'Refund.', handler, ...rules }) };
}

test('a second after the switch file changes, none of the calls that arrive together runs the tool', async () => {
  const file = join(temporaryFolder(), 'off');
  vi.stubEnv('SWAIGKIT_SWITCH_FILE', file);
  const { agent, handler } = bank({});
  const calls = await Promise.all(Array.from({ length: 10 }, () => simulateCall(agent)));
  await calls[0].tool('refund');
  writeFileSync(file, 'refund');
  await sleep(1000);
  await Promise.all(calls.map((call) => call.tool('refund')));
  expect(handler).toHaveBeenCalledOnce();
});

test('a confirmation whose audit entry could not be written can be tried again, once', async () => {
  const records = join(temporaryFolder(), 'records.db');
  const { agent, handler } = bank({ sensitive: true, requireConfirmation: true }, { records });
  const call = await simulateCall(agent);
  const [, confirmation_token] = /confirmation_token "(\w+)"/.exec((await call.tool('refund')).response);
  const db = openSqlite(records);
  onTestFinished(() => db.close());
  db.exec("CREATE TRIGGER broken BEFORE INSERT ON swaigkit_audit BEGIN SELECT RAISE(FAIL, 'no room'); END");
  expect((await call.tool('refund', { confirmation_token })).response).toMatch(/^Sorry/);
  expect(handler).not.toHaveBeenCalled();
  db.exec('DROP TRIGGER broken');
  expect((await call.tool('refund', { confirmation_token })).response).toBe('Done.');
  expect((await call.tool('refund', { confirmation_token })).response).toMatch(/used already/);
  expect(handler).toHaveBeenCalledOnce();
});

test.each([
  [{ perTool: 1 }, [true, false, false, false]],
  [{ perTool: 1, tenantParam: 'tenant' }, [true, false, true, false]],
])('a rate limit of %j is counted by tenant where it names the parameter', async (rateLimit, expected) => {
  const { agent } = bank({ rateLimit });
  agent.setDynamicConfigCallback(() => {});
  const ran = [];
  for (const [at, tenant] of ['acme', 'acme', 'zed', 'zed'].entries()) {
    const call = await simulateCall(agent, { query: { tenant, campaign: String(at) } });
    ran.push((await call.tool('refund')).response === 'Done.');
  }
  expect(ran).toEqual(expected);
});
