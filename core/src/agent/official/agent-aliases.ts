import { type JsonObject, needKeys, needList } from '../../base/input/check.ts';
import { parseInclude } from '../../document/platform-tools.ts';
import type { Agent } from '../../skill/agent-type.ts';
import { edit } from '../../skill/scope/scope.ts';
import { SWMLService } from '../swml-service.ts';

/** Another server's tools, as they stand in the document. */
export interface FunctionInclude {
  url: string;
  functions: readonly string[];
  meta_data?: JsonObject;
}

/**
 * The names that SignalWire's SDKs have for what `AgentBase` does under others. Core calls none of them, so a subclass
 * may have a member of the same name. See `docs/reference/moving.md`.
 */
export abstract class AgentAliases extends SWMLService {
  /** The same as `name`. */
  getName(): string {
    return this.name;
  }

  /** The same as `defineContexts().reset()`. */
  resetContexts(): this {
    asAgent(this).defineContexts().reset();
    return this;
  }

  /** Replaces what `addFunctionInclude` added. */
  setFunctionIncludes(includes: readonly FunctionInclude[]): this {
    const parsed = needList(includes, 'setFunctionIncludes').map((include) => {
      const { url, functions, meta_data } = needKeys(include, ['url', 'functions', 'meta_data'], 'An include');
      return parseInclude(url, functions, meta_data);
    });
    return edit(this, () => ({ includes: parsed }));
  }
}

/** `AgentBase` is the one class that extends these. */
const asAgent = (aliases: AgentAliases): Agent => aliases as Agent;
