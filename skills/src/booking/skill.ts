import { type PromptSection, SkillBase, type ToolContext, z } from '@swaigkit/core';
import { once, param, tellToday, welcomeHandoff } from '@swaigkit/kit';
import { readPeriods } from '@swaigkit/spoken';
import { BusinessHoursSkill } from '../business-hours/skill.ts';
import { SendSmsSkill } from '../send-sms/skill.ts';
import { KIND } from './booking.ts';
import type { Desk } from './desk.ts';
import type { OutsideCalendars } from './outside-calendars.ts';
import { params } from './params.ts';

const FIND_SLOTS = 'find_slots';
const BOOK = 'book_appointment';
const FIND_BOOKINGS = 'find_bookings';
const MOVE = 'move_booking';
const CANCEL = 'cancel_booking';

const loadDesk = once(() => import('./desk.ts'));

/**
 * Finds free times, and makes, moves and cancels bookings. Bookings never overlap, on however many instances.
 *
 * - It needs opening hours, from `business_hours` or from every resource, and a record store. Hours that cannot be read
 *   take no bookings. A buffer may run past closing.
 * - `tool_name` is a prefix for all five tools. Without a `resource`, the first in the list that is free is taken; a
 *   move keeps its resource where that is free.
 * - A `start` is local. One that the clocks skip is refused, and one that they show twice means the first. Any free
 *   start can be booked, offered or not.
 * - In `when`, morning is until noon, afternoon until 6 PM, and evening until 5 AM. A bare hour is from 8 AM to 7 PM,
 *   unless the business is open only at the other reading. `language` is for `when`: replies and texts are in English.
 * - Requests that arrive together can pass `max_per_caller` and `max_per_call`.
 * - Where `confirm_by_text` cannot send, the change stands and the reply says so.
 * - With `require_verified`, a booking belongs to the verified id, or else the verified number. It is found by the
 *   number that it was made from or verified by, so a caller who has only an id must ring from the same phone.
 * - On an outbound call, the caller is the number that was rung. That is kept in the state store, and while the store
 *   is down such a call can book, but not find or change bookings.
 * - In dynamic config without `diary`, each distinct query has a diary, and an empty query fails the tools.
 * - An instance that dies while booking delays the next caller for that time by up to two seconds, or ten with a
 *   calendar. Where the store fails during the write, the booking may yet be stored; asking again confirms it.
 *
 * The `calendar` parameter takes a `Calendar`, or one of these. Each is read once at the start, with a warning if that
 * fails. Resources that share a calendar need exactly the same settings, or a booking that moves loses its entry.
 *
 * - CalDAV: `url` (of a calendar, account or server), `username`, `password`, and `name` where there are several. The
 *   defaults are `CALDAV_URL`, `CALDAV_USERNAME` and `CALDAV_PASSWORD`. The password goes only to the origin of `url`;
 *   where a server sends clients elsewhere, as iCloud does, the error names the address to give.
 * - Google: `calendar_id` and `credentials`, by default `GOOGLE_CALENDAR_ID` and `GOOGLE_APPLICATION_CREDENTIALS`. To
 *   act as a user, give `credentials` a `client_id`, `client_secret` and `refresh_token` for the scope
 *   `https://www.googleapis.com/auth/calendar.events`.
 * - `{ type: 'caldav' }` or `{ type: 'google' }`, where the variables give everything.
 *
 * Tentative entries block time, and so do another store's bookings and, in CalDAV, declined invitations. Tasks,
 * birthdays and working locations do not. `buffer_minutes` follows each entry. An entry cannot be read if it is
 * invalid, is in an unknown zone, repeats by the second or minute, or uses `RSCALE` or `RANGE=THISANDFUTURE`. An entry
 * that a failed write left behind blocks nothing, and is put right by retries or when its day is next asked about.
 *
 * @example
 * agent
 *   .addSkill('business_hours', { hours: { 'mon-fri': '9am-5pm' } })
 *   .addSkill('booking', { services: [{ name: 'cleaning', minutes: 45 }] });
 */
export class BookingSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'booking';
  static override readonly SKILL_DESCRIPTION = 'Finds free times, and makes, moves and cancels bookings';

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  static override nameTool(original: string, toolName: string): string {
    return `${toolName}_${original}`;
  }

  private calendars: Promise<OutsideCalendars> | undefined;

  override setup(): void {
    const { kit } = this;
    if (!kit.records.lasting)
      throw new Error(
        'Bookings must outlast their call, so "records" cannot be false. Give a path or a postgres:// URL.',
      );
    if (kit.isPerTenant && this.params.diary === undefined)
      this.logger.warn('no "diary" is named, so each distinct query has a diary of its own');
    welcomeHandoff(this);
    // A tool call does not say who was rung, and its caller id may then be the agent's own, which all would share.
    kit.on('call.start', async ({ call: { direction, callId, to = '' } }) => {
      if (direction === 'outbound' && callId) await kit.state({ callId }).set('called', to);
    });
    // The first reading loads a language and compiles its rules, which no caller should wait for.
    kit.warmUp(() => Promise.all([loadDesk(), readPeriods('4 3 at 10', { language: this.params.language })]));
    if (![this.params, ...this.params.resources].some(({ calendar }) => calendar)) return;
    kit.warmUp(async () => (await this.openCalendars()).probe());
    kit.on('record.complete', async ({ record }) => {
      if (record.kind === KIND) await (await this.openCalendars()).follow(record.id);
    });
  }

  override registerTools(): void {
    const { services, resources, require_verified } = this.params;
    tellToday(this, this.checkCompany());
    const service = z.enum(services.map(({ name }) => name));
    const start = param.text.max(40).describe('The local time, as YYYY-MM-DDTHH:MM');
    const booking = z.string().trim().max(40).optional();
    const which = booking.describe(
      `Its reference from ${this.toolName(FIND_BOOKINGS)}. Leave it out if the caller has only one`,
    );
    const resource = z
      .enum(resources.map(({ name }) => name))
      .optional()
      .describe('Only if the caller asks for one');
    const chosen = (resources.length > 0 ? { resource } : {}) as { resource: typeof resource };
    const guard = require_verified ? { requireVerifiedCaller: true } : {};
    const atDesk =
      <Args>(work: (desk: Desk, args: Args) => Promise<unknown>) =>
      async (args: Args, _rawData: unknown, context: ToolContext): Promise<unknown> => {
        const { serve } = await loadDesk();
        return serve(this, await this.openCalendars(), context, (desk) => work(desk, args));
      };

    this.defineTool({
      name: FIND_SLOTS,
      description: 'Use to find free times, before you offer or book one.',
      parameters: z.object({
        service,
        when: z
          .string()
          .trim()
          .max(300)
          .optional()
          .describe(
            'In the caller\'s words, such as "tomorrow morning" or "after 3 on Friday". Leave it out for the soonest',
          ),
        ...chosen,
        booking: booking.describe(
          'The reference of a booking that is to be moved, so that its own time counts as free',
        ),
      }),
      handler: atDesk((desk, args) => desk.findSlots(args)),
    });
    this.defineTool({
      name: BOOK,
      description: 'Use to book a time that the caller has agreed to.',
      parameters: z.object({ service, start, name: param.callerWords('Whom the booking is for', 200), ...chosen }),
      ...guard,
      handler: atDesk((desk, args) => desk.book(args)),
    });
    this.defineTool({
      name: FIND_BOOKINGS,
      description: "Use to list the caller's own bookings.",
      ...guard,
      handler: atDesk((desk) => desk.findBookings()),
    });
    this.defineTool({
      name: MOVE,
      description: "Use to move one of the caller's bookings to a new time that they have agreed to.",
      parameters: z.object({ start, booking: which, ...chosen }),
      ...guard,
      handler: atDesk((desk, args) => desk.move(args)),
    });
    this.defineTool({
      name: CANCEL,
      description: "Use to cancel one of the caller's bookings, once they have confirmed which.",
      parameters: z.object({ booking: which }),
      ...guard,
      handler: atDesk((desk, args) => desk.cancel(args)),
    });
  }

  override getHints(): string[] {
    return [...this.params.services, ...this.params.resources].map(({ name }) => name);
  }

  override getPromptSections(): PromptSection[] {
    const [slots, book, find, move, cancel] = [FIND_SLOTS, BOOK, FIND_BOOKINGS, MOVE, CANCEL].map((name) =>
      this.toolName(name),
    );
    const services = this.params.services.map(({ name, minutes }) => `${name} (${minutes} minutes)`);
    const resources = this.params.resources.map(({ name, services }) =>
      services ? `${name} (${services.join(', ')})` : name,
    );
    const bullets = [
      `Callers can book: ${services.join(', ')}.`,
      ...(resources.length > 0 ? [`They may ask for: ${resources.join('; ')}.`] : []),
      `Only ${slots} knows what is free. Offer two or three of its times in words, always with their day.`,
      `Ask for the name and agree on the time, then use ${book}. Nothing is booked until it says so.`,
      `For an earlier booking, use ${find}, and then ${move} or ${cancel}. Never cancel in order to move.`,
      "Do not read out references, and never speak of anyone else's bookings.",
    ];
    return [{ title: 'Bookings', bullets }];
  }

  override async cleanup(): Promise<void> {
    const { calendars } = this;
    this.calendars = undefined;
    await (await calendars)?.close();
  }

  private openCalendars(): Promise<OutsideCalendars> {
    this.calendars ??= import('./outside-calendars.ts')
      .then(({ OutsideCalendars }) => OutsideCalendars.open(this))
      .catch((error) => {
        this.calendars = undefined;
        throw error;
      });
    return this.calendars;
  }

  /** Throws where the agent lacks what bookings need, and gives the zone that `business_hours` has of its own. */
  private checkCompany(): string | undefined {
    const { resources, confirm_by_text } = this.params;
    const business = this.kit.use(BusinessHoursSkill);
    if (!business && !(resources.length > 0 && resources.every(({ hours }) => hours)))
      throw new Error('Bookings need opening hours: add the skill "business_hours", or give each resource "hours".');
    if (!business && !this.kit.hasTimeZone)
      throw new Error('Bookings need a time zone, such as "America/Chicago": give the agent a "timeZone".');
    if (confirm_by_text && !this.kit.use(SendSmsSkill))
      throw new Error('"confirm_by_text" needs the skill "send_sms". Add it with addSkill.');
    return business?.params.time_zone;
  }
}
