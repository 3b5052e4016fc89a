import type { Command } from 'commander';
import { print } from '../shell/output.ts';

const RULES = `
The schema describes the built-in prefabs and skills, and lets others pass. If a skill of yours has the name of a
built-in one, name it by its file or class. "swaigkit check" finds what a schema cannot.

How an agent file is read:
  An option with no value counts as left out. One that is a function needs a subclass, named as the prefab.
  Where a prefab has an option called sections, hints, languages or params, that key goes to the prefab.
  A prefab can be any class that extends AgentBase and takes one object of options.
  "skills" can be a map too, but only a list can hold a skill twice.
  yes, no, on and off are true or false where the option is a switch, and in params.
  A number that no schema describes stays text if it looks like a phone number, starts like 0123 or has over
  15 digits. Quote one such as "1.10".
  Paths start from the file's folder, but the default record store is in the working folder.
  Anchors, aliases and << work, and JSON may have lines that start with //.
  Duplicate keys, tabs as indentation, a second document, tags and a comment that starts like #12 are refused.

Example:
  swaigkit schema > agent.schema.json`;

export function addSchema(program: Command): void {
  program
    .command('schema')
    .description('print the JSON Schema of agent files, for editors')
    .addHelpText('after', RULES)
    .action(async () => {
      const { agentFileSchema } = await import('../agent-file/json-schema.ts');
      print(JSON.stringify(agentFileSchema(), null, 2));
    });
}
