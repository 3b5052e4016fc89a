import type { ToolContext } from '@swaigkit/core';
import { claimSkills, PrefabAgent, type PrefabOptions } from '@swaigkit/kit';
import {
  BusinessHoursSkill,
  type CallerMessage,
  TakeMessageSkill,
  TransferSkill,
  type Visitor,
  VisitorCheckInSkill,
} from '@swaigkit/skills';
import { receptionistOptions } from './options.ts';

/** What `ReceptionistAgent` takes: its own options and those of any agent. */
export type ReceptionistOptions = PrefabOptions<typeof receptionistOptions>;

const POST_PROMPT = `Sum up the call as one JSON object with these keys, and write nothing else:
"caller_name": the caller's name, or null
"reason": why they called
"department": the department that they needed, or null
"satisfaction": how content they seemed, as "high", "medium" or "low"`;

/**
 * Puts callers through to departments, and takes a message after hours or when nobody answers.
 *
 * It needs `departments`, and a `timeZone` with any hours. Without `hours` it is always open. `voice` defaults to
 * `rime.spore`, and `checkInEnabled` adds `check_in_visitor`. The summary for `onSummary` has `caller_name`, `reason`,
 * `department` and `satisfaction`.
 *
 * @example
 * const agent = new ReceptionistAgent({ departments: [{ name: 'sales', description: 'Orders', number: '+15555550123' }] });
 */
export class ReceptionistAgent extends PrefabAgent<typeof receptionistOptions> {
  static override readonly OPTIONS = receptionistOptions;
  static override readonly DEFAULT_NAME: string = 'receptionist';
  static override readonly DEFAULT_ROUTE: string = '/receptionist';

  constructor(options: ReceptionistOptions) {
    super(options);
    const { companyName, voice, timeZone, region, checkInEnabled, departments, hours, ringSeconds, warm } =
      this.prefabOptions;
    const { greeting = `Thank you for calling${companyName ? ` ${companyName}` : ''}. How can I help?` } =
      this.prefabOptions;

    this.setPersonality(
      `You are the receptionist${companyName ? ` of ${companyName}` : ''}: friendly, calm and brief.`,
    );
    this.setGoal('Learn who is calling and why, then put them through to the right department or take a message.');
    this.promptAddSection('Greeting', `Open the call with: ${greeting}`);
    this.promptAddSection('Instructions', {
      bullets: [
        "Ask for the caller's name and reason for calling, and note them with collect_caller_info.",
        'Ask one question at a time, and help a caller who would rather not answer all the same.',
        "Do not read out the departments' numbers.",
      ],
    });
    this.setPostPrompt(POST_PROMPT).addLanguage('English', 'en-US', voice);
    this.setParams({ end_of_speech_timeout: 700, speech_event_timeout: 1000, transfer_summary: true });
    if (timeZone) this.setParams({ local_tz: timeZone });
    if (companyName) this.addHint(companyName);

    this.addSkill(TransferSkill, { departments, region, warm, ring_seconds: ringSeconds, time_zone: timeZone });
    const { holidays } = this.prefabOptions;
    if (hours || holidays)
      this.addSkill(BusinessHoursSkill, { hours, holidays, region, company_name: companyName, time_zone: timeZone });
    this.addSkill(TakeMessageSkill, {
      language: this.prefabOptions.language,
      region,
      on_message: (message, context) => this.onMessage(message, context),
      on_complete: (message, context) => this.onComplete(message, context),
    });
    if (checkInEnabled)
      this.addSkill(VisitorCheckInSkill, {
        on_visitor_check_in: (visitor, context) => this.onVisitorCheckIn(visitor, context),
      });
    claimSkills(this);
  }

  /** Gets each message once it is stored, and again if the caller corrects it. Override it, or pass the option. */
  onMessage(message: CallerMessage, context: ToolContext): unknown {
    return this.prefabOptions.onMessage?.(message, context);
  }

  /** Gets a call's first message, once. Override it, or pass the option. */
  onComplete(message: CallerMessage, context: ToolContext): unknown {
    return this.prefabOptions.onComplete?.(message, context);
  }

  /** Gets each visitor once they are stored. Override it, or pass the option. */
  onVisitorCheckIn(visitor: Visitor, context: ToolContext): unknown {
    return this.prefabOptions.onVisitorCheckIn?.(visitor, context);
  }
}

/** The same as `new ReceptionistAgent(options)`. */
export function createReceptionistAgent(options: ReceptionistOptions): ReceptionistAgent {
  return new ReceptionistAgent(options);
}
