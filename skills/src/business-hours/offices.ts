import { type PromptSection, type SkillBase, z } from '@swaigkit/core';
import { tellToday, wallTime } from '@swaigkit/kit';
import { Hours } from './hours.ts';
import { readDays } from './read-days.ts';
import { type HoursTable, type Locality, type Schedule, scheduleOf } from './schedule.ts';
import { dayIn, yearOf } from './yearly-days.ts';

/** A business, or one of its departments. */
export interface Office {
  name: string;
  /** Without them, a department keeps the business's hours, or can be tried at any time. */
  hours?: Readonly<Record<string, string>> | undefined;
  /** Where it is not the business's, or the agent's. */
  timeZone?: string | undefined;
  /** The country that its dates and holidays are read in, where it is not the business's. */
  region?: string | undefined;
}

/** The business itself, whose public holidays bind its departments too. */
export type Business = Office & Locality;

/** An agent's business and departments, and what one of its skills can tell the model of their hours. */
export interface Offices {
  /** From the skill that has the method `listDepartments()`, as `transfer` does. */
  readonly departments: readonly Office[];
  /** "sales is closed now, and opens tomorrow at 9 AM.", if that department, or else the business, is closed. */
  closure(department?: string): string | undefined;
  /** The business's hours, or given a table, those of a part of it. */
  hours(own?: Readonly<Record<string, string>>): Hours;
  /** Tells the model the time and who is closed as a call starts, so that it offers nothing that will be refused. */
  tellClosures(): void;
  /** Gives the skill the tool `get_opening_hours`, which one skill of an agent may have. It throws without a time zone. */
  defineHoursTool(): void;
  /** The prompt section that goes with that tool. */
  hoursSection(): PromptSection;
}

/**
 * Finds the skill that has the departments by its shape. `transfer` imports this folder, so its class cannot be
 * imported here, and its name may be held by a program's own skill.
 */
abstract class Switchboard {
  abstract listDepartments(): Office[];

  static [Symbol.hasInstance](skill: object): boolean {
    return 'listDepartments' in skill && typeof skill.listDepartments === 'function';
  }
}

export type Teller = Pick<SkillBase, 'kit' | 'defineTool' | 'toolName'> & Parameters<typeof tellToday>[0];

export const HOURS_TOOL = 'get_opening_hours';
export const NO_TABLE: HoursTable = {};

/** A table as its owner wrote it, a line for each label, and one for the public holidays. */
export function hoursLines({ hours = NO_TABLE, holidays }: Business): string[] {
  const lines = Object.entries(hours).map(
    ([label, text]) => `${/^default$/i.test(label) ? 'Usual hours' : label}: ${text}`,
  );
  return holidays ? [...lines, `${holidays} public holidays: closed, unless listed here`] : lines;
}

const regionOf = (business: Business | undefined, office?: Pick<Office, 'region'>): string | undefined =>
  office?.region ?? business?.region ?? business?.holidays;

function scheduleFor(business: Business | undefined, office: Omit<Office, 'name'> | undefined): Schedule {
  const holidays = office === business ? business?.holidays : undefined;
  return scheduleOf(office?.hours ?? NO_TABLE, { region: regionOf(business, office), holidays });
}

/** An office without a table keeps the business's hours, whose dates bind the others too. */
export function hoursOf(kit: Teller['kit'], business: Business | undefined, office?: Omit<Office, 'name'>): Hours {
  const whole = new Hours(scheduleFor(business, business), business?.timeZone ?? kit.timeZone, kit.now);
  if (!office?.hours || office === business) return whole;
  return new Hours(scheduleFor(business, office), office.timeZone ?? whole.timeZone, kit.now, whole);
}

/** The next date of a holiday that is given by name, since a model cannot be trusted to count to Easter. */
function holidayDate(text: string, region: string | undefined, today: number): string | undefined {
  const [[holiday, ...more] = []] = readDays(text.slice(0, 100), region);
  if (!holiday?.name || more.length > 0) return undefined;
  if (wallTime.readIsoDate(holiday.key) !== undefined) return holiday.key;
  const next = [0, 1].flatMap((on) => dayIn(yearOf(today) + on, holiday.key) ?? []).find((day) => day >= today);
  return next === undefined ? undefined : wallTime.isoDate(next);
}

export class SkillOffices implements Offices {
  readonly departments: readonly Office[];
  private readonly skill: Teller;
  private readonly business: Business | undefined;

  constructor(skill: Teller, business: Business | undefined) {
    this.skill = skill;
    this.business = business;
    const switchboard = skill instanceof Switchboard ? skill : skill.kit.use(Switchboard);
    this.departments = switchboard?.listDepartments() ?? [];
  }

  /** Those with a table of their own. */
  get listed(): Office[] {
    return [this.business ?? [], this.departments].flat().filter(({ hours }) => hours);
  }

  closure(department?: string): string | undefined {
    const office = this.named(department);
    const hours = office && hoursOf(this.skill.kit, this.business, office);
    return office && hours?.isOpen() === false ? `${office.name} is ${hours.spokenStatus()}.` : undefined;
  }

  hours(own?: HoursTable): Hours {
    return hoursOf(this.skill.kit, this.business, { hours: own });
  }

  tellClosures(): void {
    const { skill } = this;
    if (this.listed.length === 0 || skill.params.skip_prompt) return;
    tellToday(skill, this.timeZone);
    skill.kit.on('call.start', ({ agent }) => {
      const names = [undefined, ...this.departments.map(({ name }) => name)];
      agent.promptAddSection('Start of the Call', { bullets: names.flatMap((name) => this.closure(name) ?? []) });
    });
  }

  hoursSection(): PromptSection {
    return {
      title: 'Opening Hours',
      body: `Use ${this.skill.toolName(HOURS_TOOL)} before you say that anyone is open or closed.`,
      bullets: this.listed.map((office) => `${office.name}: ${hoursLines(office).join('; ')}`),
    };
  }

  defineHoursTool(): void {
    const { skill } = this;
    // Checked here and not in set-up, which tenants with different zones share.
    if (!this.timeZone && !skill.kit.hasTimeZone)
      throw new Error(
        'Hours need a time zone, such as "America/Chicago": pass "time_zone", or give the agent a "timeZone".',
      );
    // A department's region may be the business's, so its table cannot be checked in full on its own.
    for (const office of this.departments)
      for (const [label, problem] of scheduleFor(this.business, office).problems)
        throw new Error(`The hours of "${office.name}" have "${label}": ${problem}.`);
    const names = this.departments.map(({ name }) => name);
    const department = z.enum(names).optional().describe('Leave it out for the business as a whole');
    skill.defineTool({
      name: HOURS_TOOL,
      description: 'Use when the caller asks about opening hours. Leave the date out to ask about now.',
      parameters: z.object({
        ...(names.length > 0 && { department }),
        date: z.string().trim().describe("As YYYY-MM-DD, or a holiday's name").optional(),
      }),
      handler: ({ department, date }) => {
        const asked = this.named(department as string | undefined);
        return [...new Set((asked ? [asked] : this.listed).map((office) => this.answer(office, date)))].join('\n');
      },
    });
  }

  private get timeZone(): string | undefined {
    return this.listed[0]?.timeZone;
  }

  private named(department: string | undefined): Office | undefined {
    return this.departments.find(({ name }) => name === department) ?? this.business;
  }

  private answer(office: Office, asked: string | undefined): string {
    const keeper = office.hours ? office : this.business;
    if (!keeper?.hours) return `${office.name} has no listed hours, and can be tried at any time.`;
    const hours = hoursOf(this.skill.kit, this.business, office);
    const clock = new wallTime.WallClock(hours.timeZone, this.skill.kit.now);
    const date = asked && (holidayDate(asked, regionOf(this.business, office), wallTime.dayOf(clock.at())) ?? asked);
    if (date && wallTime.readIsoDate(date) === undefined)
      return `"date" must be a real date, as YYYY-MM-DD. ${clock.spokenNow()}`;
    const status = date ? hours.spokenDay(date) : hours.spokenStatus();
    const listed = `The listed hours are: ${hoursLines(keeper).join('; ')}.`;
    if (!status) return `${listed} Read them out as they are, and make no claim of your own about that time.`;
    return `${office.name} is ${status}.${!date || hours.otherLabels.length > 0 ? ` ${listed}` : ''}`;
  }
}
