import type { JsonObject } from '../base/input/check.ts';
import { needFunction, needOneOf } from '../base/input/check.ts';
import type { Summary } from '../document/report.ts';
import type { SwmlRequest } from '../document/swml/document.ts';
import type { Transcript } from '../document/transcript.ts';
import type { CallRecord } from '../store/records/call-record.ts';
import type { FunctionResult } from '../tool/result/function-result.ts';
import type { ToolContext } from '../tool/types.ts';
import type { Agent } from './agent-type.ts';

/** A call whose document is being fetched. It also has the other keys of the platform's `call` object. */
export interface StartingCall {
  readonly callId: string;
  /** The calling number, where the platform gave one. */
  readonly caller: string | undefined;
  /** The number or address that was dialled. */
  readonly to?: string;
  /** The fetch, without its credentials. */
  readonly query: Record<string, string>;
  readonly body: SwmlRequest;
  readonly headers: Record<string, string>;
  readonly [other: string]: unknown;
}

/** What the listeners of each event get. */
export interface AgentEvents {
  /**
   * A document is being fetched. Setters that are called on `agent` hold for this call alone. It fires after dynamic
   * config and before `onSwmlRequest`, and new prompt sections go last. Tools, skills and listeners cannot be added,
   * since later requests would not find them: use dynamic config. Together the listeners have `SWML_REQUEST_TIMEOUT`
   * seconds.
   */
  'call.start': { call: StartingCall; agent: Agent };
  /**
   * A tool call has passed its guards. Text, a `FunctionResult` or data that is returned stands in for the tool's
   * reply. The first reply ends the event, and other values, such as the number from `list.push()`, count as none. It
   * fires only for tools that this agent runs, and shares their deadline.
   */
  'tool.before': { name: string; args: JsonObject; context: ToolContext };
  /**
   * A tool has replied. Change `result`, or return another reply. `result` is a copy of what the handler or
   * `tool.before` returned. It does not fire for a tool that was refused or that failed.
   */
  'tool.after': { name: string; args: JsonObject; result: FunctionResult; context: ToolContext };
  /**
   * A call's report has come. Change `transcript`, or return another, before it is stored. It fires once, before
   * `onSummary`, and a listener makes the agent ask for the report. The transcript is already redacted, and is stored
   * only with the option `transcripts`.
   */
  'call.end': {
    summary: Summary;
    transcript: Transcript;
    callId: string;
    /** Names the call for `state` and `records`. */
    context: Pick<ToolContext, 'callId' | 'caller' | 'query'>;
  };
  /**
   * A record has become complete, or a complete one has changed. A listener that throws is tried again later. No reply
   * waits for it.
   *
   * That the event is owed is stored with the record, and it is delivered as a webhook is: at least once, also after a
   * crash. `swaigkit records webhooks` lists and resends what was given up. A listener that has succeeded is not called
   * again for another's failure, unless the retry falls to another process. The listeners of one record have 30 seconds
   * together. With `records: false` there is one attempt.
   *
   * A tenant's listeners are found by running dynamic config again, from a sealed copy of what it read. Set
   * `SIGNALWIRE_SWAIG_SECRET` or a password, so that the next process can open that.
   */
  'record.complete': { record: CallRecord };
}

/** Listens to one of `AgentEvents`. It may be async. */
export type AgentListener<Name extends keyof AgentEvents> = (event: AgentEvents[Name]) => unknown;

export interface Subscription {
  readonly event: keyof AgentEvents;
  readonly listener: AgentListener<never>;
  /** A skill's listeners stand where the skill was added, however long its set-up took. */
  readonly position: number;
  readonly key?: string | symbol | undefined;
}

export type Listeners = { readonly [Name in keyof AgentEvents]: readonly AgentListener<Name>[] };

const EVENTS = ['call.start', 'tool.before', 'tool.after', 'call.end', 'record.complete'] as const;

export function subscription(event: unknown, listener: AgentListener<never>, position: number): Subscription {
  const name = needOneOf(event, EVENTS, 'An event');
  return { event: name, listener: needFunction(listener, `The listener of "${name}"`), position };
}

export function listenersOf(subscriptions: readonly Subscription[]): Listeners {
  const ordered = subscriptions.toSorted((a, b) => a.position - b.position);
  const of = (name: string): unknown => ordered.filter(({ event }) => event === name).map(({ listener }) => listener);
  return Object.fromEntries(EVENTS.map((name) => [name, of(name)])) as Listeners;
}
