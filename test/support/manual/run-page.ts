import { cpSync, mkdirSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { build } from 'esbuild';
import { readPlans } from '../../../cli/src/eval/read.ts';
import { repository } from '../shared.ts';
import { blocksIn } from './markdown.ts';
import { BINS, execute, write } from './workshop.ts';

const CALL = new RegExp(`(?:^(?:\\w+=\\S* +)*|[|(&;] *)((?:${BINS.join('|')})(?: [^|;&>)]*|$))`);
const NEVER_ENDS = /^(swaigkit (dev|run|chat)|sw-search serve)\b/;
const VARIABLE = /(?:process\.env\.|\benv: *['"]?|\$\{?)([A-Z][A-Z\d_]+)/g;
/** These are no secrets, and their defaults work. */
const LEFT_UNSET = /^(PORT|HOME|PATH|PWD|SWAIGKIT_RECORDS|SWAIGKIT_STATE)$/;

function madeUp(name) {
  if (/SMTP/.test(name)) return 'smtp://mail.example.com';
  if (/_URL/.test(name)) return 'https://service.example.com';
  if (/PHONE|NUMBER/.test(name)) return '+12025550100';
  return btoa(name.padEnd(32, '!').slice(0, 32));
}

async function mustRun(page, command, args, { mayFail = false } = {}) {
  const { ok, printed } = await execute(command, args, { cwd: page.cwd, env: page.env });
  if (!ok && !mayFail) throw new Error(`${args.at(-1)} failed:\n${printed}`);
  return printed;
}

/** A later block may replace a file, so tsc gets a copy of the project as this block found it. */
function keepForCompiler({ workshop, name, cwd }, file, line) {
  const copy = join(workshop.folder, 'typed', `${name}@${line}`);
  const filter = (path) => /\.(ts|json)$/.test(path) || statSync(path).isDirectory();
  cpSync(cwd, copy, { recursive: true, filter });
  workshop.toCompile.push(join(copy, file));
}

/** Each block has a process of its own: the skill registry and imported files would carry over in a shared one. */
async function runTypeScript(page, { line, needsService }, file) {
  keepForCompiler(page, file, line);
  if (needsService) return undefined;
  const outfile = join(page.cwd, dirname(file), `.${basename(file)}.mjs`);
  const settings = { bundle: true, packages: 'external', format: 'esm', target: 'node20', logLevel: 'silent' };
  await build({ ...settings, entryPoints: [join(page.cwd, file)], outfile });
  return mustRun(page, process.execPath, [outfile]).finally(() => rmSync(outfile));
}

/** A test in a package that a command wrote. It imports what tsc builds there. */
async function runPackageTest(page, _block, file) {
  if (!file.endsWith('.test.js')) return undefined;
  await mustRun(page, join(repository, 'node_modules/.bin/tsc'), ['-p', '.']);
  return mustRun(page, process.execPath, [file]);
}

async function loadYaml(page, { code, needsService }, file) {
  if (/^scenarios:/m.test(code)) await readPlans([join(page.cwd, file)], '');
  else if (!needsService) await mustRun(page, 'swaigkit', ['check', file]);
}

async function checkFlags(page, call) {
  const [bin, ...words] = call.replace(/ --exec .*/, ' --exec').match(/'[^']*'|"[^"]*"|\S+/g);
  const firstFlag = words.findIndex((word) => word.startsWith('-'));
  const command = firstFlag < 0 ? words : words.slice(0, firstFlag);
  const help = await mustRun(page, bin, [...command, '--help']);
  if (bin === 'swaigkit' && !help.startsWith(`Usage: swaigkit ${command[0]}`))
    throw new Error(`${call} is no command.`);
  const flags = words.flatMap((word) => /^--?[a-z][\w-]*/.exec(word) ?? []);
  const unknown = flags.filter((flag) => !new RegExp(`\\s${flag}(?![\\w-])`).test(help));
  if (unknown.length > 0) throw new Error(`The help of "${call}" does not have ${unknown.join(', ')}.`);
}

async function runShell(page, { code, needsService, output = '' }) {
  const lines = code.replaceAll('\\\n', ' ').replace(/\bnpx +|(^| +)#.*/gm, '');
  let printed = '';
  for (const line of lines.split(/\n| && /).map((text) => text.trim())) {
    const call = CALL.exec(line)?.[1];
    if (call && (needsService || NEVER_ENDS.test(call))) await checkFlags(page, call);
    // A page may show how a command reports an error.
    else if (call)
      printed += await mustRun(page, 'bash', ['-o', 'pipefail', '-c', line], { mayFail: /error/i.test(output) });
    else if (/^cd (\.\.\/)?[\w-]+$/.test(line)) {
      page.cwd = resolve(page.cwd, line.slice(3));
      mkdirSync(page.cwd, { recursive: true });
    }
  }
  return needsService ? undefined : printed;
}

async function runBlock(page, block) {
  const { language, code, line, output } = block;
  const run = { ts: runTypeScript, js: runPackageTest, yaml: loadYaml, sh: runShell }[language];
  const file = block.file ?? `block-${line}.${language}`;
  if (block.file || language === 'ts' || language === 'yaml') write(join(page.cwd, file), code);
  const printed = await run?.(page, block, file);
  if (output === undefined || block.needsService) return;
  const squeezed = (text = '') => text.replace(/\s+/g, ' ').trim();
  if (!squeezed(printed).includes(squeezed(output))) throw new Error(`It printed something else:\n${printed}`);
}

/** Runs the blocks of a page in order, in an empty project. Gives what went wrong, by line. */
export async function runPage(workshop, name, markdown) {
  const blocks = blocksIn(markdown);
  const variables = blocks.flatMap(({ code }) => [...code.matchAll(VARIABLE)].map(([, variable]) => variable));
  const secrets = variables.filter((one) => !LEFT_UNSET.test(one)).map((one) => [one, madeUp(one)]);
  const env = { ...Object.fromEntries(secrets), ...workshop.env };
  const page = { workshop, name, env, cwd: join(workshop.folder, name.replace(/\W/g, '-'), 'project') };
  mkdirSync(page.cwd, { recursive: true });
  const problems = [];
  for (const block of blocks) {
    await runBlock(page, block).catch(({ message }) => problems.push(`${name}:${block.line}: ${message}`));
  }
  return problems;
}
