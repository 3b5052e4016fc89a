// Which SQLite driver a process takes, and what it says when it has none.
import { cpSync, mkdirSync, readdirSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '#support/installed';
import { searchFolder } from '#support/search-folder';
import { repository } from '#support/shared';
import { NEWER_NODE, testWithNewerNode } from '#support/sqlite';

const REAL = realpathSync(join(repository, 'node_modules/better-sqlite3'));

/** The built package in a folder of its own, beside whatever `addDriver` leaves for better-sqlite3. */
function install(under, addDriver) {
  const root = join(searchFolder().sources, under);
  for (const name of ['dist', 'package.json']) cpSync(join(repository, name), join(root, name), { recursive: true });
  mkdirSync(join(root, 'node_modules'));
  for (const name of readdirSync(join(repository, 'node_modules')).filter((each) => each !== 'better-sqlite3'))
    symlinkSync(join(repository, 'node_modules', name), join(root, 'node_modules', name));
  addDriver(join(root, 'node_modules/better-sqlite3'));
  return root;
}

const withoutBinary = (folder) => {
  for (const name of ['lib', 'package.json']) cpSync(join(REAL, name), join(folder, name), { recursive: true });
  symlinkSync(join(REAL, '..'), join(folder, 'node_modules'));
};
const withCode = (code) => (folder) => {
  mkdirSync(folder);
  writeFileSync(join(folder, 'index.js'), code);
};
const forAnotherNode = withCode(
  "throw new Error('was compiled against a different Node.js version using\\nNODE_MODULE_VERSION 108');",
);

const NO_OWN_SQLITE = process.allowedNodeEnvironmentFlags.has('--no-experimental-sqlite')
  ? ['--no-experimental-sqlite']
  : [];
const PNPM = 'node_modules/.pnpm/swaigkit';

test.each([
  ['', withoutBinary, /install script did not run\. Run "npm rebuild better-sqlite3 --ignore-scripts=false"/],
  [PNPM, withoutBinary, /install script did not run\. Run "pnpm rebuild better-sqlite3 --config/],
  ['', forAnotherNode, /was built for another Node\. Run "npm rebuild better-sqlite3 /],
  ['', () => {}, /is not installed\. Run "npm install better-sqlite3@12"/],
])('with no driver, an agent that keeps records does not start: %#', async (under, addDriver, message) => {
  const code = `import { SurveyAgent } from 'swaigkit/prefabs';
    const questions = [{ id: 'why', text: 'Why?', type: 'text' }];
    await new SurveyAgent({ surveyName: 'Visit', questions, records: 'calls.db' }).ready()
      .catch((error) => console.log(error.message));`;
  const node = [process.execPath, ...NO_OWN_SQLITE, '--input-type=module', '-e', code];
  const { stdout, stderr } = await run(install(under, addDriver), ...node);
  expect(stdout, stderr).toMatch(/SQLite is missing: Node [\d.]+ has no node:sqlite, and better-sqlite3 /);
  expect(stdout).toMatch(message);
});

testWithNewerNode()('a thread keeps to the driver that another chose, though the other driver would load', async () => {
  const loadsOnlyOnMainThread = withCode(`
    if (!require('node:worker_threads').isMainThread) throw new Error('not yet built');
    module.exports = class {
      constructor(path) { if (path !== ':memory:') throw new Error('a second copy of SQLite'); }
      close() {}
    };`);
  const { sources, output } = searchFolder({ 'hours.txt': 'We open at nine.' });
  const code = `import { buildIndex, sampleIndex } from 'swaigkit/search';
    const [, sources, output] = process.argv;
    await buildIndex({ sources, output, model: false });
    console.log(...(await sampleIndex(output)).passages);`;
  const node = [NEWER_NODE, '--input-type=module', '-e', code, sources, output];
  const result = await run(install('', loadsOnlyOnMainThread), ...node);
  expect(result).toEqual({ status: 0, stdout: 'We open at nine.\n', stderr: '' });
});

testWithNewerNode()('where nothing was compiled, the next install that is suggested compiles nothing', async () => {
  const suggested = async (addDriver, ...command) =>
    (await run(install('', addDriver), NEWER_NODE, 'dist/swaigkit.js', ...command)).stdout;
  const [project, skill, compiled] = await Promise.all([
    suggested(withoutBinary, 'init', 'shop'),
    suggested(withoutBinary, 'new', 'skill', 'orders'),
    suggested(withCode('module.exports = class { close() {} };'), 'init', 'shop'),
  ]);
  expect(project).toContain('npm install --ignore-scripts\n');
  expect(skill).toContain('npm install --ignore-scripts and npm test');
  expect(compiled).toContain('npm install\n');
});
