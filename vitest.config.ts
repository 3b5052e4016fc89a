import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@swaigkit\/(\w+)$/, replacement: `${import.meta.dirname}/$1/src/index.ts` },
      { find: /^@swaigkit\/(\w+)\/(.+)$/, replacement: `${import.meta.dirname}/$1/src/$2.ts` },
    ],
  },
  test: {
    include: ['*/src/**/*.test.ts', 'test/**/*.test.ts'],
    testTimeout: 60_000,
    hookTimeout: 300_000,
    unstubEnvs: true,
    env: { SIGNALWIRE_LOG_MODE: 'off' },
  },
});
