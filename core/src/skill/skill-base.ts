import type * as z from 'zod';
import { isRecord, type JsonObject, needText } from '../base/input/check.ts';
import { envText } from '../base/input/env.ts';
import type { Logger } from '../base/log/logger.ts';
import type { PromptSection } from '../document/prompt/sections.ts';
import type { PatternHint } from '../document/speech/corrections.ts';
import type { FunctionResult } from '../tool/result/function-result.ts';
import type { RawFunction, ToolDefinition, ToolParameters, ToolRequest } from '../tool/types.ts';
import type { Agent } from './agent-type.ts';
import type { SkillKit } from './kit.ts';
import { type ParameterInfo, parameterSchema } from './parameter-schema.ts';
import { type CommonSkillParams, parseParams } from './params.ts';
import { isInstalled } from './requirements.ts';

declare global {
  namespace Swaigkit {
    interface Classes {
      skill: SkillBase;
    }
  }
}

export const HOST: unique symbol = Symbol.for('swaigkit.skill-host');

/** What the agent lends a skill. */
interface Lent {
  readonly agent: Agent;
  readonly kit: SkillKit;
  readonly logger: Logger;
  toolName(original: string): string;
  stopped(): boolean;
}

/** What `addSkill` takes for a skill whose schema is `P`. */
export type SkillInput<P extends z.ZodObject> = (keyof P['shape'] extends never ? unknown : z.input<P>) &
  CommonSkillParams;

type Flat<T> = { [K in keyof T]: T[K] };

/** A class that extends `SkillBase`. */
export type SkillClass = (new (params: never) => SkillBase) & Omit<typeof SkillBase, 'prototype'>;

function hostOf(skill: SkillBase): Lent {
  if (skill[HOST]) return skill[HOST];
  const name = (skill.constructor as SkillClass).SKILL_NAME;
  throw new Error(
    `Skill "${name}" has no agent yet. Use it from setup() or registerTools(), not from the constructor.`,
  );
}

/**
 * A reusable set of tools, prompt sections, hints and data. Whatever a skill adds, through its methods or through
 * `this.agent`, goes away again with `removeSkill`.
 *
 * @example
 * const params = z.object({ greeting: z.string().default('Hello') });
 * class GreeterSkill extends SkillBase<typeof params> {
 *   static readonly SKILL_NAME = 'greeter';
 *   static readonly SKILL_DESCRIPTION = 'Greets the caller';
 *   static readonly PARAMS = params;
 *   registerTools(): void {
 *     this.defineTool({ name: 'greet', description: 'Greet the caller.', handler: () => this.params.greeting });
 *   }
 * }
 */
export abstract class SkillBase<P extends z.ZodObject = z.ZodObject> {
  /** Required. The name by which `addSkill` and agent files know the skill. */
  static readonly SKILL_NAME: string;
  /** Required. One line for the list that `swaigkit skills` prints. */
  static readonly SKILL_DESCRIPTION: string;
  /** The skill's own version, for that list. */
  static readonly SKILL_VERSION: string = '1.0.0';
  /** Packages that must be installed. `addSkill` names those that are not. */
  static readonly REQUIRED_PACKAGES: readonly string[] = [];
  /** Variables that must be set. `addSkill` names those that are not. */
  static readonly REQUIRED_ENV_VARS: readonly string[] = [];
  /** Skills that the agent must have too, in any order. `ready()` names one that is missing. */
  static readonly REQUIRED_SKILLS: readonly string[] = [];
  /** Whether one agent may have several instances, each with its own `tool_name`. */
  static readonly SUPPORTS_MULTIPLE_INSTANCES: boolean = false;
  /**
   * The source of the parameters' types, defaults, checks and docs. Without it, any parameters pass. With it, an
   * unknown one is refused, and the error suggests the nearest. If it declares `tool_name`, naming the tools is left to
   * the skill.
   */
  static readonly PARAMS: z.ZodObject | undefined;
  /** For a parameter that users expect and the skill lacks, the sentence with which its error says what to do instead. */
  static readonly PARAM_ADVICE: Readonly<Record<string, string>> = {};

  /**
   * What a tool is called where the user gives a `tool_name`. Without this method that is the name of a skill's only
   * tool and a prefix for several, so define it where their number depends on parameters or on other skills.
   */
  static nameTool?(original: string, toolName: string): string;

  /** Describes each parameter, the common ones included. */
  static getParameterSchema(): Record<string, ParameterInfo> {
    // biome-ignore lint/complexity/noThisInStatic: it has to be the subclass's schema
    return parameterSchema(this.PARAMS);
  }

  /** The checked parameters, with their defaults. */
  readonly params: Flat<z.output<P> & CommonSkillParams>;
  /** The same as `params`, under the name that SignalWire's TypeScript SDK uses. */
  protected readonly config: JsonObject;
  /** @internal */
  [HOST]: Lent | undefined;

  constructor(params?: SkillInput<P>) {
    const { name, SKILL_NAME, SKILL_DESCRIPTION, PARAMS, PARAM_ADVICE } = new.target;
    needText(SKILL_NAME, `${name}'s static SKILL_NAME`);
    needText(SKILL_DESCRIPTION, `${name}'s static SKILL_DESCRIPTION`);
    this.params = parseParams(SKILL_NAME, PARAMS, params ?? {}, PARAM_ADVICE) as this['params'];
    this.config = this.params as JsonObject;
  }

  /** The agent, from `setup()` on. Its contexts, and what a request has added, are not visible during set-up. */
  get agent(): Agent {
    return hostOf(this).agent;
  }

  /** All that the agent lends a skill: HTTP, state, records, the clock, events and other skills. From `setup()` on. */
  get kit(): SkillKit {
    return hostOf(this).kit;
  }

  /** A subclass may keep something of its own under this name. */
  protected set kit(value: SkillKit) {
    Object.defineProperty(this, 'kit', { value, writable: true, enumerable: true, configurable: true });
  }

  /** The agent's logger, with the skill's name on every line. */
  get logger(): Logger {
    return hostOf(this).logger;
  }

  /**
   * Prepares the skill. It may be async, and `agent.ready()` then waits for it. Throw, or return false, to fail the
   * load. Tools defined here before the first `await` are checked for clashes at `addSkill`. Later ones are checked at
   * `ready()`.
   */
  setup(): unknown {
    return true;
  }

  /**
   * Defines the skill's tools, once `setup()` is done. Where it or a method such as `getPromptSections()` uses
   * `kit.use`, `kit.timeZone` or `kit.languages`, they all run again when the answer changes, and what they added
   * before is taken away. So keep them synchronous, and put other work, and any `addSkill`, in `setup()`.
   */
  registerTools(): void {}

  /** Tools as a list, for skills that prefer that to `registerTools`. */
  getTools(): readonly ToolDefinition[] {
    return [];
  }

  /** Tools that the platform runs itself. */
  getDataMapTools(): readonly RawFunction[] {
    return [];
  }

  /** Words for speech recognition to listen for. */
  getHints(): readonly (string | PatternHint)[] {
    return [];
  }

  /** Merged into the call's `global_data`, which the model can see: no credentials. */
  getGlobalData(): JsonObject {
    return {};
  }

  /** Added to the agent's prompt, unless the user sets `skip_prompt`. */
  getPromptSections(): readonly PromptSection[] {
    return this._getPromptSections();
  }

  /** The name under which SignalWire's SDKs have skills override `getPromptSections`. */
  protected _getPromptSections(): readonly PromptSection[] {
    return [];
  }

  /** Frees what `setup()` took. It runs on removal, after a failed load and when the agent stops, and may be async. */
  cleanup(): unknown {
    return undefined;
  }

  /** Defines a tool. The user's `swaig_fields` and `tool_name` are applied to it. */
  defineTool<const T extends ToolParameters = Record<never, never>, const Names extends string = never>(
    tool: ToolDefinition<T, Names>,
  ): void {
    this.agent.defineTool(tool);
  }

  /** What the model knows a tool by, once `tool_name` is applied. Use it in prompt sections and handlers. */
  toolName(original: string): string {
    return this[HOST]?.toolName(original) ?? original;
  }

  /**
   * Tells instances apart: the skill's name, followed by `tool_name` where there can be several. Override it to tell
   * them apart by another parameter.
   */
  getInstanceKey(): string {
    const { SKILL_NAME, SUPPORTS_MULTIPLE_INSTANCES } = this.constructor as SkillClass;
    return SUPPORTS_MULTIPLE_INSTANCES ? `${SKILL_NAME}_${this.params.tool_name ?? SKILL_NAME}` : SKILL_NAME;
  }

  /** The key in `global_data` under which this instance keeps its per-call data. */
  getSkillNamespace(): string {
    return `skill:${this.getConfig('prefix') || this.getInstanceKey()}`;
  }

  /** This instance's data for the call. */
  getSkillData(rawData: ToolRequest): JsonObject {
    const data = rawData.global_data?.[this.getSkillNamespace()];
    return isRecord(data) ? data : {};
  }

  /** Adds an action to `result` that replaces this instance's data for the call. */
  updateSkillData(result: FunctionResult, data: JsonObject): FunctionResult {
    return result.updateGlobalData({ [this.getSkillNamespace()]: data });
  }

  /** One parameter, for skills without a schema. */
  getConfig<T = unknown>(key: string, fallback?: T): T {
    return (this.config[key] ?? fallback) as T;
  }

  /** The same as `agent`. */
  getAgent(): Agent {
    return this.agent;
  }

  /** The required variables that are unset or empty. */
  validateEnvVars(): string[] {
    return (this.constructor as SkillClass).REQUIRED_ENV_VARS.filter((name) => !envText(name));
  }

  /** The required packages that are not installed. */
  validatePackages(): string[] {
    return (this.constructor as SkillClass).REQUIRED_PACKAGES.filter((name) => !isInstalled(name));
  }
}
