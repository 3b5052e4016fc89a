import { type JsonObject, type PromptSection, SkillBase } from '@swaigkit/core';
import { questionHints, questionWording, rehearseQuestions, tellToday, writeProgress } from '@swaigkit/kit';
import { params } from './params.ts';
import { askedQuestion, questionList, scoreOf, surveyQuestions } from './questions.ts';
import { allowsSkipping, defineSurveyTools, handlers } from './tools.ts';

/**
 * Runs a survey, and stores each answer as it is given.
 *
 * A question's `id` defaults to `question_1`, `question_2` and so on. A caller may answer a rating with one of its
 * `labels`. All answers are optional in the hooks' types, because any question is passed over when its retries run out.
 * The tool `skip_question` is offered only with an optional question, and `get_survey_progress` only with several.
 *
 * @example
 * agent.addSkill('survey', {
 *   survey_name: 'Visit',
 *   questions: [{ id: 'speed', text: 'How quick were we?', type: 'rating' }],
 * });
 */
export class SurveySkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'survey';
  static override readonly SKILL_DESCRIPTION = 'Runs a survey with branches and points, and stores the answers';
  static override readonly SUPPORTS_MULTIPLE_INSTANCES = true;

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  /** The schema of a list of questions, for a prefab's options. */
  static get QUESTIONS(): ReturnType<typeof questionList> {
    return questionList();
  }

  /** A prefab that is there for the survey sets this, and gets every tool, with those of SignalWire's Python SDK. */
  protected readonly isMainTask: boolean = false;
  private readonly questions = surveyQuestions(this.params.questions, {
    timeZone: this.params.time_zone,
    language: this.params.language,
    region: this.params.region,
  });
  /** The questions as each record keeps them. */
  readonly asked = this.questions.map(askedQuestion);
  /** The questions as a prompt lists them. */
  readonly script: readonly string[] = this.questions.map((one) => `(${one.id}) ${questionWording(one)}`);

  override getInstanceKey(): string {
    return this.params.tool_name ? `survey_${this.params.tool_name}` : 'survey';
  }

  override setup(): void {
    this.kit.warmUp(handlers);
    this.kit.warmUp(() => rehearseQuestions(this.questions));
    if (this.asked.some(({ type }) => type === 'date')) tellToday(this, this.params.time_zone);
  }

  override registerTools(): void {
    const { questions, asked, kit } = this;
    const { survey_name: name, conclusion, max_retries, on_complete, on_correction } = this.params;
    const scored = this.params.questions.some(({ points }) => points !== undefined);
    defineSurveyTools(this, {
      name: this.title(),
      conclusion,
      questions,
      progressKey: this.getInstanceKey(),
      isMainTask: this.isMainTask,
      hasRivals: Boolean(kit.use('survey') ?? kit.use('info_gatherer')),
      clock: kit,
      records: kit.records,
      record: { kind: 'survey', key: this.title() },
      // The questions go into each record, so that a report needs no agent, and survives a change of wording.
      describe: (answers) => ({
        survey: name,
        questions: asked,
        score: scored ? scoreOf(questions, answers) : undefined,
      }),
      retries: () => max_retries,
      onComplete: (answers, context) => on_complete?.(answers, scoreOf(questions, answers), context),
      onCorrection: (...told) => on_correction?.(...told),
    });
  }

  override getHints(): string[] {
    const { survey_name, brand_name } = this.params;
    return [survey_name, ...(brand_name ? [brand_name] : []), ...this.questions.flatMap(questionHints)];
  }

  override getGlobalData(): JsonObject {
    const key = this.getInstanceKey();
    return { [`${key}_name`]: this.params.survey_name, [key]: writeProgress(this.questions, { entries: new Map() }) };
  }

  override getPromptSections(): PromptSection[] {
    const { brand_name, introduction } = this.params;
    const answer = this.toolName('answer_question');
    const bullets = [
      ...(introduction ? [`Before the first question, say: "${introduction}"`] : []),
      'Ask one question at a time, as it is worded, beginning with the first.',
      `Pass each answer to ${answer} in the caller's own words. Its reply says what to ask next: follow that, not the list.`,
      `If the caller changes an earlier answer, call ${answer} again with that id.`,
      ...(allowsSkipping({ questions: this.questions })
        ? [`If they would rather not answer, call ${this.toolName('skip_question')}.`]
        : []),
      `After talk of something else, call ${this.toolName('get_current_question')} to go on.`,
      `If they want to start over, pass those words to ${answer} too.`,
      'Stay neutral. Never suggest an answer, comment on one, or make one up.',
    ];
    return [
      {
        title: `Survey: ${this.title()}`,
        body: `Offer this survey${brand_name ? ` for ${brand_name}` : ''} once the caller needs nothing else, or when they ask for it. If they decline, leave it.`,
        bullets,
        subsections: [{ title: 'Questions', bullets: [...this.script] }],
      },
    ];
  }

  /** Two instances may share a `survey_name`, and never a `tool_name`. */
  private title(): string {
    const { survey_name, tool_name } = this.params;
    return tool_name ? `${survey_name} (${tool_name})` : survey_name;
  }
}
