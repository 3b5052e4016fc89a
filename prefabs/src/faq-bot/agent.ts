import type { ToolContext } from '@swaigkit/core';
import { claimSkills, PrefabAgent, type PrefabOptions, snakeKeys } from '@swaigkit/kit';
import { readDataFile } from '@swaigkit/search';
import { FaqSkill } from '@swaigkit/skills';
import { faqBotOptions } from './options.ts';

/** What `FAQBotAgent` takes: its own options and those of any agent. */
export type FAQBotOptions = PrefabOptions<typeof faqBotOptions>;

const POST_PROMPT = `Summarise the call as JSON alone, with these keys:
"question": the caller's main question, as a string
"matched_faq": the FAQ question that answered it, or null
"answered_successfully": true or false
"suggested_related": an array of the related questions that you offered`;

/**
 * Answers callers from your FAQs and documents, and keeps the questions that it could not answer.
 *
 * It takes the parameters of the `faq` skill but for `topic`, and needs `faqs`, `faqsFile` or `knowledgeBasePath`. The
 * constructor reads CSV, JSON and YAML, and `ready()` reads the rest and builds the index. With `transfer` or
 * `take_message` added, it offers them when it has no answer. The summary for `onSummary` has `question`,
 * `matched_faq`, `answered_successfully` and `suggested_related`.
 *
 * @example
 * await new FAQBotAgent({ faqs: 'faqs.csv', escalationNumber: '+15555550123' }).run();
 */
export class FAQBotAgent extends PrefabAgent<typeof faqBotOptions> {
  static override readonly OPTIONS = faqBotOptions;
  static override readonly DEFAULT_NAME: string = 'faq_bot';
  static override readonly DEFAULT_ROUTE: string = '/faq';

  constructor(options: FAQBotOptions) {
    super(options);
    const { personality, persona, onUnanswered: _, ...rest } = this.prefabOptions;
    const on_unanswered = (question: string, context: ToolContext): unknown => this.onUnanswered(question, context);
    this.setPersonality(personality ?? persona ?? 'You are a friendly, precise assistant on a phone line.')
      .setGoal("Answer the caller's questions from the business's own information.")
      .promptAddSection('Instructions', { bullets: ['Keep answers short, in words that suit speech.'] })
      .setParams({ wait_for_user: false, end_of_speech_timeout: 1000, ai_volume: 5 })
      .addNativeFunction('check_time')
      .setPostPrompt(POST_PROMPT)
      // With the reader at hand, a faulty file fails the constructor.
      .addSkill(new FaqSkill({ ...snakeKeys(rest), on_unanswered }, readDataFile));
    claimSkills(this);
  }

  /** Gets each question that had no answer, once it is stored. Override it, or pass the option. */
  onUnanswered(question: string, context: ToolContext): unknown {
    return this.prefabOptions.onUnanswered?.(question, context);
  }
}

/** The same as `new FAQBotAgent(options)`. */
export function createFAQBotAgent(options: FAQBotOptions): FAQBotAgent {
  return new FAQBotAgent(options);
}
