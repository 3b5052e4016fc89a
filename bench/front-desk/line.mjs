// The phone line: examples/front-desk.yaml with twenty rooms, a real list of FAQs and transcripts, under `swaigkit run`.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'yaml';
import { freePort } from '../../test/support/server-programs.mjs';

const read = (path) => parse(readFileSync(new URL(path, import.meta.url), 'utf8'));

export const AGENT = 'desk';
export const ROOMS = Array.from({ length: 20 }, (_, at) => `Room ${at + 1}`);
export const { faqs: FAQS } = read('../faq-lists/tuned/dentist.yaml');

function agentFile(stores) {
  const file = read('../../examples/front-desk.yaml');
  const skill = (name) => file.skills.find((one) => one[name])[name];
  skill('faq').faqs = FAQS.map(({ question, answer }) => ({ question, answer }));
  skill('booking').resources = ROOMS.map((name) => ({ name }));
  const login = { basic_auth_user: 'bench', basic_auth_password: 'bench-password' };
  return JSON.stringify({ ...file, name: AGENT, transcripts: true, ...login, ...stores });
}

/** Serves the line from the built package in `checkout`, with its log in a file. `stores` has `records` and `state`. */
export async function startLine(checkout, folder, stores) {
  const home = mkdtempSync(join(folder, 'line-'));
  const [file, logFile] = ['agent.json', 'log'].map((name) => join(home, name));
  writeFileSync(file, agentFile(stores));
  const [port, output] = [await freePort(), openSync(logFile, 'w')];
  const profile = process.env.PROFILE ? ['--cpu-prof', `--cpu-prof-dir=${process.env.PROFILE}`] : [];
  const child = fork(join(checkout, 'dist/swaigkit.js'), ['run', file, '--host', '127.0.0.1', '--port', port], {
    execArgv: ['--import', new URL('meter.mjs', import.meta.url).href, ...profile],
    stdio: ['ignore', output, output, 'ipc'],
  });
  closeSync(output);
  const exit = once(child, 'exit');
  const log = () => readFileSync(logFile, 'utf8');
  while (!log().includes(`Serving ${AGENT}`)) {
    if (child.exitCode !== null) throw new Error(`The line did not start:\n${log()}`);
    await sleep(50);
  }
  return {
    port,
    log,
    /** Of all its threads. */
    async cpuMs() {
      child.send('cpu');
      const [{ user, system }] = await once(child, 'message');
      return (user + system) / 1000;
    },
    async stop() {
      child.kill('SIGTERM');
      await exit;
    },
  };
}
