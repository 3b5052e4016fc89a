import { withDeadline } from '../input/deadline.ts';
import type { Machinery } from './machinery.ts';

const PATIENCE_SECS = 2;
/** Anyone may ask `/ready`, and each look at a store is a write. */
const FRESH_MS = 1000;

/** Says which of an agent's stores cannot be written now. */
export class Health {
  private readonly machinery: Machinery;
  private latest: { at: number; failing: Promise<string[]> } | undefined;
  private reported = '';

  constructor(machinery: Machinery) {
    this.machinery = machinery;
  }

  failing(): Promise<string[]> {
    if (!this.latest || performance.now() - this.latest.at > FRESH_MS) {
      const latest = { at: Infinity, failing: this.look() };
      void latest.failing.then(() => Object.assign(latest, { at: performance.now() }));
      this.latest = latest;
    }
    return this.latest.failing;
  }

  private async look(): Promise<string[]> {
    const { state, keeper, base } = this.machinery;
    const checks: [name: string, check: () => Promise<void>][] = [['state', () => state.set('["ready"]', '1', 10)]];
    if (keeper.inUse) checks.push(['records', () => keeper.vault.unlock().then(() => keeper.vault.store.check())]);
    const outcomes = await Promise.allSettled(
      checks.map(async ([name, check]) => withDeadline(check(), PATIENCE_SECS, `The ${name} store`)),
    );
    const faults = outcomes.flatMap((outcome, at) =>
      outcome.status === 'rejected' ? [{ store: checks[at]?.[0] as string, err: outcome.reason }] : [],
    );
    const failing = faults.map(({ store }) => store);
    if (failing.join() !== this.reported) {
      for (const fault of faults) base.log.error('a store is unavailable', fault);
      if (faults.length === 0) base.log.info('the stores are available again');
    }
    this.reported = failing.join();
    return failing;
  }
}
