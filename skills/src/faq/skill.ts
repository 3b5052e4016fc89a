import { type PromptSection, plainText, SkillBase, type SkillInput } from '@swaigkit/core';
import { queryLanguage } from '@swaigkit/kit';
import type { Faq } from './faq.ts';
import type { FileReader } from './faq-file.ts';
import { Library } from './library.ts';
import { FaqList } from './list.ts';
import { waysOnward } from './onward.ts';
import { params } from './params.ts';
import { addEscalation, addSearch, handlers } from './tools.ts';
import { categoriesOf, hintsOf, languagesOf, sampleOf } from './vocabulary.ts';

/**
 * Answers callers from your FAQs and documents, and keeps the questions that it could not answer.
 *
 * - `search_faqs(query, category)` gives the best answer, or up to three passages. Where both fit, the FAQ wins unless
 *   a passage scores over 0.1 more. With a category alone, it lists five of its questions.
 * - `escalate(reason)` transfers the call for good, even if its record cannot be stored. With a `tool_name`, it has
 *   that name followed by `_escalate`, and records have that name as `list`.
 * - Records keep the first 1,000 characters of a question or a reason. `on_unanswered` runs once for each call and
 *   question.
 * - Global data holds `faq_count` and the 20 commonest `categories`, under `skill:faq_<tool_name>` where there is a
 *   `tool_name`. Hints are up to 50 categories, keywords and words of the questions. A document that is rendered before
 *   `ready()` has read the files lacks both.
 * - Without a `topic`, the model knows a list by its `tool_name` and three of its categories or questions.
 * - `cache_dir` defaults to `swaigkit/indexes` in `XDG_CACHE_HOME` or `~/.cache`. Where that is read-only, the skill
 *   warns and indexes at every start. It never writes to the folder of documents.
 *
 * The FAQs' language is told from their common words and script, for 28 languages. One counts if 30% of the FAQs are in
 * it, and a list that is too terse to tell is taken for English. With no FAQs, the index's recorded languages decide,
 * or its passages where it records only `en`. `content_language` overrides all of that.
 *
 * @example
 * agent.addSkill('faq', { faqs: 'faqs.csv', escalation_number: '+15555550123' });
 */
export class FaqSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'faq';
  static override readonly SKILL_DESCRIPTION =
    'Answers from your FAQs and documents, and keeps what it could not answer';
  static override readonly SUPPORTS_MULTIPLE_INSTANCES = true;

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  /** `tool_name` names the search, with or without an `escalation_number`. */
  static override nameTool(original: string, toolName: string): string {
    return original === 'search_faqs' ? toolName : `${toolName}_${original}`;
  }

  private readonly list: FaqList;
  private readonly library: Library;
  private indexLanguages: string[] | undefined;

  /** `ready()` reads the FAQ files. Given `readDataFile` of `swaigkit/search` as `reader`, this reads CSV, JSON and YAML at once. */
  constructor(given?: SkillInput<ReturnType<typeof params>>, reader?: FileReader) {
    super(given);
    this.list = new FaqList(this.params, reader, () => this.kit.http);
    this.library = new Library(this.params, this.list, (message) => this.agent.log.warn(message));
  }

  override setup(): void {
    // Reading it has ready() check the store.
    void this.kit.records;
    const { personality = this.params.persona } = this.params;
    if (personality) this.agent.setPersonality(personality);
    const known = this.list.faqs;
    if (known) this.announce(known);
    this.kit.warmUp(handlers);
    this.kit.warmUp(async () => {
      const { faqs, index } = await this.library.open();
      this.indexLanguages = index?.languages;
      // Announcing also has the tools written again, with the language that is known by now.
      if (!known || index) this.announce(faqs);
    });
  }

  override registerTools(): void {
    const { escalation_number } = this.params;
    const subject = this.subject();
    addSearch(this, this.library, subject, waysOnward(this, escalation_number !== undefined), this.foreign()?.query);
    if (escalation_number) addEscalation(this, escalation_number, subject);
  }

  override getPromptSections(): PromptSection[] {
    const { citation_style, suggest_related, escalation_number, tool_name } = this.params;
    const subject = this.subject();
    const about = subject ? ` about ${subject}` : '';
    const others = waysOnward(this, false);
    const rules = [
      `Call ${this.toolName('search_faqs')} for each question${about} that no other tool is meant for, and answer only from what it returns.`,
      'When it has no answer, say so. Never make one up.',
      this.foreign()?.rule,
      others.length > 0 &&
        'After a search without an answer, offer the help that its reply names. Do not search when the caller asks for a person, or to leave a message.',
      citation_style !== 'none' && 'Tell the caller the source of each answer, by its plain name.',
      escalation_number &&
        `Call ${this.toolName('escalate')} when the caller asks for a person${about}, or accepts your offer of one.`,
    ];
    const which = tool_name ? ` (${tool_name})` : '';
    const database = { title: `FAQ Database${which}`, bullets: rules.filter((rule) => typeof rule === 'string') };
    const body = 'When a search lists related questions, offer one if it would help.';
    return suggest_related ? [database, { title: `Related Questions${which}`, body }] : [database];
  }

  override cleanup(): Promise<void> {
    return this.library.close();
  }

  /** Adds what depends on the FAQs themselves, as soon as they are known. */
  private announce(faqs: Faq[]): void {
    for (const warning of this.list.warnings.splice(0)) this.agent.log.warn(warning);
    const data = { faq_count: faqs.length, categories: categoriesOf(faqs) };
    this.agent.addHints(hintsOf(faqs));
    this.agent.updateGlobalData(this.params.tool_name ? { [this.getSkillNamespace()]: data } : data);
  }

  /** The FAQs set the language of a search, and the documents only where there are none. */
  private foreign(): ReturnType<typeof queryLanguage> {
    const { language, content_language } = this.params;
    if (!language && this.kit.languages.length === 0) return undefined;
    const { faqs = [] } = this.list;
    return queryLanguage(
      this,
      language,
      content_language ?? (faqs.length > 0 ? languagesOf(faqs) : this.indexLanguages),
    );
  }

  /** What the list is about, where the owner said so or the agent has another list. */
  private subject(): string | undefined {
    const { topic, tool_name } = this.params;
    if (topic) return plainText(topic);
    if (!this.kit.use(FaqSkill)) return undefined;
    const name = tool_name?.replace(/^search[_-]+(?=.)/, '').replace(/[_-]+/g, ' ') ?? 'the business in general';
    const sample = sampleOf(this.list.faqs ?? []);
    return sample ? `${name} (such as ${sample})` : name;
  }
}
