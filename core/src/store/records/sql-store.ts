import { nextTick } from 'node:process';
import { snakeCase } from '../../base/input/check.ts';
import { Gatherer } from './gatherer.ts';
import { Pace } from './pace.ts';
import type { AuditQuery, AuditRow, RecordRow, RecordStore, RowQuery, SealedPart } from './record-store.ts';
import {
  byCaller,
  type Condition,
  given,
  marks,
  type Read,
  type Search,
  type SqlValue,
  searchAtOnce,
  searchInSteps,
} from './sql-search.ts';

const SEALED = ['callerKey', 'ownerKey', 'keyId', 'body'] as const;
const CHANGING = ['status', 'revision', 'updatedAt', 'dueAt', 'attempts', ...SEALED] as const;
const RECORD = ['id', 'kind', 'agent', 'callId', 'createdAt', ...CHANGING] as const;
const AUDIT = ['seq', 'at', 'agent', 'event', 'commitment', 'link', ...SEALED] as const;

const selected = (keys: readonly string[]): string => keys.map((key) => `${snakeCase(key)} AS "${key}"`).join();
const assigned = (keys: readonly string[]): string => keys.map((key) => `${snakeCase(key)} = ?`).join();
/** Gives the statement for a number of rows. */
function inserter(table: string, keys: readonly string[]): (rows: number) => string {
  const [head, row] = [`INSERT INTO ${table} (${keys.map(snakeCase).join()})`, `(${marks(keys)})`];
  return (rows) => `${head} VALUES ${Array(rows).fill(row).join()} ON CONFLICT DO NOTHING`;
}

const insertRecords = inserter('swaigkit_records', RECORD);
const INSERT_AUDIT = inserter('swaigkit_audit', AUDIT)(1);
const UPDATE_RECORD = `UPDATE swaigkit_records SET ${assigned(CHANGING)} WHERE id = ? AND revision = ?`;
const MOST_IDS = 32;
const UNERASED: Condition = ["body > ''", []];
const RECORD_COLUMNS = selected(RECORD);
const AUDIT_COLUMNS = selected(AUDIT);
const SELECT_RECORDS = `SELECT ${RECORD_COLUMNS} FROM swaigkit_records`;
const SELECT_AUDIT = `SELECT ${AUDIT_COLUMNS} FROM swaigkit_audit`;

/** PostgreSQL holds no NUL, and half a surrogate pair has no UTF-8, so it would come back as another character. */
const isStorable = (text: string): boolean => text.isWellFormed() && !text.includes('\0');

/** A body from `Records` is JSON or base64, and always passes. */
function checkTexts(row: Partial<RecordRow>): void {
  const key = (['id', 'agent', 'callId', 'body'] as const).find((name) => !isStorable(row[name] ?? ''));
  if (key) throw new TypeError(`The ${key} has a NUL character or half a surrogate pair, so nothing was stored.`);
}

/** A `RecordStore` in SQL that SQLite and PostgreSQL both read. Each statement stands alone, with `?` for its values. */
export abstract class SqlRecordStore implements RecordStore {
  /** How many rows one statement may visit, and change. For a database that runs on the thread that serves calls. */
  protected readonly bounds: { read: number; write: number } | undefined;
  /** Integers come back as numbers. */
  protected abstract read<Row>(text: string, values: readonly SqlValue[]): Promise<Row[]>;
  /** Says how many rows were changed, once that is durable. */
  protected abstract write(text: string, values: readonly SqlValue[]): Promise<number>;
  abstract wipe(thorough: boolean): Promise<void>;
  abstract close(): Promise<void>;

  /** The days of a diary are asked for together, and so are the rows of calls that arrive together. */
  private readonly gets = new Gatherer(nextTick, MOST_IDS, async (ids: string[]) => {
    const rows = await this.read<RecordRow>(`${SELECT_RECORDS} WHERE id IN (${marks(ids)})`, ids);
    return ids.map((id) => rows.find((row) => row.id === id));
  });

  async get(id: string): Promise<RecordRow | undefined> {
    return isStorable(id) ? this.gets.add(id) : undefined;
  }

  /** Stores the rows whose ids are new in one write, and says how many they were. */
  addNew(rows: readonly RecordRow[]): Promise<number> {
    rows.forEach(checkTexts);
    const values = rows.flatMap((row) => RECORD.map((key) => row[key]));
    return this.write(insertRecords(rows.length), values);
  }

  async put(row: RecordRow): Promise<boolean> {
    checkTexts(row);
    if (row.revision === 1) return (await this.addNew([row])) === 1;
    return (await this.write(UPDATE_RECORD, [...CHANGING.map((key) => row[key]), row.id, row.revision - 1])) === 1;
  }

  list({ kind, agent, callId, status, callerKeys, since, until, dueBy, after, limit }: RowQuery): Promise<RecordRow[]> {
    return this.search({
      table: 'swaigkit_records',
      columns: RECORD_COLUMNS,
      order: ['created_at', 'id'],
      after: after && [after.createdAt, after.id],
      since,
      until,
      indexed: [...given({ 'call_id = ?': callId, 'due_at > 0 AND due_at <= ?': dueBy }), ...byCaller(callerKeys)],
      others: given({ 'kind = ?': kind, 'agent = ?': agent, 'status = ?': status }),
      limit,
    });
  }

  remove(ids: readonly string[]): Promise<number> {
    return this.writeEach('DELETE FROM swaigkit_records WHERE id', [], ids);
  }

  async appendAudit(row: AuditRow): Promise<boolean> {
    checkTexts(row);
    return (
      (await this.write(
        INSERT_AUDIT,
        AUDIT.map((key) => row[key]),
      )) === 1
    );
  }

  async lastAudit(): Promise<AuditRow | undefined> {
    return (await this.read<AuditRow>(`${SELECT_AUDIT} ORDER BY seq DESC LIMIT 1`, []))[0];
  }

  listAudit({ afterSeq, agent, callerKeys, until, unerased, limit }: AuditQuery): Promise<AuditRow[]> {
    return this.search({
      table: 'swaigkit_audit',
      columns: AUDIT_COLUMNS,
      order: ['seq'],
      after: afterSeq === undefined ? undefined : [afterSeq],
      indexed: byCaller(callerKeys),
      others: [...given({ 'agent = ?': agent, 'at < ?': until }), ...(unerased ? [UNERASED] : [])],
      limit,
    });
  }

  async resealAudit(seqs: readonly number[], part: SealedPart): Promise<void> {
    const text = `UPDATE swaigkit_audit SET ${assigned(SEALED)} WHERE body > '' AND seq`;
    await this.writeEach(
      text,
      SEALED.map((key) => part[key]),
      seqs,
    );
  }

  /** It steps through the index from one id to the next, so it takes the same time however many rows there are. */
  async keyIds(): Promise<string[]> {
    // Of two lower bounds, SQLite starts from the first. The second lets it use the partial index.
    const next = (table: string): string => `SELECT MIN(key_id) AS id FROM ${table} WHERE key_id > ? AND key_id > ''`;
    const text = `SELECT MIN(id) AS id FROM (${next('swaigkit_records')} UNION ALL ${next('swaigkit_audit')}) AS ids`;
    const ids: string[] = [];
    for (;;) {
      const last = ids.at(-1) ?? '';
      const [found] = await this.read<{ id: string | null }>(text, [last, last]);
      if (!found?.id) return ids;
      ids.push(found.id);
    }
  }

  /** Only a real write finds a full disk or a read-only replica. */
  async check(): Promise<void> {
    await this.write('UPDATE swaigkit_format SET trial = ?', [String(Date.now())]);
  }

  /** Runs a statement that ends in a column's name, on the rows that have one of `keys` there. */
  private async writeEach(text: string, values: readonly SqlValue[], keys: readonly SqlValue[]): Promise<number> {
    const pace = new Pace();
    const step = this.bounds?.write ?? keys.length;
    let changed = 0;
    for (let at = 0; at < keys.length; at += step) {
      const some = keys.slice(at, at + step);
      changed += await this.write(`${text} IN (${marks(some)})`, [...values, ...some]);
      await pace.rest();
    }
    return changed;
  }

  private search<Row>(search: Search): Promise<Row[]> {
    const read: Read = (text, values) => this.read(text, values);
    return this.bounds ? searchInSteps(read, search, this.bounds.read) : searchAtOnce(read, search);
  }
}
