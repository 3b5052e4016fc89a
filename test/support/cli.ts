import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import { run } from './installed.ts';
import { repository } from './shared.ts';

/** A folder outside any project, holding `files`, and the built commands to run in it. */
export function workspace(files) {
  const folder = mkdtempSync(join(tmpdir(), 'swaigkit-cli-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  /** Words are split at spaces, outside single quotes. */
  const command = (line) => {
    const [name, ...args] = line.match(/'[^']*'|\S+/g).map((word) => word.replace(/^'(.*)'$/, '$1'));
    return run(folder, process.execPath, join(repository, `dist/${name}.js`), ...args);
  };
  return Object.assign(command, { folder });
}
