import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { buildIndex } from 'swaigkit/search';
import { expect, test } from 'vitest';
import { searchFolder } from '#support/search-folder';
import { repository } from '#support/shared';

test('a build killed halfway leaves the old index whole, and the next one succeeds', async () => {
  const { sources, output, write } = searchFolder({ 'a.txt': 'Parking is free.' });
  const job = { sources, output, model: false as const };
  await buildIndex(job);
  const before = readFileSync(output);
  for (let at = 0; at < 400; at++) write({ [`${at}.txt`]: `Aisle ${at}` });

  const script = `
    import { buildIndex } from 'swaigkit/search';
    await buildIndex({ ...${JSON.stringify(job)}, onProgress: ({ done }) => done === 200 && process.kill(process.pid, 'SIGKILL') });`;
  expect(spawnSync(process.execPath, ['--input-type=module', '-e', script], { cwd: repository }).signal).toBe(
    'SIGKILL',
  );
  expect(readFileSync(output).equals(before)).toBe(true);
  expect(await buildIndex(job)).toMatchObject({ files: 401 });
});
