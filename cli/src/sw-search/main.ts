#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { addBuild } from './build.ts';
import { addSearch } from './search.ts';
import { addValidate } from './validate.ts';

const EXAMPLES = `
Examples:
  sw-search ./help --output help.swsearch
  sw-search search help.swsearch "Can I get my money back?"
  sw-search validate help.swsearch`;

const program = new Command('sw-search')
  .description('Build a search index from your documents, and search it.')
  .version(manifest.version)
  .enablePositionalOptions()
  .showHelpAfterError('Run sw-search --help for usage.')
  .addHelpText('after', EXAMPLES)
  .exitOverride();

addBuild(program);
addSearch(program);
addValidate(program);

// A reader such as `head` may close the pipe before the output ends.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  if (process.argv.length <= 2) program.help({ error: true });
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    console.error(`error: ${(error as Error).message}`);
    process.exitCode = 1;
  }
}
