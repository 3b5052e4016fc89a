import { isRecord, Lru } from '@swaigkit/kit';

/** One labelled value of a mail. */
export interface Row {
  label: string;
  text: string;
  /** A `tel:` or `mailto:` URL. */
  link?: string | undefined;
}

export const PHONE = /^\+[1-9]\d{6,14}(?:;ext=\d+)?$/;

const formats = new Lru<string, Intl.DateTimeFormat>(100);

/** Making a formatter costs as much as the rest of a mail. */
const formatOf = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
  formats.obtain(JSON.stringify(options), () => new Intl.DateTimeFormat('en-US', options));

/** Words instants in the business's zone. */
export class Times {
  private readonly timeZone: string;

  constructor(timeZone: string) {
    this.timeZone = timeZone;
  }

  /** "Wed, Mar 10, 9:00 AM" */
  brief(at: Date): string {
    return plainSpaces(this.format({ weekday: 'short', month: 'short' }).format(at));
  }

  /** "Wednesday, March 10, 2027 at 9:00 AM CST" */
  full(at: Date): string {
    return plainSpaces(this.format(FULL).format(at));
  }

  /** "Wednesday, March 10, 2027, 9:00 – 9:45 AM CST" */
  span(start: Date, end: Date): string {
    return plainSpaces(this.format(FULL).formatRange(start, end));
  }

  private format(parts: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
    const { timeZone } = this;
    return formatOf({ timeZone, day: 'numeric', hour: 'numeric', minute: '2-digit', ...parts });
  }
}

const FULL = { weekday: 'long', month: 'long', year: 'numeric', timeZoneName: 'short' } as const;
const plainSpaces = (text: string): string => text.replace(/\s/g, ' ');

/** "date_of_birth" and "dateOfBirth" give "Date of birth". */
export function sentenceCase(key: string): string {
  const words = key
    .replace(/(?<=\p{Ll})\p{Lu}(?=\p{Ll})/gu, (first) => ` ${first.toLowerCase()}`)
    .replace(/[_-]+/g, ' ');
  return words.trim().replace(/^./u, (first) => first.toUpperCase());
}

/** Without control characters, and the marks that could make a line read backwards. */
export const cleanText = (text: string): string =>
  text
    .replace(/\r\n?|[\v\f\x85\u2028\u2029]/g, '\n')
    .replace(/(?![\t\n])\p{Cc}|[\p{Cs}\u202a-\u202e\u2066-\u2069]/gu, '');

function wordsFor(value: unknown, times: Times | undefined): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (Array.isArray(value))
    return value.map((item) => wordsFor(item, times)).join(value.some(isRecord) ? '\n\n' : ', ');
  if (isRecord(value))
    return rowsOf(value, times)
      .map(({ label, text }) => `${label}: ${text}`)
      .join('\n');
  const text = String(value ?? '');
  const at = new Date(/^\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[+-]\d\d:\d\d))?$/.test(text) ? text : Number.NaN);
  if (at.toJSON() === `${text}T00:00:00.000Z`) return formatOf({ dateStyle: 'long', timeZone: 'UTC' }).format(at);
  return times && text.includes('T') && at.toJSON() ? times.full(at) : text;
}

/** Only a value that is a number or an address, and nothing else, becomes a link. */
export function rowOf(label: string, value: unknown, times?: Times): Row {
  const text = cleanText(wordsFor(value, times));
  const row = { label: cleanText(label), text };
  if (PHONE.test(text)) return { ...row, text: text.replace(';ext=', ' ext. '), link: `tel:${text}` };
  return /^[\w.+-]{1,64}@[a-z\d.-]{3,255}$/i.test(text) ? { ...row, link: `mailto:${text}` } : row;
}

export function rowsOf(values: Record<string, unknown>, times?: Times): Row[] {
  return Object.entries(values)
    .map(([key, value]) => rowOf(sentenceCase(key), value, times))
    .filter(({ text }) => text !== '');
}
