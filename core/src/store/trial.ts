import type { RecordStore } from './records/record-store.ts';
import type { StateStore } from './state/state-store.ts';

/** A process in which `swaigkit eval` plays one call. Whatever stores its program names, it gets these instead. */
interface Trial {
  /** Whether records may reach webhooks, listeners and outside calendars. */
  readonly live: boolean;
  /** The agents that know of the trial. One from an older copy of this package does not. */
  readonly agents: Set<object>;
  records?: RecordStore;
  state?: StateStore;
}

// On the global object, because the program may import another copy of this package than the command does.
const TRIAL = Symbol.for('swaigkit.trial');
const holder = globalThis as { [TRIAL]?: Trial };

export const activeTrial = (): Trial | undefined => holder[TRIAL];

/** Whether what a call leaves behind must stay in this process. */
export const isDryRun = (): boolean => activeTrial()?.live === false;

/** It lasts as long as the process. */
export function startTrial(live: boolean): Trial {
  holder[TRIAL] = { live, agents: new Set() };
  return holder[TRIAL];
}
