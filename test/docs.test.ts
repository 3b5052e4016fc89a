import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { standIn } from './support/loopback.ts';
import { brokenLinks, relativeLinksIn } from './support/manual/markdown.ts';
import { runPage } from './support/manual/run-page.ts';
import { openWorkshop, typeErrors } from './support/manual/workshop.ts';
import { repository } from './support/shared.ts';

const inRepository = (page) => existsSync(join(repository, page));
const read = (page) => readFileSync(join(repository, page), 'utf8');
const docs = globSync('docs/**/*.md', { cwd: repository }).sort();
const manual = ['README.md', 'CONTRIBUTING.md', ...docs].filter(inRepository);
const pages = [...manual, 'CHANGELOG.md'].filter(inRepository);

test.each(pages)('every relative link and anchor in %s resolves', (page) => {
  expect(brokenLinks(page, read(page))).toEqual([]);
});

test('the README links to every page', () => {
  const linked = relativeLinksIn(read('README.md')).map((link) => link.split('#')[0]);
  expect(docs.filter((page) => !linked.includes(page))).toEqual([]);
});

test('the helpers that the guide lists are exports of swaigkit/kit', async () => {
  const table = read('docs/write-a-skill.md').split('### Helpers')[1].split('\n#')[0];
  const named = [...table.matchAll(/`(\w+)`/g)].map(([, name]) => name);
  expect(named.length).toBeGreaterThan(0);
  const kit = await import('swaigkit/kit');
  expect(named.filter((name) => !(name in kit))).toEqual([]);
});

test('the manual stays short enough to finish', () => {
  const words = manual.flatMap((page) => read(page).split(/[ \n]+/)).filter((word) => !/^[-|:]*$/.test(word));
  expect(manual.length).toBeLessThanOrEqual(40);
  expect(words.length).toBeLessThanOrEqual(32_700);
});

test('the manual names each variable that core reads, and none that nothing reads', () => {
  const named = (text) => text.match(/\b(SWAIGKIT|SWML|SIGNALWIRE)_[A-Z_]*[A-Z]\b/g) ?? [];
  const source = (pattern) => globSync(pattern, { cwd: repository, ignore: '**/*.test.ts' }).map(read).join('\n');
  // The page on moving also names variables that only SignalWire's SDKs read, and CONTRIBUTING those of tests.
  const own = manual.filter((page) => !['docs/reference/moving.md', 'CONTRIBUTING.md'].includes(page));
  const inManual = new Set(named(own.map(read).join('\n')));
  const inCode = new Set(named(source('*/src/**/*.ts')));
  // Each read names its variable first. An alias after `??` needs no place in the manual.
  const reads = source('core/src/**/*.ts').match(/(?<!\?\? )\benv[A-Z]\w+\('\w+/g);
  expect([...new Set(named(reads.join(' ')))].filter((name) => !inManual.has(name))).toEqual([]);
  expect([...inManual].filter((name) => !inCode.has(name))).toEqual([]);
});

describe('the code', () => {
  let workshop: ReturnType<typeof openWorkshop>;
  beforeAll(() => {
    workshop = openWorkshop();
    cpSync(join(repository, 'examples'), join(workshop.folder, 'examples'), { recursive: true });
    workshop.toCompile.push(...globSync('examples/**/*.ts', { cwd: workshop.folder, absolute: true }));
  });

  // Last, because a block may import what a command wrote. A hook, so that the pages chosen with -t are compiled too.
  afterAll(async () => {
    const errors = await typeErrors(workshop);
    workshop.remove();
    expect(errors, 'what tsc says of the examples and of each page@line').toBe('');
  });

  test.concurrent.for(pages)('in %s runs', { timeout: 300_000 }, async (page, { expect }) => {
    expect((await runPage(workshop, page, read(page))).join('\n\n')).toBe('');
  });
});

describe('a bad page fails', () => {
  test('for missing files, images and headings, but not for links in code', () => {
    const markdown = [
      '# 1. The `run()` step',
      '# Twice',
      '# Twice',
      '[a](#1-the-run-step) [b](#twice-1) [c](../README.md#swaigkit) [d](../examples) [e](https://example.com/x.md)',
      '`[f](code.md)`',
      '[g](#twice-2) [h](gone.md) [i](../README.md#gone) ![j](gone.png) <img src="lost.png">',
    ].join('\n\n');
    const broken = ['#twice-2', 'gone.md', '../README.md#gone', 'gone.png', 'lost.png'];
    expect(brokenLinks('docs/page.md', markdown)).toEqual(broken);
  });

  test('for each block that is wrong, and for no other', async () => {
    const outside = await standIn(() => 'reached');
    const blocks = [
      ['ts sum.ts', 'export const sum: string = 1 + 1;'],
      ['ts', "import { sum } from './sum.ts'; console.log(sum, process.env.SOME_KEY?.length);"],
      ['text output', '2 44'],
      ['ts', "import { createServer } from 'node:http'; createServer().listen(0);"],
      ['ts needs-service', "throw new Error('never run');"],
      ['ts', "throw new Error('thrown');", 'thrown'],
      ['ts', "console.log('one');", 'printed something else'],
      ['text output', 'two'],
      ['ts', `await fetch('${outside.url}');`, 'may not connect'],
      ['yaml', 'prefab: survy', 'survy'],
      ['yaml', 'scenarios: [{ nmae: first }]', 'nmae'],
      ['sh', 'npx sw-search validate gone.swsearch', 'gone.swsearch'],
      ['sh needs-service', 'swaigkit run agent.ts --port 1 --prot 2', 'does not have --prot'],
    ];
    const markdown = blocks.map(([info, code]) => `~~~${info}\n${code}\n~~~\n`).join('');
    const workshop = openWorkshop();
    onTestFinished(workshop.remove);
    expect(await runPage(workshop, 'bad.md', markdown)).toEqual(
      blocks.flatMap(([, , problem], at) =>
        problem ? expect.stringMatching(new RegExp(`^bad.md:${at * 3 + 1}: .*${problem}`, 's')) : [],
      ),
    );
    expect(outside.requests).toEqual([]);
    expect(await typeErrors(workshop)).toContain("bad.md@1/sum.ts(1,14): error TS2322: Type 'number'");
  });
});
