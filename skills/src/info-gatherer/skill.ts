import { type AgentEvents, type JsonObject, type PromptSection, type RecordName, SkillBase } from '@swaigkit/core';
import {
  type InterviewQuestion,
  questionHints,
  rehearseQuestions,
  tellToday,
  tellTodayOnce,
  writeProgress,
} from '@swaigkit/kit';
import { CallFields, originOf, parseFields } from './call-fields.ts';
import { type Field, fieldList, type InfoGathererField, onTheWire, questionsOf } from './fields.ts';
import type { Gathering } from './handlers.ts';
import { params, type QuestionCallback } from './params.ts';
import { defineGatheringTools, handlers, instructions } from './tools.ts';

const isDate = ({ kind }: InterviewQuestion): boolean => kind.type === 'date';
/** Each answer replaces the progress as a whole, so a call's own questions have a key beside it. */
const questionsKey = (namespace: string | undefined): string => (namespace ? `${namespace}:questions` : 'questions');
/** A tool's description names so many of the form's keys. */
const NAMED_KEYS = 6;

/**
 * Asks a list of questions, turns the answers into clean values and stores them.
 *
 * - Where a question's key or text speaks of birth, a date needs its year. Where it speaks of a name, a `text` answer
 *   that is spelt out is joined up. For a `phone`, "the number I'm calling from" is the caller id.
 * - A `validation` pattern is also tried on the written form of a spoken code: "a b dash four oh seven" fits
 *   `^[A-Z]{2}-\d{3}$`. For `spelled`, it is matched against capitals and digits alone. Keyed-in digits may end with
 *   `#`, except in a `text` field without a pattern.
 * - `read` and `validation` may be async, and may run again when a value is confirmed. If one throws, that is logged
 *   and the answer is not taken. `read` can give `{ value, spoken }` to word the read-back, or `{ problem }`.
 * - An answer that is sent twice counts once: without `field`, the words that settled one question are refused for the
 *   next, unless they could well answer both. Of different answers that arrive together, the first to be stored stays.
 *   If the store fails, the question stays open.
 * - A complete form can be corrected, but not started over.
 * - The questions of a `question_callback` travel in global data. If it fails or gives none, the caller is asked for a
 *   name and a message. Where they have functions, another instance runs the callback again, with the same query, a
 *   body of only the call's id and caller, and no headers. For that, the query travels in global data, encoded but not
 *   encrypted.
 */
export class InfoGathererSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'info_gatherer';
  static override readonly SKILL_DESCRIPTION = 'Asks a list of questions, checks the answers and stores them';
  static override readonly SUPPORTS_MULTIPLE_INSTANCES = true;
  /** Asked where a callback gives no questions, so that the caller can still leave word. */
  static readonly STOCK_QUESTIONS: readonly InfoGathererField[] = [
    { name: 'name', prompt: 'May I have your name?' },
    { name: 'message', prompt: 'What are you calling about?' },
  ];

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  /** The schema of a list of questions, for a prefab's options. */
  static get QUESTIONS(): ReturnType<typeof fieldList> {
    return fieldList();
  }

  /** Empty where each call has its own. */
  private readonly questions = this.questionsOf(this.params.fields ?? this.params.questions);
  private readonly callFields = this.params.question_callback && new CallFields(this.params.question_callback);
  /** From the latest `registerTools`, which the prompt always follows. An instance without an agent has no kit to ask. */
  private scopeInCompany: string | undefined;

  override getInstanceKey(): string {
    const label = this.params.prefix ?? this.params.tool_name;
    return label ? `info_gatherer_${label}` : 'info_gatherer';
  }

  override setup(): void {
    this.kit.warmUp(handlers);
    this.kit.warmUp(() => rehearseQuestions(this.questions));
  }

  override registerTools(): void {
    this.scopeInCompany = this.scopeAmongRivals();
    defineGatheringTools(this, this.gathering());
    if (this.questions.some(isDate)) tellToday(this, this.params.time_zone);
    this.listenForCalls();
  }

  override getHints(): string[] {
    return this.questions.flatMap(questionHints);
  }

  override getGlobalData(): JsonObject {
    return this.params.question_callback ? {} : this.openingData(this.params.fields ?? this.params.questions);
  }

  override getPromptSections(): PromptSection[] {
    const scope = this.scopeInCompany;
    const label = this.params.prefix ?? (scope && this.params.tool_name);
    return [
      {
        title: `Questions to ask${label ? ` (${label})` : ''}`,
        ...(scope ? { body: scope } : {}),
        bullets: this.getInstructions(),
      },
    ];
  }

  /** What a prompt must say about the form's tools. */
  getInstructions(): string[] {
    return instructions((tool) => this.toolName(this.prefixed(tool)));
  }

  /** Gives a starting call the questions of `callback`, or the stock ones if it fails. It needs a form without fixed questions. */
  async chooseQuestions(callback: QuestionCallback, { call, agent }: AgentEvents['call.start']): Promise<void> {
    let fields: Field[];
    try {
      fields = parseFields(await callback(call.query, call.body, call.headers));
    } catch (err) {
      this.logger.error('the question callback failed, so the caller is asked for a name and a message', { err });
      fields = parseFields(InfoGathererSkill.STOCK_QUESTIONS);
    }
    this.callFields?.remember(call.callId, fields);
    const questions = this.questionsOf(fields);
    agent.addHints(questions.flatMap(questionHints)).setGlobalData(this.openingData(fields, originOf(call.query)));
    if (questions.some(isDate)) tellTodayOnce(this, agent, this.params.time_zone);
  }

  /** The record of the answers, and the key in `global_data` of the progress. Without a key it stands at the top. */
  protected getStorage(): { record: RecordName; namespace?: string } {
    return { record: { kind: 'form', key: this.getInstanceKey() }, namespace: this.getSkillNamespace() };
  }

  /** Has `question_callback` choose the questions as each call starts. */
  protected listenForCalls(): void {
    const { question_callback } = this.params;
    if (question_callback) this.kit.on('call.start', (start) => this.chooseQuestions(question_callback, start));
  }

  private questionsOf(fields: readonly Field[]): InterviewQuestion[] {
    const { time_zone: timeZone, language, region } = this.params;
    return questionsOf(fields, { timeZone, language, region });
  }

  private prefixed(tool: string): string {
    return this.params.prefix ? `${this.params.prefix}_${tool}` : tool;
  }

  private openingData(fields: readonly Field[], origin = ''): JsonObject {
    const { namespace } = this.getStorage();
    const progress = writeProgress(this.questionsOf(fields), { entries: new Map() });
    const listed =
      this.params.question_callback || !namespace
        ? { [questionsKey(namespace)]: fields.map((field) => onTheWire(field, origin)) }
        : {};
    return { ...listed, ...(namespace ? { [namespace]: progress } : progress) };
  }

  private scopeAmongRivals(): string | undefined {
    if (!(this.kit.use('info_gatherer') ?? this.kit.use('survey'))) return undefined;
    const label = this.params.prefix ?? this.params.tool_name;
    const keys = this.questions.map(({ id }) => id);
    const asks = keys.length > 0 ? `, which asks for ${keys.slice(0, NAMED_KEYS).join(', ')}` : '';
    return `Only for the ${label ? `form "${label}"` : 'main form'}${asks}${keys.length > NAMED_KEYS ? ' and more' : ''}.`;
  }

  private gathering(): Gathering {
    const { on_complete, on_correction } = this.params;
    const { record, namespace } = this.getStorage();
    return {
      name: this.getInstanceKey(),
      questions: async (context) => {
        const wire = context.globalData[questionsKey(namespace)] ?? InfoGathererSkill.STOCK_QUESTIONS;
        return this.callFields ? this.questionsOf(await this.callFields.restore(wire, context)) : this.questions;
      },
      clock: this.kit,
      records: this.kit.records,
      record,
      namespace,
      scope: this.scopeInCompany,
      maxRetries: this.params.max_retries,
      confirmationTemplate: this.params.confirmation_template,
      completionMessage: this.params.completion_message,
      definedName: (tool) => this.prefixed(tool),
      knownName: (tool) => this.toolName(this.prefixed(tool)),
      onComplete: (...told) => on_complete?.(...told),
      onCorrection: (...told) => on_correction?.(...told),
    };
  }
}
