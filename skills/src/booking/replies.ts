import { plainText } from '@swaigkit/core';
import { wallTime } from '@swaigkit/kit';
import { TakeMessageSkill } from '../take-message/skill.ts';
import type { BookingRecord } from './booking.ts';
import type { Host } from './params.ts';
import type { Refusal, Slot } from './planner.ts';
import type { Timetable } from './timetable.ts';

/** Ends a tool with a reply that is not the one hoped for. */
export class Declined extends Error {}

export const fallback = (skill: Host): string =>
  skill.kit.use(TakeMessageSkill) ? 'Offer to take a message.' : 'Ask the caller to try again later.';

export const BAD_START = '"start" must be a real local time, as YYYY-MM-DDTHH:MM, with no zone.';
export const UNCLEAR =
  'It is not clear when the caller means, so nothing was looked up. Ask for a day, or a day and a time of day.';
export const NONE_KNOWN =
  'No booking to come was found for this caller. One that was made from another number cannot be seen or changed on this call.';
export const NONE_WITHHELD =
  "The caller's number is withheld, so bookings from earlier calls cannot be found. They can ring again from the number that they booked with.";

/** It stays the same when the booking moves, so a request that is repeated names the same one. */
export const referenceOf = ({ id }: BookingRecord): string => id.slice(0, 6);

export const listed = (timetable: Timetable, slots: readonly Slot[]): string =>
  slots.map(({ start }) => `\n- ${timetable.inFull(start)}`).join('');

/** "cleaning for Ann with Dr Lee on Wednesday, March 10 at 9 AM (2027-03-10T09:00)" */
function described(timetable: Timetable, { data }: BookingRecord): string {
  const { service, name, resource, start } = data;
  return plainText(
    `${service} for ${name}${resource ? ` with ${resource}` : ''} on ${timetable.inFull(Date.parse(start))}`,
  );
}

export const withReference = (timetable: Timetable, record: BookingRecord): string =>
  `${described(timetable, record)}. Reference: ${referenceOf(record)}.`;

const tooFar = ({ lastDay }: Timetable): string =>
  `That is too far ahead. The last day that can be booked is ${wallTime.spokenDate(lastDay)}.`;

function hoursOn(timetable: Timetable, day: number): string {
  const hours = timetable.spokenDay(day);
  return hours ? ` We are ${hours}.` : '';
}

/** What to know of a day that has no slot, lest a closed day be taken for a full one. */
export function aboutDay(timetable: Timetable, day: number): string {
  if (day < timetable.today) return ' That is in the past.';
  return day > timetable.lastDay ? ` ${tooFar(timetable)}` : hoursOn(timetable, day);
}

export function reasonFor(refusal: Refusal, timetable: Timetable, wall: wallTime.WallMinute): string {
  const open = hoursOn(timetable, timetable.openingDayOf(wall));
  return {
    skipped: 'That time does not exist, because the clocks go forward.',
    past: 'That time is in the past.',
    notice: 'That time is too soon.',
    horizon: tooFar(timetable),
    closed: `That is outside the hours for bookings.${open}`,
    overrun: `It would run past closing.${open}`,
    taken: 'That time is already taken.',
  }[refusal];
}
