import type { PromptSection, RecordName, ToolContext, z } from '@swaigkit/core';
import {
  type Answers,
  claimSkills,
  type Inferring,
  needFunction,
  PrefabAgent,
  type PrefabOptions,
  snakeKeys,
} from '@swaigkit/kit';
import { type FormAnswers, type InfoGathererField, InfoGathererSkill, type QuestionCallback } from '@swaigkit/skills';
import { infoGathererOptions } from './options.ts';

type Untyped = z.ZodObject<
  Omit<typeof infoGathererOptions.shape, 'fields' | 'questions' | 'onComplete' | 'onCorrection'>
>;
type OnComplete<Given> = ((answers: Given, context: ToolContext) => unknown) | undefined;
type OnCorrection<Given> = ((answers: Given, id: keyof Given & string, context: ToolContext) => unknown) | undefined;

/** What `InfoGathererAgent` takes: its own options and those of any agent. The hooks' answers are typed from `List`. */
export type InfoGathererOptions<List = unknown> = PrefabOptions<Untyped> & {
  fields?: Inferring<List, readonly InfoGathererField[]> | undefined;
  questions?: Inferring<List, readonly InfoGathererField[]> | undefined;
  onComplete?: OnComplete<FormAnswers<List>>;
  on_complete?: OnComplete<FormAnswers<List>>;
  onCorrection?: OnCorrection<FormAnswers<List>>;
  on_correction?: OnCorrection<FormAnswers<List>>;
};

/** A symbol, so that no member of a subclass can collide with it. */
const FORM: unique symbol = Symbol('form');

/** The form that the agent is there for. It keeps the top of `global_data`, as in SignalWire's SDKs. */
class MainForm extends InfoGathererSkill {
  /** No `prefix` gives this key, so the agent can take any other form. */
  override getInstanceKey(): string {
    return 'info_gatherer:main';
  }

  protected override getStorage(): { record: RecordName } {
    return { record: { kind: 'form' } };
  }

  /** The prompt belongs to the agent, so that `setPromptPom` replaces it. */
  override getPromptSections(): PromptSection[] {
    return [];
  }

  /** The agent listens for calls itself, since its callback can be replaced. */
  protected override listenForCalls(): void {}
}

/**
 * Asks for a list of details, turns speech into clean values, and stores each as it is given.
 *
 * It takes the parameters of the `info_gatherer` skill but for `prefix`. Without `fields` or a `questionCallback`, it
 * asks for a name and a message. `questions`, `question_index` and `answers` stand at the top of global data, as in
 * SignalWire's SDKs. Another instance can get a question's functions only from the `questionCallback` option, not from
 * `setQuestionCallback`.
 *
 * @example
 * await new InfoGathererAgent({
 *   fields: [{ name: 'email', prompt: 'What is your email address?', type: 'email', confirm: true }],
 *   onComplete: (answers) => console.log(answers.email),
 * }).run();
 */
export class InfoGathererAgent<const List = unknown> extends PrefabAgent<typeof infoGathererOptions> {
  static override readonly OPTIONS = infoGathererOptions;
  static override readonly DEFAULT_NAME: string = 'info_gatherer';
  static override readonly DEFAULT_ROUTE: string = '/info_gatherer';

  private readonly [FORM]: MainForm;

  constructor(options: InfoGathererOptions<List> = {}) {
    super(options as PrefabOptions<typeof infoGathererOptions>);
    const {
      fields,
      questions = fields,
      questionCallback = () => InfoGathererSkill.STOCK_QUESTIONS,
      ...settings
    } = this.prefabOptions;
    this[FORM] = new MainForm({
      ...snakeKeys(settings),
      ...(questions ? { questions: questions as InfoGathererField[] } : { question_callback: questionCallback }),
      on_complete: (...told) => this.onComplete(...told),
      on_correction: (...told) => this.onCorrection(...told),
    });
    this.addSkill(this[FORM]);
    this.promptAddSection('Objective', {
      body: 'Collect some details from the caller. First ask whether they are ready to answer a few questions.',
      bullets: this[FORM].getInstructions(),
    });
    this.setParams({ end_of_speech_timeout: 800, speech_event_timeout: 1000 });
    if (!questions) this.setQuestionCallback(questionCallback);
    claimSkills(this);
  }

  /** Sets what gives the questions for each call. If it fails, the caller is asked for a name and a message. */
  setQuestionCallback(callback: QuestionCallback): this {
    needFunction(callback, 'The question callback');
    if (this.prefabOptions.fields ?? this.prefabOptions.questions)
      throw new Error(`"${this.name}" has fixed questions. Leave them out to use a question callback.`);
    const form = this[FORM];
    // Through `super`, since a subclass may have an `on` of its own.
    return super.on(
      'call.start',
      (start) => start.agent.hasSkill(form.getInstanceKey()) && form.chooseQuestions(callback, start),
      FORM,
    );
  }

  /** Gets the answers once, when the last is stored. Override it, or pass the option. */
  onComplete(answers: Answers, context: ToolContext): unknown {
    return this.prefabOptions.onComplete?.(answers, context);
  }

  /** Gets the answers again when the caller corrects one after `onComplete`. Override it, or pass the option. */
  onCorrection(answers: Answers, id: string, context: ToolContext): unknown {
    return this.prefabOptions.onCorrection?.(answers, id, context);
  }
}

/** The same as `new InfoGathererAgent(options)`. */
export function createInfoGathererAgent<const List = unknown>(
  options: InfoGathererOptions<List> = {},
): InfoGathererAgent {
  return new InfoGathererAgent<List>(options);
}
