import { expect, test } from 'vitest';
import { workspace } from '#support/cli';
import manifest from '../package.json' with { type: 'json' };

const cli = workspace({});

/** Checks a command, then those that its help lists. Gives the help of those that do something themselves. */
async function walk(command, isFirst = true) {
  const help = await cli(`${command} --help`);
  // Commands get the flag from their parent, so one of each parent's stands for the rest.
  if (isFirst)
    expect
      .soft(await cli(`${command} --version`), command)
      .toEqual({ status: 0, stdout: `${manifest.version}\n`, stderr: '' });
  expect.soft(help, command).toMatchObject({ status: 0, stderr: '' });
  expect.soft(help.stdout).toContain(`Usage: ${command} `);
  expect.soft(help.stdout, command).toContain('--version');
  const [, examples = ''] = help.stdout.split(/^Examples?:\n/m);
  expect.soft(examples, `the example of ${command}`).toContain(command);

  const [, listing = ''] = /^Commands:\n((?: .*\n)+)/m.exec(help.stdout) ?? [];
  const found = !listing || /^Arguments:/m.test(help.stdout) ? [help.stdout] : [];
  const names = [...listing.matchAll(/^ {2}([a-z][\w-]*)/gm)].map(([, name]) => name).filter((name) => name !== 'help');
  for (const [at, name] of names.entries()) found.push(...(await walk(`${command} ${name}`, at === 0)));
  return found;
}

/** More than this many would crowd the table. */
const MOST_FLAGS = 12;

function rowOf(help) {
  const [usage, description] = help.split('\n\n').map((part) => part.replace(/\s+/g, ' '));
  const flags = [...help.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)]
    .map(([, flag]) => `\`${flag}\``)
    .filter((flag) => !/^`--(help|version|env-file|store)`/.test(flag));
  const sentence = `${description[0].toUpperCase()}${description.slice(1).replace(/\.?$/, '.')}`;
  const shown = flags.length > MOST_FLAGS ? 'See `--help`' : flags.join(', ');
  return `| \`${usage.replace(/^Usage: | \[(options|command)\]/g, '')}\` | ${sentence.replaceAll('*', '\\*')} | ${shown} |`;
}

const INTRO = `# Commands

This page is generated from the three programs that come with the package. Run them with \`npx\`. Each command's \`--help\` explains all of its flags and gives an example.

Commands that load an agent, records or state read \`.env\` from the working folder, for variables that are not set. \`--env-file\` names another file, whose values win. \`sw-search\` reads neither. The \`records\` and \`audit\` commands also take \`--store\`. The exit status is 0, 1 for a failure, or 2 for bad usage.

| Command | What it does | Flags |
| --- | --- | --- |`;

test('every command has --help with an example, and --version, and the reference lists it', async () => {
  const rows = [];
  for (const bin of Object.keys(manifest.bin)) rows.push(...(await walk(bin)).map(rowOf));
  await expect(`${[INTRO, ...rows].join('\n')}\n`).toMatchFileSnapshot('../docs/reference/commands.md');
}, 400_000);
