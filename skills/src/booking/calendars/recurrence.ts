// ical.js parses the rules, and its iterator is not used. It never returns from some, such as
// FREQ=DAILY;BYMONTH=2;BYMONTHDAY=30, gives wrong days for others, and always walks from the first occurrence.
import { wallTime } from '@swaigkit/kit';
import { DAY_MS } from './blocking.ts';

const { weekdayOf } = wallTime;

/** An RRULE in jCal (RFC 7265), where a part with one value is not a list. */
export type Rule = Record<string, string | number | (string | number)[] | undefined>;

const WEEKDAYS = ['SU', 'MO', 'TU', 'WE', 'TH', 'FR', 'SA'];
const PARTS = /^(freq|interval|count|until|wkst|by(second|minute|hour|day|monthday|yearday|weekno|month|setpos))$/;
const HOUR_MS = 3_600_000;

/** Bounds the work on one entry, since anyone who sends the owner an invitation writes into the calendar. */
export class Effort {
  private left = 200_000;

  spend(steps: number): void {
    this.left -= steps;
    if (this.left < 0) throw new Error('it repeats too often');
  }
}

// Days count from 1970.
const dayAt = (year: number, month: number, date = 1): number => Date.UTC(year, month, date) / DAY_MS;
const weekOf = (day: number, weekStart: number): number => day - ((weekdayOf(day) - weekStart + 7) % 7);
const numbers = (part: Rule[string]): number[] | undefined =>
  part === undefined ? undefined : [...new Set([part].flat().map(Number))].sort((a, b) => a - b);

/** Whether a list names the item at an index, counting from 1 at the front or from -1 at the back. */
const picks = (list: number[] | undefined, index: number, length: number): boolean =>
  !list || list.includes(index + 1) || list.includes(index - length);

/** The years, months, weeks or days that a rule steps through: the number of a day's, and the first day of one. */
function periodsOf(freq: Rule[string], weekStart: number): { of(day: number): number; start(period: number): number } {
  if (freq === 'YEARLY' || freq === 'MONTHLY') {
    const months = freq === 'YEARLY' ? 12 : 1;
    const monthOf = (date: Date): number => (date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth();
    return { of: (day) => Math.floor(monthOf(new Date(day * DAY_MS)) / months), start: (n) => dayAt(1970, n * months) };
  }
  const [days, origin] = freq === 'WEEKLY' ? [7, weekOf(0, weekStart)] : [1, 0];
  return { of: (day) => Math.floor((day - origin) / days), start: (n) => origin + n * days };
}

/** A week belongs to the year that has its fourth day. */
function isInWeeks(weeks: number[], day: number, weekStart: number): boolean {
  const week = weekOf(day, weekStart);
  const year = new Date((week + 3) * DAY_MS).getUTCFullYear();
  const firstWeek = (of: number): number => weekOf(dayAt(of, 0, 4), weekStart);
  return picks(weeks, (week - firstWeek(year)) / 7, (firstWeek(year + 1) - firstWeek(year)) / 7);
}

/** Tells which days a rule falls on. Where it names none, they are those of its start. */
function dayFilter(given: Rule, start: Date, weekStart: number): (day: number) => boolean {
  const implied: Record<string, Rule> = {
    YEARLY: { bymonth: start.getUTCMonth() + 1, bymonthday: start.getUTCDate() },
    MONTHLY: { bymonthday: start.getUTCDate() },
    WEEKLY: { byday: WEEKDAYS[start.getUTCDay()] },
  };
  const namesDays = given.byday ?? given.bymonthday ?? given.byyearday;
  const rule = { ...(namesDays ? {} : implied[given.byweekno ? 'WEEKLY' : String(given.freq)]), ...given };
  const [months, dates, yearDays, weeks] = [rule.bymonth, rule.bymonthday, rule.byyearday, rule.byweekno].map(numbers);
  const weekdays = [...new Set([rule.byday ?? []].flat().map(String))].map((text) => ({
    weekday: WEEKDAYS.indexOf(text.slice(-2)),
    nth: text.length > 2 && rule.freq !== 'WEEKLY' ? [Number(text.slice(0, -2))] : undefined,
  }));
  return (day) => {
    const date = new Date(day * DAY_MS);
    const [year, month] = [date.getUTCFullYear(), date.getUTCMonth()];
    if (!picks(months, month, 12)) return false;
    const inMonth = [day - dayAt(year, month), dayAt(year, month + 1) - dayAt(year, month)] as const;
    const inYear = [day - dayAt(year, 0), dayAt(year + 1, 0) - dayAt(year, 0)] as const;
    const [index, length] = rule.freq === 'YEARLY' && !months ? inYear : inMonth;
    const before = Math.floor(index / 7);
    const isNamed = ({ weekday, nth }: (typeof weekdays)[number]): boolean =>
      weekday === weekdayOf(day) && picks(nth, before, before + Math.ceil((length - index) / 7));
    return (
      picks(dates, ...inMonth) &&
      picks(yearDays, ...inYear) &&
      (!weeks || isInWeeks(weeks, day, weekStart)) &&
      (weekdays.length === 0 || weekdays.some(isNamed))
    );
  };
}

/** The times of day, in milliseconds from midnight. */
function timesOf(rule: Rule, start: Date): number[] {
  const hours = numbers(rule.byhour) ?? (rule.freq === 'HOURLY' ? [...Array(24).keys()] : [start.getUTCHours()]);
  const minutes = numbers(rule.byminute) ?? [start.getUTCMinutes()];
  const seconds = numbers(rule.bysecond) ?? [start.getUTCSeconds()];
  return hours.flatMap((h) => minutes.flatMap((m) => seconds.map((s) => ((h * 60 + m) * 60 + s) * 1000)));
}

function check(rule: Rule): void {
  const { freq, bysetpos, rscale = 'GREGORIAN' } = rule;
  if (freq === 'SECONDLY' || freq === 'MINUTELY' || (freq === 'HOURLY' && bysetpos))
    throw new Error(`it repeats too often (FREQ=${freq})`);
  if (!freq) throw new Error('its RRULE has no FREQ');
  const unknown = Object.keys(rule).find((part) => !PARTS.test(part) && !(part === 'rscale' && rscale === 'GREGORIAN'));
  if (unknown) throw new Error(`its RRULE has the part ${unknown.toUpperCase()}, which is not supported`);
}

/**
 * The occurrences of a rule after its `start`, from `from` to `to`. All are wall times, in milliseconds since 1970.
 * UNTIL is left to the caller, which knows the zone.
 */
export function repeats(rule: Rule, start: number, [from, to]: [number, number], effort: Effort): number[] {
  check(rule);
  // ical.js gives WKST as a number, from 1 for Sunday.
  const weekStart = Number(rule.wkst ?? 2) - 1;
  const periods = periodsOf(rule.freq, weekStart);
  const fallsOn = dayFilter(rule, new Date(start), weekStart);
  const times = timesOf(rule, new Date(start));
  const positions = numbers(rule.bysetpos);
  const interval = Number(rule.interval ?? 1);
  const [step, hourStep] = rule.freq === 'HOURLY' ? [1, interval] : [interval, 1];
  const isInStep = (wall: number): boolean =>
    (Math.floor(wall / HOUR_MS) - Math.floor(start / HOUR_MS)) % hourStep === 0;
  const periodAt = (wall: number): number => periods.of(Math.floor(wall / DAY_MS));
  // Only a COUNT needs the occurrences before `from`. The start is the first of them.
  const skipped = rule.count ? 0 : Math.max(0, Math.floor((periodAt(from) - periodAt(start)) / step));
  let left = rule.count ? Number(rule.count) - 1 : Number.POSITIVE_INFINITY;
  effort.spend(times.length);

  const found: number[] = [];
  for (let period = periodAt(start) + skipped * step; left > 0 && period <= periodAt(to); period += step) {
    const first = periods.start(period);
    const all = Array.from({ length: periods.start(period + 1) - first }, (_, index) => first + index);
    const days = all.filter(fallsOn);
    effort.spend(all.length + days.length * times.length);
    const walls = days
      .flatMap((day) => times.map((time) => day * DAY_MS + time))
      .filter((wall, index, { length }) => wall > start && isInStep(wall) && picks(positions, index, length))
      .slice(0, left);
    left -= walls.length;
    for (const wall of walls) if (wall >= from && wall <= to) found.push(wall);
  }
  return found;
}
