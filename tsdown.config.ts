import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig, type Rolldown, type UserConfig } from 'tsdown';

// Whole, these take a second to import and tens of megabytes to install. They are development dependencies, and
// the parts that the skills use go into chunks that load on first use.
const BUNDLED = [
  'mathjs',
  '@babel/runtime',
  'complex.js',
  'decimal.js',
  'escape-latex',
  'fraction.js',
  'tiny-emitter',
  'typed-function',
  'chrono-node',
  'date-fns',
  'date-fns-tz',
];

/** Ships the licence and notice files of every bundled package, as their licences require. */
function thirdPartyNotices(): Rolldown.Plugin {
  return {
    name: 'third-party-notices',
    generateBundle(_, bundle) {
      const modules = Object.values(bundle).flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []));
      const folders = new Set(modules.flatMap((id) => /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(id) ?? []));
      const notices = [...folders].sort().map((folder) => {
        const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
        const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
        const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
        return [`== ${name} ${version} (${license}), in part ==`, ...texts].join('\n\n');
      });
      if (notices.length) {
        this.emitFile({ type: 'asset', fileName: 'THIRD-PARTY-NOTICES.txt', source: `${notices.join('\n\n\n')}\n` });
      }
    },
  };
}

/** The command that was just built writes the schema of agent files, so the two cannot differ. */
function writeAgentSchema(folder: string): void {
  const schema = execFileSync(process.execPath, [join(folder, 'swaigkit.js'), 'schema'], { maxBuffer: Infinity });
  writeFileSync(join(folder, 'agent.schema.json'), schema);
}

const library: UserConfig = {
  entry: {
    index: 'index.ts',
    skills: 'skills/src/index.ts',
    prefabs: 'prefabs/src/index.ts',
    testing: 'testing.ts',
    'dev-runner': 'cli/src/dev/runner/main.ts',
    search: 'search/src/index.ts',
    'search-worker': 'search/src/thread/worker.ts',
    swaigkit: 'cli/src/swaigkit/main.ts',
    'swaig-test': 'cli/src/swaig-test/main.ts',
    'sw-search': 'cli/src/sw-search/main.ts',
  },
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  fixedExtension: false,
  dts: true,
  // Fails the build when source imports any other package that the root does not depend on.
  deps: { onlyBundle: BUNDLED },
  plugins: [thirdPartyNotices()],
  hooks: { 'build:done': ({ options }) => writeAgentSchema(options.outDir) },
};

const STYLES = ['base', 'parts', 'views'];

/** The page of `swaigkit dev`. It is served from these files, and no agent ever loads them. */
const devConsole: UserConfig = {
  entry: { console: 'cli/console/main.tsx' },
  outDir: 'dist/console',
  tsconfig: 'cli/console/tsconfig.json',
  format: 'esm',
  platform: 'browser',
  target: 'es2023',
  minify: true,
  dts: false,
  deps: { onlyBundle: ['preact'] },
  copy: ['cli/console/index.html', 'cli/console/icon.svg'],
  plugins: [thirdPartyNotices()],
  hooks: {
    'build:done': ({ options }) => {
      const styles = STYLES.map((name) => readFileSync(`cli/console/styles/${name}.css`, 'utf8'));
      writeFileSync(join(options.outDir, 'console.css'), styles.join('\n'));
    },
  },
};

export default defineConfig([library, devConsole]);
