import { FunctionResult, type JsonObject, type PromptSection, SkillBase, type ToolContext, z } from '@swaigkit/core';
import {
  type CallerNotes,
  callerInfo,
  collectCallerInfo,
  keepOnTheSide,
  noteCaller,
  once,
  param,
  plainValues,
  readDestination,
  switchVerb,
  welcomeHandoff,
} from '@swaigkit/kit';
import { BusinessHoursSkill, type Office } from '../business-hours/skill.ts';
import { TakeMessageSkill } from '../take-message/skill.ts';
import { params } from './params.ts';

const TOOL = 'transfer_call';

const warmPart = once(() => import('./warm.ts'));

/**
 * Puts callers through to departments that are open. Numbers come from the parameters and nowhere else.
 *
 * - A `number` may lack its country code only where `region` is `US` or `CA`. When an answered call ends, the agent
 *   hangs up. Transfers work while the record store is down.
 * - `collect_caller_info` sets `global_data.caller_info`, and keeps its name whatever `tool_name` is.
 * - A warm transfer's briefing has the name and reason from `collect_caller_info` or `transfer_call`, in the platform's
 *   default voice. Voicemail does not count as an answer, but may record the briefing's end.
 * - For warm transfers the skill adds a `hangup_hook`, beside any of yours. A colleague who answers after the caller
 *   has gone is told so, unless the briefing has begun: then the line just ends, since no verb that `confirm` allows
 *   can ask after the caller. Instances need a shared state store to tell each other of a hang-up.
 *
 * SignalWire's documentation does not confirm that the ringing stops when the caller leaves, that `hangup_hook` is
 * called while a `connect` runs, that a declined call counts as `failed`, that the status `connected` waits for the
 * key, or which reasons a failure can have.
 *
 * @example
 * agent.addSkill('transfer', { departments: [{ name: 'sales', description: 'Orders', number: '+15555550123' }] });
 */
export class TransferSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'transfer';
  static override readonly SKILL_DESCRIPTION =
    'Puts callers through to departments, and takes them back if nobody answers';

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  /** Its other tools keep their names, since another skill may be the one that brings them. */
  static override nameTool(original: string, toolName: string): string {
    return original === TOOL ? toolName : original;
  }

  private readonly departments = this.params.departments.map(({ name, description, number }) => ({
    name,
    description,
    number: readDestination(number, this.params.region ?? 'US') as string,
  }));

  /** The departments with their own hours, which `business_hours` tells and `take_message` takes messages for. */
  listDepartments(): Office[] {
    const { departments, time_zone: timeZone, region } = this.params;
    return departments.map(({ name, hours }) => ({ name, hours, timeZone, region }));
  }

  override setup(): void {
    void this.kit.records;
  }

  override registerTools(): void {
    const { kit } = this;
    const offices = BusinessHoursSkill.officesFor(this);
    collectCallerInfo(this, (caller, context) => kit.use(TakeMessageSkill)?.renameMessage(caller, context));
    const names = this.departments.map(({ name }) => name);
    const anyWarm = names.some((name) => this.isWarm(name));
    const forBriefing = {
      name: param.callerWords("The caller's name, if they gave it and it is not noted yet", 200).optional(),
      reason: param.callerWords('Why they are calling, if they said and it is not noted yet').optional(),
    };
    const chosen = z.enum(names).describe('The department that the caller needs');
    this.defineTool({
      name: TOOL,
      description: 'Use to put the caller through to a department.',
      parameters: z.object({ department: chosen, ...(anyWarm && forBriefing) }),
      handler: async (args, _rawData, context) => {
        const { department } = args;
        const said = args as CallerNotes;
        const closure = offices.closure(department);
        const facts = (before: CallerNotes): CallerNotes => ({
          name: said.name,
          reason: said.reason,
          department,
          // How an earlier warm transfer ended must not stand for this one.
          transfer: !closure && (this.isWarm(department) || before.transfer) ? 'dialled' : undefined,
        });
        const noting = noteCaller(kit, context, facts, closure ? 'partial' : 'complete');
        const notes = (await keepOnTheSide(context, 'the caller', noting))?.after ?? {
          ...callerInfo(context),
          ...said,
        };
        const reply = closure
          ? new FunctionResult(`${closure} ${this.wayOut()}`)
          : await this.dial(department, notes, context);
        if (!said.name && !said.reason) return reply;
        return reply.updateGlobalData({ caller_info: plainValues({ name: notes.name, reason: notes.reason }) });
      },
      ...(anyWarm && { onCallback: async (...given) => (await warmPart()).onCallback(kit, ...given) }),
    });
    if (anyWarm)
      this.defineTool({
        name: 'hangup_hook',
        description: 'The platform calls this when the call ends.',
        handler: async (_args, _rawData, context) => void (await (await warmPart()).noteEnd(kit, context)),
      });
    if (this.tellsHours()) offices.defineHoursTool();
    offices.tellClosures();
    welcomeHandoff(this);
  }

  override getHints(): string[] {
    return this.departments.map(({ name }) => name);
  }

  override getGlobalData(): JsonObject {
    return { departments: this.departments };
  }

  override getPromptSections(): PromptSection[] {
    const departments = {
      title: 'Available Departments',
      body: `Agree on one with the caller, then use ${this.toolName(TOOL)}. You can reach these and no other number.`,
      bullets: this.departments.map(({ name, description }) => `${name}: ${description}`),
    };
    return this.tellsHours() ? [departments, BusinessHoursSkill.officesFor(this).hoursSection()] : [departments];
  }

  /** `business_hours` tells the departments' hours too, where it is there. */
  private tellsHours(): boolean {
    return !this.kit.use(BusinessHoursSkill) && this.params.departments.some(({ hours }) => hours);
  }

  /** What the model is to do for a caller who cannot be put through. */
  private wayOut(): string {
    const tool = this.kit.use(TakeMessageSkill)?.toolName('take_message');
    return tool && this.agent.hasTool(tool)
      ? `Say so, and offer to take a message with ${tool}.`
      : 'Say so, and ask whether you can help in another way.';
  }

  private isWarm(department: string): boolean {
    return this.params.departments.find(({ name }) => name === department)?.warm ?? this.params.warm;
  }

  private async dial(department: string, notes: CallerNotes, context: ToolContext): Promise<FunctionResult> {
    const warm = this.isWarm(department) ? (await warmPart()).warmFields(department, notes, context) : {};
    const to = this.departments.find(({ name }) => name === department)?.number;
    // Not a final transfer, so the agent resumes when nobody answers. After a conversation the call must end instead.
    const outcome = switchVerb('connect_result', { connected: [{ hangup: {} }] }, [
      { set: { ai_response: `Nobody in ${department} could take the call. ${this.wayOut()}` } },
    ]);
    const main = [{ connect: { to, timeout: this.params.ring_seconds, ...warm } }, outcome];
    const reply = new FunctionResult(`Tell the caller that you are putting them through to ${department}.`, true);
    return reply.executeSwml({ version: '1.0.0', sections: { main } });
  }
}
