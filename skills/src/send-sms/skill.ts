import { FunctionResult, type PromptSection, SkillBase, type ToolContext, z } from '@swaigkit/core';
import { needText } from '@swaigkit/kit';
import { params } from './params.ts';
import type { TextOutcome } from './send.ts';

export type { TextOutcome };

const TOOL = 'send_sms';
const HANDED_OVER = 'The text is being handed to the network. Do not say that it was sent until you are told so.';
const REFUSALS: Record<Exclude<TextOutcome, 'sent'>, string> = {
  withheld: "the caller's number is withheld, or is not a phone number",
  not_allowed: "texts cannot go to the caller's number",
  limit: 'the caller has had as many texts as are allowed',
  too_long: 'it is too long',
  failed: 'texting is not working just now',
};

/**
 * Texts the caller one of the owner's messages, and sends the texts of other skills.
 *
 * On an outbound call, the text goes to the person who was rung. Where no text can go, the model gets the words, so
 * that it can say them. A text that failed can be tried again. Shared-cost and personal numbers get none.
 *
 * A text of GSM-7 characters takes one segment up to 160 of them, and otherwise one for each 153; `€` and brackets such
 * as `[` count twice. One other character makes that 70 and 67, so curly quotes, long dashes, ellipses and odd spaces
 * are replaced by plain ones. Templates such as `${…}` are refused in `messages`.
 */
export class SendSmsSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'send_sms';
  static override readonly SKILL_DESCRIPTION = 'Texts the caller one of your messages';

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  override setup(): void {
    this.kit.warmUp(() => import('./send.ts'));
  }

  override registerTools(): void {
    this.kit.needSharedState();
    // A tool call does not say who was rung, and its caller id may then be the agent's own.
    this.kit.on('call.start', async ({ call }) => {
      if (call.direction === 'outbound' && call.callId)
        await this.kit.state({ callId: call.callId }).set('called', call.to ?? '');
    });
    const { messages } = this.params;
    const names = Object.keys(messages);
    if (names.length === 0) return;
    this.defineTool({
      name: TOOL,
      description: 'Text the caller one of the prepared messages, once they have asked for it or agreed to it.',
      parameters: z.object({ message: z.enum(names).describe('The name of the message') }),
      handler: async ({ message }, _rawData, context) => {
        const [result, text] = [new FunctionResult(HANDED_OVER), messages[message] as string];
        const outcome = await this.textCaller(result, context, text);
        if (outcome === 'sent') return result;
        return `No text was sent: ${REFUSALS[outcome]}. Tell the caller so, and offer to say it instead. It reads: ${text}`;
      },
    });
  }

  override getPromptSections(): PromptSection[] {
    const names = Object.keys(this.params.messages);
    const bullets = [
      `With ${this.toolName(TOOL)} you can text the caller one of these: ${names.join(', ')}. Ask before you do.`,
      'You cannot write a text of your own, or send one to any number but the one that is on this call.',
    ];
    return names.length > 0 ? [{ title: 'Text messages', bullets }] : [];
  }

  /**
   * Adds a text for the caller to a tool's result, within this skill's limits. The same text goes out once in a call,
   * however often it is added. The script tells the model whether it was accepted, so the reply must not say "sent".
   */
  async textCaller(result: FunctionResult, context: ToolContext, text: string): Promise<TextOutcome> {
    needText(text, "textCaller's text");
    try {
      const { sendText } = await import('./send.ts');
      const outcome = await sendText(this, result, context, text);
      if (outcome !== 'sent') context.log.info('no text was sent', { outcome });
      return outcome;
    } catch (err) {
      // What the tool has done, such as a booking, stands without its text.
      context.log.error('no text was sent: its limits could not be checked', { err });
      return 'failed';
    }
  }
}
