import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { agentProject, IGNORED, SCRIPTS, sections } from '../scaffold/agent-project.ts';
import { type Completed, completeManifest } from '../scaffold/existing-manifest.ts';
import { isTaken, needRoom, writeNew } from '../scaffold/files.ts';
import { installCommand, packageManager } from '../scaffold/install-command.ts';
import { ownSpec } from '../scaffold/own-spec.ts';
import type { Template } from '../scaffold/template.ts';
import { findTemplate, TEMPLATES } from '../scaffold/templates.ts';
import { print } from '../shell/output.ts';
import { UsageError } from '../shell/program.ts';
import { type Ask, withQuestions } from '../shell/questions.ts';

interface Flags {
  template?: string;
  name?: string;
  yes?: boolean;
}

interface Choices {
  folder: string;
  template: Template;
  name: string;
}

/** Files that a folder may have already. Any other of the project's is a clash. */
const SHARED = ['package.json', '.gitignore', '.env.example'];
const REMEDY = 'Choose another folder.';
const MAX_NAME = 100;
const MENU = TEMPLATES.map(({ name, summary }, at) => `  ${at + 1}  ${name.padEnd(15)}${summary}`).join('\n');

function readFolder(given: string): string {
  // No shell has expanded an answer to a question.
  const folder = given.replace(/^~(?=$|[\\/])/, homedir) || '.';
  needRoom(folder, ['agent.ts', 'agent.test.ts', 'scenarios.yaml', 'tsconfig.json'], REMEDY);
  return folder;
}

function readName(given: string): string {
  const name = given.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  if (name && name.length <= MAX_NAME) return name;
  throw new UsageError(`The name needs 1 to ${MAX_NAME} characters, such as "Harbour Cycles".`);
}

/** `harbour-cycles` as `Harbour Cycles`. */
function nameFrom(folder: string): string {
  const words = basename(resolve(folder)).replace(/[-_\s]+/g, ' ');
  const name = words.slice(0, MAX_NAME).replace(/(?<=^| )[a-z]/g, (letter) => letter.toUpperCase());
  return name.trim() || 'My Business';
}

/** Whether the working folder holds no more than an install of swaigkit leaves. */
const isBare = (): boolean =>
  readdirSync('.').every((entry) => /^(\..*|node_modules|package(-lock)?\.json|pnpm-.*\.yaml|.*\.tgz)$/.test(entry));

async function askForRest(ask: Ask, given: Partial<Choices>): Promise<Choices> {
  const folder = given.folder ?? (await ask('Folder', isBare() ? '.' : 'my-agent', readFolder));
  if (!given.template) print(MENU);
  const byNumberOrName = (answer: string): Template => TEMPLATES[Number(answer) - 1] ?? findTemplate(answer);
  const template = given.template ?? (await ask('Template', 'blank', byNumberOrName));
  const name = given.name ?? (await ask('Name of the business', nameFrom(folder), readName));
  return { folder, template, name };
}

function shellWord(path: string): string {
  const word = path.replace(/^-/, './-');
  if (process.platform === 'win32') return /^[\w.:\\/-]+$/.test(word) ? word : `"${word}"`;
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function nextCommands(folder: string, otherScripts: string[]): string {
  const manager = packageManager();
  const line = (script: keyof typeof SCRIPTS, usual: string, purpose: string): string =>
    `${(otherScripts.includes(script) ? `npx ${SCRIPTS[script]}` : usual).padEnd(14)} # ${purpose}`;
  return [
    'Next:',
    ...(resolve(folder) === process.cwd() ? [] : [`cd ${shellWord(folder)}`]),
    installCommand(),
    line('test', `${manager} test`, 'play a call'),
    line('dev', `${manager} run dev`, 'try the agent in your browser'),
    line('start', `${manager} start`, 'serve it'),
  ].join('\n  ');
}

function reportManifest({ added: { scripts, packages }, otherScripts }: Completed): void {
  if (scripts.length > 0) print(`Added scripts to your package.json: ${scripts.join(', ')}.`);
  if (packages.length > 0) print(`Added packages to your package.json: ${packages.join(', ')}.`);
  if (otherScripts.length > 0) print(`Kept your own scripts: ${otherScripts.join(', ')}.`);
}

function reportKept(folder: string, file: string): void {
  const bare = (line: string): string => line.trim().replace(/^\/|\/$/g, '');
  const lines = file === '.gitignore' && readFileSync(join(folder, file), 'utf8').split('\n').map(bare);
  const missing = lines ? IGNORED.filter((line) => !lines.includes(bare(line))) : [];
  print(`Kept your ${file}.${missing.length > 0 ? ` Make sure that it covers: ${missing.join(' ')}` : ''}`);
}

function write({ folder, template, name }: Choices): void {
  const swaigkit = ownSpec();
  const files = agentProject(template, basename(resolve(folder)), name, swaigkit);
  const kept = SHARED.filter((file) => isTaken(join(folder, file)));
  for (const file of kept) delete files[file];
  const manifest = join(folder, 'package.json');
  const completed = kept.includes('package.json') ? completeManifest(manifest, sections(swaigkit)) : undefined;
  writeNew(folder, files, REMEDY, () => {
    if (completed && Object.values(completed.added).flat().length > 0) writeFileSync(manifest, completed.text);
  });
  print(`Wrote the ${template.name} template in ${resolve(folder)}: ${Object.keys(files).join(', ')}`);
  if (completed) reportManifest(completed);
  for (const file of kept) if (file !== 'package.json') reportKept(folder, file);
  print(`\n${nextCommands(folder, completed?.otherScripts ?? [])}`);
}

async function init(dir: string | undefined, flags: Flags): Promise<void> {
  const given = {
    template: flags.template === undefined ? undefined : findTemplate(flags.template),
    name: flags.name === undefined ? undefined : readName(flags.name),
    folder: dir === undefined ? undefined : readFolder(dir),
  };
  if (flags.yes || !process.stdin.isTTY || !process.stdout.isTTY) {
    const { folder = readFolder('.'), template = findTemplate('blank'), name = nameFrom(folder) } = given;
    return write({ folder, template, name });
  }
  const choices = await withQuestions((ask) => askForRest(ask, given));
  if (choices) return write(choices);
  print('\nCancelled. Nothing was written.');
  process.exitCode = 130;
}

export function addInit(program: Command): void {
  program
    .command('init')
    .description('write a new project: an agent, a passing test, scenarios and npm scripts')
    .argument('[dir]', 'where to write it (default: this folder)')
    .option('-t, --template <name>', 'what to start from (default: blank)')
    .option('--name <name>', "the business that the agent answers for (default: from the folder's name)")
    .option('-y, --yes', 'take the defaults instead of asking, as when there is no terminal')
    .addHelpText(
      'after',
      `
Templates:
${MENU.replace(/^ {2}\d/gm, '')}

No file is overwritten. A package.json that exists gains only the scripts and packages that it lacks.
The project depends on swaigkit from wherever this copy was installed, so keep that tarball or folder.

Example:
  swaigkit init clinic --template front-desk --name "Lakeside Clinic"`,
    )
    .action(init);
}
