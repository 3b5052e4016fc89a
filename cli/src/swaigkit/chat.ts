import type { Command } from 'commander';
import { applyEnv, directLog, type LoadFlags } from '../load/flags.ts';
import { addModelFlags, type ModelFlags } from '../load/model-flags.ts';
import { reserveOutput } from '../shell/output.ts';
import { type Pair, pairs } from '../shell/values.ts';

interface Flags extends ModelFlags, Pick<LoadFlags, 'envFile' | 'route' | 'verbose'> {
  from?: string;
  query?: Pair[];
}

async function talk(file: string, flags: Flags): Promise<void> {
  await applyEnv(flags);
  const [{ findModel }, { Stage }, { chat }] = await Promise.all([
    import('@swaigkit/simulator/for-commands'),
    import('../chat/stage.ts'),
    import('../chat/chat.ts'),
  ]);
  const model = findModel({ url: flags.modelUrl, name: flags.model });
  directLog(flags, !flags.verbose);
  reserveOutput();
  const stage = await Stage.load(file, flags.verbose);
  try {
    await stage.ready();
    const { from, route, query = [] } = flags;
    if (!(await chat(stage, { model, from, route, query: Object.fromEntries(query) }))) process.exitCode = 1;
  } finally {
    await stage.stop();
  }
}

export function addChat(program: Command): void {
  const command = program
    .command('chat')
    .description('talk to an agent in the terminal, with a model in the part of the platform')
    .argument('<file>', 'a .yaml or .json agent file, or a .ts or .js file that exports or starts agents');
  addModelFlags(command)
    .option('--from <number>', "the caller's number")
    .option('--query <NAME=VALUE>', "a parameter of the agent's URL; repeatable", pairs)
    .option('--route <path>', 'choose an agent by its route')
    .option('--env-file <file>', 'set variables from this file instead of .env')
    .option('-v, --verbose', "show the agent's log on standard error")
    .addHelpText(
      'after',
      `
Type the caller's part, or pipe in one line for each turn. The end of input or Ctrl-C hangs up and
sends the report. If the model fails, the chat goes on and the command later exits with 1.
Transfers and texts are simulated. All else is real: records go to the agent's store, and its
mail and webhooks are sent.

Example:
  swaigkit chat agent.ts --model-url http://localhost:11434/v1 --model llama3.2`,
    )
    .action(talk);
}
