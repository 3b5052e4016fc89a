import { statSync } from 'node:fs';
import type { Command } from 'commander';
import { envFileValues } from '../load/flags.ts';
import { addModelFlags, type ModelFlags } from '../load/model-flags.ts';
import { print } from '../shell/output.ts';
import { portNumber } from '../shell/values.ts';

interface Flags extends ModelFlags {
  port?: number;
  host: string;
  consolePort?: number;
  envFile?: string;
  open: boolean;
}

async function dev(file: string, { port, host, consolePort, envFile, open, ...flags }: Flags): Promise<void> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new Error(`There is no file "${file}". Make one with: swaigkit init`);
  // The file's variables stay out of this process, or a reload could not see one go.
  const env = { ...process.env, ...Object.fromEntries(await envFileValues(envFile)) };
  const model = {
    url: flags.modelUrl ?? env.SWAIGKIT_MODEL_URL ?? '',
    name: flags.model ?? env.SWAIGKIT_MODEL ?? '',
    key: env.SWAIGKIT_MODEL_KEY,
  };
  const [{ DevSession }, { openBrowser }] = await Promise.all([
    import('../dev/session.ts'),
    import('../dev/open-browser.ts'),
  ]);
  const session = new DevSession({ file, envFile, host, port, consolePort, model });
  const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  try {
    const url = await Promise.race([session.start(), stopped.then(() => undefined)]);
    if (url) print(`Console: ${url}`);
    if (url && open && process.stdout.isTTY) openBrowser(url);
    await stopped;
  } finally {
    await session.stop();
  }
}

export function addDev(program: Command): void {
  const command = program
    .command('dev')
    .description('serve an agent, reload it on change, and open a console to try it in')
    .argument('<file>', 'a .ts or .js file that exports or starts agents, or a .yaml or .json agent file')
    .option('--port <number>', "the agent's port, over the file's and PORT; 0 picks a free one", portNumber)
    .option('--host <address>', "the agent's address; the console is always on loopback", '127.0.0.1')
    .option('--console-port <number>', "the console's port (default: 4100, or a free one)", portNumber)
    .option('--env-file <file>', 'set variables from this file instead of .env');
  addModelFlags(command)
    .option('--no-open', 'do not open a browser (on a terminal, it opens BROWSER or the default one)')
    .addHelpText(
      'after',
      `
The agent is served over plain HTTP, and keeps its port through a reload. SWAIGKIT_MODEL_KEY is sent
only to the endpoint of the flag or the variable, never to one that is typed into the page.

Example:
  swaigkit dev agent.ts --model-url http://localhost:11434/v1 --model llama3.2`,
    )
    .action(dev);
}
