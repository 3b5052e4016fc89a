// A hotel's desk that answers from its own diary, and moves billing calls to another agent.
import { z } from 'swaigkit';
import { type Availability, type AvailabilityRequest, ConciergeAgent } from 'swaigkit/prefabs';

/** The times that are taken every day. A real desk would ask its booking system. */
const TAKEN = new Set(['massage 12:00', 'dinner 19:00']);

export class HotelDesk extends ConciergeAgent {
  constructor() {
    super({
      venueName: 'Harbour Hotel',
      welcomeMessage: 'Welcome to the Harbour Hotel.',
      services: ['massage', 'dinner'],
      amenities: { Pool: { location: 'On the roof, by the east lift', towels: 'provided' } },
      hoursOfOperation: { daily: '7am-11pm', 'fri-sat': '7am-1am', 'Dec 25': '10am-4pm' },
      timeZone: 'America/Chicago',
      routingMap: {
        billing: {
          url: process.env.BILLING_AGENT_URL ?? 'https://agents.example.com/billing',
          criteria: ['invoice', 'refund'],
        },
      },
    });
    this.promptAddSection('Instructions', { bullets: ['Mention the roof terrace to guests who ask about dinner.'] });
  }

  protected override defineTools(): void {
    this.defineTool({
      name: 'request_towels',
      description: 'Use when a guest wants fresh towels.',
      parameters: z.object({ room: z.int().describe('The room number') }),
      handler: async ({ room }, _rawData, context) => {
        await this.records.save(context, { kind: 'towels', key: String(room), data: { room } });
        return `Housekeeping has the request for room ${room}.`;
      },
    });
  }

  override checkAvailability({ service, time }: AvailabilityRequest): Availability {
    return TAKEN.has(`${service} ${time}`) ? { available: false, note: 'An hour later is free.' } : true;
  }
}

export const agent = new HotelDesk();

if (process.argv[1] === import.meta.filename) await agent.run();
