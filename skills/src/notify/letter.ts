import type { Notice } from './notice.ts';
import { cleanText, type Row, rowOf } from './rows.ts';

/** How a notice stands to what was mailed before. */
export type News = 'New' | 'Corrected' | 'Moved' | 'Cancelled';

/** What a mail says besides its notice. */
interface Occasion {
  news: News;
  /** Whether a row differs from the mail before. */
  isChanged(row: Row): boolean;
  /** The name that the caller gave elsewhere in the call. */
  knownAs: string | undefined;
  /** The time that a booking has left. */
  was: string | undefined;
  footer: string;
}

const COLOURS: Record<News, string> = { New: '#15703c', Corrected: '#8a5a00', Moved: '#8a5a00', Cancelled: '#b3261e' };
const NO_NUMBER = 'No number was given, and the caller id is withheld or cannot be dialled';

function oneLine(text: string, most: number): string {
  const letters = [...cleanText(text).replace(/\s+/g, ' ').trim()];
  return letters.length > most
    ? `${letters
        .slice(0, most - 1)
        .join('')
        .trimEnd()}…`
    : letters.join('');
}

const html = (text: string): string =>
  text
    .replace(/[&<>"']/g, (sign) => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;' })[sign] ?? `&#${sign.charCodeAt(0)};`)
    .replaceAll('\n', '<br>');

/** Who rang, and how to reach them. */
export function contactRows({ name, phone }: Pick<Notice, 'name' | 'phone'>): Row[] {
  return [...(name ? [rowOf('Caller', name)] : []), rowOf('Call back', phone ?? NO_NUMBER)];
}

function htmlRow({ label, text, link }: Row, mark: string): string {
  const cell = 'padding:9px 0;border-top:1px solid #e3e5e8;vertical-align:top;text-align:left';
  const value = link ? `<a href="${html(link)}" style="color:#1a56c4">${html(text)}</a>` : html(text);
  return `<tr><th scope="row" style="${cell};width:34%;padding-right:14px;font-weight:normal;color:#5b616b">${html(label)}</th><td style="${cell}">${value}${mark}</td></tr>`;
}

/** The subject, and the same facts as plain text and as HTML. */
export function letterOf(notice: Notice, occasion: Occasion): { subject: string; text: string; html: string } {
  const { news, isChanged, knownAs, was, footer } = occasion;
  const { quote, phone, gist } = notice;
  const name = notice.name ?? knownAs;
  const who = name ?? phone?.replace(';ext=', ' ext. ') ?? 'an unknown caller';
  const heading = `${news} ${oneLine(notice.what, 60)} ${notice.event ? 'for' : 'from'} ${oneLine(who, 50)}`;
  const [first, ...others] = notice.rows;
  const details = [first ?? [], was ? rowOf('Was', was) : [], others].flat();
  const contact = contactRows({ name, phone });
  const isRepeat = (row: Row): boolean => (row.text === name || row.link === `tel:${phone}`) && !isChanged(row);
  const rows = notice.event ? [...details, ...contact] : [...contact, ...details.filter((row) => !isRepeat(row))];

  const mark = (row: Row): string => (isChanged(row) ? ' (changed)' : '');
  const htmlMark = (row: Row): string =>
    mark(row) && ` <b style="color:${COLOURS.Corrected};font-size:13px">${mark(row).trim()}</b>`;
  // Indented, a caller's further lines cannot pass for rows.
  const line = (row: Row): string =>
    `${row.label.replace(/(?<![?:])$/, ':')} ${row.text.replaceAll('\n', '\n    ')}${mark(row)}`;
  const text = [heading, quote && quote.text.replace(/^/gm, '> ') + mark(quote), rows.map(line).join('\n'), footer];
  const page = [
    '<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width"></head>',
    '<body style="margin:0;padding:20px;background:#fff;color:#1c1e21;font:15px/1.5 -apple-system,Segoe UI,Helvetica,Arial,sans-serif">',
    '<div style="max-width:600px;overflow-wrap:anywhere">',
    `<h1 style="margin:0 0 16px;font-size:20px;line-height:1.3"><span style="color:${COLOURS[news]}">${news}</span>${html(heading.slice(news.length))}</h1>`,
    quote &&
      `<blockquote style="margin:0 0 16px;padding:12px 16px;background:#f4f5f7;border-radius:6px;font-size:16px">${html(quote.text)}${htmlMark(quote)}</blockquote>`,
    '<table style="width:100%;border-collapse:collapse;font-size:15px">',
    ...rows.map((row) => htmlRow(row, htmlMark(row))),
    '</table>',
    `<p style="margin:20px 0 0;font-size:12px;color:#5b616b">${html(footer)}</p>`,
    '</div></body></html>',
  ];
  return {
    // A mail reader would decode "=?utf-8?…?=" into any text at all.
    subject: `${heading}${gist ? `: ${oneLine(gist, 70)}` : ''}`.replaceAll('=?', '= ?'),
    text: `${text.filter(Boolean).join('\n\n')}\n`,
    html: page.filter(Boolean).join('\n'),
  };
}
