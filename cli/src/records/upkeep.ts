import type { Erased } from '@swaigkit/core';
import { type Command, InvalidArgumentError } from 'commander';
import { print } from '../shell/output.ts';
import { plural } from '../shell/plural.ts';
import { actor, addStoreFlags, type StoreFlags, withRecords } from './selection.ts';

const DAY_MS = 86_400_000;

function days(text: string): number {
  const count = /^(\d+)d?$/.exec(text)?.[1];
  if (Number(count) >= 1 && Number(count) <= 36_500) return Number(count);
  throw new InvalidArgumentError('It must be a number of days from 1, such as 90.');
}

/** "Erased 0 records" must not be the answer to a number that was only typed in part. */
function wholeNumber(text: string): string {
  if (!/^[\d\s().-]+$/.test(text) || !/^\d{6,9}$/.test(text.replace(/\D/g, ''))) return text;
  throw new InvalidArgumentError('It must be the whole number, with its country code, such as +12025550147.');
}

function report({ records, auditEntries }: Erased): void {
  print(`Erased ${plural(records, 'record')}, and the personal part of ${auditEntries} of the audit log's entries.`);
}

/** The subcommands of `swaigkit records` that change a store. */
export function addUpkeep(records: Command): void {
  addStoreFlags(records.command('erase'))
    .description("delete a caller's records for good, from the file too")
    .requiredOption('--caller <number>', 'the number that they called from or were verified by', wholeNumber)
    .addHelpText(
      'after',
      `
The number may have any spelling; ten digits without a plus are North American. A number that another
caller spoke is not found. The state of the caller's calls is deleted from the Redis that
SWAIGKIT_STATE names. If that is down, the records are erased and the command then fails: run it again.

A SQLite file is overwritten where the records were, and does not shrink. In PostgreSQL each table is
rewritten with CLUSTER, which needs the tables' owner and room for a copy. Calls wait meanwhile and
fail after 4.5 seconds, so choose a quiet time. If an older transaction or a backup can still read
the deleted rows after 5 seconds, the command fails: run it again later.

Example:
  swaigkit records erase --caller +12025550147`,
    )
    .action((flags: StoreFlags & { caller: string }) =>
      withRecords(flags, async (archive) => report(await archive.erase(flags.caller, actor()))),
    );
  addStoreFlags(records.command('purge'))
    .description('delete old records for good')
    .requiredOption('--older-than <days>', 'their age', days)
    .option('--agent <name>', "only this agent's")
    .addHelpText('after', '\nExample:\n  swaigkit records purge --older-than 90')
    .action((flags: StoreFlags & { olderThan: number; agent?: string }) => {
      const until = new Date(Date.now() - flags.olderThan * DAY_MS);
      return withRecords(flags, async (archive) => report(await archive.purge({ until, agent: flags.agent }, actor())));
    });
  addStoreFlags(records.command('rekey'))
    .description('encrypt everything with the first key in SWAIGKIT_RECORDS_KEY')
    .addHelpText('after', '\nExample:\n  SWAIGKIT_RECORDS_KEY="$NEW,$OLD" swaigkit records rekey')
    .action((flags: StoreFlags) =>
      withRecords(flags, async (archive) =>
        print(
          `Encrypted ${plural(await archive.rekey(actor()), 'row')}. Drop an older key only once every agent runs with this one.`,
        ),
      ),
    );
}
