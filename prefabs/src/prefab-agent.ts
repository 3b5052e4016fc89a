import { AgentBase, type AgentOptions, type JsonObject, type z } from '@swaigkit/core';
import { expectRecords } from '@swaigkit/core/agent/internal-setters';
import { AGENT_KEYS } from '@swaigkit/core/agent/options';
import { isRecord, refuse } from '@swaigkit/core/input/check';
import { type EitherCase, parseEitherCase, spelt } from '@swaigkit/core/input/respell';
import { SERVICE_KEYS } from '@swaigkit/core/service/swml-service';

type AnyAgentOptions = Partial<AgentOptions>;

/** What a prefab whose schema is `S` takes: its own options in camelCase or snake_case, and those of any agent. */
export type PrefabOptions<S extends z.ZodObject> = EitherCase<z.input<S>> &
  AnyAgentOptions & {
    /** The agent's options again, nested as in SignalWire's TypeScript SDK. */
    agentOptions?: AnyAgentOptions;
  };

/** A class that extends `PrefabAgent`. */
export interface PrefabClass {
  new (options: never): AgentBase;
  readonly OPTIONS: z.ZodObject;
  readonly DEFAULT_NAME: string;
  readonly DEFAULT_ROUTE: string;
}

const COMMON_KEYS = [...SERVICE_KEYS, ...AGENT_KEYS];

/** Marks an option as a path. In an agent file it is then relative to that file. */
export function filePath<T extends z.ZodType>(schema: T): T {
  return schema.meta({ ...schema.meta(), path: true });
}

function divide(options: unknown, ownKeys: string[], what: string): { own: JsonObject; common: AnyAgentOptions } {
  if (!isRecord(options)) refuse(`${what}'s options`, 'an object', options);
  const { agentOptions, agent_options: nested = agentOptions ?? {}, ...flat } = options;
  if (!isRecord(nested)) refuse(`${what}: agentOptions`, 'an object', nested);
  const own: JsonObject = {};
  const common: JsonObject = {};
  for (const [key, value] of [...Object.entries(nested), ...Object.entries(flat)]) {
    const name = spelt(key, ownKeys) ? undefined : spelt(key, COMMON_KEYS);
    if (value !== undefined) (name ? common : own)[name ?? key] = value;
  }
  return { own, common };
}

/**
 * The base of a ready-made agent. One zod schema gives its options' types, defaults and checks.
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
  static readonly DEFAULT_NAME: string = 'agent';
  static readonly DEFAULT_ROUTE: string = '/';

  /** The prefab's checked options, with their defaults. */
  protected readonly prefabOptions: z.output<S>;

  constructor(options: PrefabOptions<S>) {
    const { name: what, OPTIONS, DEFAULT_NAME, DEFAULT_ROUTE } = new.target;
    if (!OPTIONS?.shape) refuse(`${what}'s static OPTIONS`, 'a zod object', OPTIONS);
    const { own, common } = divide(options ?? {}, Object.keys(OPTIONS.shape), what);
    const checked = parseEitherCase(OPTIONS, own, what, COMMON_KEYS);
    super({ name: DEFAULT_NAME, route: DEFAULT_ROUTE, ...common });
    this.prefabOptions = checked as z.output<S>;
    expectRecords(this);
  }
}
