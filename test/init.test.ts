import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { run } from '#support/installed';
import { repository, testNeeding } from '#support/shared';
import { asTest } from '../cli/src/dev/runner/as-test.ts';

const BIN = join(repository, 'dist/swaigkit.js');
const TEMPLATES = ['blank', 'info-gatherer', 'survey', 'faq-bot', 'concierge', 'receptionist', 'front-desk'];
const ODD_NAME = 'Zoë\'s "Bikes" \\ `${x}` $&';
const FILES = [
  '.env.example',
  '.gitignore',
  'agent.test.ts',
  'agent.ts',
  'package.json',
  'scenarios.yaml',
  'tsconfig.json',
];

/** A folder that lasts as long as the test. */
function place(files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'swaigkit-init-')));
  onTestFinished(() => fs.rmSync(root, { recursive: true }));
  const at = (path) => join(root, path);
  const made = (path) => {
    fs.mkdirSync(dirname(at(path)), { recursive: true });
    return at(path);
  };
  const write = (path, text) => fs.writeFileSync(made(path), text);
  const read = (path) => fs.readFileSync(at(path), 'utf8');
  const link = (target, path) => fs.symlinkSync(target, made(path));
  for (const [path, text] of Object.entries(files)) write(path, text);
  return {
    root,
    at,
    write,
    read,
    link,
    json: (path) => JSON.parse(read(path)),
    list: (path = '.') => fs.readdirSync(at(path)).sort(),
    init: (...args) => run(root, process.execPath, BIN, 'init', ...args),
    npm: (...args) => run(root, 'npm', '--silent', ...args),
    tsc: (...args) => run(root, join(repository, 'node_modules/.bin/tsc'), ...args),
    /** What `npm install` would give, without compiling SQLite. */
    install() {
      fs.chmodSync(BIN, 0o755);
      link(repository, 'node_modules/swaigkit');
      link(BIN, 'node_modules/.bin/swaigkit');
      link(join(repository, 'node_modules/@types/node'), 'node_modules/@types/node');
    },
  };
}

async function project(args = [], files = {}) {
  const here = place(files);
  const { status, stdout, stderr } = await here.init(...args);
  expect(status, stderr).toBe(0);
  here.install();
  return { ...here, stdout };
}

async function expectPasses(here, count) {
  const { status, stdout, stderr } = await here.npm('test');
  expect(status, stdout + stderr).toBe(0);
  expect(stdout).toContain(`pass ${count}\n`);
}

describe('a new project', () => {
  test.each(TEMPLATES)(
    'from %s passes its test and check, and its scenarios load, whatever its name',
    async (template) => {
      const here = await project(['--template', template, '--name', ODD_NAME]);
      here.write('.env', here.read('.env.example'));
      vi.stubEnv('SWAIGKIT_MODEL_URL', '');
      vi.stubEnv('SWAIGKIT_MODEL', '');
      const [check, scenarios] = await Promise.all([
        here.npm('run', 'check'),
        here.npm('run', 'eval'),
        expectPasses(here, template === 'front-desk' ? 4 : 1),
      ]);
      expect(check).toEqual({ status: 0, stdout: 'No problems found.\n', stderr: '' });
      // The model is looked for only once the scenarios are known to fit the agent.
      expect(scenarios.stderr).toMatch(/^error: No model is set\. Set SWAIGKIT_MODEL_URL/);
      expect(here.list()).toEqual([...FILES, '.env', 'node_modules'].sort());
    },
  );

  // Nearly all of a run of tsc goes into reading the declarations, so the projects share one.
  test('from each template passes tsc, whatever its name', async () => {
    const here = await project();
    await Promise.all(TEMPLATES.map((template) => here.init(template, '--template', template, '--name', ODD_NAME)));
    for (const template of TEMPLATES) expect(here.read(`${template}/tsconfig.json`)).toBe(here.read('tsconfig.json'));
    const { status, stdout } = await here.tsc('--listFiles');
    expect(status, stdout).toBe(0);
    for (const file of TEMPLATES.flatMap((template) => [`${template}/agent.ts`, `${template}/agent.test.ts`]))
      expect(stdout).toContain(here.at(file));
  });

  test('leaves the packages that swaigkit new writes in it to their own build and tests', async () => {
    const here = await project();
    for (const kind of ['skill', 'prefab']) {
      expect((await run(here.root, process.execPath, BIN, 'new', kind, 'repairs')).status).toBe(0);
      here.write(`swaigkit-${kind}-repairs/test/its.test.ts`, 'throw new Error();');
    }
    const [{ stdout }] = await Promise.all([here.tsc('--showConfig'), expectPasses(here, 1)]);
    expect(JSON.parse(stdout).files.sort()).toEqual(['./agent.test.ts', './agent.ts']);
  });

  test('from faq-bot passes without the model', async () => {
    const here = await project(['--template', 'faq']);
    vi.stubEnv('HF_HOME', here.at('no-models'));
    vi.stubEnv('HF_HUB_OFFLINE', '1');
    await expectPasses(here, 1);
  });

  test('serves with npm start, behind the password in .env', async () => {
    const here = await project(['--name', 'Harbour Cycles']);
    here.write('.env', here.read('.env.example').replace(/# (SWML_BASIC_AUTH_PASSWORD=)/, '$1from-the-file'));
    const args = ['--silent', 'start', '--', '--port', '0', '--host', '127.0.0.1'];
    const child = spawn('npm', args, { cwd: here.root, detached: true });
    onTestFinished(() => void process.kill(-child.pid, 'SIGKILL'));
    const [url] = /http\S+/.exec(await once(child.stdout, 'data'));
    const response = await fetch(url, { headers: { authorization: `Basic ${btoa('signalwire:from-the-file')}` } });
    expect(await response.text()).toContain('You answer the phone for Harbour Cycles.');
  });

  test('lists the variables that going live needs, and passes with them set', async () => {
    const here = await project(['--template', 'survey']);
    const page = fs.readFileSync(join(repository, 'docs/go-live.md'), 'utf8');
    const names = [...page.split('\n## ')[1].matchAll(/^\| `(\w+)`/gm)].map(([, name]) => name);
    expect(names.length).toBeGreaterThan(0);
    for (const name of names) expect(here.read('.env.example')).toContain(`\n# ${name}=\n`);
    const filled = here.read('.env.example').replace(/^# (\w+=)(.*)/gm, (_, name, value) => {
      return name + (value || btoa(name.padEnd(32, '!')));
    });
    here.write('.env', filled);
    await expectPasses(here, 1);
  });

  test('runs tests that are added later, such as one from the console, away from real records', async () => {
    const here = await project(['--template', 'receptionist']);
    const move = { do: 'tool', name: 'take_message', args: { message: 'Call me', name: 'Robin' } };
    const turns = [{ effects: [] }, { move, response: '***', effects: [] }];
    const copied = asTest(
      { caller: { from: '+12025550147', query: {}, connect: 'answered' }, turns },
      'agent.ts',
      undefined,
    );
    here.write('my calls/[copied].test.ts', copied);
    here.write('careless.test.ts', copied.replace(/^process\.env.*/m, ''));
    here.write('node_modules/other/its.test.ts', 'throw new Error();');
    here.write('.env', 'SWAIGKIT_RECORDS=real.db');
    await expectPasses(here, 3);
    expect(here.list()).not.toContain('real.db');

    here.write('agent.ts', here.read('agent.ts').replace('+15555550123', '+15555550199'));
    const failed = await here.npm('test', '--', 'agent.test.ts');
    expect(failed).toMatchObject({ status: 1, stdout: expect.stringMatching(/agent\.test\.ts:15:/) });
    here.write('broken.test.ts', 'const = 1;');
    here.write(
      'log.test.ts',
      "import { AgentBase } from 'swaigkit'; new AgentBase({ name: 'a' }).log.error('No key');",
    );
    vi.stubEnv('SIGNALWIRE_LOG_MODE', 'auto');
    vi.stubEnv('SIGNALWIRE_LOG_LEVEL', undefined);
    const broken = await here.npm('test', '--', 'broken.test.ts', 'log.test.ts');
    expect(broken).toMatchObject({ status: 1, stdout: expect.stringContaining('ERROR a: No key') });
    fs.mkdirSync(here.at('none'));
    expect(await here.npm('test', '--', 'none')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('no test'),
    });
  });
});

describe('names', () => {
  test.each([
    ['Bob\'s "Big" Café', 'bobs-big-cafe'],
    ['_日本語', 'agent'],
    ['swaigkit', 'swaigkit-agent'],
  ])('the folder %s gives the package %s, and a cd that works', async (folder, name) => {
    const here = place();
    const { stdout } = await here.init(folder);
    expect(here.json(`${folder}/package.json`).name).toBe(name);
    expect((await run(here.root, 'sh', '-c', `${/cd .*/.exec(stdout)} && pwd`)).stdout).toBe(`${here.at(folder)}\n`);
  });

  test.each(['FAQBotAgent', 'faq_bot', 'FAQ'])('%s is a template', async (name) => {
    expect((await place().init('-t', name)).stdout).toContain('the faq-bot template');
  });

  test.each([
    [['-t', 'pizza'], 'Use one of: blank, info-gatherer'],
    [['-t', 'survay'], 'Did you mean "survey"?'],
    [['--name', ' '], 'The name needs'],
  ])('%j is refused', async (args, message) => {
    const here = place();
    expect(await here.init('new', ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(here.list()).toEqual([]);
  });
});

describe('files that exist', () => {
  test('are all named on a clash, and nothing is written', async () => {
    const here = place({ 'agent.ts': 'mine', 'package.json': '{}' });
    here.link('nowhere', 'tsconfig.json');
    const { status, stderr } = await here.init();
    expect([status, stderr]).toEqual([1, expect.stringContaining('"agent.ts", "tsconfig.json" exist already')]);
    expect((await here.init('agent.ts')).stderr).toContain('is not a folder');
    expect(here.list()).toEqual(['agent.ts', 'package.json', 'tsconfig.json']);
    expect([here.read('agent.ts'), here.read('package.json')]).toEqual(['mine', '{}']);
  });

  test('.gitignore and .env.example are kept', async () => {
    const here = await project([], { '.gitignore': '/node_modules\r\n', '.env.example': 'A=1' });
    expect([here.read('.gitignore'), here.read('.env.example')]).toEqual(['/node_modules\r\n', 'A=1']);
    expect(here.stdout).toContain('it covers: .env swaigkit-records.db* *.swsearch');
  });

  const dependencies = { swaigkit: 'file:swaigkit-0.1.0.tgz' };
  const scripts = { test: 'echo "Error: no test specified" && exit 1' };
  test.each([
    ['npm install', { dependencies }],
    ['npm init', { name: 'mine', type: 'commonjs', scripts, dependencies }],
  ])('the package.json of %s gains what it lacks', async (_, manifest) => {
    const here = await project([], { 'package.json': JSON.stringify(manifest) });
    expect(here.stdout).toContain('Added scripts to your package.json: start, dev, check, test, eval.');
    expect(here.json('package.json')).toMatchObject({ ...manifest, scripts: { start: 'swaigkit run agent.ts' } });
    const [tsc] = await Promise.all([here.tsc(), expectPasses(here, 1)]);
    expect(tsc.status, tsc.stdout).toBe(0);
  });

  test('a package.json keeps its own scripts, versions and layout', async () => {
    const mine = { scripts: { test: 'vitest' }, dependencies: { typescript: '5' } };
    const here = await project([], { 'package.json': `\uFEFF${JSON.stringify(mine, null, '\t')}\r\n` });
    expect(here.json('package.json')).toMatchObject(mine);
    expect(Object.keys(here.json('package.json').devDependencies)).toEqual(['@types/node']);
    expect(here.read('package.json')).toMatch(/^\{\r\n\t"scripts"/);
    expect(here.stdout).toContain('npx swaigkit test');
  });

  test.each(['{ "name": ', '[]', '{ "scripts": "x" }'])('the package.json %s stops it', async (text) => {
    const here = place({ 'package.json': text });
    expect((await here.init()).stderr).toContain('Cannot read "package.json"');
    expect([here.list(), here.read('package.json')]).toEqual([['package.json'], text]);
  });
});

describe('the dependency on swaigkit', () => {
  test.each([
    ['a tarball', 'app', 'file:../kit.tgz', 'file:ROOT/kit.tgz'],
    ['npx', 'cache/_npx/9b7a', 'file:../../../kit.tgz', 'file:ROOT/kit.tgz'],
    ['git', 'app', 'git+https://example.com/kit.git#v1', 'git+https://example.com/kit.git#v1'],
    ['a global install', 'lib', undefined, 'file:ROOT/lib/node_modules/swaigkit'],
  ])('follows %s, not the working folder', async (_, holder, spec, expected) => {
    const here = place({ 'package.json': '{ "dependencies": { "swaigkit": "file:another.tgz" } }' });
    if (spec) here.write(`${holder}/package.json`, JSON.stringify({ dependencies: { swaigkit: spec } }));
    const copy = `${holder}/node_modules/swaigkit`;
    for (const part of ['dist', 'package.json'])
      fs.cpSync(join(repository, part), here.at(`${copy}/${part}`), { recursive: true });
    here.link(join(repository, 'node_modules'), `${copy}/node_modules`);
    await run(here.root, process.execPath, `${copy}/dist/swaigkit.js`, 'init', 'new');
    expect(here.json('new/package.json').dependencies.swaigkit).toBe(expected.replace('ROOT', here.root));
  });

  test('can be a link to an installed copy, which npm prepares though it has no source', async () => {
    const here = place({ 'package.json': fs.readFileSync(join(repository, 'package.json')) });
    expect(await here.npm('run', 'prepare')).toMatchObject({ status: 0 });
  });

  test('is the clone that ran', async () => {
    expect((await project()).json('package.json').dependencies.swaigkit).toBe(`file:${fs.realpathSync(repository)}`);
  });
});

describe('on a terminal', () => {
  const terminalTest = testNeeding("util-linux's script", spawnSync('script', ['--version']).status === 0);

  /** Types each answer once its question has appeared. */
  async function converse(here, args, answers) {
    const command = `"$NODE" "$BIN" init ${args}`;
    const env = { ...process.env, NODE: process.execPath, BIN };
    const child = spawn('script', ['-qec', command, '/dev/null'], { cwd: here.root, env });
    onTestFinished(() => void child.kill());
    const closed = once(child, 'close');
    let screen = '';
    child.stdout.on('data', (text) => (screen += text));
    let seen = 0;
    for (const [question, keys] of answers) {
      await vi.waitFor(() => expect(screen.slice(seen)).toContain(question), 20_000);
      seen = screen.length;
      child.stdin.write(keys);
    }
    const [status] = await closed;
    return { status, screen };
  }

  terminalTest('it asks again after an answer that will not do', async () => {
    const here = place({ 'agent.ts': 'mine' });
    const { status, screen } = await converse(here, '', [
      ['Folder (my-agent)', '.\r'],
      ['Folder (my-agent)', 'front desk\r'],
      ['Template (blank)', 'survay\r'],
      ['Template (blank)', '3\r'],
      ['(Front Desk)', 'Harbour Cycles\r'],
    ]);
    expect(status).toBe(0);
    expect(screen).toMatch(/exists already.*Did you mean "survey"/s);
    expect(here.read('front desk/agent.ts')).toContain("brandName: 'Harbour Cycles'");
  });

  terminalTest('Enter takes the defaults, even typed ahead', async () => {
    const here = place();
    await converse(here, '', [['Folder (.)', '\r\r\r']]);
    expect(here.list()).toEqual(FILES);
  });

  terminalTest.each(['new -t survey --name Shop', 'new --yes'])('it asks nothing for %s', async (args) => {
    const here = place();
    await converse(here, args, []);
    expect(here.list('new')).toEqual(FILES);
  });

  terminalTest.each([
    ['Ctrl-C', '\x03'],
    ['Ctrl-D', '\x04'],
  ])('%s leaves nothing behind', async (_, key) => {
    const here = place();
    const { status, screen } = await converse(here, 'new', [
      ['Template', '\r'],
      ['Name', key],
    ]);
    expect([status, here.list()]).toEqual([130, []]);
    expect(screen).toContain('Nothing was written');
  });
});

test('installed by pnpm, it gives the next commands for pnpm', async () => {
  const here = place();
  const own = 'node_modules/.pnpm/swaigkit@0.2.0/node_modules/swaigkit';
  fs.cpSync(join(repository, 'dist'), here.at(`${own}/dist`), { recursive: true });
  here.write(`${own}/package.json`, '{ "type": "module" }');
  here.link(join(repository, 'node_modules'), `${own}/node_modules`);
  const { stdout } = await run(here.root, process.execPath, `${own}/dist/swaigkit.js`, 'init');
  expect(stdout).toMatch(/^ {2}pnpm install\n {2}pnpm test /m);
});
