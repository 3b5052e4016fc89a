import { execFileSync, spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { AgentBase } from 'swaigkit';
import { describe, expect, onTestFinished } from 'vitest';
import { dial, eventually, startInstance, surveysIn, temporaryFolder } from '#support/instances';
import { postgresServer, redisServer, testWithServers } from '#support/servers';
import { testNeeding } from '#support/shared';

const redis = redisServer();
const postgres = postgresServer();
const withServers = testWithServers();

const AGENT = `
  import { SurveyAgent } from 'swaigkit/prefabs';
  const questions = ['first', 'second'].map((id) => ({ id, text: 'What about the ' + id + '?', type: 'text' }));
  const agent = new SurveyAgent({ surveyName: 'Visit', questions });
  const tool = (name, rules, work = () => {}) =>
    agent.defineTool({ name, description: name, ...rules, async handler(_args, _rawData, context) {
      console.error('ran ' + name + ' for ' + context.callId);
      await work(context);
      return 'Done.';
    } });
  tool('verify', {}, ({ callId }) => agent.setVerifiedCaller(callId, { id: 'account-1' }));
  tool('balance', { requireVerifiedCaller: true });
  tool('refund', { sensitive: true });
  await agent.serve({ host: '127.0.0.1' });`;
const APOLOGY = /^Sorry, that could not be done/;

const start = (stores) =>
  startInstance(['--input-type=module', '-e', AGENT], { ...stores, SIGNALWIRE_SWAIG_SECRET: 'a-secret-'.repeat(5) });
const becomes = (instance, status, failing) =>
  eventually(async () => expect(await instance.readiness()).toEqual([status, failing]));
const runsOf = (instance, tool) => instance.log.split(`ran ${tool} for `).length - 1;
const answersIn = async (location) => (await surveysIn(location)).map(({ data }) => data.answers);

async function bothServers() {
  const [state, records] = await Promise.all([redis(), postgres()]);
  return { state, records, stores: { SWAIGKIT_STATE: state.url, SWAIGKIT_RECORDS: await records.database() } };
}

async function outlastsLosingRecords(instance, location, lose, restore) {
  const call = await dial(instance.url, 'call-1');
  expect(await call.answer('first', 'Before')).toMatch(/^Recorded/);
  await lose();
  expect(await call.answer('second', 'Never stored')).toMatch(APOLOGY);
  expect(await call.tool('refund')).toMatch(APOLOGY);
  await becomes(instance, 503, ['records']);
  expect(runsOf(instance, 'refund')).toBe(0);

  await restore();
  await becomes(instance, 200);
  expect(await answersIn(location)).toEqual([{ first: 'Before' }]);
  expect(await call.tool('get_current_question')).toMatch(/\(second\)/);
  expect(await call.answer('second', 'After')).toMatch(/^Recorded/);
  expect(await call.tool('refund')).toBe('Done.');
  await eventually(() => expect(runsOf(instance, 'refund')).toBe(1));
  expect(await answersIn(location)).toEqual([{ first: 'Before', second: 'After' }]);
  expect(instance.log).not.toContain('w0rd');
}

withServers('without PostgreSQL, no answer is acknowledged and no sensitive tool runs, until it is back', async () => {
  const { records, stores } = await bothServers();
  await outlastsLosingRecords(await start(stores), stores.SWAIGKIT_RECORDS, records.stop, records.start);
});

withServers('without Redis, guarded tools do not run and answers are still stored, until it is back', async () => {
  const { state, stores } = await bothServers();
  const [instance, other] = await Promise.all([start(stores), start(stores)]);
  const [call, sameCall] = await Promise.all([instance, other].map(({ url }) => dial(url, 'call-1')));
  expect(await call.tool('balance')).toMatch(/not verified/);
  expect([await sameCall.tool('verify'), await call.tool('balance')]).toEqual(['Done.', 'Done.']);
  await state.stop();
  for (const tool of ['balance', 'refund', 'verify']) expect(await call.tool(tool)).toMatch(APOLOGY);
  expect(await call.answer('first', 'Meanwhile')).toMatch(/^Recorded/);
  expect(await answersIn(stores.SWAIGKIT_RECORDS)).toEqual([{ first: 'Meanwhile' }]);
  await becomes(instance, 503, ['state']);
  expect([runsOf(instance, 'balance'), runsOf(instance, 'refund')]).toEqual([1, 0]);

  await state.start();
  await becomes(instance, 200);
  expect([await call.tool('balance'), await call.tool('refund')]).toEqual(['Done.', 'Done.']);
  expect(instance.log).toMatch(/Redis at 127\.0\.0\.1/);
  expect(instance.log).not.toContain('w0rd');
});

withServers('an agent starts while both are down, and makes its tables when they come', async () => {
  const { state, records, stores } = await bothServers();
  await Promise.all([state.stop(), records.stop()]);
  const instance = await start(stores);
  await becomes(instance, 503, ['state', 'records']);
  const call = await dial(instance.url, 'call-1');
  expect(await call.answer('first', 'Too early')).toMatch(APOLOGY);
  await Promise.all([state.start(), records.start()]);
  await becomes(instance, 200);
  expect(await call.answer('first', 'In time')).toMatch(/^Recorded/);
  expect(await answersIn(stores.SWAIGKIT_RECORDS)).toEqual([{ first: 'In time' }]);
});

function smallDisk(skip) {
  const folder = temporaryFolder();
  if (spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=2m', 'tmpfs', folder]).status !== 0)
    skip('This user cannot mount a tmpfs. The file-size limit stands in for it.');
  onTestFinished(() => void execFileSync('umount', [folder]));
  const filler = join(folder, 'filler');
  return {
    folder,
    fill: () => expect(() => writeFileSync(filler, Buffer.alloc(3_000_000))).toThrow(/ENOSPC/),
    free: () => rmSync(filler),
  };
}

describe('SQLite', () => {
  const test = testNeeding('prlimit and mount', spawnSync('prlimit', ['--version']).status === 0);

  test('outlasts a limit on the size of its files', async () => {
    const path = join(temporaryFolder(), 'calls.db');
    const instance = await start({ SWAIGKIT_RECORDS: path });
    const limit = (bytes) => () => execFileSync('prlimit', [`--pid=${instance.pid}`, `--fsize=${bytes}:`]);
    await outlastsLosingRecords(instance, path, limit(1), limit('unlimited'));
  });

  test('outlasts a full disk', async ({ skip }) => {
    const { folder, fill, free } = smallDisk(skip);
    const path = join(folder, 'calls.db');
    await outlastsLosingRecords(await start({ SWAIGKIT_RECORDS: path }), path, fill, free);
  });

  test.for(['no file yet', 'a file from before'])('starts on a full disk, with %s', async (before, { skip }) => {
    const { folder, fill, free } = smallDisk(skip);
    const path = join(folder, 'calls.db');
    if (before !== 'no file yet') {
      const { records } = new AgentBase({ name: 'earlier', records: path });
      await records.save({ callId: 'call-0' }, { kind: 'note', data: {} });
      await records.close();
    }
    fill();
    const instance = await start({ SWAIGKIT_RECORDS: path });
    await becomes(instance, 503, ['records']);
    const call = await dial(instance.url, 'call-1');
    expect(await call.answer('first', 'Too early')).toMatch(APOLOGY);
    free();
    await becomes(instance, 200);
    expect(await call.answer('first', 'In time')).toMatch(/^Recorded/);
    expect(await answersIn(path)).toEqual([{ first: 'In time' }]);
  });
});
