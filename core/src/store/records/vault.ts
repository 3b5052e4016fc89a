import { envKeys } from '../../base/input/env.ts';
import { AuditLog } from '../audit/audit-log.ts';
import { AUDIT_KEY, Chain } from '../audit/chain.ts';
import { isInternal } from './call-record.ts';
import { Diaries } from './diaries.ts';
import { Pace } from './pace.ts';
import type { RecordRow, RecordStore, RowQuery } from './record-store.ts';
import { RECORDS_KEY, Sealer } from './sealer.ts';

const PAGE = 200;
/** A record can hold a million characters, so a reader starts with few, and takes more where they are small. */
const READING = { fewest: 8, most: 128, characters: 4_000_000 };
/** The store may be given a new key while this process runs. */
const FRESH_MS = 1000;

/** A store together with the keys that its rows are sealed and chained with. */
export class Vault {
  readonly store: RecordStore;
  readonly sealer: Sealer;
  readonly audit: AuditLog;
  readonly diaries = new Diaries(this);
  /** For keeping out of the log. */
  readonly secrets: readonly string[];
  private unlockedAt = -Infinity;
  private unlocking: Promise<void> | undefined;

  constructor(store: RecordStore) {
    const [recordKeys, auditKeys] = [envKeys(RECORDS_KEY), envKeys(AUDIT_KEY)];
    this.store = store;
    this.secrets = [...recordKeys, ...auditKeys];
    this.sealer = new Sealer(recordKeys);
    this.audit = new AuditLog(this, new Chain(auditKeys));
  }

  /**
   * Comes before any use. With a wrong key, a search by caller would find nothing and say so, and new rows would be
   * written that the right key cannot open.
   */
  async unlock(): Promise<void> {
    if (performance.now() - this.unlockedAt < FRESH_MS) return;
    // Calls that arrive together share one look.
    this.unlocking ??= this.checkKeys().finally(() => {
      this.unlocking = undefined;
    });
    await this.unlocking;
  }

  /** The matching records' rows one by one, holding few in memory. */
  async *rows(conditions: Omit<RowQuery, 'limit'>): AsyncGenerator<RecordRow> {
    await this.unlock();
    const query = { ...conditions, limit: READING.fewest };
    const pace = new Pace();
    do {
      await pace.rest();
      const rows = await this.store.list(query);
      yield* rows.filter((row) => !isInternal(row));
      query.after = rows[query.limit - 1];
      const fitting = Math.floor(READING.characters / Math.max(1, ...rows.map(({ body }) => body.length)));
      query.limit = Math.min(READING.most, Math.max(READING.fewest, fitting));
    } while (query.after);
  }

  /** The matching rows, internal ones among them. */
  async *pages(conditions: Omit<RowQuery, 'limit'>): AsyncGenerator<RecordRow[]> {
    await this.unlock();
    const query = { ...conditions, limit: PAGE };
    const pace = new Pace();
    do {
      await pace.rest();
      const rows = await this.store.list(query);
      if (rows.length > 0) yield rows;
      query.after = rows[PAGE - 1];
    } while (query.after);
  }

  private async checkKeys(): Promise<void> {
    for (const keyId of await this.store.keyIds()) this.sealer.need(keyId);
    this.unlockedAt = performance.now();
  }
}
