import type { Runnable, ServeOptions } from './runnable.ts';

/** A tool such as swaig-test, which loads a program to look at its agents and must not let it serve. */
export interface Inspector {
  /** Called in place of `run()` and `serve()` with their address, and without one when the service is handed to another host. */
  started(service: Runnable, address?: ServeOptions): void;
}

// On the global object, because the program may import another copy of this package than the tool does.
const INSPECTOR = Symbol.for('swaigkit.inspector');
const holder = globalThis as { [INSPECTOR]?: Inspector | undefined };

export const activeInspector = (): Inspector | undefined => holder[INSPECTOR];

export function setInspector(inspector: Inspector | undefined): void {
  holder[INSPECTOR] = inspector;
}
