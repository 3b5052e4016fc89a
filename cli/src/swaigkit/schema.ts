import type { Command } from 'commander';
import { print } from '../shell/output.ts';

export function addSchema(program: Command): void {
  program
    .command('schema')
    .description('print the JSON Schema of agent files, for editors')
    .addHelpText('after', '\nExample:\n  swaigkit schema > agent.schema.json')
    .action(async () => {
      const { agentFileSchema } = await import('../agent-file/json-schema.ts');
      print(JSON.stringify(agentFileSchema(), null, 2));
    });
}
