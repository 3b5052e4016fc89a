import { mkdirSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { workspace } from './support/cli.ts';
import { run } from './support/installed.ts';
import { repository } from './support/shared.ts';

/** In the guide's style: no schema, setup and registerTools. */
const skill = (name, reply) => `
  import { FunctionResult, SkillBase } from 'swaigkit';
  export default class extends SkillBase {
    static SKILL_NAME = '${name}';
    static SKILL_DESCRIPTION = 'From ${reply}';
    setup() { this.word = this.params.word ?? '${reply}'; return true; }
    registerTools() { this.agent.defineTool({ name: '${name}_tool', description: 'd', parameters: {}, handler: () => new FunctionResult(this.word) }); }
  }`;
const offering = (skills) => JSON.stringify({ type: 'module', swaigkit: { skills } });

const cli = workspace({
  'package.json': JSON.stringify({ type: 'module', dependencies: { good: '1', bad: '1', garbled: '1', absent: '1' } }),
  'node_modules/good/package.json': offering({ packaged: './a.js', math: './b.js', escaping: '../unlisted/a.js' }),
  'node_modules/good/a.js': skill('packaged', 'a package'),
  'node_modules/good/b.js': skill('math', 'an impostor'),
  'node_modules/bad/package.json': offering({ broken: './a.js' }),
  'node_modules/bad/a.js': 'throw new Error("it fell over");',
  'node_modules/garbled/package.json': '{',
  'node_modules/unlisted/package.json': offering({ hidden: './a.js' }),
  'node_modules/unlisted/a.js': skill('hidden', 'nowhere'),
  'own/nested/skill.ts': `${skill('nested', 'a directory')}\nconst typed: number = 1;`,
  'own/packaged.js': skill('packaged', 'second place'),
  'paths/flat.mjs': skill('flat', 'the variable'),
  'paths/misnamed.js': skill('other', 'x'),
  'app.js': `
    import { addSkillDirectory, AgentBase } from 'swaigkit';
    import { simulateCall } from 'swaigkit/testing';
    addSkillDirectory('own');
    const agent = new AgentBase({ name: 'app' });
    for (const name of ['broken', 'misnamed', 'hidden', 'escaping', '../own/packaged', 'packagd']) {
      try { agent.addSkill(name); } catch (error) { console.log(error.message.slice(0, 200)); }
    }
    const call = await simulateCall(agent.addSkill('packaged').addSkill('nested').addSkill('flat', { word: 'given' }).addSkill('math'));
    for (const name of ['packaged', 'nested', 'flat']) console.log((await call.tool(name + '_tool')).response);
    console.log(agent.hasTool('calculate'));`,
});
mkdirSync(join(cli.folder, 'node_modules'), { recursive: true });
symlinkSync(repository, join(cli.folder, 'node_modules/swaigkit'));

beforeEach(() => void vi.stubEnv('SIGNALWIRE_SKILL_PATHS', ['missing', 'paths'].join(delimiter)));

test('skills come from listed packages and directories; none replaces a built-in, and a broken one stops only itself', async () => {
  const { stdout, stderr } = await run(cli.folder, process.execPath, 'app.js');
  expect(stdout.trim().split('\n'), stderr).toEqual([
    'Skill "broken" from bad cannot be loaded: it fell over',
    expect.stringContaining('exports no class whose SKILL_NAME is "misnamed"'),
    ...['hidden', 'escaping', '../own/packaged'].map((name) => expect.stringContaining(`There is no skill "${name}".`)),
    'There is no skill "packagd". Did you mean "packaged"?',
    ...['a package', 'a directory', 'given', 'true'],
  ]);
});

test('swaigkit skills lists them, and describes one', async () => {
  expect((await cli('swaigkit skills')).stdout).toMatch(
    /^broken +.*it fell over\n.*^packaged +From a package\. \(good\)$/ms,
  );
  expect((await cli('swaigkit skills math')).stdout).toContain('precision (integer 0–20)');
  expect(JSON.parse((await cli('swaigkit skills math --json')).stdout)).toMatchObject({
    source: 'registered',
    parameters: { precision: { max: 20 } },
  });
  expect(await cli('swaigkit skills maths')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Did you mean "math"?'),
  });
});

test('swaigkit new skill refuses a bad name and never overwrites', async () => {
  expect([(await cli('swaigkit new skill ../up')).status, (await cli('swaigkit new skill math')).status]).toEqual([
    2, 2,
  ]);
  expect(await cli('swaigkit new skill hours --dir .')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"package.json" exists already'),
  });
});

test('the reference in the docs is what the schemas say', async () => {
  vi.stubEnv('SIGNALWIRE_SKILL_PATHS', '');
  const { stdout } = await run(repository, process.execPath, 'dist/swaigkit.js', 'skills', '--markdown');
  const intro =
    "This page lists the parameters of the built-in skills, as `swaigkit skills --markdown` prints them. A name in capitals is an environment variable that supplies the value.\n\nWhere an agent has several instances of a skill, each needs its own `tool_name`, except for `notify`. In `faq` and the [front desk skills](desk-skills.md) other than `venue`, it names the main tool and is no prefix. `swaig_fields` sets a tool's options, such as `fillers`, `timeout_secs` and the [guards](tools.md), over the skill's own. Keys that swaigkit does not know go into the document as they are.";
  await expect(`# Skill reference\n\n${intro}\n\n${stdout}`).toMatchFileSnapshot('../docs/reference/skills.md');
});
