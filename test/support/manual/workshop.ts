import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import manifest from '../../../package.json' with { type: 'json' };
import { repository } from '../shared.ts';

export const BINS = Object.keys(manifest.bin);

export function write(path, text, options) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, options);
}

/** Gives whether the program succeeded, and all that it printed. */
export function execute(command, args, options) {
  return new Promise((resolve) => {
    const child = execFile(command, args, { timeout: 90_000, killSignal: 'SIGKILL', ...options }, (error, out, err) =>
      resolve({ ok: !error, printed: `${out}${err}${error?.killed ? '\nIt did not end by itself.' : ''}` }),
    );
    child.stdin.end();
  });
}

/** A folder outside the checkout, below which `swaigkit`, its commands and the checkout's packages are installed. */
export function openWorkshop() {
  const root = mkdtempSync(join(tmpdir(), 'swaigkit-manual-'));
  const folder = join(root, 'projects');
  write(join(folder, 'package.json'), '{ "type": "module" }');
  symlinkSync(join(repository, 'node_modules'), join(root, 'node_modules'));
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(repository, join(folder, 'node_modules/swaigkit'));
  for (const [name, file] of Object.entries(manifest.bin)) {
    const script = `#!/bin/sh\nexec "${process.execPath}" "${join(repository, file)}" "$@"\n`;
    write(join(root, 'bin', name), script, { mode: 0o755 });
  }
  const inherited = Object.entries(process.env).filter(([name]) => /^(HOME|TMPDIR|HF_HOME|XDG_CACHE_HOME)$/.test(name));
  const env = {
    ...Object.fromEntries(inherited),
    PATH: `${join(root, 'bin')}:${process.env.PATH}`,
    NODE_OPTIONS: `--require "${join(import.meta.dirname, 'confine.cjs')}"`,
    NO_COLOR: '1',
  };
  return { folder, env, toCompile: [], remove: () => rmSync(root, { recursive: true }) };
}

/** What one run of tsc says about the files in `toCompile`. */
export async function typeErrors({ folder, toCompile }) {
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    target: 'es2022',
    types: ['node'],
    noEmit: true,
    skipLibCheck: true,
    allowImportingTsExtensions: true,
  };
  write(join(folder, 'typed/tsconfig.json'), JSON.stringify({ compilerOptions, files: toCompile }));
  const { ok, printed } = await execute(join(repository, 'node_modules/.bin/tsc'), [], { cwd: join(folder, 'typed') });
  return ok ? '' : printed || 'tsc failed.';
}
