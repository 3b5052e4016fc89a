import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { packTarball, projectIn, rebuildSqlite, run, succeeds } from './support/installed.ts';
import { repository } from './support/shared.ts';
import { NEWER_NODE, testWithNewerNode } from './support/sqlite.ts';

// Install scripts run only where a test needs them: hnswlib-node would compile for a minute.
let packed: Awaited<ReturnType<typeof packTarball>>;
let user: ReturnType<typeof projectIn>;
let light: typeof user;
let unbuilt: typeof user;
beforeAll(async () => {
  packed = await packTarball();
  [user, light, unbuilt] = ['user', 'light', 'unbuilt'].map((name) => projectIn(join(packed.root, name)));
  await Promise.all([user.install(packed.tarball, '@types/node@20'), light.install(packed.tarball, '--omit=optional')]);
  await succeeds(user.project, 'cp', '-al', 'node_modules', unbuilt.project);
  await rebuildSqlite(user.project);
});
afterAll(() => packed?.remove());

const inProject = (...command) => run(user.project, ...command);
const TSC = [
  join(repository, 'node_modules/.bin/tsc'),
  '--strict',
  '--module',
  'nodenext',
  '--target',
  'es2022',
  '--types',
  'node',
];

test('an index is built, and an agent written in TypeScript answers from it', async () => {
  user.write('help/billing.md', '# Refunds\nWe refund any order within 30 days.');
  user.write('help/hours.txt', 'The shop opens at nine.');
  expect(await inProject('node_modules/.bin/sw-search', './help', '--output', 'help.swsearch')).toMatchObject({
    status: 0,
  });
  const found = await inProject('node_modules/.bin/sw-search', 'search', 'help.swsearch', 'money back', '--json');
  expect(JSON.parse(found.stdout).results[0].metadata.filename).toBe('billing.md');

  user.write(
    'agent.ts',
    `import { AgentBase } from 'swaigkit';
    import { simulateCall } from 'swaigkit/testing';

    const agent = new AgentBase({ name: 'front-desk', host: '127.0.0.1', port: 0 })
      .addSkill('datetime')
      .addSkill('math', { precision: 2, swaig_fields: { fillers: { 'en-US': ['One moment'] } } })
      .addSkill('native_vector_search', { index_file: 'help.swsearch' });
    await agent.run();

    const call = await simulateCall(agent.getFullUrl(true));
    console.log((await call.tool('calculate', { expression: '2/3' })).response);
    console.log((await call.tool('get_current_time', { timezone: 'Tokyo' })).response);
    console.log((await call.tool('search_knowledge', { query: 'Can I get a refund?', count: 1 })).response);
    await agent.stop();`,
  );
  // Without skipLibCheck, so that the package's own declarations are checked too.
  expect(await inProject(...TSC, 'agent.ts')).toMatchObject({ status: 0, stdout: '' });
  expect((await inProject('node', 'agent.js')).stdout).toMatch(/0\.67.*JST.*within 30 days/s);
}, 180_000);

test('publint and arethetypeswrong accept the tarball', async () => {
  const tool = (name, ...args) => inProject(join(repository, 'node_modules/.bin', name), packed.tarball, ...args);
  expect(await tool('publint', '--strict')).toMatchObject({ status: 0 });
  // The package is ESM alone, which require() loads on every Node that it supports.
  const types = ['--ignore-rules', 'cjs-resolves-to-esm', '--exclude-entrypoints', 'agent.schema.json'];
  expect(await tool('attw', ...types)).toMatchObject({ status: 0 });
}, 180_000);

test('require() loads every entry point, and a schema from the installed zod works with the inlined one', async () => {
  const script = `
    const [{ AgentBase, z: own }, { simulateCall }] = ['', '/testing', '/skills', '/prefabs', '/kit', '/spoken', '/search'].map((path) => require('swaigkit' + path));
    const { z } = require('zod');
    own.config(own.locales.fr());
    const parameters = z.object({ n: z.number().describe('A count'), unit: own.enum(['kg']) });
    const agent = new AgentBase({ name: 'a' }).defineTool({ name: 'twice', description: 'Doubles.', parameters, handler: ({ n }) => n * 2 });
    simulateCall(agent).then(async (call) => console.log((await call.tool('twice', { n: '21', unit: 'KG' })).response,
      agent.renderSwml().includes('A count'), own.string().safeParse(1).error instanceof z.ZodError, own.string().safeParse(1).error.issues[0].message));`;
  expect((await inProject('node', '-e', script)).stdout).toMatch(/^42 true true Entrée invalide/);
});

test('the types catch mistakes and infer arguments', async () => {
  user.write('types.ts', readFileSync(join(repository, 'test/fixtures/types.ts'), 'utf8'));
  expect(await inProject(...TSC, '--noEmit', '--skipLibCheck', 'types.ts')).toMatchObject({ status: 0, stdout: '' });
});

test('in JavaScript the same mistakes throw, and suggest the right word', async () => {
  const attempt = (call) => inProject('node', '-e', `new (require('swaigkit').AgentBase)({ name: 'a' }).${call}`);
  expect((await attempt("addSkill('datetim')")).stderr).toContain('Did you mean "datetime"?');
  expect((await attempt("addSkill('math', { precison: 2 })")).stderr).toContain('Did you mean "precision"?');
});

test('a new skill and a new prefab pass their own tests, pack, install, and work in code and in a file', async () => {
  // Each finds swaigkit in the project above it, and tsc on the path, which saves two more installs.
  vi.stubEnv('PATH', [process.env.PATH, join(repository, 'node_modules/.bin')].join(delimiter));
  const tarballs = [];
  for (const [kind, name] of Object.entries({ skill: 'opening-hours', prefab: 'repair-desk' })) {
    await succeeds(user.project, 'node_modules/.bin/swaigkit', 'new', kind, name, '--dir', kind);
    const folder = join(user.project, kind);
    expect(JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).devDependencies.swaigkit).toBe(
      `file:${packed.tarball}`,
    );
    // Packing builds it, so its tests need no second run of tsc.
    await succeeds(folder, 'npm', 'pack');
    expect(await succeeds(folder, ...(kind === 'skill' ? ['npm', 'test'] : ['node', '--test']))).toMatch(/pass 2/);
    tarballs.push(`./${kind}/swaigkit-${kind}-${name}-0.1.0.tgz`);
  }
  await user.install(...tarballs);

  user.write(
    'with-both.ts',
    `import { AgentBase } from 'swaigkit';
    import { simulateCall } from 'swaigkit/testing';
    import { RepairDeskAgent } from 'swaigkit-prefab-repair-desk';
    import type {} from 'swaigkit-skill-opening-hours';

    // @ts-expect-error: no such parameter
    const misspelt = (agent: AgentBase) => agent.addSkill('opening_hours', { greting: 'Hi' });
    // @ts-expect-error: the business has no name
    const nameless = () => new RepairDeskAgent({});
    const agent = new RepairDeskAgent({ business_name: 'Harbour Cycles', records: false });
    const call = await simulateCall(agent.addSkill('opening_hours', { greeting: 'Welcome' }));
    console.log((await call.tool('opening_hours', { name: 'Robin' })).response);
    console.log((await call.tool('request_call_back', { topic: 'Brakes' })).response);`,
  );
  await succeeds(user.project, ...TSC, '--skipLibCheck', 'with-both.ts');
  expect(await succeeds(user.project, 'node', 'with-both.js')).toBe(
    'Welcome, Robin.\nIt is noted. Someone will call within a day.\n',
  );

  user.write('desk.yaml', 'prefab: swaigkit-prefab-repair-desk\nbusiness_name: Harbour Cycles\nwithin: an hour');
  const exec = ['desk.yaml', '--exec', 'request_call_back', '--topic', 'Brakes'];
  expect(await succeeds(user.project, 'node_modules/.bin/swaig-test', ...exec)).toContain('within an hour');
}, 300_000);

test('built-in skills compile and pass their tests in an outside package, with only their imports changed', async () => {
  const folders = ['wikipedia-search', 'verify-caller', 'survey'];
  const files = folders.flatMap((folder) =>
    readdirSync(join(repository, 'skills/src', folder), { recursive: true })
      .filter((name) => name.endsWith('.ts'))
      .map((name) => join(folder, name)),
  );
  const publicName = (_, name) =>
    `'${{ core: 'swaigkit', simulator: 'swaigkit/testing' }[name] ?? `swaigkit/${name}`}'`;
  for (const file of files) {
    const text = readFileSync(join(repository, 'skills/src', file), 'utf8');
    user.write(`outside/${file}`, text.replace(/'@swaigkit\/(\w+)'/g, publicName));
  }
  user.write('outside/package.json', '{ "name": "outside", "type": "module" }');
  const outside = join(user.project, 'outside');
  const sources = files.filter((file) => !file.endsWith('.test.ts'));
  const flags = ['--lib', 'es2024', '--noEmit', '--skipLibCheck', '--allowImportingTsExtensions'];
  await succeeds(outside, ...TSC, ...flags, ...sources);

  user.write('outside/vitest.config.js', 'export default { test: { unstubEnvs: true, restoreMocks: true } };');
  await succeeds(
    outside,
    join(repository, 'node_modules/.bin/vitest'),
    'run',
    '--reporter=json',
    '--outputFile=ran.json',
  );
  const { testResults, numPassedTests, numTotalTests } = JSON.parse(readFileSync(join(outside, 'ran.json'), 'utf8'));
  expect(new Set(testResults.map(({ name }) => /outside.([\w-]+)/.exec(name)[1]))).toEqual(new Set(folders));
  expect(numPassedTests).toBe(numTotalTests);
}, 300_000);

test('the examples of 0.1.0 compile and take a call, unchanged', async () => {
  const folder = join(user.project, 'examples');
  cpSync(join(repository, 'test/fixtures/examples-0.1.0'), folder, { recursive: true });
  const names = readdirSync(folder).flatMap((file) => /^(.+)\.ts$/.exec(file)?.[1] ?? []);
  await succeeds(folder, ...TSC, '--skipLibCheck', ...names.map((name) => `${name}.ts`));
  user.write(
    'examples/call-each.js',
    `import { loadAgent, simulateCall } from 'swaigkit/testing';

    const tools = {};
    for (const name of process.argv.slice(2)) {
      const made = name.endsWith('.yaml') ? { agent: await loadAgent(name) } : await import('./' + name + '.js');
      if (made.handler) {
        const headers = { host: 'abc.lambda-url.us-east-1.on.aws', authorization: 'Basic ' + btoa('user:test-password') };
        const { body } = await made.handler({ rawPath: '/', headers, requestContext: { http: { method: 'GET' } } });
        tools[name] = JSON.parse(body).sections.main.at(-1).ai.SWAIG.functions.map((tool) => tool.function);
        continue;
      }
      const target = made.agent ?? made.server;
      const options = made.server ? { route: '/sales' } : { query: { shop: 'cycles' } };
      const call = await simulateCall(target, { ...options, fetch: () => Response.json({}) });
      tools[name] = call.tools;
      await call.end();
      await target.stop();
    }
    process.stdout.write(JSON.stringify(tools));`,
  );
  const env = ['SWML_BASIC_AUTH_USER=user', 'SWML_BASIC_AUTH_PASSWORD=test-password', 'SWAIGKIT_RECORDS=:memory:'];
  const printed = await succeeds(folder, 'env', ...env, 'node', 'call-each.js', ...names, 'survey.yaml');
  // What 0.1.0 itself offered on these calls.
  const sorted = (text) => JSON.parse(text, (_key, value) => (Array.isArray(value) ? value.sort() : value));
  expect(sorted(printed)).toEqual(sorted(readFileSync(join(folder, 'tools.json'), 'utf8')));
}, 300_000);

testWithNewerNode()(
  'on Node 24, an install without scripts has records, the audit log and search by meaning',
  async () => {
    expect(existsSync(join(unbuilt.project, 'node_modules/better-sqlite3/build'))).toBe(false);
    const node = (...args) => succeeds(unbuilt.project, NEWER_NODE, ...args);
    unbuilt.write('help/billing.md', '# Refunds\nWe refund any order within 30 days.');
    unbuilt.write('help/hours.txt', 'The shop opens at nine.');
    await node('node_modules/.bin/sw-search', './help', '--output', 'help.swsearch');
    const found = await node('node_modules/.bin/sw-search', 'search', 'help.swsearch', 'money back', '--json');
    expect(JSON.parse(found).results[0].metadata.filename).toBe('billing.md');
    unbuilt.write(
      'agent.js',
      `import { AgentBase } from 'swaigkit';
    import { simulateCall } from 'swaigkit/testing';

    const agent = new AgentBase({ name: 'shop', audit: true }).addSkill('native_vector_search', { index_file: 'help.swsearch' });
    const save = (context) => agent.records.save(context, { kind: 'order', key: 'a', data: { item: 'a brass bell' } });
    agent.defineTool({ name: 'order', description: 'Orders.', handler: (_args, _raw, context) => save(context).then(() => 'Done.') });
    const call = await simulateCall(agent);
    await call.tool('order');
    console.log((await call.tool('search_knowledge', { query: 'Can I get a refund?', count: 1 })).response);
    await agent.stop();`,
    );
    expect(await node('agent.js')).toContain('within 30 days');
    expect(await node('node_modules/.bin/swaigkit', 'records', 'export', '--format', 'json')).toContain('a brass bell');
    expect(await node('node_modules/.bin/swaigkit', 'audit', 'list')).toMatch(/tool\.called.*order/);
  },
);

/** What compiling adds to better-sqlite3 where it finds no prebuilt binary, on Linux x64: `du -sk` of its build folder. */
const COMPILED_SQLITE_KB = 17_400;

test('with --omit=optional, the install is at most 60 MB and 70 packages', async () => {
  const { packages } = JSON.parse(readFileSync(join(light.project, 'package-lock.json'), 'utf8'));
  const installed = Object.keys(packages).filter((path) => path && existsSync(join(light.project, path)));
  expect(installed).toContain('node_modules/better-sqlite3');
  expect(installed.length).toBeLessThanOrEqual(70);
  const kilobytes = Number.parseInt(await succeeds(light.project, 'du', '-sk', 'node_modules'), 10);
  expect((kilobytes + COMPILED_SQLITE_KB) / 1024).toBeLessThanOrEqual(60);
});

// In the checkout a development dependency is found, whether or not it was bundled.
test('every file of the package loads without the development dependencies, and bundled ones have their licences', async () => {
  const dist = join(light.project, 'node_modules/swaigkit/dist');
  const { dependencies, optionalDependencies, peerDependencies, devDependencies } = JSON.parse(
    readFileSync(join(repository, 'package.json'), 'utf8'),
  );
  const declared = { ...dependencies, ...optionalDependencies, ...peerDependencies };
  const LOADED = /(?:\bfrom|\bimport|\bimport\(|import\.meta\.url\)\(|\.resolve\() ?"((?:@[\w-]+\/)?[\w.-]+)[^"]*"/g;
  const files = readdirSync(dist).filter((name) => /\.(js|d\.ts)$/.test(name));
  const loaded = files.flatMap((file) =>
    [...readFileSync(join(dist, file), 'utf8').matchAll(LOADED)].map(([, name]) => name),
  );
  expect(loaded).toContain('jose');
  expect(loaded.filter((name) => name in devDependencies && !(name in declared))).toEqual([]);

  const chunks = files.filter((name) => /-[\w-]{8}\.js$|^required-/.test(name) && name !== 'sw-search.js');
  const load = 'for (const name of process.argv.slice(1)) await import("./" + name);';
  await succeeds(dist, 'node', '--input-type=module', '-e', load, ...chunks);
  expect(readFileSync(join(dist, 'THIRD-PARTY-NOTICES.txt'), 'utf8')).toMatch(/^== undici .*\n\nMIT License/m);
});

test('libraries that are required on first use work from their bundled copies', async () => {
  const strict = { required: ['nothing'] };
  light.write('old.json', JSON.stringify({ $schema: 'http://json-schema.org/draft-07/schema#', ...strict }));
  light.write('new.json', JSON.stringify(strict));
  light.write(
    'required.js',
    `import { AgentBase, DataMap, FunctionResult } from 'swaigkit';
    import { stripMarkup } from 'swaigkit/search';
    import { simulateCall } from 'swaigkit/testing';

    for (const schemaPath of ['old.json', 'new.json']) {
      try { new AgentBase({ name: 'a', schemaPath }).setGoal('Help.').renderSwml(); } catch ({ message }) { console.log(message); }
    }
    const tool = new DataMap('read_back').description('Reads a number back.').parameter('number', 'string', 'A number')
      .expression('\${args.number}', '.', new FunctionResult('\${fmt_ph:args.number}'));
    const agent = new AgentBase({ name: 'a' }).registerSwaigFunction(tool.toSwaigFunction());
    console.log((await (await simulateCall(agent)).tool('read_back', { number: '+12025550147' })).response);
    console.log(stripMarkup('Quite **bold** &amp; plain'));`,
  );
  const { stdout, stderr } = await run(light.project, 'node', 'required.js');
  expect(stdout + stderr).toMatch(
    /"old.json".*'nothing'.*"new.json".*'nothing'.*\(202\) 555-0147\nQuite bold & plain/s,
  );
});

test.each([
  ['pg', "openRecords('postgres://127.0.0.1:1/calls').list()"],
  ['ioredis', "openRecords(':memory:', { state: 'redis://127.0.0.1:1' }).erase('+12025550147')"],
])('without %s, the error gives the command that adds it', async (name, use) => {
  const { stderr } = await run(light.project, 'node', '-e', `require('swaigkit').${use}`);
  expect(stderr).toContain(`is not installed. Install it with: npm install ${name}`);
});

test('with --omit=optional, PDFs are read and searched by keyword, and the warning names the remedy', async () => {
  await rebuildSqlite(light.project);
  light.write('help/parking.pdf', readFileSync(join(repository, 'test/fixtures/parking.pdf')));
  const search = (...args) => run(light.project, 'node_modules/.bin/sw-search', ...args);
  expect(await search('./help', '--output', 'plain.swsearch')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('npm install '),
  });
  const found = await search('search', 'plain.swsearch', 'parking', '--json');
  expect(JSON.parse(found.stdout).results[0].metadata.filename).toBe('parking.pdf');
}, 180_000);
