import { type JsonObject, type PromptSection, SkillBase, type ToolContext, z } from '@swaigkit/core';
import { once, param, tellToday, wallTime, welcomeHandoff } from '@swaigkit/kit';
import { BusinessHoursSkill } from '../business-hours/skill.ts';
import { described, directions } from './amenities.ts';
import type { Availability, AvailabilityRequest } from './availability.ts';

const params = once(() =>
  z
    .object({
      venue_name: param.text.describe('The venue'),
      services: z.array(param.text).default([]).describe('What callers can ask the availability of'),
      amenities: z
        .record(param.text, z.union([param.text, z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]))]))
        .default({})
        .describe('By name, a description or a map of details. The detail `location` gives directions'),
      check_availability: param
        .hook<(request: AvailabilityRequest, context: ToolContext) => Availability | Promise<Availability>>()
        .optional()
        .describe('Says whether a service is free at a time'),
      time_zone: param.timeZone
        .optional()
        .describe("The venue's IANA zone. Default: that of `business_hours`, or the agent's"),
      offer_all_tools: z
        .boolean()
        .default(false)
        .describe('Offer both tools, also where no services or no amenities are listed'),
    })
    .refine(({ check_availability, services }) => !check_availability || services.length > 0, {
      path: ['check_availability'],
      message: 'list the "services" that it checks',
    }),
);

const CHECK = 'check_availability';
const DIRECTIONS = 'get_directions';

const availability = once(() => import('./availability.ts'));

/**
 * Answers for a venue's services and amenities. It books nothing.
 *
 * `tool_name` is a prefix for both tools. Global data has `venue_name`, `services` and `amenities`.
 *
 * @example
 * agent.addSkill('venue', { venue_name: 'Harbour Hotel', amenities: { pool: { location: 'On the roof' } } });
 */
export class VenueSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'venue';
  static override readonly SKILL_DESCRIPTION = "Says whether a venue's services are free, and where its amenities are";

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  /** Neither tool is the main one, so `tool_name` is a prefix, also where only one is offered. */
  static override nameTool(original: string, toolName: string): string {
    return `${toolName}_${original}`;
  }

  override getHints(): string[] {
    const { venue_name, services, amenities } = this.params;
    return [...new Set([venue_name, ...services, ...Object.keys(amenities)])];
  }

  override getGlobalData(): JsonObject {
    const { venue_name, services, amenities } = this.params;
    return { venue_name, services, amenities };
  }

  override getPromptSections(): PromptSection[] {
    const { services, amenities } = this.params;
    return [
      {
        title: 'Available Services',
        body: `Only ${this.toolName(CHECK)} knows whether one of these is free. It books nothing, so never promise a booking.`,
        bullets: services,
      },
      {
        title: 'Amenities',
        body: `Use ${this.toolName(DIRECTIONS)} when the caller asks the way.`,
        bullets: Object.entries(amenities).map(([name, amenity]) => `${name}: ${described(amenity)}`),
      },
    ].filter(({ bullets }) => bullets.length > 0);
  }

  override registerTools(): void {
    const { services, amenities, offer_all_tools } = this.params;
    const { kit } = this;
    void kit.records;
    const business = kit.use(BusinessHoursSkill);
    const zone = this.params.time_zone ?? business?.params.time_zone;
    if (offer_all_tools || services.length > 0) tellToday(this, zone);
    welcomeHandoff(this);

    if (offer_all_tools || services.length > 0)
      this.defineTool({
        name: CHECK,
        description: 'Use when the caller asks whether a service is free on a date and at a time.',
        parameters: z.object({
          service: param.text.describe('One of the listed services'),
          date: z.string().trim().describe('As YYYY-MM-DD'),
          time: param.text.describe('As HH:MM on the 24-hour clock, at the venue'),
        }),
        handler: async (asked, _rawData, context) => {
          const { checkAvailability } = await availability();
          return checkAvailability(
            this,
            asked,
            new wallTime.WallClock(zone ?? kit.timeZone, kit.now),
            business,
            context,
          );
        },
      });

    if (offer_all_tools || Object.keys(amenities).length > 0)
      this.defineTool({
        name: DIRECTIONS,
        description: 'Use when the caller asks where something is at the venue.',
        parameters: z.object({ location: param.text.describe('The amenity that the caller is looking for') }),
        handler: ({ location }) => directions(amenities, location),
      });
  }
}
