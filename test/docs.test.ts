import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { repository } from './support/shared.ts';

test('every TypeScript block of the docs, and every example, compiles against the built package', () => {
  // Inside the checkout, where `swaigkit` resolves to itself.
  const folder = join(repository, '.cache/docs');
  mkdirSync(folder, { recursive: true });
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const pages = [
    'README.md',
    ...readdirSync(join(repository, 'docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  for (const page of pages) {
    for (const [number, [, code]] of [
      ...readFileSync(join(repository, page), 'utf8').matchAll(/^```ts\n(.*?)^```/gms),
    ].entries()) {
      writeFileSync(join(folder, `${page.replace(/\W/g, '-')}-${number + 1}.ts`), code);
    }
  }
  expect(readdirSync(folder).length).toBeGreaterThan(5);
  cpSync(join(repository, 'examples'), join(folder, 'examples'), { recursive: true });
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    target: 'es2022',
    types: ['node'],
    noEmit: true,
    skipLibCheck: true,
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  expect(spawnSync(join(repository, 'node_modules/.bin/tsc'), ['-p', folder], { encoding: 'utf8' })).toMatchObject({
    stdout: '',
    status: 0,
  });
});
