import { timeOf } from '../../base/clock.ts';
import { type JsonObject, needKeys, needText } from '../../base/input/check.ts';
import { envText } from '../../base/input/env.ts';
import { callerIdentity } from '../../base/security/caller-identity.ts';
import type { AuditEntry } from '../audit/audit-log.ts';
import { type AuditCheckpoint, type AuditVerdict, verifyAudit } from '../audit/verify.ts';
import { eraseCallerState } from '../state/caller-index.ts';
import { stateStoreAt } from '../state/location.ts';
import type { StateStore } from '../state/state-store.ts';
import type { CallRecord, RecordFilter } from './call-record.ts';
import { isInternal, placeOf, queryOf, recordOf, textOf } from './call-record.ts';
import { defaultLocation, recordStoreAt } from './location.ts';
import { Pace } from './pace.ts';
import type { RecordRow, RecordStore, RowQuery } from './record-store.ts';
import { DAY_MS } from './reservation.ts';
import { RECORDS_KEY } from './sealer.ts';
import { Vault } from './vault.ts';

export const VAULT: unique symbol = Symbol.for('swaigkit.vault');

/** How many records were deleted, and how many audit entries lost their personal part. */
export interface Erased {
  records: number;
  auditEntries: number;
}

/** All that a store holds: every agent's records, and the audit log. */
export class RecordArchive {
  /** @internal */
  readonly [VAULT]: Vault;
  private readonly state: StateStore | undefined;

  /** @internal Use `openRecords`. */
  constructor(vault: Vault, state: StateStore | undefined) {
    this[VAULT] = vault;
    this.state = state;
  }

  async get<Data = JsonObject>(id: string): Promise<CallRecord<Data> | undefined> {
    const { store, sealer } = this[VAULT];
    const row = await store.get(needText(id, "A record's id"));
    return row && !isInternal(row) ? recordOf(row, textOf(row, sealer)) : undefined;
  }

  /** The matching records, oldest first, a page at a time. */
  async *scan<Data = JsonObject>(filter: RecordFilter = {}): AsyncGenerator<CallRecord<Data>> {
    const { sealer } = this[VAULT];
    for await (const row of this[VAULT].rows(queryOf(filter, sealer))) yield recordOf(row, textOf(row, sealer));
  }

  /** The matching records, oldest first. `scan` suits a store too large for memory. */
  async list<Data = JsonObject>(filter: RecordFilter = {}): Promise<CallRecord<Data>[]> {
    const records: CallRecord<Data>[] = [];
    for await (const record of this.scan<Data>(filter)) records.push(record);
    return records;
  }

  /**
   * Deletes a caller's records and their part of the audit log, from the disk too, and their calls' state and saved
   * summaries. `actor` is noted in that log. With `agent`, what other agents keep stays.
   *
   * Rate counts and limits on verification codes hold no number, and stay until they expire. State in memory is reached
   * only through its own agent. A summary that release 0.1.0 saved is not found, and expires after 30 days. If the
   * state store is down, the records are erased and this then rejects, so call it again.
   */
  async erase(caller: string, actor = 'code', scope: { agent?: string | undefined } = {}): Promise<Erased> {
    if (!callerIdentity(needText(caller, 'caller')))
      throw new TypeError('A withheld number is shared by many callers, so it cannot be erased by number.');
    const { agent } = needKeys(scope, ['agent'], 'The scope of an erasure');
    const { sealer, store } = this[VAULT];
    const callerKeys = sealer.callerKeys(caller);
    const recentCalls: Pick<RecordRow, 'agent' | 'callId'>[] = [];
    for await (const rows of this[VAULT].pages({ callerKeys, agent, since: Date.now() - DAY_MS }))
      recentCalls.push(...rows.map(({ agent, callId }) => ({ agent, callId })));
    const erased = await this.delete({ callerKeys, agent }, 'caller', actor);
    // Also where nothing was found, so that running it again finishes an erasure that was cut short.
    const steps = [store.wipe(true), this.state && eraseCallerState(this.state, callerKeys, recentCalls, agent)];
    await Promise.allSettled(steps);
    await Promise.all(steps);
    return erased;
  }

  /** The same for all that was created before `until`, by one agent or by any. A reservation counts from its end. */
  async purge({ until, agent }: { until: Date; agent?: string | undefined }, actor = 'code'): Promise<Erased> {
    const erased = await this.delete({ until: timeOf(until, 'until'), agent }, 'age', actor);
    if (erased.records + erased.auditEntries > 0) await this[VAULT].store.wipe(false);
    return erased;
  }

  /** Encrypts everything with the first key of `SWAIGKIT_RECORDS_KEY`, and says how many rows that changed. */
  async rekey(actor = 'code'): Promise<number> {
    const vault = this[VAULT];
    const { sealer, store, audit } = vault;
    if (!sealer.currentId) throw new Error(`Set ${RECORDS_KEY} to the new key, followed by any old ones.`);
    await audit.append({ type: 'records.rekeyed', actor, keyId: sealer.currentId });
    let changed = await audit.reseal();
    const pace = new Pace();
    for await (const rows of vault.pages({})) {
      for (const first of rows) {
        let row: RecordRow | undefined = first;
        while (row && row.keyId !== sealer.currentId) {
          const text = textOf(row, sealer);
          const sealed = sealer.seal(text, recordOf(row, text), placeOf(row));
          const stored: boolean = await store.put({ ...row, ...sealed, revision: row.revision + 1 });
          if (stored) changed++;
          row = stored ? undefined : await store.get(row.id);
          await pace.rest();
        }
      }
    }
    await store.wipe(true);
    return changed;
  }

  /** The audit log, oldest first. */
  auditEntries(
    filter: { agent?: string | undefined; caller?: string | undefined; afterSeq?: number | undefined } = {},
  ): AsyncGenerator<AuditEntry> {
    return this[VAULT].audit.entries(filter);
  }

  /** Checks the audit log's chain. Against an earlier verdict's `checkpoint`, it also finds a cut tail. */
  verifyAudit(checkpoint?: AuditCheckpoint): Promise<AuditVerdict> {
    return verifyAudit(this[VAULT], checkpoint);
  }

  /** Lets go of the store's files and connections. */
  async close(): Promise<void> {
    await this[VAULT].store.close();
    await this.state?.close?.();
  }

  private async delete(
    query: Pick<RowQuery, 'callerKeys' | 'until' | 'agent'>,
    by: string,
    actor: string,
  ): Promise<Erased> {
    const { store, audit, diaries } = this[VAULT];
    let records = 0;
    for await (const page of this[VAULT].pages(query)) {
      const found = page
        .filter((row) => !isInternal(row))
        .map((row) => ({ row, entry: diaries.entryIn(row) }))
        .filter(({ entry }) => !entry || entry.time.end < (query.until ?? Infinity));
      if (found.length > 0) {
        await audit.append({ type: 'records.erased', by, actor, count: found.length }, undefined, query.agent);
        const freed = found.flatMap(({ row, entry }) => (entry ? [{ ...entry, base: row.revision }] : []));
        records += (await diaries.around(freed, () => store.remove(found.map(({ row }) => row.id)))) ?? 0;
      }
      const spent = page.filter(isInternal).map(({ id }) => id);
      if (spent.length > 0) await store.remove(spent);
    }
    return { records, auditEntries: await audit.erase(query, { by, actor }) };
  }
}

/**
 * Opens stored records outside an agent. The default is `SWAIGKIT_RECORDS`, or `swaigkit-records.db`. An erasure also
 * reaches the store in `state`, by default `SWAIGKIT_STATE`.
 *
 * @example
 * const surveys = await openRecords('calls.db').list({ kind: 'survey', status: 'complete' });
 */
export function openRecords(
  location: string | RecordStore = defaultLocation(),
  options: { state?: StateStore | string | undefined } = {},
): RecordArchive {
  const { state = envText('SWAIGKIT_STATE') } = needKeys(options, ['state'], 'openRecords');
  return new RecordArchive(new Vault(recordStoreAt(location)), state === undefined ? undefined : stateStoreAt(state));
}
