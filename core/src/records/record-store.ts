/** `partial` while a call is still adding to a record, and where it ended early. */
export type RecordStatus = 'partial' | 'complete';

/** A record as a store holds it. All that a caller said is in `body`. */
export interface RecordRow {
  id: string;
  kind: string;
  agent: string;
  callId: string;
  /** Finds a caller's records: the calling number, or a keyed hash of it. Empty where there is none. */
  callerKey: string;
  status: RecordStatus;
  body: string;
  /** Counts writes, from 1. */
  revision: number;
  /** Milliseconds since 1970. */
  createdAt: number;
  updatedAt: number;
}

/** Rows must match every condition that is given. */
export interface RowQuery {
  kind?: string | undefined;
  agent?: string | undefined;
  callId?: string | undefined;
  status?: RecordStatus | undefined;
  callerKeys?: readonly string[] | undefined;
  /** Created at or after this time. */
  since?: number | undefined;
  /** Created before this time. */
  until?: number | undefined;
  /** The last row of the page before. */
  after?: Pick<RecordRow, 'createdAt' | 'id'> | undefined;
  limit: number;
}

/** Lasting storage for what callers said. Code reads and writes it through `agent.records` or `openRecords`. */
export interface RecordStore {
  get(id: string): Promise<RecordRow | undefined>;
  /** Durably stores `row` if its revision follows the stored one, or is 1 for a new id. It says whether it did. */
  put(row: RecordRow): Promise<boolean>;
  /** Ordered by `createdAt`, then by `id`. */
  list(query: RowQuery): Promise<RecordRow[]>;
  /** Rejects, with the cause and its remedy, where a record could not be written now. */
  check(): Promise<void>;
  /** Lets go of files and connections. The store opens them again when it is next used. */
  close(): Promise<void>;
}
