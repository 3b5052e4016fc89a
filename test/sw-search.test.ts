import { type SpawnSyncReturns, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';

const repository = join(import.meta.dirname, '..');
const manifest = JSON.parse(readFileSync(join(repository, 'package.json'), 'utf8'));
const cwd = mkdtempSync(join(tmpdir(), 'swaigkit-cli-'));

function link(names) {
  for (const name of Object.keys(names)) {
    mkdirSync(dirname(join(cwd, 'node_modules', name)), { recursive: true });
    symlinkSync(join(repository, 'node_modules', name), join(cwd, 'node_modules', name));
  }
}

// NODE_PATH is dropped because pnpm sets it to a folder that holds every package.
const node = (...args) =>
  spawnSync(process.execPath, args, { cwd, encoding: 'utf8', timeout: 50_000, env: { ...process.env, NODE_PATH: '' } });
const swSearch = (...args) => node('dist/sw-search.js', ...args);
const script = (code) =>
  node('--input-type=module', '-e', `import { buildIndex, openIndex } from 'swaigkit/search';\n${code}`);

let withoutRuntime: SpawnSyncReturns<string>[];
let built: SpawnSyncReturns<string>;

beforeAll(() => {
  cpSync(join(repository, 'dist'), join(cwd, 'dist'), { recursive: true });
  writeFileSync(join(cwd, 'package.json'), JSON.stringify(manifest));
  mkdirSync(join(cwd, 'help'));
  writeFileSync(join(cwd, 'help/billing.md'), '# Refunds\nWe refund any order within 30 days.');
  writeFileSync(join(cwd, 'help/hours.txt'), 'The shop opens at nine.');
  writeFileSync(join(cwd, 'help/draft.md'), 'Unfinished.');
  link(manifest.dependencies);
  withoutRuntime = [swSearch('help', '--output', 'bare'), swSearch('search', 'bare.swsearch', 'refunds', '--json')];
  link(manifest.optionalDependencies);
  built = swSearch('help', '--exclude', 'draft.md', '--tags', 'help, public', '--verbose');
});

afterAll(() => rmSync(cwd, { recursive: true }));

test('builds an index named after its source, and validates it', () => {
  expect(built).toMatchObject({ status: 0, stdout: expect.stringContaining('help.swsearch: 2 chunks from 2 files') });
  expect(built.stderr).toContain('[2/2] hours.txt');
  expect(swSearch('validate', 'help.swsearch')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('2 files'),
  });
});

test('--json prints only JSON', () => {
  const flags = ['--json', '--count', '1', '--tags', 'public', '--no-content', '--verbose'];
  const metadata = { filename: 'billing.md', section: 'Refunds', tags: ['help', 'public'] };
  expect(JSON.parse(swSearch('search', 'help.swsearch', 'money back', ...flags).stdout)).toEqual({
    query: 'money back',
    enhanced_query: 'money back',
    count: 1,
    results: [{ rank: 1, score: expect.any(Number), metadata }],
  });
});

test('finding nothing is not a failure', () => {
  const result = swSearch('search', 'help.swsearch', 'volcanoes', '--distance-threshold', '0.3');
  expect(result).toMatchObject({ status: 0, stdout: 'No results.\n' });
});

test('without the optional package, keywords work and the warning gives the remedy', () => {
  const [build, search] = withoutRuntime;
  expect(build.status).toBe(0);
  expect(build.stderr).toContain('KEYWORD SEARCH ONLY');
  const version = manifest.optionalDependencies['onnxruntime-node'];
  expect(build.stderr).toContain(`npm install --save-exact onnxruntime-node@${version}`);
  expect(search.stderr).toContain('KEYWORD SEARCH ONLY');
  expect(JSON.parse(search.stdout).results[0].content).toContain('30 days');
});

test.each([
  ['--help', 0, 'sw-search ./help --output'],
  ['--version', 0, manifest.version],
  ['nowhere', 1, 'Source "nowhere" does not exist'],
  ['help --file-types exe', 1, 'File type "exe" is not supported'],
  ['search none.swsearch refunds', 1, 'none.swsearch" does not exist'],
  ['validate help/billing.md', 1, 'not a .swsearch index'],
  ['', 2, 'Usage:'],
  ['help --colour', 2, 'unknown option'],
  ['help --output help/', 2, "needs a file's name"],
  ['search help.swsearch', 2, 'query'],
  ['search help.swsearch refunds --count many', 2, 'whole number'],
  ['search help.swsearch refunds --distance-threshold 2', 2, 'from 0 to 1'],
  ['--tags help search help.swsearch refunds', 2, 'after "search"'],
])('sw-search %s exits with %i', (line, status, text) => {
  const result = swSearch(...line.split(' ').filter(Boolean));
  expect(result.status).toBe(status);
  expect(status === 0 ? result.stdout : result.stderr).toContain(text);
});

test('an index left open lets the process end, and loads no native code on its main thread', () => {
  const result = script(`
    const { createRequire } = await import('node:module');
    const index = await openIndex('help.swsearch');
    const [{ metadata }] = await index.search('money back');
    const loaded = Object.keys(createRequire(process.cwd() + '/').cache).filter((path) => /sqlite|onnx/.test(path));
    console.log(metadata.filename, loaded);`);
  expect(result).toMatchObject({ status: 0, stdout: 'billing.md []\n' });
});

test('process.exit during a search keeps its exit code', () => {
  const result = script(`
    const index = await openIndex('help.swsearch');
    const searches = Array.from({ length: 200 }, () => index.search('refund my order '.repeat(60)));
    await searches[0];
    setTimeout(() => process.exit(7), 20);`);
  expect(result).toMatchObject({ status: 7, signal: null });
});

test('a killed build leaves the old index whole', () => {
  const before = readFileSync(join(cwd, 'bare.swsearch'));
  const result = script(`
    const onProgress = () => process.kill(process.pid, 'SIGKILL');
    await buildIndex({ sources: 'help', output: 'bare.swsearch', model: false, onProgress });`);
  expect(result.signal).toBe('SIGKILL');
  expect(readFileSync(join(cwd, 'bare.swsearch')).equals(before)).toBe(true);
});
