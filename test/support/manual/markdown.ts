import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { repository } from '../shared.ts';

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

export function relativeLinksIn(markdown) {
  return parse(markdown)
    .flatMap((block) => [block, ...(block.children ?? [])])
    .flatMap((token) =>
      token.type.startsWith('html_')
        ? [...token.content.matchAll(/\b(?:href|src|srcset)="([^"\s]+)/g)].map(([, link]) => link)
        : (token.attrGet('href') ?? token.attrGet('src') ?? []),
    )
    .filter((link) => !/^([a-z][a-z\d+.-]*:|\/\/)/i.test(link));
}

export function brokenLinks(page, markdown) {
  return relativeLinksIn(markdown).filter((link) => {
    const [path, anchor] = link.split('#').map(decodeURIComponent);
    if (!path) return !anchorsIn(markdown).has(anchor);
    const target = join(repository, dirname(page), path);
    if (!existsSync(target)) return true;
    return anchor && target.endsWith('.md') && !anchorsIn(readFileSync(target, 'utf8')).has(anchor);
  });
}

/**
 * The fenced blocks of a page. After its language a block may have a file name and the mark `needs-service`. A block
 * marked `output` becomes the `output` of the one before it.
 */
export function blocksIn(markdown) {
  const blocks = [];
  for (const { info, content, map } of parse(markdown).filter(({ type }) => type === 'fence')) {
    const [language, ...marks] = info.trim().split(/\s+/);
    if (marks.includes('output')) {
      blocks.at(-1).output = content;
      continue;
    }
    const file = marks.find((mark) => mark !== 'needs-service');
    blocks.push({ language, file, code: content, line: map[0] + 1, needsService: marks.includes('needs-service') });
  }
  return blocks;
}
