import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { vi } from 'vitest';
import { repository } from './shared.ts';

export const CHROMIUM = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
  .find(existsSync);

export const openChromium = () => chromium.launch({ executablePath: CHROMIUM });

/** Runs the built `swaigkit dev` in `folder`, on free ports. */
export async function startDev(folder, file, env = {}) {
  const args = [join(repository, 'dist/swaigkit.js'), 'dev', file, '--port', '0', '--console-port', '0', '--no-open'];
  const child = spawn(process.execPath, args, { cwd: folder, env: { ...process.env, ...env } });
  const exited = once(child, 'exit').then(([status]) => status);
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => output.push(chunk));
  const printed = (pattern) =>
    vi.waitFor(
      () =>
        pattern.exec(output.join('')) ?? Promise.reject(new Error(`Nothing like ${pattern} in:\n${output.join('')}`)),
      50_000,
    );
  const [, url] = await printed(/Console: (\S+)/);
  const stop = () => {
    child.kill('SIGTERM');
    return exited;
  };
  const agentUrl = async () => (await printed(/Agent: +(\S+)/))[1];
  return { child, url, agentUrl, printed, stop };
}
