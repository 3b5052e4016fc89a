import { type PromptSection, SkillBase, z } from '@swaigkit/core';
import { once } from '@swaigkit/kit';
import { params } from './params.ts';

const TOOL = 'ask_claude';
const messages = once(() => import('./message.ts'));

/**
 * Passes hard questions to Claude, under the owner's instructions and a limit for each call.
 *
 * A failed request counts and is not repeated, because it may have been billed. An answer that ends at `max_tokens` or
 * `max_content_length` is marked as cut off.
 */
export class AskClaudeSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = TOOL;
  static override readonly SKILL_DESCRIPTION = "Passes hard questions to Anthropic's Claude";

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  override setup(): void {
    this.kit.needSharedState();
    this.kit.warmUp(messages);
  }

  override registerTools(): void {
    const question = z.string().trim().min(1).max(8000);
    this.defineTool({
      name: TOOL,
      description: 'Ask Claude, another AI model, a question that needs careful reasoning.',
      parameters: z.object({ prompt: question.describe('The whole question. Claude has not heard the call') }),
      timeoutSecs: this.params.timeout + 2,
      handler: async ({ prompt }, _rawData, context) => (await messages()).askClaude(this, prompt, context),
    });
  }

  override getPromptSections(): PromptSection[] {
    const bullets = [
      `Use ${this.toolName(TOOL)} only for a question that needs more reasoning than you can give it.`,
      `Its limit for this call is ${this.params.max_questions}. Give the caller the gist of an answer.`,
    ];
    return [{ title: 'Asking Claude', bullets }];
  }
}
