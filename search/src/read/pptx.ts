import { linksOf, mainPart, type Parts, unpack, walk } from './office.ts';
import { type Block, fromBlocks } from './outline.ts';
import type { Reader } from './reader.ts';

const TITLE = /^(title|ctrTitle)$/;
const FURNITURE = /^(sldNum|dt)$/;

function textOf(parts: Parts, path: string): { title: string; body: string[] } {
  const body: string[] = [];
  let title = '';
  let text = '';
  let placeholder = '';
  let inTable = false;
  walk(parts, path, {
    open(tag, { type = '' }) {
      if (tag === 'ph') placeholder = type;
      if (tag === 'tbl') inTable = true;
    },
    close(tag, content) {
      if (tag === 't') text += content;
      if (tag === 'p' || tag === 'br') text += inTable ? ' ' : '\n';
      if (tag === 'tc') text += '| ';
      if (tag === 'tr') text = `${text.slice(0, -2)}\n`;
      if (!/^(sp|pic|graphicFrame|ptLst)$/.test(tag)) return;
      if (TITLE.test(placeholder)) title += ` ${text}`;
      else if (!FURNITURE.test(placeholder)) body.push(text);
      [text, placeholder, inTable] = ['', '', false];
    },
  });
  return { title: title.trim(), body };
}

export const pptx: Reader = {
  async read(bytes) {
    const parts = await unpack(bytes);
    const deck = mainPart(parts, 'ppt');
    const links = linksOf(parts, deck);
    // The deck gives the order of the slides. Their file names give only the order in which they were made.
    const slides = new Set<string>();
    walk(parts, deck, { open: (tag, attributes) => tag === 'sldId' && slides.add(links.from(attributes)) });
    slides.delete('');

    const blocks = [...slides].flatMap((path, at): Block[] => {
      const { title, body } = textOf(parts, path);
      const { ofKind } = linksOf(parts, path);
      const linked = new Set([...ofKind('diagramData'), ...ofKind('notesSlide')]);
      const texts = [...body, ...[...linked].flatMap((part) => textOf(parts, part).body)].filter((text) => text.trim());
      const heading = title || (texts.length > 0 ? `Slide ${at + 1}` : '');
      return [{ text: heading, level: 1, startsPage: at > 0 }, ...texts.map((text) => ({ text }))];
    });
    return fromBlocks(blocks);
  },
};
