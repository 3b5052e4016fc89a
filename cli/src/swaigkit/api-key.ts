import type { ApiRole } from '@swaigkit/core';
import { createApiKey } from '@swaigkit/core';
import { messageOf, ROLES } from '@swaigkit/core/for-tools';
import { type Command, Option } from 'commander';
import { print } from '../shell/output.ts';
import { UsageError } from '../shell/program.ts';

interface Flags {
  name: string;
  role: ApiRole;
  expires: string;
  only?: 'calendar';
  json?: boolean;
}

function printKey({ json, ...wanted }: Flags): void {
  let made: ReturnType<typeof createApiKey>;
  try {
    made = createApiKey(wanted);
  } catch (error) {
    throw new UsageError(`--${messageOf(error)}`);
  }
  const lines = [
    'The key, for its holder. It is stored nowhere, and cannot be shown again:',
    `  ${made.key}`,
    'Its entry, for the list recordsApi.keys in the options or an agent file:',
    `  ${JSON.stringify(made.entry)}`,
  ];
  print(json ? JSON.stringify(made) : lines.join('\n\n'));
}

export function addApiKey(program: Command): void {
  program
    .command('api-key')
    .description('make a key for the records API')
    .requiredOption('--name <name>', 'who holds it, in the audit log')
    .addOption(new Option('--role <role>', 'what it may do').choices(ROLES).makeOptionMandatory())
    .requiredOption('--expires <when>', 'a span such as 90d, 12h or 30m, or a day such as 2030-03-01')
    .addOption(
      new Option('--only <part>', 'let it open nothing else, so that it may stand in a URL').choices(['calendar']),
    )
    .option('--json', 'print { key, entry }, for a script')
    .addHelpText(
      'after',
      `
The key is printed once, and goes to its holder. Its entry, which has only its hash, goes into the
agent's recordsApi.keys. To revoke a key, remove its entry and restart. Two entries may share a name,
so that a new key can overlap the old one.

Example:
  swaigkit api-key --name crm --role operator --expires 90d`,
    )
    .action(printKey);
}
