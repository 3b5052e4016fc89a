import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { repository } from './support/shared.ts';
import { AUTH, post } from './support/wire.ts';

/** Runs an agent whose log nobody reads until `read` is called, as with a collector that has fallen behind. */
function start(code) {
  const program = `
    import { AgentBase } from 'swaigkit';
    const agent = new AgentBase({ name: 'desk', basicAuth: ${JSON.stringify(AUTH)} });
    const fill = (count) => { for (let n = 0; n < count; n++) agent.log.info('filler', { n, text: 'a b '.repeat(50) }); };
    const tell = (message) => process.stderr.write(message + '\\n');
    ${code}`;
  const env = { ...process.env, SIGNALWIRE_LOG_MODE: 'auto' };
  const child = spawn(process.execPath, ['--input-type=module', '-e', program], { cwd: repository, env });
  onTestFinished(() => void child.kill('SIGKILL'));
  const told = once(child.stderr, 'data').then(String);
  const read = async () => {
    const text = Buffer.concat(await child.stdout.toArray()).toString();
    return text.split('\n').flatMap((line) => (line ? JSON.parse(line) : []));
  };
  return { child, told, read };
}

const upTo = (count) => Array.from({ length: count }, (_, n) => n);
const fillers = (lines) => lines.flatMap(({ msg, n }) => (msg === 'filler' ? n : []));

test.each([
  ['the end of the program', ''],
  ['process.exit()', 'process.exit();'],
  ['an uncaught error', 'throw new Error("fatal");'],
])('every line is written once and in order at %s, though the reader is behind', async (_, ending) => {
  const { told, read } = start(`
    fill(5000);
    process.on('exit', () => agent.log.info('last'));
    tell('filled');
    ${ending}`);
  await told;
  const lines = await read();
  expect(fillers(lines)).toEqual(upTo(5000));
  expect(lines.at(-1).msg).toBe('last');
});

test('at a SIGTERM, every document that was served has its line', async () => {
  const { child, told, read } = start(`fill(5000); tell((await agent.serve({ host: '127.0.0.1', port: 0 })).port);`);
  const url = `http://127.0.0.1:${Number(await told)}/`;
  await Promise.all(upTo(200).map((n) => post(null, url, { call: { call_id: `call-${n}` } })));
  child.kill('SIGTERM');
  const lines = await read();
  expect(fillers(lines)).toEqual(upTo(5000));
  const served = lines.flatMap(({ msg, call_id }) => (msg === 'document served' ? call_id : []));
  expect(served.toSorted()).toEqual(
    upTo(200)
      .map((n) => `call-${n}`)
      .toSorted(),
  );
});

test.each([
  ['when the reader catches up', ''],
  ['at the exit', 'process.exit();'],
])('lines that found no room are counted %s', async (_, ending) => {
  const { told, read } = start(`fill(40_000); tell('filled'); ${ending}`);
  await told;
  const lines = await read();
  const { lines: dropped } = lines.find(({ msg }) => msg.startsWith('log lines were dropped'));
  expect(dropped).toBeGreaterThan(0);
  expect(fillers(lines)).toEqual(upTo(40_000 - dropped));
});

test('a line from an exit listener is written after the log has overflowed', async () => {
  const { told, read } = start(`
    fill(40_000);
    process.on('exit', () => agent.log.info('last'));
    tell('filled');
    process.exit();`);
  await told;
  expect((await read()).at(-1).msg).toBe('last');
});
