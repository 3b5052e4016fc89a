import {
  copyJson,
  type JsonObject,
  needBoolean,
  needKeys,
  needNumber,
  needOneOf,
  needText,
  needTexts,
} from '../../base/input/check.ts';
import { suggest } from '../../base/input/suggest.ts';
import { addSection, type PromptSection, parseSection } from '../prompt/sections.ts';
import { type Fillers, parseFillers } from '../speech/fillers.ts';
import { type Cell, type ContextData, itemCell, type StepData } from './data.ts';
import { renderContext } from './render.ts';
import { HISTORY_MODES, type HistoryMode, Step } from './step.ts';

/** A step's text, tools and ways out, in place of its setters. */
export interface StepOptions {
  /** Becomes a section titled Task. */
  task?: string;
  /** Become a section titled Process. */
  bullets?: readonly string[];
  criteria?: string;
  functions?: readonly string[] | 'none';
  validSteps?: readonly string[];
}

const MAX_STEPS = 100;

/** A named flow of steps. */
export class Context {
  readonly name: string;
  private readonly cell: Cell<ContextData>;
  private readonly steps: Cell<readonly StepData[]>;

  /** @internal Use `builder.addContext`. */
  constructor(cell: Cell<ContextData>) {
    this.cell = cell;
    this.name = cell.read().name;
    this.steps = { read: () => cell.read().steps, write: (steps) => void this.set({ steps }) };
  }

  /** Adds a step at the end, and gives it. */
  addStep(name: string, options: StepOptions = {}): Step {
    const known = ['task', 'bullets', 'criteria', 'functions', 'validSteps'];
    const { task, bullets, criteria, functions, validSteps } = needKeys(options, known, `Step "${name}"`);
    if (needText(name, "A step's name") === 'next')
      throw new Error('A step cannot be called "next". Choose another name.');
    if (this.getStep(name))
      throw new Error(`Context "${this.name}" already has a step "${name}". Use getStep to change it.`);
    if (this.steps.read().length >= MAX_STEPS)
      throw new RangeError(`Context "${this.name}" cannot hold more than ${MAX_STEPS} steps.`);
    this.steps.write([...this.steps.read(), { name, sections: [] }]);
    const step = this.getStep(name) as Step;
    if (task !== undefined) step.addSection('Task', task);
    if (bullets !== undefined) step.addBullets('Process', bullets);
    if (criteria !== undefined) step.setStepCriteria(criteria);
    if (functions !== undefined) step.setFunctions(functions);
    return validSteps === undefined ? step : step.setValidSteps(validSteps);
  }

  /** The step of this name, to change it. */
  getStep(name: string): Step | undefined {
    const exists = this.steps.read().some((step) => step.name === name);
    return exists ? new Step(itemCell(this.steps, name, 'Step')) : undefined;
  }

  /** Removes the step of this name. */
  removeStep(name: string): this {
    return this.set({ steps: this.steps.read().filter((step) => step.name !== name) });
  }

  /** Moves a step to `position`, counted from 0. */
  moveStep(name: string, position: number): this {
    const steps = this.steps.read();
    const moved = steps.find((step) => step.name === name);
    if (!moved) {
      throw new Error(
        `Context "${this.name}" has no step "${name}". ${suggest(
          name,
          steps.map((step) => step.name),
        )}`,
      );
    }
    const others = steps.filter((step) => step !== moved);
    return this.set({ steps: others.toSpliced(needNumber(position, 'moveStep: position', 0), 0, moved) });
  }

  /** The step to start in. By default, the first. */
  setInitialStep(name: string): this {
    return this.set({ initial_step: needText(name, 'setInitialStep') });
  }

  /** The steps that the model may move to, until a step sets its own. */
  setValidSteps(steps: readonly string[]): this {
    return this.set({ valid_steps: needTexts(steps, `Context "${this.name}": validSteps`) });
  }

  /** The contexts that the model may move to, until a step sets its own. */
  setValidContexts(contexts: readonly string[]): this {
    return this.set({ valid_contexts: needTexts(contexts, `Context "${this.name}": validContexts`) });
  }

  /** Instructions that are added to those of each step. */
  setPrompt(prompt: string): this {
    return this.set({ prompt: needText(prompt, `Context "${this.name}": prompt`) });
  }

  /** Adds a titled section to the context's instructions. */
  addSection(title: string, body: string): this {
    return this.extend('sections', { title, body });
  }

  /** Adds a titled list to the context's instructions. */
  addBullets(title: string, bullets: readonly string[]): this {
    return this.extend('sections', { title, bullets });
  }

  /** Replaces the agent's post-prompt while this context is active. */
  setPostPrompt(text: string): this {
    return this.set({ post_prompt: { text: needText(text, `Context "${this.name}": post-prompt`) } });
  }

  /** Replaces the system prompt on entry. */
  setSystemPrompt(prompt: string): this {
    return this.set({ system_prompt: needText(prompt, 'setSystemPrompt') });
  }

  /** Added as the caller's words on entry. */
  setUserPrompt(prompt: string): this {
    return this.set({ user_prompt: needText(prompt, 'setUserPrompt') });
  }

  /** Adds a titled section to the system prompt that is set on entry. */
  addSystemSection(title: string, body: string): this {
    return this.extend('systemSections', { title, body });
  }

  /** Adds a titled list to the system prompt that is set on entry. */
  addSystemBullets(title: string, bullets: readonly string[]): this {
    return this.extend('systemSections', { title, bullets });
  }

  /** Replaces the conversation so far with a summary on entry. */
  setConsolidate(consolidate = true): this {
    return this.set({ consolidate: needBoolean(consolidate, 'setConsolidate') || undefined });
  }

  /** Forgets the conversation so far on entry. */
  setFullReset(fullReset = true): this {
    return this.set({ full_reset: needBoolean(fullReset, 'setFullReset') || undefined });
  }

  /** Wipes the history on entry. */
  setIsolated(isolated = true): this {
    return this.set({ isolated: needBoolean(isolated, 'setIsolated') || undefined });
  }

  /** The default for this context's steps. */
  setHistory(mode: HistoryMode): this {
    return this.set({ history: needOneOf(mode, HISTORY_MODES, `Context "${this.name}": history`) });
  }

  /** Spoken on entering. */
  setEnterFillers(fillers: Fillers): this {
    return this.set({ enter_fillers: parseFillers(fillers, 'Enter fillers') });
  }

  /** Spoken on leaving. */
  setExitFillers(fillers: Fillers): this {
    return this.set({ exit_fillers: parseFillers(fillers, 'Exit fillers') });
  }

  /** Sets what is spoken on entering, for one language. */
  addEnterFiller(code: string, phrases: readonly string[]): this {
    return this.setEnterFillers({ ...this.cell.read().enter_fillers, [code]: phrases });
  }

  /** Sets what is spoken on leaving, for one language. */
  addExitFiller(code: string, phrases: readonly string[]): this {
    return this.setExitFillers({ ...this.cell.read().exit_fillers, [code]: phrases });
  }

  /** The context as it stands in a document. */
  toDict(): JsonObject {
    return copyJson(renderContext(this.cell.read()), 'A context');
  }

  private extend(list: 'sections' | 'systemSections', section: PromptSection): this {
    return this.set({ [list]: addSection(this.cell.read()[list], parseSection(section)) });
  }

  private set(fields: Partial<ContextData>): this {
    this.cell.write({ ...this.cell.read(), ...fields });
    return this;
  }
}
