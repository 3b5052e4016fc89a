import { type Context, createContext, Script } from 'node:vm';

const PATTERN_LIMIT_MS = 100;

/** Patterns written for other engines often hold escapes that JavaScript's Unicode mode refuses. */
export function patternOf(source: string): RegExp {
  try {
    return new RegExp(source, 'u');
  } catch {
    return new RegExp(source);
  }
}

let runner: { context: Context; script: Script } | undefined;

/**
 * Runs synchronous `work`, or gives undefined where it is still running after the limit. Only `vm` can interrupt a
 * regular expression that backtracks; it is not used as a sandbox.
 */
export function withinPatternLimit<T>(work: () => T): T | undefined {
  runner ??= { context: createContext({}), script: new Script('work()') };
  runner.context.work = work;
  try {
    return runner.script.runInContext(runner.context, { timeout: PATTERN_LIMIT_MS });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
    throw error;
  } finally {
    runner.context.work = undefined;
  }
}
