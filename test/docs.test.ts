import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { expect, onTestFinished, test } from 'vitest';
import { repository } from './support/shared.ts';

const pages = [
  'README.md',
  ...readdirSync(join(repository, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const parse = (markdown) => new MarkdownIt({ html: true }).parse(markdown, {});

/** As GitHub names headings: lower case, no punctuation, dashes for spaces, and a number on each repeat. */
function anchorsIn(markdown) {
  const anchors = new Set();
  const blocks = parse(markdown);
  for (const [at, { type }] of blocks.entries()) {
    if (type !== 'heading_open') continue;
    const words = blocks[at + 1].children.filter((child) => ['text', 'code_inline'].includes(child.type));
    const title = words.map(({ content }) => content).join('');
    const slug = title
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-');
    let anchor = slug;
    for (let repeat = 1; anchors.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
    anchors.add(anchor);
  }
  return anchors;
}

function relativeLinksIn(markdown) {
  return parse(markdown)
    .flatMap((block) => [block, ...(block.children ?? [])])
    .flatMap((token) =>
      token.type.startsWith('html_')
        ? [...token.content.matchAll(/\b(?:href|src|srcset)="([^"\s]+)/g)].map(([, link]) => link)
        : (token.attrGet('href') ?? token.attrGet('src') ?? []),
    )
    .filter((link) => !/^([a-z][a-z\d+.-]*:|\/\/)/i.test(link));
}

function brokenLinks(page, markdown) {
  return relativeLinksIn(markdown).filter((link) => {
    const [path, anchor] = link.split('#').map(decodeURIComponent);
    if (!path) return !anchorsIn(markdown).has(anchor);
    const target = join(repository, dirname(page), path);
    if (!existsSync(target)) return true;
    return anchor && target.endsWith('.md') && !anchorsIn(readFileSync(target, 'utf8')).has(anchor);
  });
}

test.each(pages)('every relative link and anchor in %s resolves', (page) => {
  expect(brokenLinks(page, readFileSync(join(repository, page), 'utf8'))).toEqual([]);
});

test('the link check finds missing files, images and headings, and passes over code', () => {
  const markdown = [
    '# 1. The `run()` step',
    '# Twice',
    '# Twice',
    '[a](#1-the-run-step) [b](#twice-1) [c](tools.md#arguments) [d](../examples) [e](https://example.com/x.md)',
    '`[f](code.md)`',
    '[g](#twice-2) [h](gone.md) [i](tools.md#gone) ![j](gone.png) <img src="lost.png">',
  ].join('\n\n');
  expect(brokenLinks('docs/page.md', markdown)).toEqual([
    '#twice-2',
    'gone.md',
    'tools.md#gone',
    'gone.png',
    'lost.png',
  ]);
});

test('every TypeScript block of the docs, and every example, compiles against the built package', () => {
  // Inside the checkout, where `swaigkit` resolves to itself.
  const folder = join(repository, '.cache/docs');
  mkdirSync(folder, { recursive: true });
  onTestFinished(() => rmSync(folder, { recursive: true }));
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
