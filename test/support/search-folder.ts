import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A folder of documents for one test, with a place for its index. */
export function searchFolder(files = {}) {
  const sources = mkdtempSync(join(tmpdir(), 'swaigkit-search-'));
  onTestFinished(() => rmSync(sources, { recursive: true }));
  const write = (more) => {
    for (const [name, content] of Object.entries<string>(more)) writeFileSync(join(sources, name), content);
  };
  write(files);
  return { sources, output: join(sources, 'help.swsearch'), write };
}
