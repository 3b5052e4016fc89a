import { plainText, type SkillKit, type ToolContext } from '@swaigkit/core';
import { isRecord, keepOnTheSide, waitInCall, wallTime } from '@swaigkit/kit';
import { BusinessHoursSkill } from '../business-hours/skill.ts';
import { nameIn } from './names.ts';

/** A service and a time that is still to come, at which the venue is not known to be closed. */
export interface AvailabilityRequest {
  /** As it is spelt in `services`. */
  service: string;
  /** `YYYY-MM-DD`, at the venue. */
  date: string;
  /** `HH:MM`, at the venue. */
  time: string;
  startsAt: Date;
}

/** `note` is for the caller, such as another time that is free. Undefined means that it is not known. */
export type Availability = boolean | { available: boolean; note?: string | undefined } | undefined;

/** The skill, as far as availability goes. */
interface Venue {
  readonly kit: SkillKit;
  readonly params: {
    services: readonly string[];
    check_availability?: ((request: AvailabilityRequest, context: ToolContext) => unknown) | undefined;
  };
}

type Asked = Omit<AvailabilityRequest, 'startsAt'>;
type Slot = { request: AvailabilityRequest; spoken: string } | { problem: string };

const PATIENCE_SECS = 10;
const { DAY, isoTime, readIsoDate, spokenDate, spokenTime } = wallTime;

/** Checks what the model asked for against the services, the calendar and the opening hours. */
function readSlot(
  asked: Asked,
  services: readonly string[],
  clock: wallTime.WallClock,
  business: BusinessHoursSkill | undefined,
): Slot {
  const service = nameIn(services, asked.service);
  if (!service) return { problem: `That service is not offered. The services are: ${services.join(', ') || 'none'}.` };
  const day = readIsoDate(asked.date);
  if (day === undefined) return { problem: `"date" must be a real date, as YYYY-MM-DD. ${clock.spokenNow()}` };
  const minute = BusinessHoursSkill.readTimeOfDay(asked.time);
  if (minute === undefined) return { problem: '"time" must be a time of day, as HH:MM on the 24-hour clock.' };
  const wall = day * DAY + minute;
  const instants = clock.instantsOf(wall);
  if (instants.length === 0 && wall > clock.at())
    return { problem: 'The clocks go forward that night and skip that time. Ask for another.' };
  const instant = instants.find((at) => at + 60_000 > clock.now().getTime());
  if (instant === undefined) return { problem: `That time has passed. ${clock.spokenNow()} Ask for a later one.` };
  const [hours, startsAt] = [business?.hours(), new Date(instant)];
  // A service with a line of its own in the table, such as "Spa", need not keep the venue's hours.
  const hasOwnHours = hours?.otherLabels.some((label) => nameIn([service], label) ?? nameIn([label], service));
  if (!hasOwnHours && hours?.isOpen(startsAt) === false)
    return {
      problem: `That is outside opening hours: the venue is ${hours.spokenDay(asked.date)}. Ask for another time.`,
    };
  const request = { service, date: asked.date, time: isoTime(wall), startsAt };
  return { request, spoken: `${service} on ${spokenDate(day)} at ${spokenTime(wall)}` };
}

/** Asks the user's code. Only a clear answer counts: a failure, a delay or any other value leaves it unknown. */
async function askOwner(ask: () => unknown, context: ToolContext): Promise<{ available?: boolean; note?: string }> {
  try {
    const answer = await waitInCall(context, ask(), PATIENCE_SECS, 'checkAvailability');
    if (answer === undefined || answer === null) return {};
    const { available, note } = isRecord(answer) ? answer : { available: answer, note: undefined };
    if (typeof available !== 'boolean') throw new TypeError('It must return true, false or { available, note }.');
    return typeof note === 'string' ? { available, note: plainText(note) } : { available };
  } catch (err) {
    context.log.error('checkAvailability failed', { err });
    return {};
  }
}

export async function checkAvailability(
  { kit, params: { services, check_availability } }: Venue,
  asked: Asked,
  clock: wallTime.WallClock,
  business: BusinessHoursSkill | undefined,
  context: ToolContext,
): Promise<string> {
  const slot = readSlot(asked, services, clock, business);
  if ('problem' in slot) return slot.problem;
  const { service, date, time } = slot.request;
  const { available = null, note = '' } = await askOwner(() => check_availability?.(slot.request, context), context);
  const record = { kind: 'availability', key: `${service} ${date} ${time}`, data: { service, date, time, available } };
  await keepOnTheSide(context, 'a request for availability', kit.records.save(context, record));
  if (available === null) return `You cannot confirm ${slot.spoken}. Say so, and refer the caller to the staff.`;
  return `${slot.spoken} is ${available ? 'available. Nothing has been booked' : 'not available'}. ${note}`.trim();
}
