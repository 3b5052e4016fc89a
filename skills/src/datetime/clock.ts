import { abbreviations } from '@vvo/tzdb';
import { enUS } from 'date-fns/locale/en-US';
import { formatInTimeZone } from 'date-fns-tz';

/**
 * What a wall clock shows, held in a Date's UTC fields. date-fns-tz holds it in the local fields instead, which
 * is an hour out whenever the server's own zone skips that hour.
 */
export type WallTime = Date;

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export function offsetAt(instant: number, zone: string): number {
  const [, sign, hours, minutes] = /([+-])(\d\d):(\d\d)/.exec(formatInTimeZone(instant, zone, 'xxx')) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE);
}

export function wallTimeAt(instant: number, zone: string): WallTime {
  return new Date(instant + offsetAt(instant, zone));
}

/** When a zone's clocks show this time: never as they go forward, and twice as they go back. */
export function instantsOf(wall: WallTime, zone: string): number[] {
  const shown = wall.getTime();
  const offsets = new Set([offsetAt(shown - DAY, zone), offsetAt(shown + DAY, zone)]);
  return [...offsets].map((offset) => shown - offset).filter((instant) => instant + offsetAt(instant, zone) === shown);
}

/** Days since 1970, for comparing dates. */
export function dayNumber(wall: WallTime): number {
  return Math.floor(wall.getTime() / DAY);
}

/** "Friday, March 06, 2026" */
export function formatDate(wall: WallTime): string {
  return formatInTimeZone(dayNumber(wall) * DAY + 12 * HOUR, 'UTC', 'EEEE, MMMM dd, yyyy', { locale: enUS });
}

function abbreviate(instant: number, zone: string): string {
  const format = (pattern: string): string => formatInTimeZone(instant, zone, pattern, { locale: enUS });
  if (/^[+-]/.test(zone)) return `UTC${zone}`;
  // American English has abbreviations for American zones only.
  const short = format('zzz');
  if (!/\d/.test(short)) return short;
  const long = format('zzzz');
  return abbreviations[long] ?? abbreviations[long.replace(' Standard', '')] ?? `UTC${format('xxx')}`;
}

/** "03:07:09 PM EST" with seconds, and otherwise "3:07 PM EST". */
export function formatTime(instant: number, zone: string, withSeconds = false): string {
  const wall = wallTimeAt(instant, zone);
  const hour = String(wall.getUTCHours() % 12 || 12);
  const rest = wall.toISOString().slice(13, withSeconds ? 19 : 16);
  const half = wall.getUTCHours() < 12 ? 'AM' : 'PM';
  return `${withSeconds ? hour.padStart(2, '0') : hour}${rest} ${half} ${abbreviate(instant, zone)}`;
}
