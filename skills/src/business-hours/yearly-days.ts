import { wallTime } from '@swaigkit/kit';

const { isoDate, readIsoDate, weekdayOf } = wallTime;

/**
 * Names one day of every year. `12-25` is a date, `11/4/4` is November's fourth Thursday, `5/last/1` is May's last
 * Monday, and `easter` is the Western one. All but a date can end in a number of days later or earlier: `easter-2`.
 */
export type YearlyKey = string;

/** Dates without a year are counted in this one, which has a February 29. */
export const LEAP_YEAR = 2000;

const MOVING = /^(easter|(\d+)\/(\w+)\/(\d))([+-]\d+)?$/;

export const yearOf = (day: number): number => new Date(day * 86_400_000).getUTCFullYear();
const firstOf = (year: number, month: number): number => new Date(0).setUTCFullYear(year, month - 1, 1) / 86_400_000;

/** The Sunday after the Gregorian calendar's first full moon of spring. */
function easter(year: number): number {
  const [cycle, century] = [year % 19, Math.floor(year / 100)];
  const drift = century - Math.floor(century / 4) - Math.floor((8 * century + 13) / 25);
  const moon = (19 * cycle + 15 + drift) % 30;
  const fullMoon = firstOf(year, 3) + 20 + moon - (moon === 29 || (moon === 28 && cycle > 10) ? 1 : 0);
  return fullMoon + 7 - weekdayOf(fullMoon);
}

function counted(year: number, month: number, nth: string, weekday: number): number | undefined {
  const next = firstOf(year, month + 1);
  const from = nth === 'last' ? next - 7 : firstOf(year, month) + 7 * (Number(nth) - 1);
  const day = from + ((weekday - weekdayOf(from) + 7) % 7);
  return day < next ? day : undefined;
}

/** Not every year has a February 29, or a fifth Monday in March. */
export function dayIn(year: number, key: YearlyKey): number | undefined {
  const [, base, month, nth, weekday, shift = 0] = MOVING.exec(key) ?? [];
  if (!base) return readIsoDate(`${year}-${key}`);
  const day = nth ? counted(year, Number(month), nth, Number(weekday)) : easter(year);
  return day === undefined ? undefined : day + Number(shift);
}

/** The key of the day that comes so many days later. */
export function shifted(key: YearlyKey, days: number): YearlyKey {
  const [, base, , , , shift = 0] = MOVING.exec(key) ?? [];
  if (!base) return isoDate((dayIn(LEAP_YEAR, key) as number) + days).slice(5);
  const sum = Number(shift) + days;
  return `${base}${sum > 0 ? '+' : ''}${sum || ''}`;
}

/** The weekday of a day that always falls on the same one. */
export function fixedWeekday(key: YearlyKey): number | undefined {
  const day = MOVING.test(key) ? dayIn(LEAP_YEAR, key) : undefined;
  return day === undefined ? undefined : weekdayOf(day);
}
