import { copyJson, type JsonObject, needText } from '../../base/input/check.ts';
import { Context } from './context.ts';
import { type Cell, type ContextData, itemCell } from './data.ts';
import { renderContexts } from './render.ts';
import { checkFlow, checkFlowTools } from './validate.ts';

const MAX_CONTEXTS = 50;

export const CONTEXTS: unique symbol = Symbol.for('swaigkit.contexts');

interface ContextsHome extends Cell<readonly ContextData[]> {
  /** The tools that steps may name, where they are all known. */
  tools?(): readonly string[] | undefined;
}

function detachedHome(): ContextsHome {
  let contexts: readonly ContextData[] = [];
  return {
    read: () => contexts,
    write(value) {
      contexts = value;
    },
  };
}

/**
 * Splits a conversation into contexts of steps. The call starts in the context called `default`.
 *
 * @example
 * const flow = agent.defineContexts().addContext('default');
 * flow.addStep('greet').setText('Ask for the order number.').setFunctions('none');
 * flow.addStep('look_up').setText('Look the order up.').setFunctions(['find_order']);
 */
export class ContextBuilder {
  /** @internal */
  readonly [CONTEXTS]: ContextsHome;

  constructor();
  /** @internal */
  constructor(home: ContextsHome);
  constructor(home = detachedHome()) {
    this[CONTEXTS] = home;
  }

  /** Adds a context, and gives it. */
  addContext(name: string): Context {
    const contexts = this[CONTEXTS].read();
    if (this.getContext(needText(name, "A context's name"))) {
      throw new Error(`There already is a context "${name}". Use getContext to change it.`);
    }
    if (contexts.length >= MAX_CONTEXTS)
      throw new RangeError(`An agent cannot hold more than ${MAX_CONTEXTS} contexts.`);
    this[CONTEXTS].write([...contexts, { name, steps: [], sections: [], systemSections: [] }]);
    return this.getContext(name) as Context;
  }

  /** The context of this name, to change it. */
  getContext(name: string): Context | undefined {
    const exists = this[CONTEXTS].read().some((context) => context.name === name);
    return exists ? new Context(itemCell(this[CONTEXTS], name, 'Context')) : undefined;
  }

  /** Removes every context. */
  reset(): this {
    this[CONTEXTS].write([]);
    return this;
  }

  /** Throws, by name, for a step, context or tool that does not resolve. `agent.ready()` does the same. */
  validate(): void {
    const home = this[CONTEXTS];
    checkFlow(home.read());
    checkFlowTools(home.read(), home.tools?.());
  }

  /** The contexts as they stand in a document. */
  toDict(): Record<string, JsonObject> {
    this.validate();
    return copyJson(renderContexts(this[CONTEXTS].read()), 'Contexts');
  }
}
