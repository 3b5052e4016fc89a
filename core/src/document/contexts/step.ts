import {
  copyJson,
  type JsonObject,
  needBoolean,
  needKeys,
  needOneOf,
  needText,
  needTexts,
  optional,
  snakeKeys,
} from '../../base/input/check.ts';
import { addSection, parseSection } from '../prompt/sections.ts';
import type { Cell, StepData } from './data.ts';
import { renderStep } from './render.ts';

/** How a step gathers its answers. */
export interface GatherOptions {
  /** Puts the answers under `global_data[outputKey]` instead of at its top. */
  outputKey?: string;
  /** `next_step`, or the name of the step to enter after the last answer. */
  completionAction?: string;
  prompt?: string;
  isolated?: boolean;
}

/** One question that the platform asks. Its answer is stored under `key`. */
export interface GatherQuestion {
  key: string;
  question: string;
  /** Default `string`. */
  type?: 'string' | 'integer' | 'number' | 'boolean';
  /** Has the model read the answer back before it is taken. */
  confirm?: boolean;
  prompt?: string;
  /** Tools that the model may use for this question. */
  functions?: readonly string[];
  isolated?: boolean;
}

/** `keep` shows all that came before; `default` hides old instructions; `hide` hides the dialogue too. */
export type HistoryMode = 'keep' | 'default' | 'hide';
export const HISTORY_MODES = ['keep', 'default', 'hide'] as const;

/** One stage of a conversation. */
export class Step {
  readonly name: string;
  private readonly cell: Cell<StepData>;

  /** @internal Use `context.addStep`. */
  constructor(cell: Cell<StepData>) {
    this.cell = cell;
    this.name = cell.read().name;
  }

  /** Sets the step's instructions as text. */
  setText(text: string): this {
    return this.set({ text: needText(text, `Step "${this.name}": text`) });
  }

  /** Adds a titled section to the step's instructions. */
  addSection(title: string, body: string): this {
    return this.set({ sections: addSection(this.cell.read().sections, parseSection({ title, body })) });
  }

  /** Adds a titled list to the step's instructions. */
  addBullets(title: string, bullets: readonly string[]): this {
    return this.set({ sections: addSection(this.cell.read().sections, parseSection({ title, bullets })) });
  }

  /** Removes the step's text and sections. */
  clearSections(): this {
    return this.set({ text: undefined, sections: [] });
  }

  /** Says when the step is done. */
  setStepCriteria(criteria: string): this {
    return this.set({ step_criteria: needText(criteria, `Step "${this.name}": criteria`) });
  }

  /** The tools that the model may use here. A step that sets none keeps those of the step before it. */
  setFunctions(functions: readonly string[] | 'none'): this {
    return this.set({ functions: functions === 'none' ? [] : needTexts(functions, `Step "${this.name}": functions`) });
  }

  /** The steps that the model may move to: names, or `next`. By default, the next in order. */
  setValidSteps(steps: readonly string[]): this {
    return this.set({ valid_steps: needTexts(steps, `Step "${this.name}": validSteps`) });
  }

  /** The contexts that the model may move to. By default, none. */
  setValidContexts(contexts: readonly string[]): this {
    return this.set({ valid_contexts: needTexts(contexts, `Step "${this.name}": validContexts`) });
  }

  /** Leaves step mode after this step. It does not hang up. */
  setEnd(end = true): this {
    return this.set({ end: needBoolean(end, 'setEnd') || undefined });
  }

  /** Has the agent speak on entering, without waiting for the caller. */
  setSkipUserTurn(skip = true): this {
    return this.set({ skip_user_turn: needBoolean(skip, 'setSkipUserTurn') || undefined });
  }

  /** Moves on once the agent has spoken. It needs `setSkipUserTurn`. */
  setSkipToNextStep(skip = true): this {
    return this.set({ skip_to_next_step: needBoolean(skip, 'setSkipToNextStep') || undefined });
  }

  /** How much of the conversation so far the model still sees. */
  setHistory(mode: HistoryMode): this {
    return this.set({ history: needOneOf(mode, HISTORY_MODES, `Step "${this.name}": history`) });
  }

  /** Has the platform ask this step's questions one at a time and store the answers in `global_data`. */
  setGatherInfo(options: GatherOptions = {}): this {
    needKeys(options, ['outputKey', 'completionAction', 'prompt', 'isolated'], 'setGatherInfo');
    return this.set({
      gather_info: { questions: this.cell.read().gather_info?.questions ?? [], ...snakeKeys(options) },
    });
  }

  /** Adds a question to those of `setGatherInfo`. */
  addGatherQuestion(question: GatherQuestion): this {
    const what = `Step "${this.name}": a gather question`;
    needKeys(question, ['key', 'question', 'type', 'confirm', 'prompt', 'functions', 'isolated'], what);
    needText(question.key, `${what}'s key`);
    needText(question.question, `${what}'s question`);
    needOneOf(question.type ?? 'string', ['string', 'integer', 'number', 'boolean'], `${what}'s type`);
    optional(question.functions, needTexts, `${what}'s functions`);
    const gather = this.cell.read().gather_info;
    if (gather?.questions.some(({ key }) => key === question.key)) {
      throw new Error(`Step "${this.name}" already gathers "${question.key}". Give each question its own key.`);
    }
    return this.set({
      gather_info: { ...gather, questions: [...(gather?.questions ?? []), copyJson(question, what)] },
    });
  }

  /** Replaces the system prompt on entry. */
  setResetSystemPrompt(prompt: string): this {
    return this.setReset({ system_prompt: needText(prompt, 'setResetSystemPrompt') });
  }

  /** Added as the caller's words on entry. */
  setResetUserPrompt(prompt: string): this {
    return this.setReset({ user_prompt: needText(prompt, 'setResetUserPrompt') });
  }

  /** Replaces the conversation so far with a summary on entry. */
  setResetConsolidate(consolidate = true): this {
    return this.setReset({ consolidate: needBoolean(consolidate, 'setResetConsolidate') || undefined });
  }

  /** Forgets the conversation so far on entry. */
  setResetFullReset(fullReset = true): this {
    return this.setReset({ full_reset: needBoolean(fullReset, 'setResetFullReset') || undefined });
  }

  /** The step as it stands in a document. */
  toDict(): JsonObject {
    return copyJson(renderStep(this.cell.read()), 'A step');
  }

  private setReset(fields: JsonObject): this {
    const reset = copyJson({ ...this.cell.read().reset, ...fields }, 'reset');
    return this.set({ reset: Object.keys(reset).length > 0 ? reset : undefined });
  }

  private set(fields: Partial<StepData>): this {
    this.cell.write({ ...this.cell.read(), ...fields });
    return this;
  }
}
