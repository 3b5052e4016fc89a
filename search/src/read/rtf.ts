import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { guessCaveat, toUnicode } from './decode.ts';
import { type Block, fromBlocks } from './outline.ts';
import type { Reader } from './reader.ts';

/** A control word and its number, an escaped byte, a control symbol, a brace, or plain text. */
const TOKEN = /\\([a-z]+)(-?\d+)? ?|\\'([\da-f]{2})|\\([\s\S])|([{}])|([^\\{}\r\n]+)/gi;
const UNREAD = /^(fonttbl|colortbl|stylesheet|info|pict|objdata|fldinst|listtable|revtbl|nonshppict|deleted)$/;
const CHARACTERS = new Map(
  Object.entries({
    line: '\n',
    tab: '\t',
    emdash: '—',
    endash: '–',
    emspace: ' ',
    enspace: ' ',
    bullet: '•',
    lquote: '‘',
    rquote: '’',
    ldblquote: '“',
    rdblquote: '”',
    footnote: ' ',
    cell: ' | ',
    nestcell: ' | ',
    '~': ' ',
    _: '-',
  }),
);
/** Where one of these follows a Unicode escape, the writer gave no fallback, and the next text is real. */
const LAYOUT = /^(line|tab|footnote|cell|nestcell|par|row|sect|page)$/;
/** The code page of each font character set that has one of its own. */
const CODE_PAGES: Record<number, number> = {
  77: 10000,
  128: 932,
  129: 949,
  134: 936,
  136: 950,
  161: 1253,
  162: 1254,
  163: 1258,
  177: 1255,
  178: 1256,
  186: 1257,
  204: 1251,
  222: 874,
  238: 1250,
};

interface Group {
  unread: boolean;
  font: number | undefined;
  /** How many characters follow each `\u` for readers that do not know it. */
  fallbacks: number;
}

/** Unicode has only control codes here. A writer that uses them means Windows-1252's quotes and dashes. */
const withoutC1 = (text: string): string =>
  text.replace(/[\x80-\x9f]+/g, (codes) => iconv.decode(Buffer.from(codes, 'latin1'), 'cp1252'));

function toBlocks(source: string, inCodePage: boolean): Block[] {
  const blocks: Block[] = [];
  const fontPages = new Map<number | undefined, number | undefined>();
  const outer: Group[] = [];
  let group: Group = { unread: false, font: undefined, fallbacks: 1 };
  let codePage = 1252;
  let defaultFont: number | undefined;
  let level: number | undefined;
  let text = '';
  // Held as Latin-1 until the run ends, since one character may span an escaped byte and a plain one.
  let bytes = '';
  let toSkip = 0;

  function write(characters = ''): void {
    if (bytes) {
      const page = fontPages.get(group.font ?? defaultFont) ?? codePage;
      const encoding = [page === 10000 ? 'macroman' : page === 65001 ? 'utf8' : `cp${page}`].find(iconv.encodingExists);
      text += iconv.decode(Buffer.from(bytes, 'latin1'), encoding ?? 'cp1252');
      bytes = '';
    }
    if (!group.unread) text += characters;
  }

  function control(word: string, number: number): void {
    if (LAYOUT.test(word)) toSkip = 0;
    if (toSkip > 0 && CHARACTERS.has(word)) {
      toSkip--;
      return;
    }
    write(CHARACTERS.get(word));
    if (word === '*' || UNREAD.test(word)) group.unread = true;
    else if (word === 'ansicpg') codePage = number;
    else if (word === 'deff') defaultFont = number;
    else if (word === 'f') group.font = number;
    else if (word === 'plain') group.font = undefined;
    else if (word === 'fcharset') fontPages.set(group.font, CODE_PAGES[number]);
    else if (word === 'uc') group.fallbacks = Math.max(0, number);
    else if (word === 'u') {
      write(String.fromCharCode(number));
      toSkip = group.fallbacks;
    } else if (group.unread) return;
    else if (word === 'pard') level = undefined;
    else if (word === 'outlinelevel') level = number >= 0 && number < 9 ? number + 1 : undefined;
    else if (/^(par|row|sect|page|\r|\n)$/.test(word)) {
      blocks.push({ text: text.replace(/ \| $/, ''), level }, { text: '', startsPage: word === 'page' });
      text = '';
    }
  }

  const tokens = new RegExp(TOKEN);
  for (let token = tokens.exec(source); token; token = tokens.exec(source)) {
    const [, word, number = '0', hex, symbol = '', brace, plain] = token;
    const literal = hex ? String.fromCharCode(Number.parseInt(hex, 16)) : (plain ?? /[\\{}]/.exec(symbol)?.[0]);
    if (literal) {
      if (!inCodePage && plain && /\P{ASCII}/u.test(plain)) write(plain.slice(toSkip));
      else if (!group.unread) bytes += literal.slice(toSkip);
      toSkip = Math.max(0, toSkip - literal.length);
    } else if (brace) {
      write();
      if (brace === '{') outer.push({ ...group });
      else group = outer.pop() ?? group;
      toSkip = 0;
    } else if (word === 'bin') tokens.lastIndex += Math.max(0, Number(number));
    else control(word ?? symbol, Number(number));
  }
  write();
  return [...blocks, { text, level }].map((block) => ({ ...block, text: withoutC1(block.text) }));
}

export const rtf: Reader = {
  async read(bytes) {
    const raw = bytes.toString('latin1');
    // RTF escapes all but ASCII. Bare bytes are in its declared code page, unless an editor or a script wrote them.
    const inCodePage = (raw.includes('\\ansicpg') || /\\bin\d/.test(raw)) && !isUtf8(bytes);
    const { text: source, guessed } = inCodePage ? { text: raw, guessed: undefined } : toUnicode(bytes);
    const start = source.slice(0, 100).indexOf('{\\rtf');
    if (start < 0) throw new Error('it does not begin with {\\rtf');
    return { ...fromBlocks(toBlocks(source.slice(start), inCodePage)), caveat: guessCaveat(guessed) };
  },
};
