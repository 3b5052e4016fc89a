import { BaseSequencer } from 'vitest/node';

/** Longest first. Without a cache of durations, as in a fresh clone, Vitest would go by project and then by size. */
const SLOW = ['package', 'init', 'dev-console', 'agent-file', 'docs', 'help'].map((name) => `/test/${name}.test.ts`);

/** Starts the slow files first, so that no worker is left to finish one of them alone. */
export class SlowFirst extends BaseSequencer {
  async sort(files) {
    const usual = await super.sort(files);
    const slow = SLOW.flatMap((name) => usual.filter(({ moduleId }) => moduleId.endsWith(name)));
    return [...new Set([...slow, ...usual])];
  }
}
