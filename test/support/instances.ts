// Agents in processes of their own, and the platform's part over the network.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openRecords } from 'swaigkit';
import { onTestFinished, vi } from 'vitest';
import { freePort } from './servers.ts';
import { repository } from './shared.ts';
import { AUTH, aiOf, callTool, fetchDocument } from './wire.ts';

export const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 50 });

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'swaigkit-instance-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Runs `node ...args` until the test ends. After `kill()`, `start()` brings it back on the same port. */
export async function startInstance(args, variables) {
  const port = await freePort();
  const env = {
    ...process.env,
    PORT: port,
    SWML_BASIC_AUTH_USER: AUTH[0],
    SWML_BASIC_AUTH_PASSWORD: AUTH[1],
    SIGNALWIRE_LOG_MODE: 'stderr',
    ...variables,
  };
  const instance = {
    url: `http://127.0.0.1:${port}`,
    log: '',
    async start() {
      const child = spawn(process.execPath, args, { cwd: repository, env, stdio: ['ignore', 'ignore', 'pipe'] });
      const exited = once(child, 'exit');
      child.stderr.on('data', (text) => {
        instance.log += text;
      });
      instance.pid = child.pid;
      instance.kill = () => child.kill('SIGKILL') && exited;
      await eventually(() => child.exitCode !== null || fetch(`${instance.url}/health`));
      if (child.exitCode !== null) throw new Error(`The instance ended:\n${instance.log}`);
    },
    async readiness() {
      const reply = await fetch(`${instance.url}/ready`);
      return [reply.status, (await reply.json()).failing];
    },
  };
  onTestFinished(() => instance.kill());
  await instance.start();
  return instance;
}

/** A call that carries `global_data`, and delivers a request again when it gets no 200, as the platform does. */
export async function dial(url, callId, onRetry = () => {}) {
  async function deliver(send) {
    for (const giveUpAt = Date.now() + 30_000; ; await sleep(250)) {
      try {
        return await send();
      } catch (error) {
        if (Date.now() > giveUpAt) throw error;
        onRetry();
      }
    }
  }
  const document = await deliver(() => fetchDocument(null, `${url}/survey`, callId));
  let global_data = aiOf(document).global_data ?? {};
  const tool = (name, args) =>
    deliver(async () => {
      const { status, json } = await callTool(null, document, name, args, callId, { global_data });
      if (status !== 200) throw new Error(`${name} answered ${status}`);
      for (const action of json.action ?? []) global_data = { ...global_data, ...action.set_global_data };
      return json.response;
    });
  return { tool, answer: (question_id, answer) => tool('answer_question', { question_id, answer }) };
}

export async function surveysIn(location) {
  const records = openRecords(location);
  try {
    return await records.list({ kind: 'survey' });
  } finally {
    await records.close();
  }
}
