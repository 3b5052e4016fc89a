import { Parser } from 'htmlparser2';
import type { Block } from './outline.ts';

const UNREAD = /^(script|style|template|svg|noscript|nav|iframe|rt|rp)$/;
const PARAGRAPH =
  /^(p|div|section|article|main|aside|header|footer|blockquote|address|figure|form|details|ul|ol|dl|hr|body)$/;
const LINE = /^(br|li|dt|dd|summary|caption|figcaption|legend|option|button|label)$/;
/** Stands between cells until the empty ones are known. `clean` leaves none in a file's own text. */
const CELL = '\x1f';

function tidy(text: string): string {
  const cells = (line: string): string[] => line.split(CELL).map((cell) => cell.replace(/ +/g, ' ').trim());
  const lines = text.split('\n').map((line) => cells(line).filter(Boolean).join(' | '));
  return lines.filter(Boolean).join('\n');
}

/** What a reader of the page sees, as headings and paragraphs. The title heads a page that has no `h1`. */
export function htmlBlocks(source: string): Block[] {
  const blocks: Block[] = [];
  const open = { unread: 0, pre: 0, cell: 0 };
  let text = '';
  let title = '';
  let level: number | undefined;

  function endBlock(): void {
    blocks.push({ text: open.pre ? text : tidy(text), level });
    text = '';
  }

  function edge(tag: string, step: 1 | -1): void {
    if (UNREAD.test(tag)) open.unread += step;
    if (open.unread) return;
    if (/^h[1-6]$/.test(tag)) {
      endBlock();
      level = step > 0 ? Number(tag[1]) : undefined;
    } else if (tag === 'title') {
      if (step > 0) endBlock();
      else [title, text] = [title || text, ''];
    } else if (tag === 'pre' || tag === 'table') {
      endBlock();
      if (tag === 'pre') open.pre += step;
    } else if (tag === 'td' || tag === 'th') {
      open.cell += step;
      text += CELL;
    } else if (tag === 'tr') {
      text += '\n';
    } else if (LINE.test(tag) || PARAGRAPH.test(tag)) {
      if (open.pre) text += step > 0 ? '\n' : '';
      else if (open.cell || level) text += ' ';
      else if (LINE.test(tag)) text += '\n';
      else endBlock();
    }
  }

  new Parser(
    {
      onopentag(tag, { alt }) {
        edge(tag, 1);
        if (tag === 'img' && alt && !open.unread) text += ` ${alt} `;
      },
      onclosetag: (tag) => edge(tag, -1),
      ontext(data) {
        if (!open.unread) text += open.pre ? data : data.replace(/\s+/g, ' ');
      },
    },
    { recognizeSelfClosing: true },
  ).end(source);
  endBlock();
  return blocks.some((block) => block.level === 1 && block.text) ? blocks : [{ text: title, level: 1 }, ...blocks];
}
