import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { openSqlite, runSql } from '#support/sqlite';
import { AgentBase } from '../../agent/agent-base.ts';
import { openRecords } from './archive.ts';

const root = mkdtempSync(join(tmpdir(), 'swaigkit-records-'));
afterAll(() => rmSync(root, { recursive: true }));
const folder = () => mkdtempSync(join(root, 'case-'));

function keeper(records) {
  const agent = new AgentBase({ name: 'desk', records, transcripts: true });
  return agent;
}
const note = (agent, callId = 'c1') => agent.records.save({ callId }, { kind: 'note', data: { text: 'hi' } });

test('makes its file with the first record, for its owner alone, and opens it again after a stop', async () => {
  const home = folder();
  const path = join(home, 'data/calls.db');
  const agent = keeper(path);
  await agent.ready();
  expect(await agent.records.list()).toEqual([]);
  expect(readdirSync(home)).toEqual([]);
  await note(agent);
  expect(statSync(path).mode & 0o777).toBe(0o600);
  await agent.stop();
  expect(existsSync(`${path}-wal`)).toBe(false);
  await note(agent, 'c2');
  expect(await openRecords(path).list()).toHaveLength(2);
});

test('a place where nothing can be written fails the start, with the remedy', async () => {
  const file = join(folder(), 'file');
  writeFileSync(file, '');
  await expect(keeper(join(file, 'calls.db')).ready()).rejects.toThrow(/calls\.db.*SWAIGKIT_RECORDS.*records: false/);
  await expect(new AgentBase({ name: 'plain', records: join(file, 'calls.db') }).ready()).resolves.toBeUndefined();
});

test.each([
  ['not a database', (path) => writeFileSync(path, 'some notes\n'.repeat(50)), /not a database/],
  ['another database', (path) => runSql(path, 'CREATE TABLE chunks (id)'), /database of something else/],
  [
    'a later format',
    (path) => runSql(path, 'CREATE TABLE swaigkit_format AS SELECT 99 AS version'),
    /format 99.*Upgrade/,
  ],
])('refuses %s, and leaves it as it was', async (_, make, message) => {
  const path = join(folder(), 'x.db');
  make(path);
  const before = readFileSync(path);
  await expect(keeper(path).ready()).rejects.toThrow(message);
  expect(readFileSync(path)).toEqual(before);
});

test("waits for another process's lock without holding up the thread", async () => {
  const path = join(folder(), 'x.db');
  const agent = keeper(path);
  await note(agent);
  const other = openSqlite(path);
  other.exec('BEGIN IMMEDIATE');
  setTimeout(() => other.close(), 50);
  expect((await note(agent, 'c2')).completed).toBe(true);
});
