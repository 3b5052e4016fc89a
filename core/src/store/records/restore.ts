import { isDeepStrictEqual } from 'node:util';
import { type CallRecord, placeOf, recordOf, textOf } from './call-record.ts';
import type { RecordRow } from './record-store.ts';
import { SqlRecordStore } from './sql-store.ts';
import type { Vault } from './vault.ts';

/** How many records met each fate. `kept` counts those whose stored version was left in place. */
type Restored = Record<'added' | 'updated' | 'unchanged' | 'kept', number>;

/** Hears of each record that was not restored, because the store's version of it stays. */
type OnKept = (id: string, reason: string) => void;

const BATCH_ROWS = 200;
const BATCH_CHARACTERS = 1_000_000;

/** The text that a record's row seals. */
export const bodyOf = ({ caller, verified, query, data }: CallRecord): string =>
  JSON.stringify({ caller, verified, query, data });

/** It owes no webhook: the record's receiver had its turn when the record was first written. */
function rowOf({ sealer }: Vault, record: CallRecord): RecordRow {
  const { id, kind, agent, callId, status } = record;
  const times = { createdAt: Date.parse(record.createdAt), updatedAt: Date.parse(record.updatedAt) };
  const sealed = sealer.seal(bodyOf(record), record, placeOf(record));
  return { id, kind, agent, callId, status, ...times, ...sealed, revision: 1, dueAt: 0, attempts: 0 };
}

function reasonToKeep(stored: RecordRow, row: RecordRow): string | undefined {
  if (stored.updatedAt > row.updatedAt) return 'the store has a newer version';
  if (placeOf(stored) !== placeOf(row) || stored.createdAt !== row.createdAt)
    return 'the store has another record with this id';
  if (stored.updatedAt === row.updatedAt) return 'the store has other content from the same moment';
  return stored.status === 'complete' && row.status === 'partial' ? 'the store has it complete' : undefined;
}

async function reconcile({ store, sealer, diaries }: Vault, row: RecordRow, onKept: OnKept): Promise<keyof Restored> {
  const read = (one: RecordRow): CallRecord => recordOf(one, textOf(one, sealer));
  for (;;) {
    const stored = await store.get(row.id);
    if (!stored) {
      if (await store.put(row)) return 'added';
      continue;
    }
    if (isDeepStrictEqual(read(stored), read(row))) return 'unchanged';
    const reason = reasonToKeep(stored, row);
    if (reason) {
      onKept(row.id, reason);
      return 'kept';
    }
    // A webhook that this store owes already stays owed.
    const { revision, dueAt, attempts } = stored;
    const changes = [stored, row]
      .flatMap((one) => diaries.entryIn(one) ?? [])
      .map((one) => ({ ...one, base: revision }));
    if (await diaries.around(changes, () => store.put({ ...row, revision: revision + 1, dueAt, attempts })))
      return 'updated';
  }
}

async function* batchesOf(vault: Vault, records: AsyncIterable<CallRecord>): AsyncGenerator<RecordRow[]> {
  let [rows, characters]: [RecordRow[], number] = [[], 0];
  for await (const record of records) {
    const row = rowOf(vault, record);
    characters += row.body.length;
    if (rows.push(row) < BATCH_ROWS && characters < BATCH_CHARACTERS) continue;
    yield rows;
    [rows, characters] = [[], 0];
  }
  if (rows.length > 0) yield rows;
}

/** Stores exported records as they were, under this vault's key. Only an earlier version of a record is replaced. */
export async function restore(vault: Vault, records: AsyncIterable<CallRecord>, onKept: OnKept): Promise<Restored> {
  const { store, diaries } = vault;
  const tally: Restored = { added: 0, updated: 0, unchanged: 0, kept: 0 };
  for await (const rows of batchesOf(vault, records)) {
    await vault.unlock();
    const reservations = rows.flatMap((row) => diaries.entryIn(row) ?? []).map((entry) => ({ ...entry, base: 0 }));
    await diaries.around(reservations, async () => {
      const added = store instanceof SqlRecordStore ? await store.addNew(rows) : 0;
      tally.added += added;
      if (added === rows.length) return;
      for (const row of rows) tally[await reconcile(vault, row, onKept)]++;
      // The store does not say which rows it added, so those were found again just now.
      tally.unchanged -= added;
    });
  }
  return tally;
}
