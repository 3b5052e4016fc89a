/** `partial` while a call is still adding to a record, and where it ended early. */
export type RecordStatus = 'partial' | 'complete';

/** The part of a row that is about a person, and is encrypted where there is a key. */
export interface SealedPart {
  /** Finds a caller's rows: the calling number, or a keyed hash of it. Empty where there is none. */
  callerKey: string;
  /** The same for the number that the caller was verified by, which may be another. */
  ownerKey: string;
  /** Names the key that `body` is encrypted with. Empty for none. */
  keyId: string;
  body: string;
}

/** A record as a store holds it. Times are milliseconds since 1970. */
export interface RecordRow extends SealedPart {
  id: string;
  kind: string;
  agent: string;
  callId: string;
  status: RecordStatus;
  /** Counts writes, from 1. */
  revision: number;
  createdAt: number;
  updatedAt: number;
  /** When it is next to be brought to its webhook and its listeners, or 0 where that is not owed. */
  dueAt: number;
  /** How often that has been tried, in the low byte. The bits above say who has had it. */
  attempts: number;
}

/** Rows must match every condition that is given. */
export interface RowQuery {
  kind?: string | undefined;
  agent?: string | undefined;
  callId?: string | undefined;
  status?: RecordStatus | undefined;
  /** Either `callerKey` or `ownerKey` is one of these. */
  callerKeys?: readonly string[] | undefined;
  /** Created at or after this time. */
  since?: number | undefined;
  /** Created before this time. */
  until?: number | undefined;
  /** Due to its webhook or its listeners at or before this time. */
  dueBy?: number | undefined;
  /** The last row of the page before. */
  after?: Pick<RecordRow, 'createdAt' | 'id'> | undefined;
  limit: number;
}

/** An entry of the audit log as a store holds it. Its sealed part is empty once it has been erased. */
export interface AuditRow extends SealedPart {
  /** From 1, without gaps. */
  seq: number;
  at: number;
  agent: string;
  /** What happened, as JSON that names nobody. */
  event: string;
  /** A salted hash of the sealed part. */
  commitment: string;
  /** Chains this entry to the one before. */
  link: string;
}

/** Entries must match every condition that is given. */
export interface AuditQuery extends Pick<RowQuery, 'agent' | 'callerKeys' | 'until' | 'limit'> {
  afterSeq?: number | undefined;
  /** Leaves out entries that have been erased. */
  unerased?: boolean | undefined;
}

/** Lasting storage for what callers said, and for the audit log. Code uses it through `agent.records` or `openRecords`. */
export interface RecordStore {
  get(id: string): Promise<RecordRow | undefined>;
  /** Durably stores `row` if its revision follows the stored one, or is 1 for a new id. It says whether it did. */
  put(row: RecordRow): Promise<boolean>;
  /** Ordered by `createdAt`, then by `id`. */
  list(query: RowQuery): Promise<RecordRow[]>;
  /** Says how many of them there were. */
  remove(ids: readonly string[]): Promise<number>;
  /** Durably stores `row` unless its `seq` is taken, and says whether it did. */
  appendAudit(row: AuditRow): Promise<boolean>;
  lastAudit(): Promise<AuditRow | undefined>;
  /** Ordered by `seq`. */
  listAudit(query: AuditQuery): Promise<AuditRow[]>;
  /** Replaces the sealed part of those entries that have one. */
  resealAudit(seqs: readonly number[], part: SealedPart): Promise<void>;
  /** Every `keyId` among records and audit entries. */
  keyIds(): Promise<string[]>;
  /** Takes what was removed or replaced off the disk. `thorough` allows for rewriting all of it. */
  wipe(thorough: boolean): Promise<void>;
  /** Rejects, with the cause and its remedy, where a record could not be written now. */
  check(): Promise<void>;
  /** Lets go of files and connections. The store opens them again when it is next used. */
  close(): Promise<void>;
}
