import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { installTarball, run } from './support/installed.ts';
import { repository } from './support/shared.ts';

let user: Awaited<ReturnType<typeof installTarball>>;
beforeAll(async () => {
  user = await installTarball();
});
afterAll(() => user?.remove());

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
    console.log((await call.tool('search_knowledge', { query: 'money back', count: 1 })).response);
    await agent.stop();`,
  );
  // Without skipLibCheck, so that the package's own declarations are checked too.
  expect(await inProject(...TSC, 'agent.ts')).toMatchObject({ status: 0, stdout: '' });
  expect((await inProject('node', 'agent.js')).stdout).toMatch(/0\.67.*JST.*within 30 days/s);
}, 180_000);

test('the types catch mistakes and infer arguments', async () => {
  user.write('types.ts', readFileSync(join(repository, 'test/fixtures/types.ts'), 'utf8'));
  expect(await inProject(...TSC, '--noEmit', '--skipLibCheck', 'types.ts')).toMatchObject({ status: 0, stdout: '' });
});

test('in JavaScript the same mistakes throw, and suggest the right word', async () => {
  const attempt = (call) => inProject('node', '-e', `new (require('swaigkit').AgentBase)({ name: 'a' }).${call}`);
  expect((await attempt("addSkill('datetim')")).stderr).toContain('Did you mean "datetime"?');
  expect((await attempt("addSkill('math', { precison: 2 })")).stderr).toContain('Did you mean "precision"?');
});
