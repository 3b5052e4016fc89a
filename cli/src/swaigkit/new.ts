import { needToolName } from '@swaigkit/core/for-tools';
import { RESERVED } from '@swaigkit/skills/built-ins';
import type { Command } from 'commander';
import type { Extension } from '../scaffold/extension-package.ts';
import { writeNew } from '../scaffold/files.ts';
import { installCommand, packageManager } from '../scaffold/install-command.ts';
import { ownSpec } from '../scaffold/own-spec.ts';
import { prefabPackage } from '../scaffold/prefab-package.ts';
import { skillPackage } from '../scaffold/skill-package.ts';
import { print } from '../shell/output.ts';
import { UsageError } from '../shell/program.ts';

const KINDS = {
  skill: { filesOf: skillPackage, example: 'opening_hours', naming: 'the name that addSkill will take' },
  prefab: { filesOf: prefabPackage, example: 'repair_desk', naming: "the agent's default name" },
};

function write(kind: Extension, given: string, dir: string | undefined): void {
  const { filesOf, example } = KINDS[kind];
  const name = given.toLowerCase().replaceAll('-', '_');
  if (!/^[a-z][a-z0-9]*(_[a-z0-9]+)*$/.test(name))
    throw new UsageError(`"${given}" is no ${kind} name. Use words such as ${example}.`);
  if (kind === 'skill' && Object.hasOwn(RESERVED, needToolName(name)))
    throw new UsageError(`"${name}" is a built-in skill, which no package can replace. Choose another name.`);
  const packageName = `swaigkit-${kind}-${name.replaceAll('_', '-')}`;
  const folder = dir ?? packageName;
  writeNew(folder, filesOf(name, packageName, ownSpec()), 'Choose another folder with --dir.');
  print(
    `Wrote ${folder}. In that folder, run ${installCommand()} and ${packageManager()} test, then edit src/index.ts.`,
  );
}

export function addNew(program: Command): void {
  const kinds = Object.keys(KINDS) as Extension[];
  const exampleOf = (kind: Extension): string => `\n  swaigkit new ${kind} ${KINDS[kind].example}`;
  const command = program
    .command('new')
    .description('write the start of a skill or prefab package')
    .addHelpText('after', `\nExamples:${kinds.map(exampleOf).join('')}`);
  for (const kind of kinds) {
    command
      .command(kind)
      .description(`write a publishable ${kind} package, with types and a passing test`)
      .argument('<name>', KINDS[kind].naming)
      .option('--dir <folder>', `where to write it (default: swaigkit-${kind}-<name>)`)
      .addHelpText('after', `\nExample:${exampleOf(kind)}`)
      .action((name: string, { dir }: { dir?: string }) => write(kind, name, dir));
  }
}
