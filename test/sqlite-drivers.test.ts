// Files pass between a process that has better-sqlite3 and one that has only node:sqlite.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished } from 'vitest';
import { searchFolder } from '#support/search-folder';
import { NEWER_NODE, testWithNewerNode } from '#support/sqlite';

const test = testWithNewerNode();

function start(records, execPath, NODE_OPTIONS = '') {
  const child = fork(join(import.meta.dirname, 'fixtures/sqlite-peer.mjs'), [records], {
    execPath,
    execArgv: [],
    env: { ...process.env, NODE_OPTIONS },
    silent: true,
  });
  onTestFinished(() => void child.kill());
  const stderr = text(child.stderr);
  const ask = async (...task) => {
    child.send(task);
    const died = stderr.then((error) => [{ error: `The process ended. ${error}` }]);
    const [{ result, error }] = await Promise.race([once(child, 'message'), died]);
    if (error) throw new Error(error);
    return result;
  };
  const end = () => {
    child.disconnect();
    return stderr;
  };
  return Object.assign(ask, { end });
}

function both(files) {
  expect(NEWER_NODE, 'SWAIGKIT_TEST_NODE').toBeTruthy();
  const folder = searchFolder(files);
  const records = join(folder.sources, 'calls.db');
  return { ...folder, better: start(records, process.execPath), own: start(records, NEWER_NODE, '--no-addons') };
}

test('two live processes, one of each driver, write, read and erase one records file', async () => {
  const { better, own } = both();
  const ids = (prefix) => Array.from({ length: 40 }, (_, n) => `${prefix}${n}`);
  const data = { text: 'a\0b \ud83d 😀 é', big: Number.MAX_SAFE_INTEGER, half: 0.5, yes: true };
  await Promise.all([better('save', ids('b'), '+12025550101', data), own('save', ids('o'), '+12025550102', data)]);
  expect([await better('hasAddon'), await own('hasAddon')]).toEqual([true, false]);

  const all = await own('list');
  expect(all.map(({ callId }) => callId).sort()).toEqual([...ids('b'), ...ids('o')].sort());
  expect(all.map((record) => record.data)).toEqual(Array(80).fill(data));
  expect(await better('list')).toEqual(all);

  await Promise.all([own('erase', '+12025550101'), better('save', ['late'], '+12025550103', data)]);
  await better('erase', '+12025550102');
  for (const peer of [better, own]) expect(await peer('list')).toMatchObject([{ callId: 'late' }]);

  await own('warn', 'Something else is experimental');
  expect((await own.end()).match(/Warning: .*/g)).toEqual(['Warning: Something else is experimental']);
});

test('each driver searches and rebuilds the index that the other built', async () => {
  const chunks = [{ content: 'Refunds take a week', metadata: { section: 'a NUL \0 here' } }];
  const { better, own, sources, output, write } = both({ 'refunds.json': JSON.stringify({ chunks }) });
  const options = {
    sources: [sources],
    output,
    model: false,
    fileTypes: ['json', 'txt'],
    chunking: { strategy: 'json' },
  };
  await better('build', options);

  for (const [builder, reader, word] of [
    [own, better, 'parking'],
    [better, own, 'delivery'],
  ]) {
    write({ [`${word}.json`]: JSON.stringify({ chunks: [{ content: `All about ${word}` }] }) });
    await builder('build', options);
    expect(await reader('search', output, word)).toMatchObject([{ content: `All about ${word}` }]);
    expect(await reader('search', output, 'refunds')).toMatchObject(chunks);
  }
});
