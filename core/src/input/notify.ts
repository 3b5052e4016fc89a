import type { Logger } from '../log/logger.ts';
import { withDeadline } from './deadline.ts';

const PATIENCE_SECS = 5;

/**
 * Tells the user's code of something that is stored already. The caller is kept waiting five seconds at most, and a
 * failure goes to the log, since what they said is safe either way.
 */
export async function notify(log: Logger, hook: string, tell: () => unknown): Promise<void> {
  const told = (async () => tell())().catch((err) => log.error(`${hook} failed`, { err }));
  try {
    await withDeadline(told, PATIENCE_SECS, hook);
  } catch {
    log.warn(`${hook} is still running after ${PATIENCE_SECS} s; the call goes on`);
  }
}
