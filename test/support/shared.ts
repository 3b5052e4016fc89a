import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';

export const repository = join(import.meta.dirname, '../..');

/** Reference material that is kept beside the repository, because its licences differ from ours. */
export const shared = (path) => join(repository, '../shared', path);

/** `test`, where `available`. Otherwise it skips and says why, except in CI, where the test has to run. */
export function testNeeding(what, available) {
  if (available || process.env.CI === 'true') return test;
  console.warn(`Skipping the tests that need ${what}.`);
  return test.skip;
}

export const testWithShared = () => testNeeding('../shared', existsSync(shared('spec')));
