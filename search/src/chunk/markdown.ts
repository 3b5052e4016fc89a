import MarkdownIt from 'markdown-it';
import type { Chunker, Passage } from './chunker.ts';
import { lineStarts } from './lines.ts';

const blocks = new MarkdownIt({ html: true }).disable('inline');
const inline = new MarkdownIt({ html: true });
const FRONT_MATTER = /^---[ \t]*\n(?=[\w"'-]+ ?:)[\s\S]*?\n(?:---|\.\.\.)[ \t]*(?=\n|$)/;
const MAX_TITLE_LENGTH = 200;

function plainTitle(source: string): string {
  const parts = inline.parseInline(source.slice(0, MAX_TITLE_LENGTH), {})[0]?.children ?? [];
  const words = parts.map(({ type, content }) =>
    type === 'html_inline' ? '' : type.endsWith('break') ? ' ' : content,
  );
  return words.join('').replace(/\s+/g, ' ').trim();
}

/** One passage per heading. Front matter, and a heading with only subheadings under it, join the passage after. */
export const markdown: Chunker = {
  name: 'markdown',
  split({ text }) {
    // Front matter is hidden from the parser, to which its closing line would underline a heading.
    const frontMatter = FRONT_MATTER.exec(text)?.[0] ?? '';
    const tokens = blocks.parse(frontMatter.replace(/[^\n]/g, '') + text.slice(frontMatter.length), {});
    const starts = lineStarts(text);
    const passages: Passage[] = [];
    let trail: { level: number; title: string }[] = [];
    let start = 0;
    let bodyStart = frontMatter.length;
    const endPassage = (end: number): void => {
      passages.push({ start, end, headings: trail.map(({ title }) => title).filter(Boolean) });
      start = end;
    };

    for (const [at, { type, level: nesting, tag, map }] of tokens.entries()) {
      if (type !== 'heading_open' || nesting > 0 || !map) continue;
      const level = Number(tag.slice(1));
      const headingStart = starts[map[0]] ?? text.length;
      const isChild = level > (trail.at(-1)?.level ?? 0);
      if (!isChild || text.slice(bodyStart, headingStart).trim()) endPassage(headingStart);
      const title = plainTitle(tokens[at + 1]?.content ?? '');
      trail = [...trail.filter((heading) => heading.level < level), { level, title }];
      bodyStart = starts[map[1]] ?? text.length;
    }
    endPassage(text.length);
    return passages;
  },
};
