import { dateFormat } from '../date-format.ts';
import { type Context, contextsOf } from '../languages.ts';
import type { Moment, ReadOptions } from '../reading.ts';
import { DAY, dayNumber, HOUR, MINUTE, wallTimeAt } from '../wall-time.ts';
import { tooLong } from '../words/limit.ts';
import { instantsShowing } from '../zone.ts';
import { minutesOfDay } from './clock.ts';
import { dateOf, type FoundDay, findDay, isExact } from './days.ts';
import { findExpressions, hasDay, LINK } from './expressions.ts';
import type { Parts } from './rule.ts';
import { termsOf, tokensOf } from './terms.ts';

const LENGTHS: Record<string, number> = { hour: HOUR, minute: MINUTE, second: 1000 };
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

const isSupported = (wall: Date): boolean => wall.getUTCFullYear() >= 1900 && wall.getUTCFullYear() <= 2200;

/** "Friday, March 06, 2026" */
const inWords = (day: number): string =>
  dateFormat('en-US', {
    timeZone: 'UTC',
    weekday: 'long',
    month: 'long',
    day: '2-digit',
    year: 'numeric',
  }).format(dateOf(day));

/** The parts of a phrase that is one expression and nothing else. */
function partsOf(phrase: string, context: Context): Parts | undefined {
  const terms = termsOf(tokensOf(phrase, context.language), context.language);
  const [expression, another] = findExpressions(terms, 'moment', context);
  if (!expression || another) return undefined;
  const isLead = terms
    .slice(0, expression.start)
    .every(({ value }) => LINK.test(value) || /^(?:for|to|pause)$/.test(value));
  const isTail = terms.slice(expression.end).every(({ value }) => /^(?:dot|comma|pause)$/.test(value));
  return isLead && isTail ? expression.value : undefined;
}

export function notesOn(
  { weekday = 0, order, shift, part, clock }: Parts,
  { day, rival, isMismatch }: FoundDay,
  today: number,
): string[] {
  const notes: string[] = [];
  if (isMismatch) notes.push(`That date is not a ${WEEKDAYS[weekday]}; ask which is meant.`);
  if (rival !== undefined && rival !== day) {
    const isNearer = Math.abs(rival - today) < Math.abs(day - today);
    notes.push(`The caller may instead mean ${isNearer ? 'the nearer one, ' : ''}${inWords(rival)}.`);
  }
  if (order) notes.push(`The ${order === 'month' ? 'month' : 'day'} is taken to come first.`);
  if (shift?.spans.some(({ unit }) => unit === 'workday'))
    notes.push('Weekends are skipped, but public holidays are not.');
  if (part && !clock) notes.push('No exact time was said.');
  return notes;
}

function momentOf(parts: Parts, now: number, zone: string | undefined): Moment | undefined {
  const { clock, shift, offset, weekday, which, bound } = parts;
  const wallNow = wallTimeAt(now, zone);
  const today = dayNumber(wallNow);
  const found = findDay(parts, today, 'future');
  const [morning, evening] = minutesOfDay(parts);
  if (!found || (clock ? morning === undefined : parts.half || !(hasDay(parts) || shift || parts.isNow || parts.part)))
    return undefined;

  // A bare hour is taken to fall in the day: 8 to 11 before noon, and the others after it.
  const isLater = clock && evening !== undefined && (clock.hour <= 7 || clock.hour === 12);
  const minutes = (isLater ? evening : morning) ?? 0;
  const isUndated =
    !hasDay(parts) || (weekday !== undefined && found.rival !== undefined && !which && found.day === today);
  const hasPassed =
    clock && isUndated && (!shift || isExact(shift)) && found.day * DAY + minutes * MINUTE < wallNow.getTime();
  if (hasPassed) found.day += weekday === undefined ? 1 : 7;
  let wall = new Date(found.day * DAY + minutes * MINUTE);
  if (!isSupported(wall)) return undefined;

  const notes = notesOn(parts, found, today);
  if (evening !== undefined)
    notes.unshift(`AM or PM was not said, so ${minutes % 1440 < 720 ? 'AM' : 'PM'} is assumed.`);
  const shared = { notes, ...(bound && { bound }) };
  const isTimed = shift && isExact(shift);
  const isFromNow = !clock && (isTimed || (parts.isNow && !shift && !hasDay(parts)));
  if (!clock && !isFromNow) return { date: wall.toISOString().slice(0, 10), instants: [], ...shared };
  if (isFromNow && hasDay(parts)) return undefined;

  if (isFromNow) wall = new Date(wallNow.getTime() + (found.day - today) * DAY);
  let instants = offset === undefined ? instantsShowing(wall.getTime(), zone) : [wall.getTime() - offset * MINUTE];
  if (isFromNow && found.day === today) instants = [now];
  if (isTimed || offset !== undefined) {
    const passing = shift?.spans.reduce((sum, { count, unit }) => sum + count * (LENGTHS[unit] ?? 0), 0) ?? 0;
    const instant = Math.round((instants[0] ?? Number.NaN) + passing);
    if (!isSupported(new Date(instant))) return undefined;
    [instants, wall] = [[instant], wallTimeAt(instant, zone)];
  }
  const shown = wall.toISOString();
  return {
    date: shown.slice(0, 10),
    time: shown.slice(11, 16),
    instants: instants.map((at) => new Date(at)),
    ...shared,
  };
}

/** Every word must be understood: a phrase that is only partly a date gives `undefined`, never the date of that part. */
export async function readMoment(phrase: string, options: ReadOptions): Promise<Moment | undefined> {
  const contexts = await contextsOf(options);
  if (tooLong(phrase)) return undefined;
  const moments = contexts.flatMap((context) => {
    const parts = partsOf(phrase, context);
    return (parts && momentOf(parts, context.now.getTime(), context.timeZone)) ?? [];
  });
  return new Set(moments.map(({ date, time }) => `${date} ${time}`)).size === 1 ? moments[0] : undefined;
}
