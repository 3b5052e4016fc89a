import { createHash } from 'node:crypto';
import { timeOf } from '../../base/clock.ts';
import { copyRecord, type JsonObject, needKeys, needOneOf, needText } from '../../base/input/check.ts';
import type { VerifiedCaller } from '../state/call-state.ts';
import type { StateStore } from '../state/state-store.ts';
import { RecordArchive, VAULT } from './archive.ts';
import { type CallRecord, isInternal, MAX_BODY, needKind, placeOf, recordOf, tenantIn, textOf } from './call-record.ts';
import type { Change, DiaryView } from './diaries.ts';
import type { RecordRow, RecordStatus } from './record-store.ts';
import { entryOf } from './reservation.ts';
import type { Vault } from './vault.ts';

/** The call that a record belongs to. A handler's `context` is one. */
export interface RecordCall {
  readonly callId: string;
  readonly caller?: string | undefined;
  readonly verified?: VerifiedCaller | undefined;
  readonly query?: Record<string, string> | undefined;
}

/** Names one record of a call. */
export interface RecordName {
  /** Lower-case letters, digits and underscores. */
  kind: string;
  /** Tells a call's records of one kind apart. */
  key?: string | undefined;
  /** In place of `key`: the id of a record that this agent has, from whichever call. It keeps its call and its caller. */
  id?: string | undefined;
}

/** What `reserve` takes beside the record. */
export interface ReserveOptions {
  /** Once it has aborted, the record is not written. */
  signal?: AbortSignal | undefined;
  /**
   * Runs when the time is set aside and before the record of that id is written, for up to ten seconds. Throw to give
   * the time back. It may run more than once.
   */
  prepare?: ((id: string) => Promise<void>) | undefined;
}

/** What a record is to hold. */
export interface RecordContent<Data = JsonObject> {
  data: Data;
  /** Default `complete`. */
  status?: RecordStatus | undefined;
}

/** A record as it stands after a write. */
export interface SavedRecord<Data = JsonObject> {
  record: CallRecord<Data>;
  /** True for the one write that made the record complete, on whichever instance that was. */
  completed: boolean;
}

/** What an agent does about its own writes. */
export interface WriteWatcher {
  /**
   * Whether a complete record must be announced, and to which tenant's listeners. That is noted in the same write, so a
   * crash cannot lose it.
   */
  announcement(kind: string): { tenant?: string | undefined } | undefined;
  stored(row: RecordRow): void | Promise<void>;
  failed(): void;
}

const STATUSES = ['partial', 'complete'] as const;
const NO_TIME =
  'A reservation needs "start" and a later "end", as ISO times with a zone, and takes at most 62 days with its buffer.';
const MAX_ATTEMPTS = 100;
/** How long others wait for a write that has set time aside. */
const PATIENCE_MS = { plain: 2000, prepared: 10_000 };

type Changer<Data> = (current: CallRecord<Data> | undefined) => RecordContent<Data>;

const idOf = (...names: string[]): string =>
  createHash('sha256').update(JSON.stringify(names)).digest('hex').slice(0, 24);

/** An agent's way to its store. It writes under the agent's name, and reads every agent's records. */
export class Records extends RecordArchive {
  /** False with `records: false`, where nothing outlasts its call. */
  readonly lasting: boolean;
  private readonly agent: { readonly name: string };
  private readonly watcher: WriteWatcher;

  /** @internal Use `agent.records`. */
  constructor(
    vault: Vault,
    state: StateStore,
    agent: { readonly name: string },
    watcher: WriteWatcher,
    lasting: boolean,
  ) {
    super(vault, state);
    this.lasting = lasting;
    this.agent = agent;
    this.watcher = watcher;
  }

  /**
   * Stores a record, and resolves once it is durable. Saving under the same call, kind and key again replaces it, so a
   * tool call that is delivered twice leaves one.
   *
   * @example
   * await agent.records.save(context, { kind: 'order', data: { item, count } });
   */
  save<Data extends object>(call: RecordCall, record: RecordName & RecordContent<Data>): Promise<SavedRecord<Data>> {
    const { kind, key, id, ...content } = needKeys(record, ['kind', 'key', 'id', 'data', 'status'], 'A record');
    return this.update(call, { kind, key, id }, () => content);
  }

  /** Changes a record without losing another request's change. `change` may run more than once. Complete stays complete. */
  update<Data extends object>(call: RecordCall, name: RecordName, change: Changer<Data>): Promise<SavedRecord<Data>> {
    return this.write(call, name, change) as Promise<SavedRecord<Data>>;
  }

  /**
   * The same for a record that takes time: its data has the instants `start` and `end`, and the `status` "booked". Where
   * another record of its kind has any of that time, nothing is written and the result is undefined.
   *
   * Two records of one agent, kind and `diary` clash where their times overlap, `buffer_minutes` included, unless each
   * names a different `resource`. `save`, `update` and an import take the time without looking for a clash. It throws
   * with `records: false`.
   */
  async reserve<Data extends object>(
    call: RecordCall,
    name: RecordName,
    change: Changer<Data>,
    options: ReserveOptions = {},
  ): Promise<SavedRecord<Data> | undefined> {
    if (!this.lasting) throw new Error('Time cannot be reserved with records: false. Give the agent a record store.');
    return this.write(call, name, change, needKeys(options, ['signal', 'prepare'], 'The options of reserve'));
  }

  /** The time that this agent's records of a kind take in a diary. Its cost depends on the days asked for alone. */
  async reserved(filter: { kind: string; diary?: string | undefined; since: Date; until: Date }): Promise<DiaryView> {
    const { kind, diary = '', since, until } = needKeys(filter, ['kind', 'diary', 'since', 'until'], 'reserved');
    const name = { agent: this.agent.name, kind: needKind(kind, "A record's kind"), diary };
    return this[VAULT].diaries.view(name, { start: timeOf(since, 'since'), end: timeOf(until, 'until') });
  }

  private async write<Data extends object>(
    call: RecordCall,
    { kind, key = '', id: givenId }: RecordName,
    change: Changer<Data>,
    exclusive?: ReserveOptions,
  ): Promise<SavedRecord<Data> | undefined> {
    needKind(kind, "A record's kind");
    const agent = this.agent.name;
    const ownCallId = needText(call?.callId, "A record's callId");
    let id = givenId === undefined ? idOf(agent, ownCallId, kind, key) : needText(givenId, "A record's id");
    const { store, sealer, diaries } = this[VAULT];
    const watched = <T>(work: Promise<T>): Promise<T> =>
      work.catch((error) => {
        this.watcher.failed();
        throw error;
      });
    await watched(this[VAULT].unlock());
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const before = await watched(store.get(id));
      if (givenId !== undefined && (before?.agent !== agent || before.kind !== kind))
        throw new Error(`The agent "${agent}" has no "${kind}" record with the id ${id}. It may have been erased.`);
      if (before && isInternal(before)) {
        // An earlier attempt was fenced off, and every later one finds the same next id.
        id = idOf(id);
        continue;
      }
      const earlier = before ? textOf(before, sealer) : '';
      const current = before && recordOf<Data>(before, earlier);
      const content = change(before && recordOf(before, earlier));
      const wanted = needOneOf(content.status ?? 'complete', STATUSES, "A record's status");
      const status = before?.status === 'complete' ? 'complete' : wanted;
      const callId = before?.callId ?? ownCallId;
      const caller = (callId === ownCallId ? call.caller : undefined) ?? current?.caller;
      const verified = (callId === ownCallId ? call.verified : undefined) ?? current?.verified;
      const data = copyRecord(content.data, "A record's data");
      const query = current?.query ?? call.query ?? {};
      const announcement = status === 'complete' ? this.watcher.announcement(kind) : undefined;
      const tenant = (earlier && tenantIn(earlier)) || announcement?.tenant;
      const text = JSON.stringify({ caller, verified, query, data, tenant });
      if (text.length > MAX_BODY)
        throw new RangeError(`A record holds up to ${MAX_BODY} characters, and this one has ${text.length}.`);
      if (current && earlier === text && current.status === status) return { record: current, completed: false };

      // Receivers of webhooks tell a record's versions apart by this time.
      const now = Math.max(Date.now(), (before?.updatedAt ?? 0) + 1);
      const name = { id, kind, agent, callId };
      const row: RecordRow = {
        ...name,
        ...sealer.seal(text, { caller, verified }, placeOf(name)),
        status,
        revision: (before?.revision ?? 0) + 1,
        createdAt: before?.createdAt ?? now,
        updatedAt: now,
        dueAt: status === 'complete' && (announcement || tenant) ? Date.now() : 0,
        attempts: 0,
      };
      const base = row.revision - 1;
      const [left, taken] = [entryOf(name, current?.data), entryOf(name, data)];
      if (exclusive && !taken && data.status === 'booked') throw new RangeError(NO_TIME);
      const patienceMs = exclusive && PATIENCE_MS[exclusive.prepare ? 'prepared' : 'plain'];
      const changes: Change[] = [left ? { ...left, base } : [], taken ? { ...taken, base, patienceMs } : []].flat();
      const put = (): Promise<boolean> => watched(store.put(row));
      const prepare = async (): Promise<void> => {
        await exclusive?.prepare?.(name.id);
        exclusive?.signal?.throwIfAborted();
      };
      const isStored = await (this.lasting && changes.length > 0 ? diaries.around(changes, put, prepare) : put());
      if (isStored === undefined) return undefined;
      if (!isStored) continue;
      await this.watcher.stored(row);
      return { record: recordOf(row, text), completed: status === 'complete' && before?.status !== 'complete' };
    }
    throw new Error(`Too many requests are changing a "${kind}" record at once; this change was not stored.`);
  }
}
