import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { JsonObject } from '../../base/input/check.ts';
import { Pace } from '../records/pace.ts';
import type { AuditQuery, AuditRow } from '../records/record-store.ts';
import type { SealedStore } from '../records/sealer.ts';
import type { VerifiedCaller } from '../state/call-state.ts';
import { type Chain, commitmentOf, keyIdOf } from './chain.ts';

/** What happened. It is kept for good, so it must name no caller. */
export interface AuditEvent {
  /** Such as `tool.called`, `tool.refused` or `records.read`. */
  type: string;
  [other: string]: unknown;
}

/** The part of an entry that is about a caller, and can be erased. */
export interface AuditDetail {
  caller?: string | undefined;
  verified?: VerifiedCaller | undefined;
  [other: string]: unknown;
}

/** One entry of the audit log. */
export interface AuditEntry {
  seq: number;
  /** ISO 8601, in UTC. */
  at: string;
  /** Empty for what was done to the whole store. */
  agent: string;
  event: AuditEvent;
  /** Null once it has been erased. */
  detail: AuditDetail | null | undefined;
}

export const ERASURE = 'audit.erased';
const PAGE = 200;
const MAX_ATTEMPTS = 200;
const BLANK = { callerKey: '', ownerKey: '', keyId: '', body: '' };

export const placeOfEntry = (seq: number): string => JSON.stringify(['audit', seq]);

/** The append-only log. Instances race for the next number, and the loser links to the winner. */
export class AuditLog {
  readonly chain: Chain;
  private readonly vault: SealedStore;
  private waiting: { write(): Promise<void>; fail(error: unknown): void }[] = [];

  constructor(vault: SealedStore, chain: Chain) {
    this.vault = vault;
    this.chain = chain;
  }

  /** Resolves once the entry is durable. */
  append(event: AuditEvent, detail?: AuditDetail, agent = ''): Promise<void> {
    return new Promise((resolve, fail) => {
      this.waiting.push({ write: () => this.write(event, detail, agent).then(resolve), fail });
      if (this.waiting.length === 1) void this.drain();
    });
  }

  /** Rejects where this process's keys could not add to the log. */
  async check(): Promise<AuditRow | undefined> {
    await this.vault.unlock();
    const last = await this.vault.store.lastAudit();
    if (last && !this.chain.holds(keyIdOf(last.link))) throw this.chain.missing(keyIdOf(last.link));
    return last;
  }

  async *pages(conditions: Omit<AuditQuery, 'limit'>): AsyncGenerator<AuditRow[]> {
    const query = { ...conditions, limit: PAGE };
    const pace = new Pace();
    do {
      await pace.rest();
      const rows = await this.vault.store.listAudit(query);
      if (rows.length > 0) yield rows;
      query.afterSeq = rows[PAGE - 1]?.seq;
    } while (query.afterSeq !== undefined);
  }

  async *entries({
    agent,
    caller,
    afterSeq,
  }: {
    agent?: string | undefined;
    caller?: string | undefined;
    afterSeq?: number | undefined;
  }): AsyncGenerator<AuditEntry> {
    await this.vault.unlock();
    const callerKeys = caller === undefined ? undefined : this.vault.sealer.callerKeys(caller);
    for await (const rows of this.pages({ agent, callerKeys, afterSeq })) {
      for (const row of rows) {
        const { seq, commitment, body } = row;
        const detail = body ? JSON.parse(this.textOf(row)).detail : commitment ? null : undefined;
        yield { seq, at: new Date(row.at).toISOString(), agent: row.agent, event: JSON.parse(row.event), detail };
      }
    }
  }

  /** Blanks the personal part of entries. The log first notes which, so that any other blank shows as an edit. */
  async erase(query: Omit<AuditQuery, 'limit'>, note: JsonObject): Promise<number> {
    let count = 0;
    for await (const rows of this.pages({ ...query, unerased: true })) {
      const entries = rows.map(({ seq }) => seq);
      await this.append({ ...note, type: ERASURE, entries }, undefined, query.agent);
      await this.vault.store.resealAudit(entries, BLANK);
      count += entries.length;
    }
    return count;
  }

  /** Encrypts every personal part with the current key. The chain covers the plain text, so it stays as it is. */
  async reseal(): Promise<number> {
    const { sealer, store } = this.vault;
    const pace = new Pace();
    let count = 0;
    for await (const rows of this.pages({ unerased: true })) {
      for (const row of rows.filter(({ keyId }) => keyId !== sealer.currentId)) {
        const text = this.textOf(row);
        await store.resealAudit([row.seq], sealer.seal(text, JSON.parse(text).detail, placeOfEntry(row.seq)));
        count++;
        await pace.rest();
      }
    }
    return count;
  }

  private textOf(row: AuditRow): string {
    const text = this.vault.sealer.open(row, placeOfEntry(row.seq));
    if (text === undefined)
      throw new Error(`Audit entry ${row.seq} has been changed or damaged, and cannot be decrypted.`);
    return text;
  }

  /** A store that is down fails all that wait at once. One by one, each would wait out a timeout of its own. */
  private async drain(): Promise<void> {
    try {
      while (this.waiting[0]) {
        await this.waiting[0].write();
        this.waiting.shift();
      }
    } catch (error) {
      for (const { fail } of this.waiting.splice(0)) fail(error);
    }
  }

  private async write(event: AuditEvent, detail: AuditDetail | undefined, agent: string): Promise<void> {
    const text = detail && JSON.stringify({ salt: randomBytes(16).toString('hex'), detail });
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const last = await this.check();
      const seq = (last?.seq ?? 0) + 1;
      const linked = {
        seq,
        at: Date.now(),
        agent,
        event: JSON.stringify(event),
        commitment: text ? commitmentOf(text) : '',
      };
      const sealed = text ? this.vault.sealer.seal(text, detail, placeOfEntry(seq)) : BLANK;
      if (await this.vault.store.appendAudit({ ...linked, ...sealed, link: this.chain.link(last?.link ?? '', linked) }))
        return;
      await sleep(Math.random() * 5);
    }
    throw new Error('Too many instances are writing to the audit log at once; this entry was not stored.');
  }
}
