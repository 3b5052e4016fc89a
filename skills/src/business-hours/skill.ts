import { type JsonObject, type PromptSection, SkillBase, z } from '@swaigkit/core';
import { complainer, once, param, tellToday, welcomeHandoff } from '@swaigkit/kit';
import { COUNTRIES } from './holidays.ts';
import type { Hours } from './hours.ts';
import {
  type Business,
  HOURS_TOOL,
  hoursLines,
  hoursOf,
  NO_TABLE,
  type Office,
  type Offices,
  SkillOffices,
  type Teller,
} from './offices.ts';
import { readTimeOfDay } from './read-times.ts';
import { EITHER_ORDER, Schedule } from './schedule.ts';
import { freeHours, strictHours } from './tables.ts';

export type { Office, Offices };

const params = once(() =>
  z
    .object({
      hours: strictHours().optional().describe('Opening hours by day or date, such as `{ "mon-fri": "9am-5pm" }`'),
      hours_of_operation: freeHours()
        .optional()
        .describe('In place of `hours`: any labels and texts. What cannot be read is read out, and not enforced'),
      holidays: z
        .enum(COUNTRIES)
        .optional()
        .describe("Closes on that country's public holidays and their observed days"),
      region: param.region
        .optional()
        .describe(
          'The country, for the order of day and month and for names such as Thanksgiving. Default: `holidays`',
        ),
      time_zone: param.timeZone.optional().describe("The IANA zone of the hours. Default: the agent's `timeZone`"),
      company_name: param.text.optional().describe('Whose hours they are'),
    })
    .superRefine(({ hours, hours_of_operation: free, holidays, region }, context) => {
      const complain = complainer(context);
      if (hours && free) complain(['hours_of_operation'], 'give either it or "hours"');
      else if (!hours && !free && !holidays) complain(['hours'], 'For example: { "mon-fri": "9am-5pm" }');
      else if (free && Object.keys(free).length === 0) complain(['hours_of_operation'], 'name a day');
      else if (hours && context.issues.length === 0)
        for (const [label, problem] of new Schedule(hours, { holidays, region }).problems)
          complain(['hours', label], problem);
    }),
);

/**
 * Tells callers when the business is open, and tells other skills through its methods. They answer undefined where the
 * hours do not say: that is neither open nor closed.
 *
 * - Dynamic config can give a tenant's zone with `setParam('local_tz', zone)`. Hours follow that zone's wall clock.
 * - Two labels that are as wide as each other must agree. With only dates, calls on other days are put through.
 * - A span past midnight belongs to the day that it starts on. One such as `5-11` needs `am` or `pm`.
 * - A date such as `3/4` is read in the order of `region`, and is refused without one, or where both orders are used.
 * - A department's hours are shortened or closed by the business's dates, unless it names that date itself or is open
 *   `24 hours` that day. Its labels are read in the `region` of `transfer`, or else in the business's.
 * - In `hours_of_operation`, a label that names no days, such as `spa`, makes the days that are left out unknown
 *   instead of closed, and frees that service from the venue's hours.
 *
 * A holiday at a weekend is also observed on the Friday before a Saturday or the Monday after a Sunday in the `US`, and
 * on the next free weekday in `CA` and `GB`. Hours given for a holiday hold on its observed day too, but in such a year
 * open no weekday that is usually closed. A label for the observed day itself wins, and a range of dates opens no
 * holiday.
 *
 * A label can name any holiday of the three countries, with or without `holidays`, and also Valentine's Day, St.
 * Patrick's Day, Easter, the Civic Holiday, Indigenous Peoples' Day, Halloween, Black Friday, Christmas Eve and New
 * Year's Eve. A label alone closes no observed day. `Thanksgiving` is Canada's only where `region` is `CA`.
 *
 * @example
 * agent.addSkill('business_hours', { hours: { 'mon-fri': '9am-5pm' }, time_zone: 'America/Chicago' });
 */
export class BusinessHoursSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'business_hours';
  static override readonly SKILL_DESCRIPTION = 'Opening hours, which transfers, messages and the venue keep';

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  /**
   * The business and the departments of a skill's agent, with or without `business_hours`. Ask in `registerTools()`
   * or a method such as `getPromptSections()`.
   */
  static officesFor(skill: Teller): Offices {
    const business = skill instanceof BusinessHoursSkill ? skill : skill.kit.use(BusinessHoursSkill);
    return new SkillOffices(skill, business?.office);
  }

  /** The minute of the day in a time that is written as in hours, such as "19:30" or "7:30 pm". A lone "7" has none. */
  static readTimeOfDay(text: string): number | undefined {
    return readTimeOfDay(text);
  }

  override setup(): void {
    const { time_zone, hours_of_operation = {} } = this.params;
    for (const [label, problem] of new Schedule(hours_of_operation, this.params).problems) {
      const level = problem === EITHER_ORDER ? 'warn' : 'info';
      this.logger[level](`the hours "${label}" are read out but not enforced: ${problem}`);
    }
    tellToday(this, time_zone);
    welcomeHandoff(this);
  }

  override registerTools(): void {
    this.offices().defineHoursTool();
  }

  override getGlobalData(): JsonObject {
    const { hours_of_operation: hours } = this.params;
    return hours ? { hours } : {};
  }

  override getPromptSections(): PromptSection[] {
    const offices = this.offices();
    const { hours_of_operation: free } = this.params;
    if (!free || offices.listed.length > 1) return [offices.hoursSection()];
    const body = `Use ${this.toolName(HOURS_TOOL)} before you say that we are open or closed.`;
    return [{ title: 'Hours of Operation', body, bullets: hoursLines(this.office) }];
  }

  /** Whether the business is open at an instant, or now. The closing minute is closed. */
  isOpen(at?: Date): boolean | undefined {
    return this.hours().isOpen(at);
  }

  /** The open spans that start on a date, `YYYY-MM-DD`, in order. One may end on the next day. */
  spansOn(date: string): { start: Date; end: Date }[] | undefined {
    return this.hours().spansOn(date);
  }

  /** When the next span starts after an instant, or after now, if one does within a year. */
  nextOpening(after?: Date): Date | undefined {
    return this.hours().nextOpening(after);
  }

  /** Completes "The shop is …", as in "closed now, and opens tomorrow at 9 AM". */
  spokenStatus(at?: Date): string | undefined {
    return this.hours().spokenStatus(at);
  }

  /** Completes "The shop is …" for a date, as in "open from 9 AM to 5 PM on Monday, March 2". */
  spokenDay(date: string): string | undefined {
    return this.hours().spokenDay(date);
  }

  /**
   * The business's hours, with the same methods and their `timeZone`. Given a table, those of a part of the business,
   * such as a room, which the business's dates still shorten or close. Ask for them when you need them.
   */
  hours(own?: Readonly<Record<string, string>>): Hours {
    return hoursOf(this.kit, this.office, { hours: own });
  }

  private get office(): Business {
    const { company_name: name = 'The business', hours, hours_of_operation, time_zone, holidays, region } = this.params;
    return { name, hours: hours ?? hours_of_operation ?? NO_TABLE, timeZone: time_zone, holidays, region };
  }

  private offices(): SkillOffices {
    return new SkillOffices(this, this.office);
  }
}
