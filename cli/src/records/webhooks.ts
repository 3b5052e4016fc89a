import type { RecordRow } from '@swaigkit/core';
import { givenUp, isGivenUp, requeue, VAULT } from '@swaigkit/core/for-tools';
import type { Command } from 'commander';
import { print, printAll } from '../shell/output.ts';
import { plural } from '../shell/plural.ts';
import { UsageError } from '../shell/program.ts';
import { actor, addSelectionFlags, filterOf, KIND, noteAccess, type SelectionFlags, withRecords } from './selection.ts';
import { GIVEN_UP_HEADING, givenUpLine } from './text.ts';

async function* table(rows: AsyncIterable<RecordRow>): AsyncGenerator<string> {
  let count = 0;
  for await (const row of rows) yield `${count++ === 0 ? `${GIVEN_UP_HEADING}\n` : ''}${givenUpLine(row)}\n`;
  yield `${plural(count, 'webhook')} given up.\n`;
}

function list(flags: SelectionFlags): Promise<void> {
  return withRecords(flags, async (archive) => {
    await noteAccess(archive, 'records.read', filterOf(flags));
    await printAll(table(givenUp(archive[VAULT], filterOf(flags))));
  });
}

function resend(ids: string[], flags: SelectionFlags & { all?: boolean }): Promise<void> {
  const filter = filterOf(flags);
  const selects = flags.all || Object.values(filter).some((value) => value !== undefined);
  if (selects === ids.length > 0)
    throw new UsageError('Give either the ids of records, or --all or a filter such as --agent.');
  return withRecords(flags, async (archive) => {
    const vault = archive[VAULT];
    for (const id of ids) {
      if (!isGivenUp(await vault.store.get(id)))
        throw new Error(`No webhook was given up for "${id}", so none was queued. See: swaigkit records webhooks list`);
    }
    if (selects) await noteAccess(archive, 'webhooks.resent', filter);
    else await vault.audit.append({ type: 'webhooks.resent', actor: actor(), count: ids.length });
    let count = 0;
    for await (const { id } of selects ? givenUp(vault, filter) : ids.map((id) => ({ id })))
      if (await requeue(vault, id)) count++;
    const next = count > 0 ? ' A running agent sends its own within seconds, and any other when it starts.' : '';
    print(`Queued ${plural(count, 'webhook')}.${next}`);
  });
}

export function addWebhooks(records: Command): void {
  const webhooks = records
    .command('webhooks')
    .description('list and resend the webhooks that were given up')
    .addHelpText('after', '\nExample:\n  swaigkit records webhooks resend --all');
  addSelectionFlags(webhooks.command('list'))
    .description('print one line for each record whose webhook was given up')
    .option(...KIND)
    .addHelpText('after', '\nExample:\n  swaigkit records webhooks list --since 2026-03-01')
    .action(list);
  addSelectionFlags(webhooks.command('resend'))
    .description("put given-up webhooks back in their agent's queue")
    .argument('[ids...]', 'the ids of their records')
    .option('--all', 'every one that was given up')
    .option(...KIND)
    .addHelpText(
      'after',
      `
This command posts nothing itself. A running agent looks at its queue every 5 seconds, and sends them
to its present URL, under the same webhook-id and with all 13 attempts ahead.

Example:
  swaigkit records webhooks resend --agent orders`,
    )
    .action(resend);
}
