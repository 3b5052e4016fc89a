import type { JsonObject, PromptSection, ToolContext, z } from '@swaigkit/core';
import { type Answers, claimSkills, type Inferring, PrefabAgent, type PrefabOptions } from '@swaigkit/kit';
import { type SurveyAnswers, type SurveyQuestion, SurveySkill } from '@swaigkit/skills';
import { surveyOptions } from './options.ts';

type Untyped = z.ZodObject<Omit<typeof surveyOptions.shape, 'questions' | 'onComplete' | 'onCorrection'>>;
type OnComplete<Given> = ((answers: Given, score: number, context: ToolContext) => unknown) | undefined;
type OnCorrection<Given> = ((answers: Given, id: keyof Given & string, context: ToolContext) => unknown) | undefined;

/** What `SurveyAgent` takes: its own options and those of any agent. The hooks' answers are typed from `List`. */
export type SurveyOptions<List = unknown> = PrefabOptions<Untyped> & {
  questions: Inferring<List, readonly SurveyQuestion[]>;
  onComplete?: OnComplete<SurveyAnswers<List>>;
  on_complete?: OnComplete<SurveyAnswers<List>>;
  onCorrection?: OnCorrection<SurveyAnswers<List>>;
  on_correction?: OnCorrection<SurveyAnswers<List>>;
};

const INSTRUCTIONS = [
  'Ask one question at a time, as it is worded, beginning with the first.',
  "Pass each answer to answer_question in the caller's own words. Its reply says what to ask next: follow that, not the list.",
  'If the caller changes an earlier answer, call answer_question again with that id.',
  'If they want to start over, pass those words to answer_question too.',
  'Stay neutral. Never suggest an answer, comment on one, or make one up.',
];

const POST_PROMPT =
  'Write JSON with these keys: "survey_name"; "responses", an object of each answer by question id; ' +
  '"completion_status", which is "complete" or "incomplete"; and "timestamp".';

/** All that is about this one survey comes with the skill, so that it goes when a tenant's survey takes its place. */
class MainSurvey extends SurveySkill {
  protected override readonly isMainTask = true;

  override setup(): void {
    super.setup();
    this.agent.setParams({ static_greeting: this.params.introduction, static_greeting_no_barge: true });
  }

  override getGlobalData(): JsonObject {
    const { brand_name, max_retries } = this.params;
    return { ...super.getGlobalData(), brand_name, questions: this.asked, max_retries };
  }

  override getPromptSections(): PromptSection[] {
    const { survey_name, introduction, conclusion } = this.params;
    return [
      { title: 'Introduction', body: `The caller has just heard this, so do not repeat it: "${introduction}"` },
      { title: 'Survey Questions', body: `The survey is "${survey_name}".`, bullets: [...this.script] },
      { title: 'Conclusion', body: `When a reply says that the survey is complete, say: "${conclusion}"` },
    ];
  }
}

/**
 * Runs a survey, and stores each answer as it is given.
 *
 * It takes the parameters of the `survey` skill, and greets the caller with the `introduction`, word for word. A
 * `survey` skill without a `tool_name` that dynamic config adds replaces its survey and greeting, and needs hooks of
 * its own. For prompts written for SignalWire's Python SDK, it also has `validate_response`, which only checks an
 * answer, and `log_response`, which is `answer_question`.
 *
 * @example
 * await new SurveyAgent({
 *   surveyName: 'Visit',
 *   questions: [{ id: 'speed', text: 'How quick were we?', type: 'rating' }],
 * }).run();
 */
export class SurveyAgent<const List = unknown> extends PrefabAgent<typeof surveyOptions> {
  static override readonly OPTIONS = surveyOptions;
  static override readonly DEFAULT_NAME: string = 'survey';
  static override readonly DEFAULT_ROUTE: string = '/survey';

  constructor(options: SurveyOptions<List>) {
    super(options as PrefabOptions<typeof surveyOptions>);
    const settings = this.prefabOptions;
    const { surveyName, brandName, conclusion, maxRetries } = settings;
    const { introduction = `Thank you for taking our survey, ${surveyName}. It has a few short questions.` } = settings;
    const survey = new MainSurvey({
      survey_name: surveyName,
      questions: settings.questions,
      introduction,
      conclusion,
      brand_name: brandName,
      max_retries: maxRetries,
      time_zone: settings.timeZone,
      language: settings.language,
      region: settings.region,
      on_complete: (...told) => this.onComplete(...told),
      on_correction: (...told) => this.onCorrection(...told),
    });

    this.setPersonality(`You are a courteous interviewer${brandName ? ` for ${brandName}` : ''}.`);
    this.setGoal('Take the caller through the survey.');
    this.promptAddSection('Instructions', { bullets: INSTRUCTIONS });
    this.setPostPrompt(POST_PROMPT);
    this.setParams({ wait_for_user: false, end_of_speech_timeout: 1500, ai_volume: 5 });
    this.addNativeFunction('check_time');
    this.addSkill(survey);
    claimSkills(this);
  }

  /** Gets the answers and the sum of their points once, when the last is stored. Override it, or pass the option. */
  onComplete(answers: Answers, score: number, context: ToolContext): unknown {
    return this.prefabOptions.onComplete?.(answers, score, context);
  }

  /** Gets the answers again when the caller changes one after `onComplete`. Override it, or pass the option. */
  onCorrection(answers: Answers, id: string, context: ToolContext): unknown {
    return this.prefabOptions.onCorrection?.(answers, id, context);
  }
}

/** The same as `new SurveyAgent(options)`. */
export function createSurveyAgent<const List = unknown>(options: SurveyOptions<List>): SurveyAgent {
  return new SurveyAgent<List>(options);
}
