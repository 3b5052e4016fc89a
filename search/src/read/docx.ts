import { linksOf, mainPart, type Parts, unpack, walk } from './office.ts';
import { type Block, fromBlocks } from './outline.ts';
import type { Reader } from './reader.ts';

/** A text box's second copy, moved text at its old place, a paragraph's former style, and phonetic guides. */
const UNREAD = /^(Fallback|moveFrom|pPrChange|rt)$/;
const CHARACTERS = new Map(Object.entries({ tab: ' ', br: '\n', cr: '\n', noBreakHyphen: '-' }));

type Levels = Map<string, number | undefined>;

/** Word counts outline levels from 0, and gives 9 to body text. */
const outlineLevel = (value: string): number | undefined => (Number(value) < 9 ? Number(value) + 1 : undefined);

/** A style's id is in the author's language, but the names of the built-in ones are always English. */
function headingStyles(parts: Parts, paths: string[]): Levels {
  const levels: Levels = new Map([1, 2, 3, 4, 5, 6].map((level) => [`Heading${level}`, level]));
  let id = '';
  for (const path of paths) {
    walk(parts, path, {
      open(tag, { 'w:styleId': styleId = '', 'w:val': value = '' }) {
        if (tag === 'style') id = styleId;
        if (tag === 'outlineLvl' && id) levels.set(id, outlineLevel(value));
        const heading = tag === 'name' && /^(?:title|heading (\d))$/i.exec(value);
        if (heading) levels.set(id, Number(heading[1] ?? 1));
      },
    });
  }
  return levels;
}

function blocksOf(parts: Parts, path: string, levels: Levels): Block[] {
  const blocks: Block[] = [];
  const rows: string[][] = [];
  let text = '';
  let level: number | undefined;
  let unread = 0;
  walk(parts, path, {
    open(tag, { 'w:val': value = '' }) {
      if (UNREAD.test(tag)) unread++;
      if (unread) return;
      if (tag === 'pStyle') level = levels.get(value);
      if (tag === 'outlineLvl') level = outlineLevel(value);
      if (tag === 'tr') rows.push([]);
      text += tag === 'txbxContent' ? '\n' : (CHARACTERS.get(tag) ?? '');
    },
    close(tag, content) {
      if (UNREAD.test(tag)) unread--;
      if (unread) return;
      if (tag === 't') text += content;
      if (tag === 'tc') {
        rows.at(-1)?.push(text.trim());
        text = '';
      }
      if (tag === 'tr') text += rows.pop()?.filter(Boolean).join(' | ');
      if (tag !== 'p' && tag !== 'tr') return;
      if (rows.length > 0) text += ' ';
      else {
        blocks.push({ text, level });
        text = '';
      }
      level = undefined;
    },
  });
  return blocks;
}

/** Read as a stream of tags: a tree of a long document's XML takes a hundred times its size in memory. */
export const docx: Reader = {
  async read(bytes) {
    const parts = await unpack(bytes);
    const body = mainPart(parts, 'word');
    const { ofKind } = linksOf(parts, body);
    const linked = (...kinds: string[]): string[] => [...new Set(kinds.flatMap(ofKind))];
    const plain = (...kinds: string[]): Block[] => linked(...kinds).flatMap((path) => blocksOf(parts, path, new Map()));
    const margins = new Set(plain('header', 'footer').map(({ text }) => text));
    return fromBlocks([
      ...Array.from(margins, (text) => ({ text })),
      ...blocksOf(parts, body, headingStyles(parts, linked('styles'))),
      ...plain('footnotes', 'endnotes'),
    ]);
  },
};
