import { CONTEXTS, ContextBuilder } from '../contexts/builder.ts';
import type { Resolved } from '../definition/resolve.ts';
import { edit, runShared, scopeOf } from '../definition/scope.ts';
import {
  copyRecord,
  type JsonObject,
  needHttpUrl,
  needKeys,
  needOneOf,
  needTexts,
  optional,
  snakeKeys,
} from '../input/check.ts';
import { addSkill, matching, removeSkill } from '../skills/host.ts';
import type { SkillParamsByName } from '../skills/registry.ts';
import type { SkillBase, SkillClass } from '../skills/skill-base.ts';
import { type Fillers, parseFillers } from '../speech/fillers.ts';
import { addTool, removeTool } from '../tools/registration.ts';
import { toolFromDefinition, toolFromRaw, toolInfo } from '../tools/tool.ts';
import type { RawFunction, ToolDefinition, ToolInfo, ToolParameters } from '../tools/types.ts';
import { ConversationSetters } from './conversation-setters.ts';
import { MACHINERY, type Machinery } from './machinery.ts';
import { callableNames } from './template.ts';

const NATIVE_FUNCTIONS = ['check_time', 'wait_seconds', 'wait_for_user', 'adjust_response_latency'];
const INTERNAL_FUNCTIONS = [
  ...NATIVE_FUNCTIONS,
  ...['next_step', 'change_context', 'get_visual_input', 'get_ideal_strategy', 'pause_conversation', 'hangup'],
];

/** What `addMcpServer` takes. */
export interface McpServerOptions {
  headers?: Record<string, string>;
  /** Loads the server's resources into `global_data`. */
  resources?: boolean;
  resourceVars?: Record<string, string>;
}

/** Parameters may be left out where a skill needs none. */
type ParamsArgument<P> = Record<never, never> extends P ? [params?: P] : [params: P];

/** Any skill that `addSkill` can take, with the arguments that go with it. */
type SkillArguments<S> = S extends keyof SkillParamsByName
  ? ParamsArgument<SkillParamsByName[S]>
  : S extends new (
        params: infer P,
      ) => unknown
    ? ParamsArgument<NonNullable<P>>
    : [];

// The agent with the tools of `defineTools()`, which runs on first need so that a subclass's fields exist by then.
export function complete(agent: AbilitySetters): Resolved {
  const machinery = agent[MACHINERY];
  if (!machinery.definedTools && scopeOf(agent).kind === 'base') runShared(() => machinery.defineToolsOnce());
  return scopeOf(agent).resolved();
}

/** The part of `AgentBase` that says what the agent can do: tools, skills and steps. */
export abstract class AbilitySetters extends ConversationSetters {
  /** @internal */
  abstract readonly [MACHINERY]: Machinery;

  /**
   * Gives the model a tool. The handler's arguments are typed from `parameters`, and checked before it runs.
   *
   * @example
   * agent.defineTool({
   *   name: 'find_order',
   *   description: 'Use when the caller asks about an order.',
   *   parameters: z.object({ number: z.string().describe('The order number') }),
   *   handler: async ({ number }) => `Order ${number} ships tomorrow.`,
   * });
   */
  defineTool<const P extends ToolParameters = Record<never, never>, const Names extends string = never>(
    tool: ToolDefinition<P, Names>,
  ): this {
    addTool(scopeOf(this), toolFromDefinition(tool as ToolDefinition<unknown>));
    return this;
  }

  /** Adds a `DataMap`, or a function in the platform's own spelling. What would fail in its map is logged, once. */
  registerSwaigFunction(tool: RawFunction): this {
    const checked = toolFromRaw(tool);
    addTool(scopeOf(this), checked);
    this[MACHINERY].dataMapWarnings.report(checked, this.log);
    return this;
  }

  /** Every tool, those of skills included. */
  getTools(): ToolInfo[] {
    return complete(this).tools.list.map(toolInfo);
  }

  hasTool(name: string): boolean {
    return complete(this).tools.byName.has(name);
  }

  /** Removes a tool, also one that a skill brought, and says whether there was one. */
  removeFunction(name: string): boolean {
    if (removeTool(scopeOf(this), name)) return true;
    complete(this);
    return removeTool(scopeOf(this), name);
  }

  /** Sets the tools that the platform provides: `check_time`, `wait_seconds`, `wait_for_user`, `adjust_response_latency`. */
  setNativeFunctions(names: readonly string[]): this {
    const nativeFunctions = needTexts(names, 'Native functions').map((name) =>
      needOneOf(name, NATIVE_FUNCTIONS, 'A native function'),
    );
    return edit(this, () => ({ nativeFunctions }));
  }

  addNativeFunction(name: string): this {
    return this.setNativeFunctions([...scopeOf(this).definition.nativeFunctions, name]);
  }

  removeNativeFunction(name: string): this {
    return this.setNativeFunctions(scopeOf(this).definition.nativeFunctions.filter((other) => other !== name));
  }

  /** Has the platform fetch the definitions of `functions` from another server at the start of each call. */
  addFunctionInclude(url: string, functions: readonly string[], metaData?: JsonObject): this {
    const include = {
      url: needHttpUrl(url, "An include's url"),
      functions: needTexts(functions, "An include's functions"),
      meta_data: optional(metaData, copyRecord, "An include's metaData"),
    };
    return edit(this, ({ includes }) => ({ includes: [...includes, include] }));
  }

  /** Sets what is spoken while the platform's own tools run, by tool and then by language code. */
  setInternalFillers(fillers: Readonly<Record<string, Fillers>>): this {
    const entries = Object.entries(copyRecord(fillers, 'Internal fillers')).map(([name, phrases]) => [
      needOneOf(name, INTERNAL_FUNCTIONS, 'The tool of an internal filler'),
      parseFillers(phrases as Fillers, `Internal fillers of "${name}"`),
    ]);
    return edit(this, () => ({ internalFillers: Object.fromEntries(entries) }));
  }

  addInternalFiller(name: string, code: string, phrases: readonly string[]): this {
    const { internalFillers } = scopeOf(this).definition;
    return this.setInternalFillers({ ...internalFillers, [name]: { ...internalFillers[name], [code]: phrases } });
  }

  /** Has the platform use the tools of an MCP server. Its headers stand in the document. */
  addMcpServer(url: string, options: McpServerOptions = {}): this {
    needKeys(options, ['headers', 'resources', 'resourceVars'], 'addMcpServer');
    const server = copyRecord({ url: needHttpUrl(url, "An MCP server's url"), ...snakeKeys(options) }, 'addMcpServer');
    return edit(this, ({ mcpServers }) => ({ mcpServers: [...mcpServers, server] }));
  }

  /**
   * Adds a skill by name, class or instance. Bad parameters, missing variables and clashing tool names throw here and
   * leave the agent as it was.
   *
   * @example
   * agent.addSkill('datetime').addSkill('math', { precision: 2 });
   */
  addSkill<const S extends keyof SkillParamsByName | SkillClass | SkillBase>(
    skill: S,
    ...params: SkillArguments<S>
  ): this {
    const { base, requestSkills } = this[MACHINERY];
    addSkill(base, scopeOf(this), requestSkills, skill, (params as unknown[])[0]);
    return this;
  }

  /** The same for a name that is known only at run time. */
  addSkillByName(name: string, params?: JsonObject): this {
    return this.addSkill<SkillBase>(name as never, ...([params] as never as []));
  }

  /** The name of each skill. Where a skill has several instances, their instance keys. */
  listSkills(): string[] {
    const { skills } = scopeOf(this).resolved();
    return skills.map(({ name, key }) => (matching(skills, name).length > 1 ? key : name));
  }

  /** Takes a name or an instance key. */
  hasSkill(nameOrKey: string): boolean {
    return matching(scopeOf(this).resolved().skills, nameOrKey).length > 0;
  }

  /** Takes away all that a skill added, and says whether there was one. A name removes all its instances. */
  removeSkill(nameOrKey: string): boolean {
    return removeSkill(scopeOf(this), nameOrKey);
  }

  /** The same as `removeSkill`. */
  removeSkillByName(name: string): boolean {
    return this.removeSkill(name);
  }

  /** The builder of the agent's contexts and steps. Given another builder, it starts from a copy of that. */
  defineContexts(from?: ContextBuilder): ContextBuilder {
    if (from !== undefined && !from?.[CONTEXTS])
      throw new TypeError(
        'defineContexts takes a ContextBuilder, or nothing. Add contexts to what it returns, with addContext.',
      );
    if (from) edit(this, () => ({ contexts: from[CONTEXTS].read() }));
    return new ContextBuilder({
      read: () => scopeOf(this).definition.contexts,
      write: (contexts) => scopeOf(this).edit({ contexts }),
      tools: () => callableNames(complete(this)),
    });
  }
}
