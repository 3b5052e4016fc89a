import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { workspace } from './support/cli.ts';
import { repository } from './support/shared.ts';

const agent = (setters) =>
  `import { AgentBase } from 'swaigkit';\nconsole.log('noise');\nexport default new AgentBase({ name: 'desk' })${setters};`;
const cli = workspace({
  'wrong.ts': agent(
    ".addSkill('math').setParam('ai_volume', 99).setPrompt('Use the calculate tool, then the book_table tool.')",
  ),
  'doubtful.mjs': agent(
    ".setWebHookUrl('http://10.0.0.1/swaig').defineTool({ name: 'a', description: 'A.', handler() {} })",
  ),
});

test('errors exit with 1, and each says where and how to mend it', async () => {
  const { status, stdout } = await cli('swaigkit check wrong.ts');
  expect([status, stdout]).toEqual([
    1,
    expect.stringContaining('error: params.ai_volume [param-range]\n  It is 99.\n  Make it a number from -50 to 50.\n'),
  ]);
  expect(stdout).toMatch(/"book_table".*2 errors, 0 warnings\.\n$/s);
});

test('warnings alone exit with 0, and --json prints only JSON', async () => {
  const { status, stdout } = await cli('swaigkit check doubtful.mjs --json');
  expect([status, JSON.parse(stdout)]).toMatchObject([
    0,
    { errors: 0, findings: { 0: { agent: 'desk', severity: 'warning', rule: 'private-address' } } },
  ]);
});

const examples = readdirSync(join(repository, 'examples')).filter((name) => name !== 'deploy');

test.each([...examples, 'deploy/agent.yaml'])('is quiet on examples/%s', async (name) => {
  expect(await cli(`swaigkit check ${join(repository, 'examples', name)}`)).toMatchObject({
    status: 0,
    stdout: 'No problems found.\n',
  });
});
