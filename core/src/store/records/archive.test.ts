import { randomBytes } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { runSql } from '#support/sqlite';
import { AUTH, callTool, fetchDocument, use } from '#support/wire';
import { AgentBase } from '../../agent/agent-base.ts';
import { openRecords } from './archive.ts';

const [OLD, NEW] = [0, 1].map(() => randomBytes(32).toString('base64'));
const ROBIN = '+12025550147';
const SAM = '+12025550199';

beforeEach(() => {
  vi.stubEnv('SIGNALWIRE_SWAIG_SECRET', 'a-long-secret-for-tests');
  vi.stubEnv('SWAIGKIT_AUDIT_KEY', 'an-audit-key-for-tests');
});

function shop() {
  const folder = mkdtempSync(join(tmpdir(), 'swaigkit-archive-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, 'calls.db');
  let calls = 0;
  const start = (more = {}) => {
    const agent = new AgentBase({ name: 'shop', basicAuth: AUTH, records: path, ...more });
    onTestFinished(() => agent.stop());
    const handler = (data, _, context) => agent.records.save(context, { kind: 'order', data }).then(() => 'Ordered.');
    return agent.defineTool({ name: 'order', description: 'Order.', sensitive: true, rateLimit: false, handler });
  };
  const order = async (agent, from, item) => {
    const id = `c${calls++}`;
    return (await callTool(agent, await fetchDocument(agent, '/', id), 'order', { item }, id, { caller_id_num: from }))
      .json.response;
  };
  const onDisk = () =>
    readdirSync(folder)
      .map((name) => readFileSync(join(folder, name), 'latin1'))
      .join();
  const sql = (text) => runSql(path, text);
  return { folder, path, start, order, onDisk, sql };
}

async function filled() {
  const made = shop();
  const agent = made.start();
  for (const [from, item] of [
    [ROBIN, 'red-saddle'],
    [SAM, 'blue-bell'],
    [ROBIN, 'red-pump'],
    [SAM, 'blue-lock'],
  ])
    await made.order(agent, from, item);
  return { ...made, agent };
}

test('an agent with nothing to keep writes nothing', async () => {
  const { folder, path } = shop();
  const agent = new AgentBase({ name: 'plain', basicAuth: AUTH, records: path, retentionDays: 30 });
  await use(agent.defineTool({ name: 'hours', description: 'Hours.', handler: () => 'Nine.' }), 'hours');
  await agent.serve({ port: 0, host: '127.0.0.1' });
  expect((await agent.fetch(new Request('http://agent.test/ready'))).status).toBe(200);
  await agent.stop();
  expect(readdirSync(folder)).toEqual([]);
});

describe('encryption', () => {
  test('leaves neither words nor numbers on the disk, and a caller is still found', async () => {
    vi.stubEnv('SWAIGKIT_RECORDS_KEY', OLD);
    const { agent, onDisk } = await filled();
    expect(onDisk()).not.toMatch(/red-saddle|2025550147/);
    expect((await agent.records.list({ caller: '(202) 555-0147' })).map(({ data }) => data.item).sort()).toEqual([
      'red-pump',
      'red-saddle',
    ]);
  });

  test.each([
    [NEW, /holds only/],
    ['', /is not set/],
  ])('a wrong key is named, and harms nothing', async (key, message) => {
    vi.stubEnv('SWAIGKIT_RECORDS_KEY', OLD);
    const { agent, path, start } = await filled();
    await agent.stop();
    const before = readFileSync(path);
    vi.stubEnv('SWAIGKIT_RECORDS_KEY', key);
    const wrong = start();
    const attempts = [
      () => wrong.ready(),
      () => wrong.records.list({ caller: ROBIN }),
      () => wrong.records.erase(ROBIN),
      () => wrong.records.save({ callId: 'x' }, { kind: 'order', data: {} }),
    ];
    for (const attempt of attempts) await expect(attempt()).rejects.toThrow(message);
    await wrong.stop();
    expect(readFileSync(path)).toEqual(before);
  });

  test('plain rows and an old key give way to a new key', async () => {
    const { path, start, order, onDisk } = await filled();
    vi.stubEnv('SWAIGKIT_RECORDS_KEY', OLD);
    await order(start(), ROBIN, 'red-lamp');
    vi.stubEnv('SWAIGKIT_RECORDS_KEY', `${NEW}, ${OLD}`);
    expect(await openRecords(path).list({ caller: ROBIN })).toHaveLength(3);
    expect(await openRecords(path).rekey()).toBe(10);
    expect(onDisk()).not.toMatch(/red-saddle|2025550147/);
    vi.stubEnv('SWAIGKIT_RECORDS_KEY', NEW);
    expect(await openRecords(path).list({ caller: ROBIN })).toHaveLength(3);
    expect(await openRecords(path).verifyAudit()).toMatchObject({ valid: true });
  });

  test("a body moved to another caller's record does not open", async () => {
    vi.stubEnv('SWAIGKIT_RECORDS_KEY', OLD);
    const { agent, sql } = await filled();
    sql(
      "UPDATE swaigkit_records SET body = (SELECT body FROM swaigkit_records WHERE call_id = 'c0') WHERE call_id = 'c1'",
    );
    await expect(agent.records.list()).rejects.toThrow(/changed or damaged/);
  });

  test('an agent that was not restarted with the new key stops writing', async () => {
    vi.useFakeTimers({ toFake: ['performance'] });
    onTestFinished(() => vi.useRealTimers());
    const { agent, path, order } = await filled();
    vi.stubEnv('SWAIGKIT_RECORDS_KEY', NEW);
    await openRecords(path).rekey();
    vi.advanceTimersByTime(1001);
    expect(await order(agent, SAM, 'plain')).toMatch(/technical problem/);
    expect((await agent.fetch(new Request('http://agent.test/ready'))).status).toBe(503);
  });

  test('a key of the wrong size is refused without being shown', () => {
    vi.stubEnv('SWAIGKIT_RECORDS_KEY', 'hunter2');
    expect(() => shop().start()).toThrow(/^SWAIGKIT_RECORDS_KEY must be 32 bytes(?!.*hunter2)/);
  });
});

describe('erasure', () => {
  test('finds a caller by the number that they were verified by, whatever they rang from', async () => {
    const { start, order, onDisk } = shop();
    const agent = start();
    const handler = (data, _, context) => agent.records.save(context, { kind: 'order', data });
    agent.removeFunction('order');
    agent.defineTool({ name: 'order', description: 'Order.', sensitive: true, requireVerifiedCaller: true, handler });
    await agent.setVerifiedCaller('c0', { id: 'acct-7', number: ROBIN });
    await order(agent, 'anonymous', 'red-saddle');
    expect(await agent.records.verifyAudit()).toMatchObject({ valid: true });
    expect(await agent.records.erase(ROBIN)).toEqual({ records: 1, auditEntries: 1 });
    expect(onDisk()).not.toMatch(/acct-7|2025550147/);
  });

  test('takes a caller off the disk while an agent has the file open, and leaves the chain valid', async () => {
    const { agent, path, onDisk, order } = await filled();
    const { checkpoint } = await agent.records.verifyAudit();
    expect(onDisk()).toContain('red-saddle');
    expect(await openRecords(path).erase('1-202-555-0147')).toEqual({ records: 2, auditEntries: 2 });
    expect(onDisk()).not.toMatch(/red-|2025550147/);
    expect(await order(agent, SAM, 'blue-tyre')).toBe('Ordered.');
    expect(await agent.records.list()).toHaveLength(3);
    expect(await agent.records.verifyAudit(checkpoint)).toMatchObject({ valid: true, unkeyed: 0 });
    await expect(agent.records.erase('anonymous')).rejects.toThrow(/withheld/);
  });

  test("retention deletes the agent's own old records, and no other's", async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => vi.useRealTimers());
    const { start, order, onDisk, path } = await filled();
    await order(start({ name: 'other' }), SAM, 'green-bag');
    vi.advanceTimersByTime(31 * 86_400_000);
    const later = start({ retentionDays: 30 });
    await order(later, SAM, 'new-chain');
    await later.stop();
    expect((await openRecords(path).list()).map(({ data }) => data.item)).toEqual(['green-bag', 'new-chain']);
    expect(onDisk()).not.toMatch(/red-|blue-/);
    expect(await openRecords(path).verifyAudit()).toMatchObject({ valid: true });
  });
});

describe('the audit chain', () => {
  test.each([
    ["UPDATE swaigkit_audit SET event = replace(event, 'order', 'hours') WHERE seq = 2", 2, /edited/],
    ['UPDATE swaigkit_audit SET at = at + 1 WHERE seq >= 3', 3, /edited/],
    ["UPDATE swaigkit_audit SET agent = 'x' WHERE seq = 1", 1, /edited/],
    ["UPDATE swaigkit_audit SET body = replace(body, 'blue', 'pink')", 2, /edited/],
    ["UPDATE swaigkit_audit SET caller_key = '+1' WHERE seq = 4", 4, /edited/],
    ["UPDATE swaigkit_audit SET link = 'x' WHERE seq = 3", 3, /edited/],
    ["UPDATE swaigkit_audit SET body = '', caller_key = '' WHERE seq = 2", 2, /no erasure names it/],
    ['DELETE FROM swaigkit_audit WHERE seq = 1', 1, /missing/],
    ['DELETE FROM swaigkit_audit WHERE seq = 2; UPDATE swaigkit_audit SET seq = seq - 1 WHERE seq > 2', 2, /edited/],
  ])('%s', async (change, seq, problem) => {
    const { agent, sql } = await filled();
    sql(change);
    expect(await agent.records.verifyAudit()).toEqual({ valid: false, seq, problem: expect.stringMatching(problem) });
  });

  test('a cut tail shows against a checkpoint, also once the log has grown again', async () => {
    const { agent, sql, order } = await filled();
    const { checkpoint } = await agent.records.verifyAudit();
    sql('DELETE FROM swaigkit_audit WHERE seq > 2');
    expect(await agent.records.verifyAudit()).toMatchObject({ valid: true });
    expect(await agent.records.verifyAudit(checkpoint)).toMatchObject({ valid: false, seq: 3 });
    for (const item of ['a', 'b', 'c']) await order(agent, SAM, item);
    expect(await agent.records.verifyAudit(checkpoint)).toMatchObject({ valid: false, seq: 4 });
  });

  test('a log rewritten without the key is refused, and a process without the key cannot add to one', async () => {
    const { path, sql, start, order } = await filled();
    vi.stubEnv('SWAIGKIT_AUDIT_KEY', '');
    await expect(start().ready()).rejects.toThrow(/SWAIGKIT_AUDIT_KEY is not set/);
    await expect(openRecords(path).verifyAudit()).rejects.toThrow(/SWAIGKIT_AUDIT_KEY is not set/);
    sql('DELETE FROM swaigkit_audit');
    await order(start(), SAM, 'forged');
    expect(await openRecords(path).verifyAudit()).toMatchObject({ valid: true, unkeyed: 1 });
    vi.stubEnv('SWAIGKIT_AUDIT_KEY', 'an-audit-key-for-tests');
    expect(await openRecords(path).verifyAudit()).toMatchObject({ valid: false, seq: 1 });
  });

  test('goes on under a new key', async () => {
    const { path, start, order } = await filled();
    vi.stubEnv('SWAIGKIT_AUDIT_KEY', 'the-next-key,an-audit-key-for-tests');
    await order(start(), SAM, 'more');
    expect(await openRecords(path).verifyAudit()).toMatchObject({ valid: true, checkpoint: { seq: 5 } });
  });
});
