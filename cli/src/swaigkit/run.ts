import { once } from 'node:events';
import type { ServeOptions } from '@swaigkit/core';
import type { Runnable } from '@swaigkit/core/for-tools';
import { activeInspector, setInspector } from '@swaigkit/core/for-tools';
import type { Command } from 'commander';
import { isServer, load, toServe } from '../load/find-agents.ts';
import { applyEnv, type LoadFlags } from '../load/flags.ts';
import { print } from '../shell/output.ts';
import { UsageError } from '../shell/program.ts';
import { portNumber } from '../shell/values.ts';

type Flags = ServeOptions & Pick<LoadFlags, 'envFile'>;

async function serve(service: Runnable, options: ServeOptions): Promise<void> {
  const inspector = activeInspector();
  setInspector(undefined);
  const serving = service.serve(options);
  // A program that reaches its own run() later must not listen a second time.
  setInspector(inspector);
  const { url } = await serving;
  if (!isServer(service)) return print(`Serving ${Reflect.get(service, 'name')} at ${url}`);
  for (const [route, { name }] of service.getAgents()) print(`Serving ${name} at ${new URL(route, url)}`);
}

async function run(file: string, { envFile, ...address }: Flags): Promise<void> {
  await applyEnv({ envFile });
  const loaded = await load(file);
  if (loaded.listens) throw new Error(`${file} starts a server of its own. Run it with node or tsx instead.`);
  const services = toServe(loaded);
  if (services.length > 1 && address.port)
    throw new UsageError(`${file} starts several servers, so --port cannot apply.`);
  for (const [service, options] of services) await serve(service, { ...options, ...address });
  // On SIGTERM or SIGINT a server answers the requests in flight, cleans up and ends the process.
  await once(process, 'beforeExit');
}

export function addRun(program: Command): void {
  program
    .command('run')
    .description('serve an agent until SIGTERM or Ctrl-C')
    .argument('<file>', 'a .yaml or .json agent file, or a .ts or .js file that exports or starts agents')
    .option('--port <number>', "over the file's port and PORT; 0 picks a free one", portNumber)
    .option('--host <address>', "the address to listen on, over the file's")
    .option('--env-file <file>', 'set variables from this file instead of .env')
    .addHelpText(
      'after',
      `
Several exported agents share one port, each under its route. A program that opens a port by
other means, such as Express, is refused: run that with Node.

Example:
  swaigkit run agent.yaml --port 8080 --env-file prod.env`,
    )
    .action(run);
}
