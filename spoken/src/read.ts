// Every agent loads this file and few read speech, so each language's rules load on first use.

import { onFirstUse } from './on-first-use.ts';
import type { AnswerKind, Moment, Periods, Reading, ReadOptions, ValueOf } from './reading.ts';

const readers = onFirstUse(() => import('./readers.ts'));
const moments = onFirstUse(() => import('./calendar/moment.ts'));
const periods = onFirstUse(() => import('./periods/read-periods.ts'));

/**
 * Turns what a caller said into a clean value. A wrong value is worse than a second question, so whatever could
 * mean two things gives a `problem`.
 *
 * - Dates: weeks start on Monday, and "by Friday" gives that day. A range, a rough span, "before" or "after" a day, a
 *   weekday that disagrees with its date, today's own weekday, and "next Friday" while this week's is three or more
 *   days ahead are asked again. So is 3/4 in Canada, which uses both orders.
 * - Times: an hour from 1 to 12 needs am or pm, a part of the day or a leading zero. Another zone is asked again.
 * - Numbers: a bound, a guess and a sum, such as "two adults and a child", are asked again.
 * - Names: titles are dropped, and a spelling replaces the word that it resembles. Unknown words pass as a name.
 * - Spelled codes: without a pattern, the shape of the region's postcodes settles what is ambiguous. A correction must
 *   repeat the whole code.
 * - Addresses: one needs a house number, or a house name with its street and town, and its words for streets must be
 *   those of a listed language. Only numbers and British or Canadian postcodes are rewritten.
 *
 * @example await readAnswer({ type: 'number' }, 'forty two') // { value: 42, spoken: '42' }
 */
export async function readAnswer<Kind extends AnswerKind>(
  kind: Kind,
  said: string,
  options: ReadOptions = {},
): Promise<Reading<ValueOf<Kind>>> {
  return (await (await readers()).readAnswer(kind, said, options)) as Reading<ValueOf<Kind>>;
}

/**
 * Words a value as it is said back to a caller, in the first language of the options.
 *
 * @example await wordAnswer({ type: 'number' }, -2.5, { language: 'es' }) // 'menos 2,5'
 */
export async function wordAnswer<Kind extends AnswerKind>(
  kind: Kind,
  value: ValueOf<Kind>,
  options: ReadOptions = {},
): Promise<string> {
  return (await readers()).wordAnswer(kind, value, options);
}

/** The code in what a caller said, if that holds exactly `length` digits. */
export async function readCode(
  said: string,
  { length, language }: { length: number } & Pick<ReadOptions, 'language'>,
): Promise<string | undefined> {
  return (await readers()).readCode(said, length, { language });
}

/**
 * Reads one date or time, such as "next Friday at 3", as said at `now` in `timeZone` (by default, the machine's). A
 * phrase that is only partly a date, or is over 300 characters, gives `undefined`.
 */
export async function readMoment(said: string, options: ReadOptions = {}): Promise<Moment | undefined> {
  return (await moments()).readMoment(said, options);
}

/**
 * Reads when a caller would like something: "tomorrow morning", "after 3 on Friday", "any Tuesday in March", "as soon as
 * possible". Every word must be understood, so "not Friday" gives `undefined`.
 */
export async function readPeriods(said: string, options: ReadOptions = {}): Promise<Periods | undefined> {
  return (await periods()).readPeriods(said, options);
}

/** Whether all that the caller said is a wish to leave the question out. "I lost my pass" is an answer. */
export async function wantsToSkip(said: string, options: Pick<ReadOptions, 'language'> = {}): Promise<boolean> {
  return (await readers()).wantsToSkip(said, options);
}
