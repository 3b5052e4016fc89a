import { FunctionResult, plainText, type ToolContext, z } from '@swaigkit/core';
import { notify } from '@swaigkit/core/input/notify';
import { folded } from '@swaigkit/search/rank/terms';
import { PrefabAgent, type PrefabOptions } from '../prefab-agent.ts';
import { type Answer, Library } from './library.ts';
import { options } from './options.ts';
import { answerReply, browseReply, noAnswerReply } from './replies.ts';
import { categoriesOf, hintsOf } from './vocabulary.ts';

export type FAQBotOptions = PrefabOptions<typeof options>;

const MAX_STORED_LENGTH = 1000;
const POST_PROMPT = `Summarise the call as JSON alone, with these keys:
"question": the caller's main question, as a string
"matched_faq": the FAQ question that answered it, or null
"answered_successfully": true or false
"suggested_related": an array of the related questions that you offered`;

const toStore = (text: string): string => text.trim().slice(0, MAX_STORED_LENGTH).toWellFormed();

/**
 * Answers callers from your FAQs and documents, and keeps the questions that it could not answer.
 *
 * @example
 * await new FAQBotAgent({ faqs: 'faqs.csv', escalationNumber: '+15555550123' }).run();
 */
export class FAQBotAgent extends PrefabAgent<typeof options> {
  static override readonly OPTIONS = options;
  static override readonly DEFAULT_NAME: string = 'faq_bot';
  static override readonly DEFAULT_ROUTE: string = '/faq';

  private readonly faqLibrary: Library;
  private readonly faqCategories: string[];

  constructor(given: FAQBotOptions) {
    super(given);
    this.faqLibrary = new Library(this.prefabOptions, (message) => this.log.warn(message));
    const { faqs } = this.faqLibrary;
    this.faqCategories = categoriesOf(faqs);
    this.writeFaqPrompt();
    this.setParams({ wait_for_user: false, end_of_speech_timeout: 1000, ai_volume: 5 })
      .addNativeFunction('check_time')
      .addHints(hintsOf(faqs))
      .setGlobalData({ faq_count: faqs.length, categories: this.faqCategories })
      .setPostPrompt(POST_PROMPT);
    this.defineTool({
      name: 'search_faqs',
      description: "Finds the answer to the caller's question. Use it for every question about the business.",
      parameters: z.object({
        query: z.string().optional().describe("The caller's question, in full and in their own words"),
        category: z.string().optional().describe('The topic, only if the caller named one'),
      }),
      handler: ({ query = '', category }, _rawData, context) => this.searchFaqs(query, category, context),
    });
    const { escalationNumber } = this.prefabOptions;
    if (escalationNumber) this.defineEscalation(escalationNumber);
  }

  /** Override it to hear of each question that had no answer. The question is stored by then. */
  onUnanswered(_question: string, _context: ToolContext): unknown {
    return undefined;
  }

  /** Also indexes the FAQs and the documents. */
  override async ready(): Promise<void> {
    await super.ready();
    await this.faqLibrary.open();
  }

  override async stop(): Promise<void> {
    try {
      await super.stop();
    } finally {
      await this.faqLibrary.close();
    }
  }

  private writeFaqPrompt(): void {
    const { personality, persona, suggestRelated, citationStyle, escalationNumber } = this.prefabOptions;
    this.setPersonality(personality ?? persona ?? 'You are a friendly, precise assistant on a phone line.')
      .setGoal("Answer the caller's questions from the business's own information.")
      .promptAddSection('Instructions', { bullets: ['Keep answers short, in words that suit speech.'] });
    // These stand apart from Instructions, which a subclass may replace.
    const rules = [
      'Call search_faqs for each question that no other tool is meant for, and answer only from what it returns.',
      'When it has no answer, say so. Never make one up.',
      citationStyle !== 'none' && 'Tell the caller the source of each answer, by its plain name.',
      escalationNumber && 'Call escalate when the caller asks for a person, or accepts your offer of one.',
    ];
    this.promptAddSection('FAQ Database', { bullets: rules.filter((rule) => typeof rule === 'string') });
    if (suggestRelated) {
      this.promptAddSection('Related Questions', 'When a search lists related questions, offer one if it would help.');
    }
  }

  private defineEscalation(number: string): void {
    const to = number.startsWith('+') ? number.replace(/[^+\d]/g, '') : number;
    const { escalationMessage = 'I am putting you through to someone who can help.' } = this.prefabOptions;
    this.defineTool({
      name: 'escalate',
      description: 'Transfers the caller to a person. Use it when they ask for one, or agree to the offer.',
      parameters: z.object({ reason: z.string().optional().describe('What the caller needs') }),
      handler: async ({ reason = '' }, _rawData, context) => {
        // The caller is put through even when the store is down.
        await this.records
          .save(context, { kind: 'escalation', data: { reason: toStore(reason), to } })
          .catch((err) => context.log.error('could not store an escalation', { err }));
        return new FunctionResult(plainText(escalationMessage), true).connect(to);
      },
    });
  }

  private async searchFaqs(query: string, category: string | undefined, context: ToolContext): Promise<string> {
    if (!folded(query)) return browseReply(this.faqLibrary.faqs, category);
    const found = await this.faqLibrary.search(query, category);
    const { closest, answers } = found;
    const answered = answers.length > 0;
    context.log.debug('searched', { answered, id: closest?.faq?.id, source: closest?.source, score: closest?.score });
    if (answered) return answerReply(found, this.prefabOptions);
    await this.keepUnanswered(toStore(query), closest, context);
    return noAnswerReply(this.prefabOptions, this.faqCategories);
  }

  private async keepUnanswered(question: string, closest: Answer | undefined, context: ToolContext): Promise<void> {
    const data = {
      question,
      closest: closest?.faq?.question ?? closest?.source,
      closest_id: closest?.faq?.id,
      score: closest?.score,
    };
    const key = folded(question);
    const { completed } = await this.records.save(context, { kind: 'unanswered_question', key, data });
    if (!completed) return;
    await Promise.all([
      notify(context.log, 'onUnanswered', () => this.prefabOptions.onUnanswered?.(question, context)),
      notify(context.log, 'onUnanswered', () => this.onUnanswered(question, context)),
    ]);
  }
}

/** The same as `new FAQBotAgent(options)`. */
export function createFAQBotAgent(given: FAQBotOptions): FAQBotAgent {
  return new FAQBotAgent(given);
}
