import { createHash } from 'node:crypto';
import { copyRecord, type JsonObject, needKeys, needOneOf, needText } from '../input/check.ts';
import { defaultLocation, recordStoreAt } from './location.ts';
import type { RecordRow, RecordStatus, RecordStore, RowQuery } from './record-store.ts';

/** Something that a call left behind: a survey's answers, a message, a question without an answer. */
export interface CallRecord<Data = JsonObject> {
  id: string;
  kind: string;
  agent: string;
  callId: string;
  /** The calling number, where the platform gave one. */
  caller: string | undefined;
  /** The call's `context.query`, which tells tenants apart. */
  query: Record<string, string>;
  status: RecordStatus;
  data: Data;
  /** ISO 8601, in UTC. */
  createdAt: string;
  updatedAt: string;
}

/** The call that a record belongs to. A handler's `context` is one. */
export interface RecordCall {
  readonly callId: string;
  readonly caller?: string | undefined;
  readonly query?: Record<string, string> | undefined;
}

/** Names one record of a call. */
export interface RecordName {
  /** Lower-case letters, digits and underscores. */
  kind: string;
  /** Tells a call's records of one kind apart. */
  key?: string | undefined;
}

export interface RecordContent<Data = JsonObject> {
  data: Data;
  /** Default `complete`. */
  status?: RecordStatus | undefined;
}

export interface SavedRecord<Data = JsonObject> {
  record: CallRecord<Data>;
  /** True for the one write that made the record complete, on whichever instance that was. */
  completed: boolean;
}

/** Records must match every condition that is given. */
export interface RecordFilter {
  kind?: string | undefined;
  agent?: string | undefined;
  callId?: string | undefined;
  caller?: string | undefined;
  status?: RecordStatus | undefined;
  /** Created at or after this time. */
  since?: Date | undefined;
  /** Created before this time. */
  until?: Date | undefined;
}

const FILTER_KEYS = ['kind', 'agent', 'callId', 'caller', 'status', 'since', 'until'];
const STATUSES = ['partial', 'complete'] as const;
const MAX_BODY = 1_000_000;
const MAX_ATTEMPTS = 100;
const PAGE = 500;

function recordOf<Data>({ id, kind, agent, callId, status, body, createdAt, updatedAt }: RecordRow): CallRecord<Data> {
  const { caller, query, data } = JSON.parse(body);
  const times = { createdAt: new Date(createdAt).toISOString(), updatedAt: new Date(updatedAt).toISOString() };
  return { id, kind, agent, callId, caller, query, status, data, ...times };
}

/** Reads the records in a store. */
export class RecordReader {
  /** @internal */
  readonly store: RecordStore;

  /** @internal Use `openRecords`. */
  constructor(store: RecordStore) {
    this.store = store;
  }

  async get<Data = JsonObject>(id: string): Promise<CallRecord<Data> | undefined> {
    const row = await this.store.get(needText(id, "A record's id"));
    return row && recordOf(row);
  }

  /** The matching records, oldest first, a page at a time. */
  async *scan<Data = JsonObject>(filter: RecordFilter = {}): AsyncGenerator<CallRecord<Data>> {
    const { caller, since, until, ...exact } = needKeys(filter, FILTER_KEYS, 'A filter of records');
    const query: RowQuery = {
      ...exact,
      callerKeys: caller === undefined ? undefined : [needText(caller, 'caller')],
      since: since?.getTime(),
      until: until?.getTime(),
      limit: PAGE,
    };
    do {
      const rows = await this.store.list(query);
      for (const row of rows) yield recordOf(row);
      query.after = rows[PAGE - 1];
    } while (query.after);
  }

  /** The matching records, oldest first. `scan` suits a store too large for memory. */
  async list<Data = JsonObject>(filter: RecordFilter = {}): Promise<CallRecord<Data>[]> {
    const records: CallRecord<Data>[] = [];
    for await (const record of this.scan<Data>(filter)) records.push(record);
    return records;
  }

  close(): Promise<void> {
    return this.store.close();
  }
}

/** An agent's way to its store. It writes under the agent's name, and reads every agent's records. */
export class Records extends RecordReader {
  private readonly agent: string;

  /** @internal Use `agent.records`. */
  constructor(store: RecordStore, agent: string) {
    super(store);
    this.agent = agent;
  }

  /**
   * Stores a record, and resolves once it is durable. Saving under the same call, kind and key again replaces it, so a
   * tool call that is delivered twice leaves one.
   *
   * @example
   * await agent.records.save(context, { kind: 'order', data: { item, count } });
   */
  save<Data extends object>(call: RecordCall, record: RecordName & RecordContent<Data>): Promise<SavedRecord<Data>> {
    const { kind, key, ...content } = needKeys(record, ['kind', 'key', 'data', 'status'], 'A record');
    return this.update(call, { kind, key }, () => content);
  }

  /** Changes a record without losing another request's change. `change` may run more than once. Complete stays complete. */
  async update<Data extends object>(
    call: RecordCall,
    { kind, key = '' }: RecordName,
    change: (current: CallRecord<Data> | undefined) => RecordContent<Data>,
  ): Promise<SavedRecord<Data>> {
    if (!/^[a-z][a-z\d_]{0,63}$/.test(needText(kind, "A record's kind")))
      throw new TypeError(`A record's kind is up to 64 lower-case letters, digits and underscores, not "${kind}".`);
    const { agent } = this;
    const callId = needText(call?.callId, "A record's callId");
    const id = createHash('sha256')
      .update(JSON.stringify([agent, callId, kind, key]))
      .digest('hex')
      .slice(0, 24);
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const before = await this.store.get(id);
      const current = before && recordOf<Data>(before);
      const content = change(current && structuredClone(current));
      const wanted = needOneOf(content.status ?? 'complete', STATUSES, "A record's status");
      const status = before?.status === 'complete' ? 'complete' : wanted;
      const caller = call.caller ?? current?.caller;
      const query = current?.query ?? call.query ?? {};
      const body = JSON.stringify({ caller, query, data: copyRecord(content.data, "A record's data") });
      if (body.length > MAX_BODY)
        throw new RangeError(`A record holds up to ${MAX_BODY} characters, and this one has ${body.length}.`);
      if (current && before.body === body && before.status === status) return { record: current, completed: false };
      const now = Date.now();
      const times = { createdAt: before?.createdAt ?? now, updatedAt: now };
      const revision = (before?.revision ?? 0) + 1;
      const row = { id, kind, agent, callId, callerKey: caller ?? '', status, body, revision, ...times };
      if (await this.store.put(row))
        return { record: recordOf(row), completed: status === 'complete' && before?.status !== 'complete' };
    }
    throw new Error(`Too many requests are changing a "${kind}" record at once; this change was not stored.`);
  }
}

/**
 * Opens stored records outside an agent. The default is `SWAIGKIT_RECORDS`, or `swaigkit-records.db`.
 *
 * @example
 * const surveys = await openRecords('calls.db').list({ kind: 'survey', status: 'complete' });
 */
export function openRecords(location: string | RecordStore = defaultLocation()): RecordReader {
  return new RecordReader(recordStoreAt(location));
}
