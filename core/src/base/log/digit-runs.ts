const WORDS = ['zero', 'one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight', 'nine'];

/** One digit in English, or a repeated one. */
export const SPOKEN = `(?:(?:double|triple) )?(?:${WORDS.join('|')}|oh)`;

/** Digits that stand between spaces, such as `4111`, `(415)555-0100` or `double four`. */
export interface Group {
  readonly start: number;
  readonly end: number;
  readonly digits: string;
  /** Whether it was said a digit at a time. */
  readonly spelt: boolean;
  /** Whether it begins with the plus of a country code. */
  readonly plus: boolean;
}

// Words, ids and times are matched whole by the last branch, so that no group is found inside a UUID or a version.
const WRITTEN = String.raw`(?:(?<!\d)\+|%2B)?(?:\(\+?(?=\d{1,5}\)))?\d{1,19}(?:(?:\)[.-]?|[.\u2010-\u2013-]\(?|\()\d{1,19}){0,18}(?:(?<=\(\+?\d{1,5})\))?`;
const TOKEN = new RegExp(
  String.raw`(${WRITTEN})(?:(?=(?:x|ext)\d)|(?![\w]|[.:-]\d|-[a-f\d]{4}))|(${SPOKEN})\b|(?:phone|tel|card|ssn)-|%(?!2B)[\da-f]{2}|\\[nrt]|\d{1,2}(?::\d\d){1,2}|\w+(?:[.-]\w+){0,64}`,
  'gi',
);
/** A text that the last branch takes whole, so that it holds no group. */
export const ONE_NAME = new RegExp(String.raw`^(?!(?:phone|tel|card|ssn)-|${SPOKEN}\b)[a-z_]\w*(?:-\w+){0,64}$`, 'i');
const PLUS = /^(?:\(?\+|%2B)/i;
const JOINT = /^(?:[,.]?\s{1,2}| ?[\u2010-\u2014-] ?|%20)$/;

function spokenDigits(words: string): string {
  const [first = '', second] = words.toLowerCase().split(' ');
  const digit = String(Math.max(0, WORDS.indexOf(second ?? first)));
  return second ? digit.repeat(first === 'double' ? 2 : 3) : digit;
}

/** Each stretch of groups that follow one another with only a pause between. */
export function digitRuns(text: string): Group[][] {
  const runs: Group[][] = [];
  let run: Group[] = [];
  for (const { 0: whole, 1: written, 2: spoken, index: start } of text.matchAll(TOKEN)) {
    if (!written && !spoken) continue;
    const last = run.at(-1);
    if (!last || !JOINT.test(text.slice(last.end, start))) {
      run = [];
      runs.push(run);
    }
    const digits = spoken ? spokenDigits(spoken) : whole.replace(/%2B|\D/gi, '');
    const spelt = !written || /^\d(?:-\d)*$/.test(written);
    run.push({ start, end: start + whole.length, digits, spelt, plus: PLUS.test(whole) });
  }
  return runs;
}
