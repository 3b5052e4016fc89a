import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { applyEnv, type LoadFlags } from '../load/flags.ts';
import { EXTENSION_FOLDERS } from '../scaffold/extension-package.ts';

async function testFilesIn(path: string): Promise<string[]> {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found) throw new Error(`There is no file or folder "${path}".`);
  if (!found.isDirectory()) return [resolve(path)];
  const { glob } = await import('tinyglobby');
  const ignore = ['node_modules', ...EXTENSION_FOLDERS].map((folder) => `**/${folder}/**`);
  const files = await glob('**/*.test.{ts,mts}', { cwd: path, ignore });
  return files.sort().map((file) => resolve(path, file));
}

/** Node 20 neither finds nor reads TypeScript tests, so it is given a JavaScript file that imports each one. */
function writeStarter(folder: string, file: string): string {
  const [jiti, path] = [import.meta.resolve('jiti'), file].map((text) => JSON.stringify(text));
  // Later versions of Node read the name as a pattern.
  const starter = join(folder, `${basename(file).replace(/[^\w.-]/g, '_')}.mjs`);
  mkdirSync(folder);
  writeFileSync(starter, `import { createJiti } from ${jiti};\nawait createJiti(${path}).import(${path});\n`);
  return starter;
}

async function test(paths: string[], { envFile }: LoadFlags): Promise<void> {
  const files = new Set((await Promise.all((paths.length > 0 ? paths : ['.']).map(testFilesIn))).flat());
  if (files.size === 0) throw new Error('There is no test to run. Give its file a name that ends in .test.ts.');
  await applyEnv({ envFile });
  // The runner pipes each test's output, so the logger cannot tell that a person reads it.
  const log = { SIGNALWIRE_LOG_LEVEL: 'error', SIGNALWIRE_LOG_FORMAT: 'text' };
  // A test must not write among real callers' records, wherever .env keeps them.
  const env = { ...log, ...process.env, SWAIGKIT_RECORDS: ':memory:' };
  const scratch = mkdtempSync(join(tmpdir(), 'swaigkit-test-'));
  try {
    const starters = [...files].map((file, at) => writeStarter(join(scratch, String(at)), file));
    const runner = spawn(process.execPath, ['--test', '--test-reporter=spec', ...starters], { env, stdio: 'inherit' });
    for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => runner.kill(signal));
    const [status] = await once(runner, 'exit');
    if (status !== 0) process.exitCode = 1;
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

export function addTest(program: Command): void {
  program
    .command('test')
    .description('run every *.test.ts file with node:test, keeping records in memory')
    .argument('[paths...]', 'test files, or folders to look in (default: this folder)')
    .option('--env-file <file>', 'set variables from this file instead of .env')
    .addHelpText(
      'after',
      `\nIt leaves out the folders ${EXTENSION_FOLDERS.join(' and ')}, unless you name one.\n\nExample:\n  swaigkit test agent.test.ts`,
    )
    .action(test);
}
