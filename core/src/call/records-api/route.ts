import type { Clock } from '../../base/clock.ts';
import type { Credentials } from '../../base/http/basic-auth.ts';
import type { Reply } from '../../base/http/message.ts';
import type { Surroundings } from '../../base/surroundings.ts';
import type { Agent } from '../../skill/agent-type.ts';
import type { AuditDetail, AuditEvent } from '../../store/audit/audit-log.ts';
import type { RecordUpkeep } from '../../store/records/upkeep.ts';
import type { StateStore } from '../../store/state/state-store.ts';
import type { Guards } from '../../tool/guards/guards.ts';
import type { Address } from '../address.ts';
import type { ApiRole } from './api-key.ts';
import type { Params } from './params.ts';
import type { Visitor } from './visitor.ts';

/** The parts of an agent that its API uses. */
export interface ApiNeeds {
  readonly agent: Agent;
  readonly around: Surroundings;
  readonly address: Address;
  readonly credentials: Credentials;
  readonly upkeep: RecordUpkeep;
  readonly guards: Guards;
  readonly state: StateStore;
  readonly now: Clock;
  awaitReady(): Promise<void>;
}

/** A request that its visitor's role allows. */
interface Access extends ApiNeeds {
  readonly visitor: Visitor;
  readonly params: Params;
  /** Below the API's own path. */
  readonly path: string;
}

/** What a request comes to. `finish` runs only once the entry is durable, so no route can skip the audit log. */
interface Outcome {
  readonly event: AuditEvent;
  readonly detail?: AuditDetail | undefined;
  /** Makes any change, and gives the reply's body. */
  finish(): unknown;
}

export interface Route {
  /** Names it in the audit log. */
  readonly action: string;
  readonly methods: readonly string[];
  readonly role: ApiRole;
  readonly params: readonly string[];
  /** Makes the reply of what `finish` gave. Default: JSON. */
  readonly reply?: (body: unknown) => Reply;
  /** It may read, and must change nothing. */
  prepare(access: Access): Outcome | Promise<Outcome>;
}

/** A reply is built in the memory that calls are served from, so its size is bounded as well as its count. */
export const MAX_PAGE_CHARACTERS = 16_000_000;

/** The first `limit` items, or as many as fit, and the last of them where more follow. */
export async function pageOf<T>(all: AsyncIterable<T>, limit: number): Promise<{ items: T[]; cutAt?: T | undefined }> {
  const items: T[] = [];
  let characters = 0;
  for await (const item of all) {
    characters += JSON.stringify(item).length;
    if (items.length === limit || (items.length > 0 && characters > MAX_PAGE_CHARACTERS))
      return { items, cutAt: items.at(-1) };
    items.push(item);
  }
  return { items };
}
