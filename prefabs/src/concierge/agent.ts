import type { JsonObject, ToolContext } from '@swaigkit/core';
import { claimSkills, PrefabAgent, type PrefabOptions } from '@swaigkit/kit';
import {
  type Availability,
  type AvailabilityRequest,
  BusinessHoursSkill,
  type Handoff,
  RouteCallSkill,
  VenueSkill,
} from '@swaigkit/skills';
import { conciergeOptions } from './options.ts';

/** What `ConciergeAgent` takes: its own options and those of any agent. */
export type ConciergeOptions = PrefabOptions<typeof conciergeOptions>;

/** Templates written for SignalWire's SDKs expect default hours. Nobody is told them, or turned away by them. */
class VenueWithStockHours extends VenueSkill {
  override getGlobalData(): JsonObject {
    const stock = this.kit.use(BusinessHoursSkill) ? {} : { hours: { default: '9 AM - 5 PM' } };
    return { ...super.getGlobalData(), ...stock };
  }
}

const POST_PROMPT = `Sum up the call as one JSON object with these keys, and write nothing else:
"topic": what the call was mainly about
"service_requested": the service that the caller asked for, or null
"questions_answered": a list of the questions that you answered
"follow_up_needed": true if the staff have something to do, otherwise false`;

/**
 * A venue's desk, a router that moves calls to other agents, or both.
 *
 * `venueName` makes a desk, and `routingMap` a router. `timeZone` defaults to `America/New_York`. `welcomeMessage`
 * cannot be interrupted, and `greeting` follows it word for word. `specialInstructions` are more bullets for the
 * section `Instructions`. The summary for `onSummary` has `topic`, `service_requested`, `questions_answered` and
 * `follow_up_needed`.
 *
 * @example
 * const agent = new ConciergeAgent({ venueName: 'Harbour Hotel', services: ['spa'], checkAvailability });
 */
export class ConciergeAgent extends PrefabAgent<typeof conciergeOptions> {
  static override readonly OPTIONS = conciergeOptions;
  static override readonly DEFAULT_NAME: string = 'concierge';
  static override readonly DEFAULT_ROUTE: string = '/concierge';

  constructor(options: ConciergeOptions) {
    super(options);
    const { venueName, routingMap, greeting, welcomeMessage, timeZone, specialInstructions } = this.prefabOptions;
    const { services, amenities, hoursOfOperation, holidays, region } = this.prefabOptions;

    this.setPersonality(`You are the concierge${venueName ? ` of ${venueName}` : ''}: warm, attentive and brief.`);
    const goals = [
      venueName && "Answer callers' questions about the venue's services, amenities and hours.",
      routingMap && 'Find out what the caller needs, and put them through to the right place.',
    ];
    this.setGoal(goals.filter(Boolean).join(' '));
    this.promptAddSection('Instructions', {
      bullets: [
        'Ask one question at a time.',
        'Give only facts from this prompt and from your tools. Say so when you do not know.',
        ...specialInstructions,
      ],
    });
    this.setPostPrompt(POST_PROMPT).addNativeFunction('check_time');
    this.setParams({ wait_for_user: false, end_of_speech_timeout: 1000, ai_volume: 5, local_tz: timeZone });
    const opening = [...new Set([welcomeMessage, greeting])].filter(Boolean).join(' ');
    if (opening) this.setParams({ static_greeting: opening });
    if (welcomeMessage) this.setParams({ static_greeting_no_barge: true });

    // The default zone is only the agent's, so that a zone which the agent is given later counts.
    const time_zone = Object.keys(options).some((key) => /^time_?zone$/i.test(key)) ? timeZone : undefined;
    const check: typeof this.checkAvailability = (request, context) => this.checkAvailability(request, context);
    if (venueName)
      this.addSkill(hoursOfOperation ? VenueSkill : VenueWithStockHours, {
        venue_name: venueName,
        services,
        amenities,
        time_zone,
        check_availability: services.length > 0 ? check : undefined,
        offer_all_tools: true,
      });
    const hours_of_operation = Object.keys(hoursOfOperation ?? {}).length > 0 ? hoursOfOperation : undefined;
    if (hours_of_operation || holidays)
      this.addSkill(BusinessHoursSkill, { hours_of_operation, holidays, region, company_name: venueName, time_zone });
    else if (venueName && hoursOfOperation) this.setGlobalData({ hours: hoursOfOperation });
    if (routingMap)
      this.addSkill(RouteCallSkill, {
        routing_map: routingMap,
        on_complete: (handoff, context) => this.onComplete(handoff, context),
      });
    claimSkills(this);
  }

  /** Says whether a service is free. Override it, or pass the option. Without either, nothing is confirmed. */
  checkAvailability(request: AvailabilityRequest, context: ToolContext): Availability | Promise<Availability> {
    return this.prefabOptions.checkAvailability?.(request, context);
  }

  /** Gets what is known, once, as the call moves to another agent. Override it, or pass the option. */
  onComplete(handoff: Handoff, context: ToolContext): unknown {
    return this.prefabOptions.onComplete?.(handoff, context);
  }
}

/** The same as `new ConciergeAgent(options)`. */
export function createConciergeAgent(options: ConciergeOptions): ConciergeAgent {
  return new ConciergeAgent(options);
}
