import { type PromptSection, SkillBase, z } from '@swaigkit/core';
import { once } from '@swaigkit/kit';
import { CATEGORIES, params } from './params.ts';

const TOOL = 'get_trivia';
const questions = once(() => import('./question.ts'));

/**
 * Trivia questions from API Ninjas. The agent makes the request, so the key stays with it.
 *
 * Where the caller names no category, it uses `default_category`, or else one of `categories` at random, or else sends
 * none. Whether the free plan accepts a category is unconfirmed. An unknown category fails the start.
 */
export class ApiNinjasTriviaSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'api_ninjas_trivia';
  static override readonly SKILL_DESCRIPTION = 'Trivia questions from API Ninjas';
  static override readonly SUPPORTS_MULTIPLE_INSTANCES = true;

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  override setup(): void {
    const { categories, default_category } = this.params;
    if (categories && default_category && !categories.includes(default_category))
      throw new Error(
        `"default_category" is ${default_category}, which "categories" lacks. Add it, or choose another.`,
      );
    this.kit.warmUp(questions);
  }

  override registerTools(): void {
    const category = z.enum(this.params.categories ?? CATEGORIES).optional();
    this.defineTool({
      name: TOOL,
      description: 'Get a trivia question and its answer.',
      parameters: z.object({ category: category.describe('Leave it out unless the caller chose a subject') }),
      timeoutSecs: this.params.timeout + 1,
      handler: async (args, _rawData, { signal }) => (await questions()).fetchQuestion(this, args.category, signal),
    });
  }

  override getPromptSections(): PromptSection[] {
    const { categories } = this.params;
    const subjects = categories ? ` about ${categories.join(', ')}` : '';
    return [{ title: 'Trivia', body: `When the caller wants trivia${subjects}, use ${this.toolName(TOOL)}.` }];
  }
}
