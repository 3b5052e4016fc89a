import { defineConfig } from 'tsdown';

export default defineConfig({
  entry: {
    index: 'index.ts',
    search: 'search/src/index.ts',
    'search-worker': 'search/src/thread/worker.ts',
    'sw-search': 'cli/src/sw-search/main.ts',
  },
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  fixedExtension: false,
  dts: true,
  // Fails the build when source imports a package that the root does not depend on.
  deps: { onlyBundle: [] },
});
