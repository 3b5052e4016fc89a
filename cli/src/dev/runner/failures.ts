import type { SWMLService } from '@swaigkit/core';
import { briefly } from '../../load/import-program.ts';

export type FailureListener = (callId: unknown, text: string) => void;

/** A handler's error reaches only the log, and never the reply. This overhears it for the page. */
export function overhearFailures(agents: readonly SWMLService[], tell: FailureListener): void {
  for (const { log } of agents) {
    const { error } = log;
    log.error = (message, fields) => {
      if (fields?.err !== undefined) tell(fields.call_id, `${message}: ${briefly(fields.err)}`);
      error(message, fields);
    };
  }
}
