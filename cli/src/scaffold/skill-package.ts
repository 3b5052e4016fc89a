import manifest from '../../../package.json' with { type: 'json' };
import { type Files, json } from './files.ts';

function packageJson(name: string, packageName: string, swaigkit: string): string {
  const { typescript, '@types/node': nodeTypes } = manifest.devDependencies;
  return json({
    name: packageName,
    version: '0.1.0',
    description: `The ${name} skill for swaigkit`,
    keywords: ['swaigkit', 'swaigkit-skill'],
    type: 'module',
    exports: './dist/index.js',
    files: ['dist'],
    swaigkit: { skills: { [name]: './dist/index.js' } },
    scripts: { build: 'tsc', test: 'tsc && node --test', prepack: 'tsc' },
    peerDependencies: { swaigkit: `>=${manifest.version}` },
    // Optional, so that npm never looks for the name in its registry.
    peerDependenciesMeta: { swaigkit: { optional: true } },
    devDependencies: { '@types/node': nodeTypes, swaigkit, typescript },
  });
}

const source = (
  name: string,
  className: string,
): string => `import { plainText, SkillBase, type SkillInput, z } from 'swaigkit';

const params = z.object({
  greeting: z.string().default('Hello').describe('The word to greet the caller with'),
});

export class ${className} extends SkillBase<typeof params> {
  static readonly SKILL_NAME = '${name}';
  static readonly SKILL_DESCRIPTION = 'Greets the caller by name';
  static readonly PARAMS = params;

  registerTools(): void {
    this.defineTool({
      name: '${name}',
      description: 'Use when the caller gives their name.',
      parameters: z.object({ name: z.string().describe("The caller's name") }),
      handler: ({ name }) => \`\${this.params.greeting}, \${plainText(name)}.\`,
    });
  }
}

declare module 'swaigkit' {
  interface SkillParamsByName {
    ${name}: SkillInput<typeof params>;
  }
}
`;

const test = (name: string, className: string): string => `import assert from 'node:assert';
import { test } from 'node:test';
import { AgentBase } from 'swaigkit';
import { checkSkill, simulateCall } from 'swaigkit/testing';
import { ${className} } from '../dist/index.js';

test('keeps the skill contract', () => checkSkill(${className}));

test('greets the caller', async () => {
  const call = await simulateCall(new AgentBase({ name: 'test', suppressLogs: true }).addSkill(${className}, { greeting: 'Hi' }));
  assert.equal((await call.tool('${name}', { name: 'Robin' })).response, 'Hi, Robin.');
});
`;

const readme = (name: string, packageName: string): string => `# ${packageName}

A skill for swaigkit. Install it beside swaigkit, then add it by name:

\`\`\`ts
import { AgentBase } from 'swaigkit';
import type {} from '${packageName}'; // gives addSkill the types of its parameters

new AgentBase({ name: 'front-desk' }).addSkill('${name}', { greeting: 'Good morning' });
\`\`\`

To work on it: \`npm install\`, then \`npm test\`. \`npm pack\` builds the package.
`;

/** The files of a publishable package that holds one skill, by path. */
export function skillPackage(name: string, packageName: string, swaigkit: string): Files {
  const className = `${name.replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase())}Skill`;
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    module: 'nodenext',
    types: ['node'],
    declaration: true,
    skipLibCheck: true,
    rootDir: 'src',
    outDir: 'dist',
  };
  return {
    'package.json': packageJson(name, packageName, swaigkit),
    'tsconfig.json': json({ compilerOptions, include: ['src'] }),
    'src/index.ts': source(name, className),
    'test/skill.test.js': test(name, className),
    'README.md': readme(name, packageName),
    '.gitignore': 'node_modules/\ndist/\n*.tgz\n',
  };
}
