import { messageOf, restore, VAULT } from '@swaigkit/core/for-tools';
import type { Command } from 'commander';
import { print } from '../shell/output.ts';
import { plural } from '../shell/plural.ts';
import { readExport } from './export-file.ts';
import { actor, addStoreFlags, type StoreFlags, withRecords } from './selection.ts';

async function countChecked(file: string): Promise<number> {
  let count = 0;
  try {
    for await (const _ of readExport(file)) count++;
  } catch (cause) {
    throw new Error(`Nothing was imported. ${messageOf(cause)}`, { cause });
  }
  return count;
}

async function importFile(file: string, flags: StoreFlags): Promise<void> {
  const count = await countChecked(file);
  await withRecords({ ...flags, mayBeNew: true }, async (archive) => {
    const vault = archive[VAULT];
    // The file's name stays out of the log, since it may be a caller's number.
    await vault.audit.append({ type: 'records.imported', actor: actor(), count });
    const { added, updated, unchanged, kept } = await restore(vault, readExport(file), (id, reason) =>
      console.error(`warning: record ${JSON.stringify(id)} was left out, because ${reason}.`),
    ).catch((cause) => {
      throw new Error(`${messageOf(cause)}\nThe import stopped partway. Run it again to finish it.`, { cause });
    });
    print(
      `Read ${plural(count, 'record')}: ${added} added, ${updated} updated, ${unchanged} there already, ${kept} left out.`,
    );
  });
}

export function addImport(records: Command): void {
  addStoreFlags(records.command('import'))
    .description('restore a JSON export into a new or existing store, replacing nothing that is newer')
    .argument('<file>', 'what "records export" wrote as JSON')
    .addHelpText(
      'after',
      `
It reads a JSON export, the same records one to a line, or a reply of the records API, but no CSV.
It checks the whole file before it stores anything, and so cannot read a pipe.

Records keep their ids and times, and are encrypted with SWAIGKIT_RECORDS_KEY. No webhooks are sent.
An earlier version in the store is replaced. A newer version, other content under the same id, or a
complete record where the file's is partial, stays and is named in a warning. An import that was cut
short is finished by running it again.

An export holds neither the audit log nor the webhook queue, and cannot know who was erased since.

Example:
  swaigkit records import calls.json --store postgres://localhost/calls`,
    )
    .action(importFile);
}
