import { plainText } from '@swaigkit/core';
import { DEFAULT_RECORDS_FILE } from '@swaigkit/core/for-tools';
import manifest from '../../../package.json' with { type: 'json' };
import type { Sections } from './existing-manifest.ts';
import { EXTENSION_FOLDERS } from './extension-package.ts';
import { type Files, json } from './files.ts';
import type { Template, TemplateTest } from './template.ts';

export const SCRIPTS = {
  start: 'swaigkit run agent.ts',
  dev: 'swaigkit dev agent.ts',
  check: 'swaigkit check agent.ts',
  test: 'swaigkit test',
  eval: 'swaigkit eval agent.ts scenarios.yaml',
};

export const IGNORED = ['node_modules/', '.env', `${DEFAULT_RECORDS_FILE}*`, '*.swsearch'];

const ENV_EXAMPLE = `# Copy this file to .env, which the swaigkit commands read and git ignores.
# Nothing here is needed to try the agent. For a real line, serve over HTTPS and set the first five,
# the same on every instance. Make the password, which goes into a URL, with: openssl rand -hex 32
# and each other secret with: openssl rand -base64 32

# The password in the agent's URL, for the user "signalwire". Without it, each start makes a new one.
# SWML_BASIC_AUTH_PASSWORD=

# Signs the tokens of tool calls. Without it, whoever sees one of the agent's URLs could forge them.
# SIGNALWIRE_SWAIG_SECRET=

# From your SignalWire project. With it, only the platform can fetch the agent's document.
# SIGNALWIRE_SIGNING_KEY=

# Encrypts what callers leave. Keep a copy: the records cannot be read without it.
# SWAIGKIT_RECORDS_KEY=

# Protects the audit log against changes.
# SWAIGKIT_AUDIT_KEY=

# The public address, behind a proxy or a tunnel.
# SWML_PROXY_URL_BASE=https://agent.example.com

# PORT=3000

# The model for npm run eval, swaigkit chat and the console: any OpenAI-compatible endpoint.
# SWAIGKIT_MODEL_URL=http://localhost:11434/v1
# SWAIGKIT_MODEL=llama3.2
# SWAIGKIT_MODEL_KEY=
`;

const SCENARIOS_HEAD = `# Calls that a model answers, and what must come of them.
# Name a model in .env, then: npm run eval
`;

// "preserve" suits files that swaigkit runs as they are, whatever "type" the package.json has.
const TSCONFIG = {
  compilerOptions: {
    strict: true,
    target: 'es2023',
    module: 'preserve',
    types: ['node'],
    noEmit: true,
    allowImportingTsExtensions: true,
    skipLibCheck: true,
  },
  exclude: ['node_modules', ...EXTENSION_FOLDERS.map((folder) => `**/${folder}`)],
};

/** Lower-case words joined by dashes, which suit both npm and an agent. */
function slug(text: string): string {
  const plain = text.normalize('NFKD').replace(/[\p{M}'’]/gu, '');
  const words = plain
    .toLowerCase()
    .slice(0, 60)
    .match(/[a-z\d]+/g);
  return words?.join('-') ?? 'agent';
}

/** Text as a string literal. */
function quote(text: string): string {
  const double = JSON.stringify(text);
  return text.includes("'") ? double : `'${double.slice(1, -1).replaceAll('\\"', '"')}'`;
}

export function sections(swaigkit: string): Sections {
  const { typescript, '@types/node': nodeTypes } = manifest.devDependencies;
  return { scripts: SCRIPTS, dependencies: { swaigkit }, devDependencies: { '@types/node': nodeTypes, typescript } };
}

const test = ({ title, options, call }: TemplateTest): string => `test(${quote(title)}, async (t) => {
  const agent = await loadAgent('agent.ts');
  t.after(() => agent.stop());
  const call = await simulateCall(agent, { from: '+12025550147'${options ? `, ${options}` : ''} });

${call}

  await call.end();
  assert.deepEqual(call.warnings, []);
});
`;

const testFile = ({ testSetup = '', tests }: Template): string => `import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadAgent, simulateCall } from 'swaigkit/testing';

process.env.SWAIGKIT_RECORDS = ':memory:';
${testSetup}
// A test takes the model's part: it calls the tools, and checks what they reply and do.
${tests.map(test).join('\n')}`;

/** The files of a project with one agent, which answers for `business`. */
export function agentProject(template: Template, folderName: string, business: string, swaigkit: string): Files {
  // npm does not install a package within one of the same name.
  const name = slug(folderName).replace(/^swaigkit$/, 'swaigkit-agent');
  return {
    'agent.ts': template.agent(quote(slug(business)), quote(plainText(business))),
    'agent.test.ts': testFile(template),
    'scenarios.yaml': SCENARIOS_HEAD + template.scenarios,
    'package.json': json({ name, private: true, type: 'module', engines: manifest.engines, ...sections(swaigkit) }),
    'tsconfig.json': json(TSCONFIG),
    '.env.example': ENV_EXAMPLE + (template.env ?? ''),
    '.gitignore': `${IGNORED.join('\n')}\n`,
  };
}
