import type { DiaryView } from '@swaigkit/core';
import { Lru, messageOf, withDeadline } from '@swaigkit/kit';
import type { Booking } from './booking.ts';
import type { Calendar, CalendarRequest } from './calendar.ts';
import { openCalendar } from './calendars/open.ts';
import type { Host, Resource } from './params.ts';
import { MINUTE_MS, type Span, spanOf } from './spans.ts';

/** A calendar failed, or did not answer in time. */
export class CalendarDown extends Error {}

/** Time that is taken: of one resource, or without one, of all. */
type Block = Span & { id?: string | undefined; resource?: string | undefined };

/** The pauses before an entry is put right again. After them, it waits until a caller next asks about its day. */
const RETRY_SECS = [5, 30, 300];

/** Keeps the owner's calendars in step with the records, which are the truth. With no calendar, it passes the diary on. */
export class OutsideCalendars {
  private readonly skill: Host;
  /** By resource. The skill's own is under undefined. */
  private readonly calendars: ReadonlyMap<string | undefined, Calendar>;
  /** The revision of each booking that this process has put in its calendar. */
  private readonly written = new Lru<string, { revision?: number | undefined }>(1000);
  /** One booking's writes take turns. */
  private readonly turns = new Map<string, Promise<void>>();
  private readonly timers = new Set<NodeJS.Timeout>();
  private isClosed = false;

  private constructor(skill: Host, calendars: ReadonlyMap<string | undefined, Calendar>) {
    this.skill = skill;
    this.calendars = calendars;
  }

  static async open(skill: Host): Promise<OutsideCalendars> {
    const calendars = new Map<string | undefined, Calendar>();
    const opened = new Map<string, Calendar>();
    for (const { name, calendar } of [{ name: undefined, calendar: skill.params.calendar }, ...skill.params.resources])
      if (calendar && !skill.kit.isDryRun) calendars.set(name, await openCalendar(calendar, skill.kit, opened));
    return new OutsideCalendars(skill, calendars);
  }

  /** Tells the owner of a wrong address or password before a caller meets it. The start does not wait. */
  probe(): void {
    const start = this.skill.kit.now();
    const span = { start, end: new Date(start.getTime() + MINUTE_MS) };
    for (const calendar of new Set(this.calendars.values()))
      this.ask(undefined, (request) => calendar.busy(span, request)).catch((err) => {
        if (!this.isClosed)
          this.skill.logger.warn('a calendar cannot be read, and takes no bookings until it can', { err });
      });
  }

  has(resource: string | undefined): boolean {
    return this.calendarOf(resource) !== undefined;
  }

  /** What the diary holds, and what else the calendars of these resources do. */
  async blocksWithin(
    span: Span,
    resources: readonly (Resource | undefined)[],
    timeZone: string,
    view: () => Promise<DiaryView>,
  ): Promise<Block[]> {
    const asked = [...this.calendars].filter(([name]) => !name || resources.some((one) => one?.name === name));
    const dates = { start: new Date(span.start), end: new Date(span.end) };
    const lists = await Promise.all(
      asked.map(([, calendar]) => this.ask(timeZone, (request) => calendar.busy(dates, request))),
    );
    // The diary knows of an entry before the calendar does, so it is read second.
    const { held, pending, released } = await view();
    const buffer = this.skill.params.buffer_minutes * MINUTE_MS;
    const blocks: Block[] = [...held];
    for (const [at, [resource, calendar]] of asked.entries())
      for (const { id, ...times } of lists[at] ?? []) {
        const { start, end } = spanOf(times);
        const isIt = (one: Block): boolean => one.id === id && one.start === start && end <= one.end;
        if ([...held, ...pending].some((one) => isIt(one) && this.calendarOf(one.resource) === calendar)) continue;
        if (id && released.some(isIt)) {
          if (!this.turns.has(id)) this.mend(id, timeZone, []);
          continue;
        }
        // One that the owner has moved takes the new time too, of the same resource.
        blocks.push({ id, start, end: end + buffer, resource: resource ?? (await this.resourceOf(id)) });
      }
    return blocks;
  }

  /** Writes a booking's entry before its record is written. */
  async save(id: string, booking: Booking): Promise<void> {
    await this.turns.get(id)?.catch(() => {});
    await this.write(id, booking);
  }

  /** Brings a booking's entries into line with its record, unless this process has just written them. */
  async follow(id: string): Promise<void> {
    const booking = (await this.skill.kit.records.get<Booking>(id))?.data;
    const { diary } = this.skill.params;
    if (booking && (booking.diary === diary || (diary === undefined && this.skill.kit.isPerTenant)))
      await this.sync(id, booking.time_zone, false);
  }

  /** The same behind the reply, for an entry that may be wrong. */
  mend(id: string, timeZone: string, pauses: readonly number[] = RETRY_SECS): void {
    if (this.isClosed || this.calendars.size === 0) return;
    this.sync(id, timeZone, true).catch((err) => {
      this.skill.logger.warn('a calendar entry may be out of step with its booking', { record_id: id, err });
      const [pause, ...later] = pauses;
      if (pause === undefined || this.isClosed) return;
      const timer = setTimeout(() => this.timers.delete(timer) && this.mend(id, timeZone, later), pause * 1000);
      this.timers.add(timer.unref());
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const timer of this.timers) clearTimeout(timer);
    await Promise.allSettled(this.turns.values());
  }

  private calendarOf(resource: string | undefined): Calendar | undefined {
    return this.calendars.get(resource) ?? this.calendars.get(undefined);
  }

  private async resourceOf(id: string | undefined): Promise<string | undefined> {
    const { kit, agent, params } = this.skill;
    const record = id && params.resources.length > 0 ? await kit.records.get<Booking>(id) : undefined;
    return record?.agent === agent.name
      ? params.resources.find(({ name }) => name === record.data.resource)?.name
      : undefined;
  }

  private sync(id: string, timeZone: string | undefined, isDoubted: boolean): Promise<void> {
    const { records } = this.skill.kit;
    const work = async (): Promise<void> => {
      const mark = this.written.obtain(id, () => ({}));
      if (isDoubted) mark.revision = undefined;
      // Another instance may change the booking meanwhile, and its write may have come before this one.
      for (let done: string | undefined = '', record = await records.get<Booking>(id); record?.updatedAt !== done; ) {
        const booking = record?.data.status === 'booked' ? record.data : undefined;
        const home = booking && this.calendarOf(booking.resource);
        if (booking && (mark.revision === undefined || mark.revision < booking.revision)) await this.write(id, booking);
        const others = booking?.revision === 0 && !isDoubted ? [] : [...new Set(this.calendars.values())];
        const remove = (calendar: Calendar): Promise<void> =>
          this.ask(timeZone, (request) => calendar.remove(id, request));
        await Promise.all(others.filter((calendar) => calendar !== home).map(remove));
        [done, record] = [record?.updatedAt, await records.get<Booking>(id)];
        if (record?.updatedAt !== done) mark.revision = undefined;
      }
    };
    const turn: Promise<void> = (this.turns.get(id) ?? Promise.resolve()).then(work, work).finally(() => {
      if (this.turns.get(id) === turn) this.turns.delete(id);
    });
    this.turns.set(id, turn);
    return turn;
  }

  private async write(
    id: string,
    { service, name, resource, start, end, time_zone, revision }: Booking,
  ): Promise<void> {
    const calendar = this.calendarOf(resource);
    if (!calendar) return;
    const title = `${service}: ${name}${resource ? ` (${resource})` : ''}`;
    const description = 'Booked by phone. Moving or deleting this entry does not change the booking.';
    const entry = { id, title, description, start: new Date(start), end: new Date(end) };
    await this.ask(time_zone, async (request) => {
      await calendar.save(entry, request);
      // It landed after the caller was told that it had not.
      if (request.signal.aborted) this.mend(id, time_zone, []);
    });
    this.written.obtain(id, () => ({})).revision = revision;
  }

  private async ask<T>(timeZone: string | undefined, work: (request: CalendarRequest) => Promise<T>): Promise<T> {
    const controller = new AbortController();
    try {
      const request = { timeZone: timeZone ?? this.skill.kit.timeZone, signal: controller.signal };
      return await withDeadline(work(request), this.skill.params.calendar_timeout_seconds, 'The request');
    } catch (cause) {
      controller.abort(cause);
      throw new CalendarDown(`The calendar failed: ${messageOf(cause)}`, { cause });
    }
  }
}
