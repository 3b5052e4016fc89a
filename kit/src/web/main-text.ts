import { setImmediate as nextTurn } from 'node:timers/promises';
import { Parser } from 'htmlparser2';

const CLUTTER = new Set('script style noscript template svg iframe nav aside footer select button'.split(' '));
const BLOCKS = new Set('p div li tr dt dd br pre section article main header blockquote h1 h2 h3 h4 h5 h6'.split(' '));
/** A sentence goes on past these, even where they are left out. */
const IN_SENTENCE = new Set('s del strike span'.split(' '));
const STRUCK = /^(s|del|strike)$/;
const UNSEEN_STYLE = /display: *none|line-through/i;
/** The parser's work on each tag grows with the depth, so a page is read only until it gets this deep. */
const MAX_DEPTH = 512;
/** Elements that selectors are run over. */
const MAX_SELECTABLE = 5000;
/** Characters parsed before calls get their turn again. */
const SLICE = 8192;

type Region = 'main' | 'article' | 'body' | 'title' | 'clutter';

interface Extract {
  title: string;
  blocks: string[];
  hrefs: string[];
  /** The start of the source that is small and shallow enough to make a tree of. */
  selectable: string;
}

export const tidy = (text: string): string => text.replace(/\s+/g, ' ').trim();

function regionOf(name: string, attributes: Record<string, string>, outer: Region): Region {
  const hidden = 'hidden' in attributes || attributes['aria-hidden'] === 'true';
  const unseen = STRUCK.test(name) || (name !== 'body' && name !== 'html' && UNSEEN_STYLE.test(attributes.style ?? ''));
  if (outer === 'clutter' || hidden || unseen || CLUTTER.has(name) || (name === 'header' && outer === 'body'))
    return 'clutter';
  if (name === 'title') return 'title';
  if (name === 'main' || attributes.role === 'main') return 'main';
  return name === 'article' && outer === 'body' ? 'article' : outer;
}

/**
 * A page's title, links and main text. It takes linear time, in slices, since it runs on the thread that serves calls.
 * The fuller reader in `search/` weighs a whole tree at once, which would hold calls up.
 */
export async function extract(source: string): Promise<Extract> {
  const blocks: Record<Region, string[]> = { main: [], article: [], body: [], title: [], clutter: [] };
  const open: Region[] = [];
  const hrefs: string[] = [];
  let [text, elements, selectableEnd, tooDeep] = ['', 0, source.length, false];
  const region = (): Region => open.at(-1) ?? 'body';
  const endBlock = (): void => {
    if (text.trim()) blocks[region()].push(tidy(text));
    text = '';
  };
  const parser: Parser = new Parser({
    onopentag(name, attributes): void {
      const inner = regionOf(name, attributes, region());
      if (BLOCKS.has(name) ? region() !== 'clutter' : inner !== region() && !IN_SENTENCE.has(name)) endBlock();
      else if (name === 'td' || name === 'th' || name === 'sup') text += ' ';
      if (name === 'a' && attributes.href) hrefs.push(attributes.href);
      tooDeep ||= open.push(inner) > MAX_DEPTH;
      if (tooDeep || ++elements > MAX_SELECTABLE) selectableEnd = Math.min(selectableEnd, parser.startIndex);
    },
    ontext(piece): void {
      if (region() !== 'clutter') text += piece;
    },
    onclosetag(name): void {
      if (region() !== 'clutter' && (BLOCKS.has(name) || region() !== (open.at(-2) ?? 'body'))) endBlock();
      open.pop();
    },
  });
  for (let at = 0; at < source.length && !tooDeep; at += SLICE) {
    parser.write(source.slice(at, at + SLICE));
    await nextTurn();
  }
  parser.end();
  endBlock();
  const best = [blocks.main, blocks.article, blocks.body].find((found) => found.length > 0) ?? [];
  return {
    title: blocks.title[0]?.slice(0, 200) ?? '',
    blocks: best,
    hrefs,
    selectable: source.slice(0, selectableEnd),
  };
}
