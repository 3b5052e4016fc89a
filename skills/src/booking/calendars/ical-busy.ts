import { wallTime } from '@swaigkit/kit';
import ICAL from 'ical.js';
import type { TimeSpan } from '../calendar.ts';
import { blocks, DAY_MS, takesTimeIn, widened } from './blocking.ts';
import { namedZone } from './named-zone.ts';
import type { AllDayRule } from './param.ts';
import { Effort, type Rule, repeats } from './recurrence.ts';
import { readStamp, type Stamp } from './stamp.ts';
import { ianaZone, UTC, type Zone } from './zone.ts';

/** What is asked of an iCalendar object. */
interface BusyQuery {
  span: TimeSpan;
  timeZone: string;
  allDay: AllDayRule;
}

/** Time that is taken, with the UID of its entry where that does not recur. */
type Occurrence = TimeSpan & { uid: string | undefined };

type Time = Stamp & { zone: Zone };

/** Days follow the clock through a change of it, and milliseconds do not. */
interface Length {
  days: number;
  ms: number;
}

/** Finding a time's instant costs about as much as looking at this many days of a rule. */
const STEPS_TO_PLACE = 40;

const instantOf = ({ wall, zone }: Time): number => zone(wall);
const dayOf = (wall: number): number => Math.floor(wall / DAY_MS);
const textOf = (event: ICAL.Component, name: string): string => String(event.getFirstPropertyValue(name) ?? '');

function lengthOf(duration: string): Length {
  const { weeks, days, hours, minutes, seconds, isNegative } = ICAL.Duration.fromString(duration);
  if (isNegative) throw new Error('it ends before it starts');
  return { days: weeks * 7 + days, ms: ((hours * 60 + minutes) * 60 + seconds) * 1000 };
}

function lengthBetween(start: Time, end: Time): Length {
  const inDays = start.isDate && end.isDate;
  const ms = inDays ? end.wall - start.wall : instantOf(end) - instantOf(start);
  if (ms < 0) throw new Error('it ends before it starts');
  return inDays ? { days: ms / DAY_MS, ms: 0 } : { days: 0, ms };
}

/** Reads one VCALENDAR. */
class Reader {
  private readonly effort = new Effort();
  private readonly zones = new Map<string, Zone>();
  private readonly calendar: ICAL.Component;
  private readonly query: BusyQuery;
  private readonly home: Zone;

  constructor(calendar: ICAL.Component, query: BusyQuery) {
    this.calendar = calendar;
    this.query = query;
    this.home = ianaZone(query.timeZone);
  }

  occurrences(): Occurrence[] {
    const events = this.calendar.getAllSubcomponents('vevent');
    if (events.length === 0) throw new Error('it has no VEVENT');
    // A CalDAV object holds one series: its master, if the owner was invited to that, and the changed occurrences.
    const changes = events.flatMap((event) => event.getAllProperties('recurrence-id'));
    if (changes.some((id) => id.getParameter('range')))
      throw new Error('it changes occurrences with RANGE=THISANDFUTURE, which is not supported');
    return events.flatMap((event) => this.ofEvent(event, changes));
  }

  private ofEvent(event: ICAL.Component, changes: ICAL.Property[]): Occurrence[] {
    if (/^cancelled$/i.test(textOf(event, 'status'))) return [];
    const start = this.timeOf(event.getFirstProperty('dtstart'), this.home);
    if (!blocks({ free: /^transparent$/i.test(textOf(event, 'transp')), allDay: start.isDate }, this.query.allDay))
      return [];
    const length = this.lengthOfEvent(event, start);
    const isChange = event.hasProperty('recurrence-id');
    const more = isChange ? [] : [...this.ruled(event, start, length), ...this.listed(event, start, length)];
    const isGone = this.matcher(isChange ? [] : [...event.getAllProperties('exdate'), ...changes], start);
    const uid = isChange || event.hasProperty('rrule') || more.length > 0 ? undefined : textOf(event, 'uid');
    const found = new Map<string, Occurrence>();
    for (const [time, { days, ms }] of [[start, length] as const, ...more]) {
      this.effort.spend(STEPS_TO_PLACE);
      const from = instantOf(time);
      const to = (days ? time.zone(time.wall + days * DAY_MS) : from) + ms;
      const occurrence = { start: new Date(from), end: new Date(to), uid };
      if (Number.isNaN(occurrence.end.getTime())) throw new Error('its end is no date');
      if (takesTimeIn(this.query.span, occurrence) && !isGone(time, from)) found.set(`${from} ${to}`, occurrence);
    }
    return [...found.values()];
  }

  private lengthOfEvent(event: ICAL.Component, start: Time): Length {
    const [end, duration] = [event.getFirstProperty('dtend'), event.getFirstProperty('duration')];
    const length = end ? lengthBetween(start, this.timeOf(end, start.zone)) : lengthOf(duration?.jCal[3] ?? 'PT0S');
    return start.isDate && length.days === 0 && length.ms === 0 ? { days: 1, ms: 0 } : length;
  }

  /** The occurrences of each RRULE that may reach into the span. */
  private ruled(event: ICAL.Component, start: Time, length: Length): [Time, Length][] {
    const span = widened(this.query.span);
    const from = span.start.getTime() - length.days * DAY_MS - length.ms;
    return event.getAllProperties('rrule').flatMap(({ jCal }) => {
      const rule: Rule = jCal[3];
      const until = rule.until ? this.placed(readStamp(rule.until), undefined, start.zone) : undefined;
      const to = Math.min(span.end.getTime(), (until?.wall ?? Number.POSITIVE_INFINITY) + 2 * DAY_MS);
      const isInTime = (wall: number): boolean => {
        if (!until || wall < until.wall - 2 * DAY_MS) return true;
        return start.isDate || until.isDate
          ? dayOf(wall) <= this.dayMeantBy(until)
          : start.zone(wall) <= instantOf(until);
      };
      const walls = repeats(rule, start.wall, [from, to], this.effort);
      this.effort.spend(walls.length);
      return walls.filter(isInTime).map((wall): [Time, Length] => [{ ...start, wall }, length]);
    });
  }

  /** The occurrences of each RDATE. One may be a period, which has a length of its own. */
  private listed(event: ICAL.Component, start: Time, length: Length): [Time, Length][] {
    return event.getAllProperties('rdate').flatMap((property) =>
      property.jCal.slice(3).map((value): [Time, Length] => {
        const [begin, end] = [value].flat();
        const time = this.timeOf(property, start.zone, begin);
        if (end)
          return [time, /P/.test(end) ? lengthOf(end) : lengthBetween(time, this.timeOf(property, start.zone, end))];
        if (time.isDate === start.isDate) return [time, length];
        return [{ ...start, wall: start.wall + (this.dayMeantBy(time) - dayOf(start.wall)) * DAY_MS }, length];
      }),
    );
  }

  /** Tells whether an EXDATE or RECURRENCE-ID names an occurrence of the series that begins at `start`. */
  private matcher(properties: ICAL.Property[], start: Time): (time: Time, instant: number) => boolean {
    const [days, instants] = [new Set<number>(), new Set<number>()];
    for (const property of properties)
      for (const value of property.jCal.slice(3)) {
        this.effort.spend(STEPS_TO_PLACE);
        const time = this.timeOf(property, start.zone, value);
        if (start.isDate || time.isDate) days.add(this.dayMeantBy(time));
        else instants.add(instantOf(time));
      }
    return (time, instant) => days.has(dayOf(time.wall)) || instants.has(instant);
  }

  /** Where a date is due, some programs write its first or last second: on the local clock, or turned into UTC. */
  private dayMeantBy({ wall, isUtc }: Stamp): number {
    if (!isUtc || wall % DAY_MS === 0 || (wall + 1000) % DAY_MS === 0) return dayOf(wall);
    return wallTime.dayOf(new wallTime.WallClock(this.query.timeZone).at(wall));
  }

  private timeOf(property: ICAL.Property | null, floating: Zone, value: unknown = property?.jCal[3]): Time {
    return this.placed(readStamp(value), property?.getFirstParameter('tzid'), floating);
  }

  private placed(stamp: Stamp, tzid: string | undefined, floating: Zone): Time {
    if (stamp.isDate) return { ...stamp, zone: this.home };
    if (stamp.isUtc || !tzid) return { ...stamp, zone: stamp.isUtc ? UTC : floating };
    const zone = this.zones.get(tzid) ?? namedZone(tzid, this.calendar, this.effort);
    this.zones.set(tzid, zone);
    return { ...stamp, zone };
  }
}

/** The time that a CalDAV object takes within a span. It throws the reason where that cannot be told. */
export function busyIn(text: string, query: BusyQuery): Occurrence[] {
  let calendar: ICAL.Component;
  try {
    calendar = ICAL.Component.fromString(text);
  } catch {
    // The parser's message would quote the entry.
    throw new Error('it is not valid iCalendar');
  }
  return new Reader(calendar, query).occurrences();
}
