import { dateOf } from '../calendar/days.ts';
import { readMoment } from '../calendar/moment.ts';
import { type Context, contextsOf } from '../languages.ts';
import type { Period, Periods, ReadOptions, TimeOfDay } from '../reading.ts';
import { dayNumber, wallTimeAt } from '../wall-time.ts';
import { tooLong } from '../words/limit.ts';
import { type Days, daysOf } from './days.ts';
import { hoursOf } from './hours.ts';
import { periodTerms, saysNothing, type Terms, trimmed } from './terms.ts';

type Piece = Days & { times: TimeOfDay[] };

const MOST_TERMS = 40;
const isNumber = (term = ''): boolean => /^[nf]\d/.test(term);
const isMonth = (term = ''): boolean => /^M\d/.test(term);
const hasDays = ({ from, to, weekdays }: Days): boolean => [from, to, weekdays].some((one) => one !== undefined);

/** Days, with a time of day before or after them. The reading that leaves most words to the days counts. */
function pieceOf(terms: Terms, today: number, context: Context): Piece | undefined {
  const days = daysOf(terms, today, context);
  if (days) return { ...days, times: [] };
  for (let size = 1; size <= terms.length; size++)
    for (const cut of [terms.length - size, size]) {
      const [left, right] = [terms.slice(0, cut), terms.slice(cut)];
      // The number of "March 3" or "3 March" is no hour.
      if (
        (isMonth(left.at(-1)) && isNumber(right[0])) ||
        (isNumber(left.at(-1)) && isMonth(trimmed(right)[0]) && right[0] !== 'in')
      )
        continue;
      for (const [time, rest] of [
        [right, left],
        [left, right],
      ] as const) {
        const times = time.length === size ? hoursOf(time, context) : undefined;
        const found = times && daysOf(rest, today, context);
        if (found) return { ...found, times };
      }
    }
  return undefined;
}

/** "Monday or Tuesday afternoon" and "Friday morning or afternoon" say once what holds for both. */
function completed(pieces: readonly Piece[]): Piece[] {
  const [first, last] = [pieces[0], pieces.at(-1)] as [Piece, Piece];
  const isTimeShared = pieces.slice(0, -1).every(({ times }) => times.length === 0);
  const dated = [first, last].find(hasDays);
  return pieces.map((piece) => ({
    ...(hasDays(piece) ? piece : dated),
    times: isTimeShared ? last.times : piece.times,
  }));
}

function periodsIn(said: string, today: number, context: Context): Periods | undefined {
  const terms = periodTerms(said, context);
  if (terms.length > MOST_TERMS || (saysNothing(terms) && !terms.includes('open'))) return undefined;
  const options: string[][] = [[]];
  for (const [at, term] of terms.entries()) {
    const isList =
      /^(?:and|comma)$/.test(term) && /^W\d (?:every )?W\d/.test([terms[at - 1], ...terms.slice(at + 1)].join(' '));
    if (term === 'or' || (isList && !terms.includes('between'))) options.push([]);
    else options.at(-1)?.push(term);
  }
  // In "Monday or Tuesday next week", the week is that of both.
  const week = options
    .map((option) => option.join(' ').match(/(?:this|next) week|week (?:next|afternext)/)?.[0])
    .find(Boolean);
  const pieces = options.map((option) => {
    const lacksWeek = week && /^W\d$/.test(trimmed(option)[0] ?? '') && !option.includes('week');
    if (options.length > 1 && saysNothing(option)) return undefined;
    return pieceOf(lacksWeek ? [...week.split(' '), ...option] : option, today, context);
  });
  if (!pieces.every((piece) => piece !== undefined)) return undefined;
  const iso = (day: number): string => dateOf(day).toISOString().slice(0, 10);
  const periods = completed(pieces).map(
    ({ from, to, weekdays, times }): Period => ({
      ...(from !== undefined && { from: iso(from) }),
      ...(to !== undefined && { to: iso(to) }),
      ...(weekdays && { weekdays }),
      times,
    }),
  );
  return { periods, notes: [...new Set(pieces.flatMap(({ notes = [] }) => notes))] };
}

export async function readPeriods(said: string, options: ReadOptions): Promise<Periods | undefined> {
  const contexts = await contextsOf(options);
  if (tooLong(said)) return undefined;
  const [{ now, timeZone }] = contexts;
  const today = dayNumber(wallTimeAt(now.getTime(), timeZone));
  const readings = contexts.flatMap((context) => periodsIn(said, today, context) ?? []);
  if (readings.length > 0)
    return new Set(readings.map(({ periods }) => JSON.stringify(periods))).size === 1 ? readings[0] : undefined;
  // "In two hours" is the rest of that day.
  const moment = await readMoment(said, options);
  if (!moment?.time || moment.bound || moment.notes.length > 0) return undefined;
  const from = Number(moment.time.slice(0, 2)) * 60 + Number(moment.time.slice(3));
  return { periods: [{ from: moment.date, to: moment.date, times: [{ from }] }], notes: [] };
}
