import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { SlowFirst } from './test/support/sequencer.ts';

const at = (path: string): string => `${import.meta.dirname}/${path}`;

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@swaigkit\/(\w+)$/, replacement: at('$1/src/index.ts') },
      { find: /^@swaigkit\/(\w+)\/(.+)$/, replacement: at('$1/src/$2.ts') },
      { find: /^#support\/(.+)$/, replacement: at('test/support/$1.ts') },
    ],
  },
  test: {
    // Vitest leaves a core free, which on two would be half the machine. The tests wait much of the time.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    sequence: { sequencer: SlowFirst },
    testTimeout: 120_000,
    hookTimeout: 600_000,
    unstubEnvs: true,
    restoreMocks: true,
    env: { SIGNALWIRE_LOG_MODE: 'off' },
    projects: [
      { extends: true, test: { name: 'source', include: ['*/src/**/*.test.ts'] } },
      // These import `swaigkit`, which is the built package.
      {
        extends: true,
        test: {
          name: 'built',
          include: ['test/**/*.test.ts'],
          globalSetup: 'test/support/build.ts',
        },
      },
    ],
  },
});
