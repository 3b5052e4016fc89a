import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { defineConfig, type UserConfig } from 'tsdown';
import { compactCityTable } from './scripts/build/city-table.ts';
import { thirdPartyNotices } from './scripts/build/notices.ts';
import { quickStart } from './scripts/build/quick-start.ts';
import { bundlerSafeRequire, requireBundled } from './scripts/build/requires.ts';
import { smallLibraries } from './scripts/build/small-libraries.ts';
import { lazyZodLocales } from './scripts/build/zod-locales.ts';

// Installed whole, these are many times the size of the part in use, or bring many packages, which are named beside
// them. They are development dependencies, and the parts in use go into chunks that load on first use. Any other
// library stays a dependency, so that users get its fixes without a release of swaigkit.
const BUNDLED = Object.entries({
  '@huggingface/tokenizers': '',
  '@modelcontextprotocol/client':
    '@modelcontextprotocol/core @opentelemetry/api eventsource eventsource-parser pkce-challenge cross-spawn isexe path-key shebang-command shebang-regex which',
  '@vvo/tzdb': '',
  ajv: 'fast-deep-equal fast-uri json-schema-traverse',
  chardet: '',
  cheerio: 'boolbase cheerio-select css-select css-what nth-check',
  chokidar: 'readdirp',
  'city-timezones': '',
  commander: '',
  'csv-parse': '',
  'date-fns': '',
  'date-fns-tz': '',
  htmlparser2: 'dom-serializer domelementtype domhandler domutils entities',
  'ical.js': '',
  'iconv-lite': 'safer-buffer',
  'libphonenumber-js': '',
  'markdown-it': 'linkify-it mdurl punycode.js uc.micro',
  mathjs: '@babel/runtime complex.js decimal.js escape-latex fraction.js tiny-emitter typed-function',
  nodemailer: '',
  numfmt: '',
  'postal-mime': '',
  'quickjs-emscripten-core': '@jitl/quickjs-ffi-types',
  tsdav: 'debug ms sax xml-js',
  undici: '',
  yaml: '',
  yauzl: 'pend',
}).flatMap(([name, brought]) => [name, ...(brought.match(/\S+/g) ?? [])]);

// Every agent loads these, and Node takes longer over their hundred files than over all else at the start. They stay
// dependencies for the sake of their types. Schemas and apps from another copy work with these.
const INLINED = ['zod', 'hono'];

/** The command that was just built writes the schema of agent files, so the two cannot differ. */
function writeAgentSchema(folder: string): void {
  const schema = execFileSync(process.execPath, [join(folder, 'swaigkit.js'), 'schema'], { maxBuffer: Infinity });
  writeFileSync(join(folder, 'agent.schema.json'), JSON.stringify(JSON.parse(`${schema}`)));
}

const library: UserConfig = {
  entry: {
    index: 'index.ts',
    skills: 'skills/src/index.ts',
    prefabs: 'prefabs/src/index.ts',
    kit: 'kit/src/index.ts',
    spoken: 'spoken/src/index.ts',
    testing: 'testing.ts',
    'dev-runner': 'cli/src/dev/runner/main.ts',
    'eval-runner': 'cli/src/eval/runner/main.ts',
    search: 'search/src/index.ts',
    'search-network': 'search/src/embed/network-process.ts',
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
  deps: {
    onlyBundle: [...BUNDLED, ...INLINED],
    alwaysBundle: (id, importer) => INLINED.includes(id) && !importer?.endsWith('.d.ts'),
  },
  plugins: [
    thirdPartyNotices(),
    bundlerSafeRequire(),
    // Every agent loads the file that requires ajv.
    requireBundled(BUNDLED, ['ajv']),
    smallLibraries(),
    lazyZodLocales(),
    compactCityTable(),
    quickStart(
      resolve('index.ts'),
      ['search/src/index.ts', 'search/src/thread/worker.ts'].map((path) => resolve(path)),
    ),
  ],
  // Comments are a third of what Node would parse at the start. The declarations keep theirs.
  outputOptions: { comments: { jsdoc: false } },
  hooks: { 'build:done': ({ options }) => writeAgentSchema(options.outDir) },
};

const STYLES = ['base', 'parts', 'views', 'diary', 'plots'];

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
