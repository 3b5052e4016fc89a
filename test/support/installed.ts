import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { repository } from './shared.ts';

// What npm and pnpm set for scripts would make the user's project see this checkout.
const env = () =>
  Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_)|NODE_PATH$)/.test(name)));

export function run(cwd, command, ...args) {
  return new Promise((resolve) => {
    const certificates = args.includes('install') && { NODE_EXTRA_CA_CERTS: process.env.SWAIGKIT_TEST_CERTS };
    const options = { cwd, env: { ...env(), ...certificates }, maxBuffer: 1 << 26 };
    execFile(command, args, options, (error, stdout, stderr) => resolve({ status: error?.code ?? 0, stdout, stderr }));
  });
}

/** Runs a command that must succeed, and gives what it printed. */
export async function succeeds(cwd, ...command) {
  const { status, stdout, stderr } = await run(cwd, ...command);
  if (status !== 0) throw new Error(`${command.join(' ')} failed:\n${stdout}\n${stderr}`);
  return stdout;
}

const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** The output of `npm pack`, in a new folder outside the checkout. */
export async function packTarball() {
  const root = mkdtempSync(join(tmpdir(), 'swaigkit-package-'));
  const { files, version } = manifestIn(repository);
  // In the checkout, packing would build again while other tests use dist/.
  for (const name of [...files, 'package.json', 'README.md', 'LICENSE']) {
    cpSync(join(repository, name), join(root, 'source', name), { recursive: true });
  }
  await succeeds(join(root, 'source'), 'npm', 'pack', '--pack-destination', root);
  return { root, tarball: join(root, `swaigkit-${version}.tgz`), remove: () => rmSync(root, { recursive: true }) };
}

/** A user's project in `folder`. */
export function projectIn(folder) {
  const write = (name, text) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  };
  write('package.json', '{ "private": true, "type": "module" }');
  const install = (...args) =>
    succeeds(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', '--ignore-scripts', ...args);
  return { project: folder, write, install };
}

/**
 * Runs the install script of better-sqlite3, which unpacks a prebuilt binary, and compiles for minutes where it cannot
 * download one. It is offered the binary of this checkout, under the name of the download.
 */
export async function rebuildSqlite(project) {
  const sqlite = join(repository, 'node_modules/better-sqlite3');
  const { version } = manifestIn(sqlite);
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  await succeeds(sqlite, 'tar', '-czf', join(project, name), 'build/Release/better_sqlite3.node');
  const offer = `npm_config_better_sqlite3_local_prebuilds=${project}`;
  await succeeds(project, 'env', offer, 'npm', 'rebuild', 'better-sqlite3');
  rmSync(join(project, name));
}
