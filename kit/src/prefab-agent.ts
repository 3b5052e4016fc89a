import { AgentBase, type AgentOptions, type JsonObject, type z } from '@swaigkit/core';
import { AGENT_KEYS, edit, isRecord, isTimeZone, refuse, SERVICE_KEYS, suggest } from '@swaigkit/core/for-kit';
import type { EitherCase, Snake } from './either-case.ts';
import { parseEitherCase, spelt } from './either-case.ts';

/** Only the names may be in snake_case. The keys inside a value, such as `rateLimit`'s, are as for any agent. */
type AnyAgentOptions = Partial<AgentOptions> & { [K in keyof AgentOptions as Snake<K>]?: AgentOptions[K] };

/** What a prefab whose schema is `S` takes: its own options and those of any agent, in camelCase or snake_case. */
export type PrefabOptions<S extends z.ZodObject> = EitherCase<z.input<S>> &
  Omit<AnyAgentOptions, keyof S['shape'] | Snake<keyof S['shape']>> & {
    /** The agent's options again, nested as in SignalWire's TypeScript SDK. Those beside it win. */
    agentOptions?: AnyAgentOptions;
    agent_options?: AnyAgentOptions;
  };

const COMMON_KEYS = [...SERVICE_KEYS, ...AGENT_KEYS];

/** Marks an option as a path. In an agent file it is then relative to that file. */
export function filePath<T extends z.ZodType>(schema: T): T {
  return schema.meta({ ...schema.meta(), path: true });
}

/**
 * Makes the skills that a prefab has so far a part of it. `setPromptPom` then replaces their sections too, and
 * `removeSkill` takes one only when no other skill has that name. Call it at the end of the constructor.
 */
export function claimSkills(prefab: AgentBase): void {
  edit(prefab, ({ skills }) => ({ claimedSkills: skills }));
}

/** Takes out the options that spell one of `keys`, under that key. */
function take(options: JsonObject, keys: readonly string[], what: string): { taken: JsonObject; rest: JsonObject } {
  const taken = new Map<string, unknown>();
  const rest = new Map<string, unknown>();
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined) continue;
    const name = spelt(key, keys);
    if (name && taken.has(name)) throw new TypeError(`${what} has "${key}" in two spellings. Keep one.`);
    (name ? taken : rest).set(name ?? key, value);
  }
  return { taken: Object.fromEntries(taken), rest: Object.fromEntries(rest) };
}

/** Where a prefab has an option of the same name as an agent's, the agent's goes under `agentOptions`. */
function divide(options: unknown, ownKeys: string[], what: string): { own: JsonObject; common: Partial<AgentOptions> } {
  if (!isRecord(options)) refuse(`${what}'s options`, 'an object', options);
  const { taken, rest: own } = take(
    options,
    [...COMMON_KEYS.filter((key) => !spelt(key, ownKeys)), 'agentOptions'],
    what,
  );
  const { agentOptions = {}, ...beside } = taken;
  if (!isRecord(agentOptions)) refuse(`${what}: agentOptions`, 'an object', agentOptions);
  const nested = take(agentOptions, COMMON_KEYS, what);
  const [stray] = Object.keys(nested.rest);
  if (stray !== undefined) {
    const remedy = spelt(stray, ownKeys) ? 'Put it beside "agentOptions".' : suggest(stray, COMMON_KEYS);
    throw new TypeError(`${what} has no option "agentOptions.${stray}". ${remedy}`);
  }
  return { own, common: { ...nested.taken, ...beside } };
}

/**
 * The base of a ready-made agent. One zod schema gives its options' types, defaults and checks.
 *
 * Where one of its options has the name of an agent's, such as `host`, the agent's goes under `agentOptions`. `ready()`
 * fails where the record store cannot be written.
 *
 * @example
 * const options = z.object({ greeting: z.string().default('Hello') });
 * class GreeterAgent extends PrefabAgent<typeof options> {
 *   static override readonly OPTIONS = options;
 *   static override readonly DEFAULT_NAME = 'greeter';
 * }
 */
export abstract class PrefabAgent<S extends z.ZodObject = z.ZodObject> extends AgentBase {
  /** The prefab's own options, with keys in camelCase. */
  static readonly OPTIONS: z.ZodObject;
  /** The agent's name and route, where the options give none. */
  static readonly DEFAULT_NAME: string = 'agent';
  static readonly DEFAULT_ROUTE: string = '/';

  /** The prefab's checked options, with their defaults. */
  protected readonly prefabOptions: z.output<S>;

  constructor(options: PrefabOptions<S>) {
    const { name: what, OPTIONS, DEFAULT_NAME, DEFAULT_ROUTE } = new.target;
    if (!OPTIONS?.shape) refuse(`${what}'s static OPTIONS`, 'a zod object', OPTIONS);
    const { own, common } = divide(options ?? {}, Object.keys(OPTIONS.shape), what);
    // The agent's zone goes before the default of a prefab's own.
    const lacksZone = OPTIONS.shape.timeZone && !Object.keys(own).some((key) => spelt(key, ['timeZone']));
    if (lacksZone && common.timeZone !== undefined) own.timeZone = common.timeZone;
    const checked = parseEitherCase(OPTIONS, own, what, COMMON_KEYS);
    // A prefab's own `timeZone` is the agent's too, so that every skill on it reads the same clock.
    const timeZone = isTimeZone(checked.timeZone) ? checked.timeZone : undefined;
    super({ name: DEFAULT_NAME, route: DEFAULT_ROUTE, timeZone, ...common });
    this.prefabOptions = checked as z.output<S>;
    edit(this, () => ({ keepsRecords: true }));
  }
}
