import type { FetchCallback } from '../definition/definition.ts';
import { edit } from '../definition/scope.ts';
import type { AgentBase } from './agent-base.ts';

/** Says that the agent, or a skill on it, writes records. `ready()` then fails where they could not be stored. */
export function expectRecords(agent: AgentBase): void {
  edit(agent, () => ({ keepsRecords: true }));
}

/** Runs on each fetch, after dynamic config and before the user's hooks. Setters called in it apply to that call alone. */
export function onEachFetch(agent: AgentBase, callback: FetchCallback): void {
  edit(agent, () => ({ onFetch: callback }));
}

/** Says that `what` keeps state between requests. A serverless agent then refuses to start without a shared store. */
export function expectSharedState(agent: AgentBase, what: string): void {
  edit(agent, () => ({ needsSharedState: what }));
}

/** Gives a control id to each recording that starts before `ai` without one, so that it can be stopped. */
export function nameRecordings(agent: AgentBase): void {
  edit(agent, () => ({ namesRecordings: true }));
}
