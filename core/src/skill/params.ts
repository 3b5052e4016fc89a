import type * as z from 'zod';
import { isRecord, type JsonObject, needBoolean, optional, refuse } from '../base/input/check.ts';
import { envText } from '../base/input/env.ts';
import { needToolName } from '../tool/tool.ts';
import { adviseOn, type ParamAdvice } from './param-advice.ts';
import { checkSwaigFields, type SwaigFields } from './swaig-fields.ts';

/** Parameters that every skill takes. */
export interface CommonSkillParams {
  /** Merged into each of the skill's tools. */
  swaig_fields?: SwaigFields;
  /** Leaves out the skill's prompt sections. */
  skip_prompt?: boolean;
  /** The name of the skill's tool or, where it has several, a prefix for their names. */
  tool_name?: string;
}

export const COMMON_PARAMS = {
  swaig_fields: { type: 'object', description: "Merged into each of the skill's tools", default: {} },
  skip_prompt: { type: 'boolean', description: "Leave out the skill's prompt sections", default: false },
  tool_name: { type: 'string', description: "The tool's name, or a prefix where the skill has several tools" },
} as const;

/** A parameter that may be left out because the environment can supply it. */
export type EnvParam<T extends z.ZodType> = z.ZodType<z.output<T>, z.input<T> | undefined> & {
  _zod: { optin: 'optional' };
};

/**
 * Lets a skill's parameter fall back on environment variables, of which the first that is set counts.
 *
 * @example
 * const params = z.object({ api_key: fromEnv(secret(z.string()), 'WEATHER_API_KEY') });
 */
export function fromEnv<T extends z.ZodType>(schema: T, ...variables: [string, ...string[]]): EnvParam<T> {
  return schema.meta({ ...schema.meta(), env: variables }) as unknown as EnvParam<T>;
}

/** Marks a skill's parameter as a credential, which is then kept out of the log. */
export function secret<T extends z.ZodType>(schema: T): T {
  return schema.meta({ ...schema.meta(), secret: true });
}

interface ParamMarks {
  env: string[];
  secret: boolean;
}

/** The marks on a parameter, also when `.optional()` or `.default()` came after them. */
export function marksOf(schema: z.ZodType): ParamMarks {
  const inner = (schema._zod.def as { innerType?: z.ZodType }).innerType;
  const below = inner ? marksOf(inner) : { env: [], secret: false };
  const meta = schema.meta() as { env?: string | string[]; secret?: boolean } | undefined;
  return { env: meta?.env ? [meta.env].flat() : below.env, secret: meta?.secret ?? below.secret };
}

function envValue(schema: z.ZodType): unknown {
  const text = marksOf(schema).env.map(envText).find(Boolean);
  if (text === undefined || schema.safeParse(text).success) return text;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function explain(issue: z.core.$ZodIssue, schema: z.ZodObject, values: JsonObject, what: string): string {
  if (issue.code === 'unrecognized_keys')
    return `${what} has no parameter "${[...issue.path, issue.keys[0]].join('.')}".`;
  const [first] = issue.path;
  const message = issue.message.replace(/^Invalid (input|option): /, '').replace(/\.?$/, '.');
  if (first === undefined) return `${what}: ${message}`;
  const field = schema.shape[first as string] as z.ZodType | undefined;
  if (field && values[first as string] === undefined) {
    const [variable] = marksOf(field).env;
    const reason = issue.code === 'custom' ? ` ${message}` : '';
    return `${what} needs "${String(first)}": pass it${variable ? ` or set ${variable}` : ''}.${reason}`;
  }
  return `${what} cannot use its "${issue.path.join('.')}": ${message}`;
}

/** Applies a skill's schema, with its defaults and environment fallbacks. Without a schema, any keys pass. */
export function parseParams(
  name: string,
  schema: z.ZodObject | undefined,
  given: unknown,
  advice: ParamAdvice,
): JsonObject & CommonSkillParams {
  const what = `Skill "${name}"`;
  if (!isRecord(given)) refuse(`${what}: its parameters`, 'an object', given);
  const { swaig_fields, skip_prompt, tool_name, ...own } = given;
  const common: CommonSkillParams = {};
  if (swaig_fields !== undefined) common.swaig_fields = checkSwaigFields(swaig_fields, `${what}: swaig_fields`);
  if (optional(skip_prompt, needBoolean, `${what}: skip_prompt`) !== undefined)
    common.skip_prompt = skip_prompt as boolean;
  if (tool_name !== undefined) common.tool_name = needToolName(tool_name);
  if (!schema) return { ...own, ...common };

  const keys = Object.keys(schema.shape);
  const open = schema._zod.def.catchall !== undefined && schema._zod.def.catchall._zod.def.type !== 'never';
  const strays = open ? [] : Object.keys(own).filter((key) => !keys.includes(key));
  const complaint = (key: string): string =>
    `${what} has no parameter "${key}". ${adviseOn(key, schema, Object.keys(COMMON_PARAMS), advice)}`;
  if (strays.length > 0) throw new TypeError(strays.slice(0, 5).map(complaint).join(' '));
  const values = { ...own, ...Object.fromEntries(keys.map((key) => [key, given[key] ?? envValue(schema.shape[key])])) };
  // Zod would first compile the schema, which one use never pays for.
  const result = schema.safeParse(values, { jitless: true });
  if (result.success) return { ...common, ...result.data };
  throw new TypeError(
    result.error.issues
      .slice(0, 5)
      .map((issue) => explain(issue, schema, values, what))
      .join(' '),
  );
}

function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

/** What a schema may be made of. */
interface SchemaParts {
  innerType?: z.ZodType;
  in?: z.ZodType;
  options?: z.ZodType[];
  element?: z.ZodType;
  shape?: Record<string, z.ZodType>;
}

/** The values of the parameters that are marked secret, also within an object or a list. */
export function secretsOf(schema: z.ZodType | undefined, value: unknown): string[] {
  if (!schema || value === undefined) return [];
  if (marksOf(schema).secret) return stringsIn(value);
  const { innerType, in: input, options = [], element, shape = {} } = schema._zod.def as SchemaParts;
  return [
    ...[innerType, input, ...options].flatMap((layer) => secretsOf(layer, value)),
    ...(Array.isArray(value) ? value.flatMap((item) => secretsOf(element, item)) : []),
    ...(isRecord(value) ? Object.entries(shape).flatMap(([key, field]) => secretsOf(field, value[key])) : []),
  ];
}
