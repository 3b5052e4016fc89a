import { dateOf, findDay, isExact } from '../calendar/days.ts';
import { hasDay } from '../calendar/expressions.ts';
import { findInSentence } from '../calendar/in-sentence.ts';
import type { Parts } from '../calendar/rule.ts';
import { dateFormat } from '../date-format.ts';
import type { Context } from '../languages.ts';
import type { KindOf, Reading } from '../reading.ts';
import { dayNumber, isZone, wallTimeAt } from '../wall-time.ts';

const UNCLEAR = 'That is not one clear date. Ask for the month, the day and, if it matters, the year.';

const IN_FULL = { dateStyle: 'full', timeZone: 'UTC', numberingSystem: 'latn', calendar: 'gregory' } as const;

function inWords(date: Date, locale: string): string {
  const text = dateFormat(locale, IN_FULL).format(date);
  // French alone says the first of a month as an ordinal, and Intl leaves that out.
  return locale.startsWith('fr') ? text.replace(/ 1 /, ' 1er ') : text;
}

export function word(_kind: unknown, value: string, { locale }: Context): string {
  const date = new Date(`${value}T00:00Z`);
  return Number.isNaN(date.getTime()) || !date.toISOString().startsWith(value) ? String(value) : inWords(date, locale);
}

/** A correction keeps what it does not replace: "June 5th, no, the 6th" is in June. */
function completed(parts: Parts, earlier: Parts = {}): Parts {
  const has = (...keys: (keyof Parts)[]): boolean => keys.some((key) => key in parts);
  const kept = (...keys: (keyof Parts)[]): Parts => ({
    ...Object.fromEntries(Object.entries(earlier).filter(([key]) => keys.includes(key as keyof Parts))),
    ...parts,
  });
  if (has('year') && 'year' in earlier && !has('day', 'month', 'weekday')) return kept('day', 'month', 'order');
  if (has('year', 'yearsOn', 'monthsOn', 'weeksOn', 'daysOn', 'which', 'shift')) return parts;
  if (has('day', 'nth')) return has('month') ? kept('year', 'yearsOn') : kept('year', 'yearsOn', 'month', 'monthsOn');
  return has('weekday') ? kept('weeksOn', 'which', 'shift', 'nth', 'month', 'monthsOn') : parts;
}

function judge(parts: Parts, { when, needsYear }: KindOf<'date'>, context: Context): Reading<string> {
  const { shift, bound, year, which } = parts;
  const today = dayNumber(wallTimeAt(context.now.getTime(), context.timeZone));
  // "March 9 until 12" may be a range of days.
  const isRange =
    bound === 'until' && parts.boundsClock && parts.day !== undefined && !parts.half && parts.clock?.minutes === 0;
  const isOpen = isRange || ((bound === 'before' || bound === 'after') && !parts.boundsClock);
  // "In a minute" is a caller asking for time, and "two years ago" is seldom meant to the day.
  const isRough =
    shift &&
    (shift.isRough ||
      isExact(shift) ||
      (shift.from === 'today' &&
        parts.daysOn === undefined &&
        shift.spans.every(({ count, unit }) => count < 0 && /month|year/.test(unit))));
  const found =
    isOpen || isRough
      ? undefined
      : findDay(parts, today, when ?? (needsYear && year !== undefined ? 'past' : undefined));
  const date = dateOf(found?.day ?? Number.NaN);
  if (!found || !(date.getUTCFullYear() >= 1800 && date.getUTCFullYear() <= 2200)) return { problem: UNCLEAR };

  const { day, rival } = found;
  const english = (each: number): string => inWords(dateOf(each), 'en-US');
  if (needsYear && !shift && [year, parts.yearsOn, parts.daysOn, parts.monthsOn].every((part) => part === undefined)) {
    return { problem: 'The year is missing. Ask for the whole date, with its year.' };
  }
  if (parts.order === 'unknown')
    return { problem: 'Either number could be the month. Ask for the date with the month by name.' };
  if (found.isMismatch) return { problem: 'The weekday and the date do not agree. Ask which is meant.' };
  const isPlain =
    which === 'next' && context.language.dates.nextSkipsNearest && rival !== undefined && rival - today <= 2;
  if (rival !== undefined && !isPlain) {
    return {
      problem: `That could be ${english(Math.min(day, rival))} or ${english(Math.max(day, rival))}. Ask which is meant.`,
    };
  }
  if (when === 'past' ? day > today : when === 'future' && day < today) {
    const [is, must] = when === 'past' ? ['is in the future', 'earlier'] : ['has passed', 'later'];
    return { problem: `${english(day)} ${is}, and the date must be today or ${must}. Ask again.` };
  }
  const isInFull = year !== undefined && !shift && parts.nth === undefined && parts.day !== -1 && !parts.isHoliday;
  return {
    value: date.toISOString().slice(0, 10),
    spoken: inWords(date, context.locale),
    ...(!isInFull && { workedOut: true }),
  };
}

/** Reads one day as `YYYY-MM-DD`. A time of day beside it is passed over. */
export function read(kind: KindOf<'date'>, said: string, context: Context): Reading<string> {
  if (!isZone(context.timeZone))
    return { problem: `No date can be read, because "${context.timeZone}" is not an IANA time zone.` };
  const found = findInSentence(said, 'date', context, (parts, earlier) => {
    if (!hasDay(parts) && !parts.shift) return undefined;
    const reading = judge(completed(parts, earlier), kind, context);
    return { key: 'value' in reading ? reading.value : JSON.stringify(parts), reading };
  });
  return found?.reading ?? { problem: UNCLEAR };
}
