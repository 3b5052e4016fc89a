import { dateFormat, instantsShowing, offsetAt } from '@swaigkit/spoken/for-kit';

/** What a wall clock shows, as minutes since 1970. Opening hours are written in it, so daylight saving moves nothing. */
export type WallMinute = number;

/** Minutes in a day. */
export const DAY = 1440;
const MS = 60_000;

/** The day of a wall time, as days since 1970. */
export const dayOf = (wall: WallMinute): number => Math.floor(wall / DAY);

/** From 0 for Sunday. 1970 began on a Thursday. */
export const weekdayOf = (day: number): number => (((day + 4) % 7) + 7) % 7;

/** `YYYY-MM-DD` */
export const isoDate = (day: number): string => new Date(day * DAY * MS).toISOString().slice(0, 10);

/** `HH:MM` */
export const isoTime = (wall: WallMinute): string => new Date(wall * MS).toISOString().slice(11, 16);

/** The day that `YYYY-MM-DD` names, if the calendar has it. */
export function readIsoDate(text: string): number | undefined {
  const day = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) / (DAY * MS) : Number.NaN;
  return !Number.isNaN(day) && isoDate(day) === text ? day : undefined;
}

/** "Friday, March 6" */
export function spokenDate(day: number): string {
  const format = { timeZone: 'UTC', weekday: 'long', month: 'long', day: 'numeric' } as const;
  return dateFormat('en-US', format).format(day * DAY * MS);
}

/** "9 AM", "5:30 PM", "noon" */
export function spokenTime(wall: WallMinute): string {
  const [hour, minute] = [Math.floor(wall / 60) % 24, wall % 60];
  if (minute === 0 && hour % 12 === 0) return hour ? 'noon' : 'midnight';
  return `${hour % 12 || 12}${minute ? `:${String(minute).padStart(2, '0')}` : ''} ${hour < 12 ? 'AM' : 'PM'}`;
}

/** The clock of one time zone. It throws a RangeError for a zone that does not exist. */
export class WallClock {
  private readonly timeZone: string;
  readonly now: () => Date;

  constructor(timeZone: string, now = (): Date => new Date()) {
    this.now = now;
    this.timeZone = timeZone;
    // A wrong zone is to fail here, and not at the first reading.
    offsetAt(0, timeZone);
  }

  /** "It is 9 AM on Friday, March 6 (2026-03-06)." It lets the model turn "tomorrow" into a date. */
  spokenNow(): string {
    const now = this.at();
    return `It is ${spokenTime(now)} on ${spokenDate(dayOf(now))} (${isoDate(dayOf(now))}).`;
  }

  /** What the clock shows at an instant, in milliseconds since 1970. */
  at(instant = this.now().getTime()): WallMinute {
    return Math.floor((instant + offsetAt(instant, this.timeZone)) / MS);
  }

  /** When the clock shows this time: never as it goes forward, and twice as it goes back. */
  instantsOf(wall: WallMinute): number[] {
    return instantsShowing(wall * MS, this.timeZone);
  }

  /** This time, or where the clock skips it, the first that it shows afterwards. */
  firstShown(wall: WallMinute): WallMinute {
    let shown = wall;
    while (this.instantsOf(shown).length === 0) shown++;
    return shown;
  }
}
