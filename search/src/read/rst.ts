import { type Heading, underHeadings } from '../chunk/headings.ts';
import { decode } from './decode.ts';
import type { Reader } from './reader.ts';

/** A line of text with a rule under it, and perhaps the same rule over it. */
const TITLE = /(?<=^|\n\n|[=~^*#+-]\n)(?:([=~^"'`*#+_-]{3,})\n *)?(\S.*)\n(([=~^"'`*#+_-])\4{2,})(?=\n|$)/g;

export const rst: Reader = {
  async read(bytes) {
    const { text, caveat } = decode(bytes);
    const headings: Heading[] = [];
    // A style of rule gets its level from the order in which the styles first appear.
    const styles: string[] = [];
    for (const { index: start, 0: whole, 1: over = '', 2: title = '', 4: mark } of text.matchAll(TITLE)) {
      const style = over.charAt(0) + mark;
      if (!styles.includes(style)) styles.push(style);
      headings.push({ start, end: start + whole.length, level: styles.indexOf(style) + 1, title });
    }
    return { text, format: 'text', passages: headings.length > 0 ? underHeadings(text, headings) : undefined, caveat };
  },
};
