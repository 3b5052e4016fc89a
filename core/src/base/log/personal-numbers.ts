import { passesLuhn, passesVerhoeff } from './check-digits.ts';
import { digitRuns, type Group } from './digit-runs.ts';

const MIN_DIGITS = 7;
const MAX_DIGITS = 19;
/** The most groups in a number that is known by its shape, as in 1 415 555 0100. */
const MAX_SHAPED_GROUPS = 4;
const LABEL_REACH = 48;

/** The first digits and the lengths that card networks issue. None starts with 1 or 20, as timestamps do. */
const ISSUED =
  /^(?:4\d{12}(?:\d{3}){0,2}|3[47]\d{13}|3[0689]\d{12,17}|(?:2[2-7]|5[1-5]|8[12])\d{14}|(?:35|5[06-8]|6\d)\d{14,17})$/;

const isCard = (digits: string): boolean => ISSUED.test(digits) && passesLuhn(digits);

const endingIn = (words: string): RegExp =>
  new RegExp(
    String.raw`(?:\b(?:${words}))(?:[\s"':=#./\\]{1,5}(?:number|num|no|id|code|is|was)\b){0,3}[\s"':=#./\\]{0,6}$`,
    'i',
  );

const ORDER_LABEL = endingIn(
  'orders?|invoices?|tickets?|tracking|ref|reference|confirmation|booking|reservation|serial|sku|isbn|po|case (?:number|no|id)|version',
);
const PHONE_LABEL = endingIn(
  '(?:tele)?phones?|tel|mobile|cell|fax|whatsapp|caller|callback|(?:call|text|reach) me(?: back)?(?: at| on)?',
);
const AADHAAR_LABEL = endingIn('aadh?aa?r(?: card)?');
/** These speak for a number without separators, which could be anything. */
const QUANTITY_LABEL = endingIn('id|amount|total|balance|price|size|bytes|count|timestamp|rs|inr|usd|eur|account');
const QUANTITY_SIGN = /(?:[#$€£₹]|\w\/|(?:^|\s)-)$/;
const UNIT = /^ ?(?:bytes|ms|ns|dollars|rupees|euros)\b/i;

const DATE = /(?:^|\s)(?:\d\d?([.-])\d\d?\1(?:19|20)\d\d|(?:19|20)\d\d([.-])\d\d?\2\d\d?)(?!\d)/;
const DECIMAL_OR_IP = /(?:^|[\s+])(?:\d+\.\d+|\d{1,3}(?:\.\d{1,3}){3})(?:\s|$)/;
const SSN = /^(?!000)\d{3}([ .-])\d\d\1\d{4}$/;
const AADHAAR = /^\d{4}([ -])\d{4}\1\d{4}$/;
const NORTH_AMERICAN = /^(?:1[ .-]?)?(?:\(\d{3}\)[ .-]?\d{3}[ .-]?|\d{3}[ .-]\d{3}[ .-]?|\d{3} - \d{3} - )\d{4}$/;
const INDIAN = /^(?:0|91[ -])?[6-9]\d{4}[ -]\d{5}$/;
/** A trunk zero, or the 00 or 011 that dials abroad. */
const DIALLED = /^(?:0[1-9]\d{8,10}|(?:00|011)[1-9]\d{8,12})$/;
const BARE_PHONE = /^(?:1?[2-9]\d{9}|0[1-9]\d{9})$/;

export const namesAnOrder = (before: string): boolean => ORDER_LABEL.test(before);

/** The text just before `at`. At the start of a field's value, the field's name stands for it. */
export const labelBefore = (text: string, at: number, label: string): string =>
  `${at < LABEL_REACH ? label : ''} ${text.slice(Math.max(0, at - LABEL_REACH), at)}`
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replaceAll('_', ' ');

interface Candidate {
  readonly written: string;
  readonly digits: string;
  /** No separators tell what it is: it is one block of digits, or was said a digit at a time. */
  readonly shapeless: boolean;
  /** Whether it is all of its run. */
  readonly whole: boolean;
  readonly plus: boolean;
  readonly before: () => string;
  readonly after: string;
}

function kindByShape({ written, digits, shapeless, before, after }: Candidate): string | undefined {
  const aadhaar = /^[2-9]\d{11}$/.test(digits) && passesVerhoeff(digits);
  if (shapeless) {
    const kind = aadhaar ? 'aadhaar' : BARE_PHONE.test(digits) ? 'phone' : undefined;
    return kind && !QUANTITY_SIGN.test(before()) && !QUANTITY_LABEL.test(before()) && !UNIT.test(after)
      ? kind
      : undefined;
  }
  if (SSN.test(written)) return 'ssn';
  if (aadhaar && AADHAAR.test(written)) return 'aadhaar';
  const dialled = DIALLED.test(digits) && /^\(?\d\d/.test(written) && !/,|\. /.test(written);
  return dialled || NORTH_AMERICAN.test(written) || INDIAN.test(written) ? 'phone' : undefined;
}

function kindOf(candidate: Candidate): string | undefined {
  const { written, digits, whole, plus, before } = candidate;
  if (plus) {
    const fits = digits[0] === '1' ? digits.length === 11 : /^[2-9]\d{7,14}$/.test(digits);
    if (fits && !/^\+\d+\.\d{1,6}$|,|\d{10}\s/.test(written)) return 'phone';
  }
  if (DATE.test(written)) return undefined;
  if (isCard(digits) && !DECIMAL_OR_IP.test(written)) return 'card';
  if (digits.length > 15) return undefined;
  if (whole && digits.length === 12 && AADHAAR_LABEL.test(before())) return 'aadhaar';
  if (DECIMAL_OR_IP.test(written) && !/^\d{3}\.\d{4}$/.test(written)) return undefined;
  if (whole && PHONE_LABEL.test(before())) return 'phone';
  const kind = kindByShape(candidate);
  return kind && !namesAnOrder(before()) ? kind : undefined;
}

/** The longest personal number that starts at a run's group `from`. */
function findAt(text: string, label: string, run: Group[], from: number): { end: number; kind: string } | undefined {
  const { start, plus } = run[from] as Group;
  const stretches: { end: number; digits: string; spelt: boolean; whole: boolean }[] = [];
  let digits = '';
  let spelt = true;
  for (let to = from; to < run.length; to++) {
    const group = run[to] as Group;
    digits += group.digits;
    spelt &&= group.spelt;
    if (digits.length > MAX_DIGITS || (group.plus && to > from)) break;
    if (digits.length < MIN_DIGITS) continue;
    const whole = from === 0 && to === run.length - 1;
    // Any ten digits out of a longer spoken number would pass for a phone's.
    const mayHaveShape = !spelt && (to - from < MAX_SHAPED_GROUPS || plus || DIALLED.test(digits));
    // A long run has a dozen stretches at each group, so the digits rule out what they can before the text is read.
    if (whole || mayHaveShape || isCard(digits)) stretches.push({ end: group.end, digits, spelt, whole });
  }

  let context: string | undefined;
  const before = (): string => (context ??= labelBefore(text, start, label));
  for (const { end, digits, spelt, whole } of stretches.reverse()) {
    const written = text
      .slice(start, end)
      .replace(/[\u2010-\u2013]/g, '-')
      .replace(/\s+|%20/g, ' ');
    const after = text.slice(end, end + 10);
    const kind = kindOf({ written, digits, shapeless: spelt || written === digits, whole, plus, before, after });
    if (kind) return { end, kind };
  }
  return undefined;
}

/** Replaces cards, SSNs, Aadhaar numbers and phones. `label` is the name of the field that holds the text. */
export function redactNumbers(text: string, label: string): string {
  let clean = '';
  let done = 0;
  for (const run of digitRuns(text)) {
    for (const [from, { start }] of run.entries()) {
      const found = findAt(text, label, run, from);
      if (!found || found.end <= done) continue;
      // Where two readings overlap, either may be the true one, so both go.
      if (start >= done) clean += `${text.slice(done, start)}[${found.kind}]`;
      done = found.end;
    }
  }
  return clean + text.slice(done);
}

/** What a JSON number is, if it is personal. Only a card is told by its digits alone: the rest could be amounts. */
export function kindOfNumber(value: number | bigint, label: string): string | undefined {
  if (value < 10 ** (MIN_DIGITS - 1)) return undefined;
  const digits = String(value);
  if (isCard(digits)) return 'card';
  const name = labelBefore('', 0, label);
  if (/^\d{12}$/.test(digits) && AADHAAR_LABEL.test(name)) return 'aadhaar';
  return /^\d{7,15}$/.test(digits) && PHONE_LABEL.test(name) ? 'phone' : undefined;
}
