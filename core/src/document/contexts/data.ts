import type { JsonObject } from '../../base/input/check.ts';
import type { PromptSection } from '../prompt/sections.ts';

/** Keys are the platform's own, apart from `sections`. */
export interface StepData {
  readonly name: string;
  readonly text?: string;
  readonly sections: readonly PromptSection[];
  readonly step_criteria?: string;
  readonly functions?: readonly string[];
  readonly valid_steps?: readonly string[];
  readonly valid_contexts?: readonly string[];
  readonly end?: boolean;
  readonly skip_user_turn?: boolean;
  readonly skip_to_next_step?: boolean;
  readonly history?: string;
  readonly reset?: Readonly<JsonObject>;
  readonly gather_info?: {
    readonly questions: readonly { readonly key: string; readonly functions?: readonly string[] }[];
    readonly completion_action?: string;
  };
}

/** Keys are the platform's own, apart from `sections` and `systemSections`. */
export interface ContextData {
  readonly name: string;
  readonly steps: readonly StepData[];
  readonly prompt?: string;
  readonly sections: readonly PromptSection[];
  readonly system_prompt?: string;
  readonly systemSections: readonly PromptSection[];
  readonly user_prompt?: string;
  readonly post_prompt?: { readonly text: string };
  readonly initial_step?: string;
  readonly valid_steps?: readonly string[];
  readonly valid_contexts?: readonly string[];
  readonly consolidate?: boolean;
  readonly full_reset?: boolean;
  readonly isolated?: boolean;
  readonly history?: string;
  readonly enter_fillers?: Readonly<Record<string, readonly string[]>>;
  readonly exit_fillers?: Readonly<Record<string, readonly string[]>>;
}

/** A place in a definition. Builders hold one instead of data, so they follow the copy that a request works on. */
export interface Cell<T> {
  read(): T;
  write(value: T): void;
}

/** The cell of the item called `name` in a list. */
export function itemCell<T extends { name: string }>(list: Cell<readonly T[]>, name: string, kind: string): Cell<T> {
  const read = (): T => {
    const item = list.read().find((candidate) => candidate.name === name);
    if (!item) throw new Error(`${kind} "${name}" has been removed.`);
    return item;
  };
  return { read, write: (value) => list.write(list.read().map((item) => (item.name === name ? value : item))) };
}
