import { Lru, wallTime } from '@swaigkit/kit';
import { type Country, publicHolidays } from './holidays.ts';
import { type NamedDay, readDays } from './read-days.ts';
import { readTimes, type Span } from './read-times.ts';
import { dayIn, yearOf } from './yearly-days.ts';

/** Days or dates, each with its hours, as the business wrote them. */
export type HoursTable = Readonly<Record<string, string>>;

/** What a table's labels are read by, and the public holidays that close it too. */
export interface Locality {
  region?: string | undefined;
  holidays?: Country | undefined;
}

interface Entry extends Omit<NamedDay, 'key'> {
  /** Undefined where the text could not be read. `usual` leaves a date with the hours of its weekday. */
  spans: readonly Span[] | 'usual' | undefined;
}

const USUAL = /^(?:open|(?:open )?(?:as (?:usual|normal)|(?:usual|normal|regular)(?: hours)?))\.?$/i;
const NO_DAYS =
  'expected days or dates, such as "mon-fri", "weekends", "daily", "Dec 25", "Thanksgiving" or "2027-03-26"';
const NO_HOURS = 'expected hours such as "9am-5pm", "09:00-12:00, 13:00-17:00", "closed" or "24 hours"';
export const EITHER_ORDER =
  'the day or the month could come first. Name the month, as in "Mar 4", or give a "region" that has one order';

const isClosed = ({ spans }: Entry): boolean => spans?.length === 0;

/** Of two entries for a day, one that singles it out counts, or else the one that is open less. */
function stricter(one: Entry, other: Entry): Entry {
  if (Boolean(one.inRange) !== Boolean(other.inRange)) return one.inRange ? other : one;
  const minutes = ({ spans = [] }: Entry): number =>
    spans === 'usual' ? Infinity : spans.reduce((sum, [start, end]) => sum + end - start, 0);
  return minutes(other) < minutes(one) ? other : one;
}

/** What a table says of each day, and what in it could not be understood. */
export class Schedule {
  /** The labels that name no days, such as "Pool". */
  readonly otherLabels: string[] = [];
  readonly problems: [label: string, problem: string][] = [];
  /** `breadth` is how many days the label names. Of two labels for one day, the narrower counts. */
  private readonly entries = new Map<string, Entry & { label: string; breadth: number }>();
  private readonly years = new Lru<number, Map<number, Entry>>(4);
  private readonly holidays: Country | undefined;

  constructor(table: HoursTable, { holidays, region = holidays }: Locality = {}) {
    this.holidays = holidays;
    const rows = Object.entries(table).map(([label, text]) => ({ label, text, readings: readDays(label, region) }));
    rows.sort((a, b) => (a.readings[0]?.length ?? 0) - (b.readings[0]?.length ?? 0));
    for (const { label, text, readings } of rows) {
      const days = readings.flat();
      const isUsual = USUAL.test(text.trim()) && days.every(({ key }) => key.length > 1);
      const spans = isUsual ? 'usual' : readTimes(text);
      if (readings.length === 0) this.otherLabels.push(label);
      if (readings.length !== 1) this.problems.push([label, readings.length ? EITHER_ORDER : NO_DAYS]);
      if (readings.length > 0 && !spans) this.problems.push([label, NO_HOURS]);
      // Nothing is known of either day that a date could mean.
      this.add(label, days, readings.length === 1 ? spans : undefined);
    }
  }

  get namesWeekdays(): boolean {
    return [...this.entries.keys()].some((key) => key.length === 1);
  }

  weekdayOn(day: number): { spans: readonly Span[] | undefined } | undefined {
    // The constructor gives `usual` to dates alone.
    return this.entries.get(String(wallTime.weekdayOf(day))) as { spans: Span[] | undefined } | undefined;
  }

  /** What holds for a day because of its date. */
  exceptionOn(day: number): Entry | undefined {
    const year = yearOf(day);
    const yearly = this.years.obtain(year, () => this.yearlyEntries(year)).get(day);
    const dated = this.entries.get(wallTime.isoDate(day));
    if (!dated || !yearly) return dated ?? yearly;
    // One summer's hours do not open a holiday within them.
    if (dated.inRange && !yearly.inRange && isClosed(yearly)) return yearly;
    return { ...dated, name: dated.name ?? yearly.name };
  }

  private add(label: string, days: NamedDay[], spans: Entry['spans']): void {
    let rival: string | undefined;
    for (const { key, name, inRange = false } of days) {
      const held = this.entries.get(key);
      if (!held) this.entries.set(key, { label, breadth: days.length, spans, name, inRange });
      else if (held.breadth === days.length && JSON.stringify(held.spans) !== JSON.stringify(spans)) {
        rival = held.label;
        this.entries.set(key, { ...held, spans: undefined });
      }
    }
    if (rival && spans) this.problems.push([label, `"${rival}" gives other hours for the same day. Keep one`]);
  }

  /** By day. A day that is counted from another can cross New Year, so the years on either side are in it too. */
  private yearlyEntries(around: number): Map<number, Entry> {
    const years = [around - 1, around, around + 1];
    const byDay = new Map<number, Entry>();
    for (const [key, entry] of this.entries)
      for (const day of years.flatMap((year) => dayIn(year, key) ?? []))
        byDay.set(day, stricter(byDay.get(day) ?? entry, entry));

    const singledOut = (day: number): Entry | undefined => (byDay.get(day)?.inRange ? undefined : byDay.get(day));
    const { holidays } = this;
    for (const { day, observed, name } of holidays ? years.flatMap((year) => publicHolidays(holidays, year)) : []) {
      const own = singledOut(day) ?? { spans: [] };
      // A holiday's hours go with it to the weekday, and open neither day where the business is shut in any week.
      const shut = (on: number): boolean =>
        observed !== undefined && this.namesWeekdays && !this.weekdayOn(on)?.spans?.length;
      for (const on of observed === undefined || singledOut(observed) ? [day] : [day, observed])
        byDay.set(on, { name: own.name ?? name, spans: shut(on) && !isClosed(own) ? 'usual' : own.spans });
    }
    return byDay;
  }
}

/** Hours are put together for each request, whose zone and skills may be its own. Their tables are read once. */
const schedules = new WeakMap<HoursTable, Map<string, Schedule>>();

export function scheduleOf(table: HoursTable, locality: Locality = {}): Schedule {
  const known = schedules.get(table) ?? new Map<string, Schedule>();
  const key = `${locality.region} ${locality.holidays}`;
  const schedule = known.get(key) ?? new Schedule(table, locality);
  schedules.set(table, known.set(key, schedule));
  return schedule;
}
