import { type PromptSection, SkillBase, type ToolContext, z } from '@swaigkit/core';
import { type CallerNotes, collectCallerInfo, once, param, welcomeHandoff } from '@swaigkit/kit';
import { BusinessHoursSkill } from '../business-hours/skill.ts';
import type { MessageHook } from './messages.ts';

const params = once(() =>
  z.object({
    departments: z
      .array(z.union([param.text, z.looseObject({ name: param.text })]))
      .default([])
      .describe('Whom a message can be for, besides the departments of `transfer`: names, or objects with a `name`'),
    language: param.language.optional(),
    region: param.region
      .optional()
      .describe("The country of numbers that come without a country code. Default: the language's, or US"),
    on_message: param
      .hook<MessageHook>()
      .optional()
      .describe('Gets each message once stored, and again if it is corrected'),
    on_complete: param.hook<MessageHook>().optional().describe("Gets a call's first message, once"),
  }),
);

const TOOL = 'take_message';

const messages = once(() => import('./messages.ts'));

/**
 * Stores a caller's message, with a number to call back.
 *
 * Where the calling number is withheld or cannot be dialled, the model is told to ask for one. A message that is sent
 * again with other punctuation or politeness is the same message, and keeps its first wording. After hours, the caller
 * is told when the business opens. Without `transfer`, this skill brings `collect_caller_info`.
 *
 * @example
 * agent.addSkill('take_message', { on_message: ({ message }) => console.log(message) });
 */
export class TakeMessageSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'take_message';
  static override readonly SKILL_DESCRIPTION = "Stores a caller's message, with a number to call back";

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  /** `collect_caller_info` keeps its name, since `transfer` may be the one that brings it. */
  static override nameTool(original: string, toolName: string): string {
    return original === TOOL ? toolName : original;
  }

  override setup(): void {
    void this.kit.records;
  }

  override registerTools(): void {
    const offices = BusinessHoursSkill.officesFor(this);
    const all = [...offices.departments, ...this.params.departments];
    const names = [...new Set(all.map((one) => (typeof one === 'string' ? one : one.name)))];
    const department = z.enum(names).optional().describe('Whom the message is for');
    // Beside `transfer`, the tool is that skill's.
    if (offices.departments.length === 0)
      collectCallerInfo(this, (caller, context) => this.renameMessage(caller, context));
    this.defineTool({
      name: TOOL,
      description: 'Use to save a message from the caller.',
      parameters: z.object({
        message: param.callerWords("The message, in the caller's words", 4000),
        name: param.callerWords("The caller's name", 200).optional(),
        ...((names.length > 0 ? { department } : {}) as { department: typeof department }),
        callback_number: param
          .callerWords('As the caller said it. Leave it out for the number they are calling from', 200)
          .optional(),
      }),
      handler: async (said, _rawData, context) =>
        (await messages()).takeMessage(this, said, context, {
          tool: this.toolName(TOOL),
          closure: (name) => offices.closure(name),
        }),
    });
    offices.tellClosures();
    welcomeHandoff(this);
  }

  override getPromptSections(): PromptSection[] {
    const { departments } = BusinessHoursSkill.officesFor(this);
    const when = departments.length > 0 ? 'a department is closed or does not answer' : 'you cannot help';
    const bullets = [
      `Offer to take a message when ${when}, or when the caller prefers it.`,
      `Ask for the message and a number to call back, then use ${this.toolName(TOOL)}. Until then nothing is saved.`,
    ];
    return [{ title: 'Messages', bullets }];
  }

  /** Puts a corrected name onto the caller's latest message. A skill that calls the kit's `collectCallerInfo` passes it on. */
  async renameMessage(caller: CallerNotes, context: ToolContext): Promise<void> {
    return (await messages()).renameMessage(this, caller, context);
  }
}
