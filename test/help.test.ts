import { expect, test } from 'vitest';
import { workspace } from '#support/cli';
import manifest from '../package.json' with { type: 'json' };

const cli = workspace({});

/** Checks a command, then those that its help lists. Gives the names of them all. */
async function walk(command) {
  const [help, version] = await Promise.all([cli(`${command} --help`), cli(`${command} --version`)]);
  expect.soft(version, command).toEqual({ status: 0, stdout: `${manifest.version}\n`, stderr: '' });
  expect.soft(help, command).toMatchObject({ status: 0, stderr: '' });
  expect.soft(help.stdout).toContain(`Usage: ${command} `);
  expect.soft(help.stdout, command).toContain('--version');
  const [, examples = ''] = help.stdout.split(/^Examples?:\n/m);
  expect.soft(examples, `the example of ${command}`).toContain(command);

  const [, listing = ''] = /^Commands:\n((?: .*\n)+)/m.exec(help.stdout) ?? [];
  const found = [command];
  for (const [, name] of listing.matchAll(/^ {2}([a-z][\w-]*)/gm)) {
    if (name !== 'help') found.push(...(await walk(`${command} ${name}`)));
  }
  return found;
}

const AMONG = {
  swaigkit: ['swaigkit init', 'swaigkit records list', 'swaigkit new skill', 'swaigkit switch off'],
  'swaig-test': ['swaig-test'],
  'sw-search': ['sw-search search', 'sw-search eval'],
};

test.each(Object.keys(manifest.bin))(
  'every command of %s has --help with an example, and --version',
  async (bin) => expect(await walk(bin)).toEqual(expect.arrayContaining(AMONG[bin])),
  180_000,
);
