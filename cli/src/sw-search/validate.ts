import { openIndex } from '@swaigkit/search';
import type { Command } from 'commander';
import { describeIndex, printWarning } from './report.ts';

async function validate(file: string): Promise<void> {
  // Opening checks the whole file, and needs no model.
  const index = await openIndex(file, { model: false, onWarning: printWarning });
  await index.close();
  console.log(`${file} is valid: ${describeIndex(index.stats)}`);
}

export function addValidate(program: Command): void {
  program
    .command('validate')
    .description('check an index and count what it holds')
    .argument('<file>', 'the .swsearch file')
    .addHelpText('after', '\nExample:\n  sw-search validate help.swsearch')
    .action(validate);
}
