import { wallTime } from '@swaigkit/kit';
import type { Period, TimeOfDay } from '@swaigkit/spoken';
import type { Planner, Slot } from './planner.ts';

const { DAY, dayOf, readIsoDate, weekdayOf } = wallTime;
const MOST = 5;
/** The night that starts in one evening lasts until 5 AM. */
const [EVENING, NIGHT_END] = [18 * 60, DAY + 5 * 60];

/** Slots for what was asked, or where there are none, the nearest. */
interface Found {
  slots: Slot[];
  /** Where nothing is free as asked, the first day that was asked for. */
  missedDay?: number;
}

const byStart = (a: Slot, b: Slot): number => a.start - b.start;

/** Of the readings of a time, the first at which the business is open: "after 3" is the afternoon in most. */
function meant(readings: readonly TimeOfDay[], days: readonly number[], planner: Planner): TimeOfDay {
  const isOpen = ({ from, to }: TimeOfDay): boolean =>
    days.slice(0, 7).some((day) => planner.isOpenWithin(day * DAY + (from ?? to ?? 0), day * DAY + (to ?? from ?? 0)));
  return (readings.length > 1 ? readings.find(isOpen) : undefined) ?? readings[0] ?? {};
}

async function slotsWithin(
  planner: Planner,
  day: number,
  upTo: number,
  { from = 0, to: until }: TimeOfDay,
): Promise<Slot[]> {
  // "After 11" does not stop at midnight where the business does not.
  const lastMinute = (day + 1) * DAY - 1;
  const to = until ?? (from >= EVENING && planner.isOpenWithin(lastMinute, lastMinute) ? NIGHT_END : DAY);
  const [first, end] = [day * DAY + from, day * DAY + to];
  if (first === end) {
    const free = await planner.check(first);
    return typeof free === 'string' ? [] : [{ start: free.start, wall: first }];
  }
  const slots = await planner.slotsOn(day, upTo);
  if (to > DAY) slots.push(...(await planner.slotsOn(day + 1, upTo)));
  return slots.filter(({ wall }) => wall >= first && wall < end);
}

/** The earliest, and then each time the one that lies farthest from those chosen. Round times are easier to say. */
function spread(slots: readonly Slot[]): Slot[] {
  const chosen = slots.slice(0, 1);
  const worth = ({ wall }: Slot): number => {
    const apart = Math.min(...chosen.map((one) => Math.abs(one.wall - wall)));
    const inTheDay = Math.min(...chosen.map((one) => Math.abs((one.wall % DAY) - (wall % DAY))));
    const isNewDay = chosen.every((one) => dayOf(one.wall) !== dayOf(wall));
    return (isNewDay ? DAY + inTheDay : Math.min(apart, DAY / 2)) - (wall % 60 === 0 ? 0 : wall % 30 === 0 ? 20 : 50);
  };
  while (chosen.length < Math.min(MOST, slots.length)) {
    const left = slots.filter((slot) => !chosen.includes(slot));
    chosen.push(left.reduce((best, slot) => (worth(slot) > worth(best) ? slot : best)));
  }
  return chosen.sort(byStart);
}

/** Up to five slots around a local time, on both sides of it, and at least half an hour apart. */
export async function nearest(planner: Planner, wanted: wallTime.WallMinute): Promise<Slot[]> {
  const { today, lastDay } = planner.timetable;
  const around = Math.min(Math.max(dayOf(wanted), today), lastDay);
  const add = (chosen: Slot[], slots: readonly Slot[]): void => {
    for (const slot of slots) if (Math.abs(slot.wall - (chosen.at(-1)?.wall ?? -Infinity)) >= 30) chosen.push(slot);
  };
  const [later, earlier]: [Slot[], Slot[]] = [[], []];
  for (let day = around; day <= lastDay && later.length < MOST; day++)
    add(
      later,
      (await planner.slotsOn(day, lastDay)).filter(({ wall }) => wall > wanted),
    );
  // Days long before the one that was asked for are of use only where there is nothing after it.
  const first = later.length > 0 ? Math.max(today, around - 3) : today;
  for (let last = around; last >= first && earlier.length < MOST; last -= 7) {
    const week: Slot[] = [];
    for (let day = Math.max(first, last - 6); day <= last; day++) week.push(...(await planner.slotsOn(day, last)));
    add(earlier, week.filter(({ wall }) => wall < wanted).reverse());
  }
  const before = earlier.slice(0, Math.max(2, MOST - later.length));
  return [...before, ...later.slice(0, MOST - before.length)].sort(byStart);
}

/** The nearest slots. Where all are on other days, two keep the time of day, which may be all that the caller can do. */
async function instead(planner: Planner, wanted: wallTime.WallMinute, time: TimeOfDay): Promise<Slot[]> {
  // The minute before, so that a slot at the very start of the period counts as after it.
  const near = await nearest(planner, wanted - 0.5);
  const missed = dayOf(wanted);
  if ((time.from ?? time.to) === undefined || near.some(({ wall }) => dayOf(wall) === missed)) return near;
  const first = Math.max(missed + 1, planner.timetable.today);
  const last = Math.min(first + 6, planner.timetable.lastDay);
  const alike: Slot[] = [];
  for (let day = first; day <= last && alike.length < 2; day++)
    alike.push(...(await slotsWithin(planner, day, last, time)).slice(0, 1));
  const others = near.filter(({ start }) => alike.every((one) => one.start !== start));
  return [...others.slice(0, MOST - alike.length), ...alike].sort(byStart);
}

/** At most five slots in the periods, the earliest first. */
export async function search(planner: Planner, periods: readonly Period[]): Promise<Found> {
  const { today, lastDay } = planner.timetable;
  const found = new Map<number, Slot>();
  let wanted = { wall: Infinity, time: {} };
  for (const { from, to, weekdays, times } of periods) {
    const first = readIsoDate(from ?? '') ?? today;
    const last = Math.min(readIsoDate(to ?? '') ?? lastDay, lastDay);
    const days: number[] = [];
    for (let day = Math.max(first, today); day <= last; day++)
      if (weekdays?.includes(weekdayOf(day)) ?? true) days.push(day);
    const time = meant(times, days, planner);
    const wall = (days[0] ?? first) * DAY + (time.from ?? time.to ?? 0);
    if (wall < wanted.wall) wanted = { wall, time };
    // Whoever names no last day wants it soon.
    let daysWanted = to === undefined && !weekdays && time.from === undefined ? 2 : MOST;
    for (const day of days) {
      const slots = await slotsWithin(planner, day, last, time);
      for (const slot of slots) found.set(slot.start, slot);
      if (slots.length > 0 && --daysWanted <= 0 && found.size >= MOST) break;
    }
  }
  if (found.size > 0) return { slots: spread([...found.values()].sort(byStart)) };
  return { slots: await instead(planner, wanted.wall, wanted.time), missedDay: dayOf(wanted.wall) };
}
