import type { ValidateFunction } from 'ajv';
import * as z from 'zod';
import { copyJson, isRecord, type JsonObject, needTexts, refuse } from '../base/input/check.ts';
import { withinPatternLimit } from '../base/input/pattern.ts';
import { plainText } from '../document/swml/plain-text.ts';
import { describeAt } from './describe.ts';
import { forgiver } from './forgive.ts';
import { type JsonSchema, requiredOf } from './json-schema.ts';
import { type Fault, jsonFaults, tidySchema, validatorFor } from './json-validator.ts';
import { wireSchema } from './wire-schema.ts';

type Checked = { args: JsonObject; problem?: undefined } | { problem: string };

/** A tool's parameters: what the platform is told, and the check of what comes back. */
export interface Arguments {
  readonly wire: JsonSchema;
  check(args: JsonObject): Checked | Promise<Checked>;
}

const MAX_FAULTS = 5;

function explain(faults: readonly Fault[], args: unknown, root: JsonSchema): Checked {
  const sentences = faults.slice(0, MAX_FAULTS * 4).map(({ path, message }) => {
    const name = path.length > 0 ? `"${path.join('.').slice(0, 80)}"` : 'The arguments';
    if (message) return `${name}: ${message.replace(/\.?$/, '.')}`;
    const allowed = path.length > 0 ? describeAt(root, path) : 'as the tool describes them';
    if (!allowed) return `${name} is not an argument of this tool.`;
    const value = path.reduce<unknown>((node, step) => (node as JsonObject | undefined)?.[step as string], args);
    return value === undefined || value === null
      ? `${name} is missing; it must be ${allowed}.`
      : `${name} must be ${allowed}.`;
  });
  return { problem: plainText([...new Set(sentences)].slice(0, MAX_FAULTS).join(' ')) };
}

const TOO_SLOW: Checked = { problem: 'An argument does not fit its pattern.' };

/** Whether the author wrote a regular expression, which may backtrack without end. zod's own come with a `format`. */
function hasOwnPattern(node: unknown, fromZod: boolean): boolean {
  if (typeof node !== 'object' || node === null) return false;
  const { pattern, patternProperties, format } = node as JsonObject;
  const own = patternProperties !== undefined || (typeof pattern === 'string' && !(fromZod && format));
  return own || Object.values(node).some((inner) => hasOwnPattern(inner, fromZod));
}

function guardingPatterns(schema: JsonSchema, check: Arguments['check']): Arguments['check'] {
  return hasOwnPattern(schema, true) ? (args) => withinPatternLimit(() => check(args)) ?? TOO_SLOW : check;
}

function isZod(value: unknown): value is z.ZodType {
  return isRecord(value) && '_zod' in value;
}

function zodFaults(issues: readonly z.core.$ZodIssue[]): Fault[] {
  return issues.flatMap((issue): Fault[] => {
    if (issue.code === 'unrecognized_keys') return issue.keys.map((key) => ({ path: [...issue.path, key] }));
    return [{ path: issue.path, message: issue.code === 'custom' ? issue.message : undefined }];
  });
}

// By schema, so that a tool defined on every request converts its schema once.
const converted = new WeakMap<z.ZodType, Arguments>();

function fromZod(schema: z.ZodType, what: string): Arguments {
  const known = converted.get(schema);
  if (known) return known;
  const unrepresentable = ({
    zodSchema,
    jsonSchema,
  }: {
    zodSchema: z.core.$ZodTypes;
    jsonSchema: JsonObject;
  }): void => {
    const { def } = zodSchema._zod;
    if (!['date', 'bigint', 'map', 'set', 'symbol'].includes(def.type)) return;
    if (!('coerce' in def && def.coerce))
      throw new TypeError(`${what}: a model cannot send a ${def.type}. Use a JSON type.`);
    jsonSchema.type = 'string';
  };
  const full = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any', override: unrepresentable }) as JsonSchema;
  const wire = wireSchema(full);
  if (full.type !== 'object' && !full.$ref) throw new TypeError(`${what} must be a z.object().`);

  const forgive = forgiver(full);
  const outcome = (result: z.ZodSafeParseResult<unknown>, args: unknown): Checked =>
    result.success ? { args: result.data as JsonObject } : explain(zodFaults(result.error.issues), args, full);
  const check = (given: JsonObject): Checked | Promise<Checked> => {
    const args = forgive(given);
    // A refinement or transform may be asynchronous; without one, parsing can stay on the fast path.
    return waits
      ? schema.safeParseAsync(args).then((result) => outcome(result, args))
      : outcome(schema.safeParse(args), args);
  };
  const waits = runsOwnCode(schema, new Set());
  const made = { wire, check: guardingPatterns(full, check) };
  converted.set(schema, made);
  return made;
}

function runsOwnCode(node: unknown, seen: Set<unknown>): boolean {
  if (typeof node !== 'object' || node === null || seen.has(node)) return false;
  seen.add(node);
  if (!isZod(node)) return Object.values(node).some((inner) => runsOwnCode(inner, seen));
  const def = node._zod.def as { type?: string; check?: string };
  return ['custom', 'transform', 'pipe', 'lazy'].includes(def.check ?? def.type ?? '') || runsOwnCode(def, seen);
}

function fromJsonSchema(schema: JsonSchema): Arguments {
  let validate: ValidateFunction | undefined;
  let forgive: ReturnType<typeof forgiver> | undefined;
  const run = (loaded: ValidateFunction, given: JsonObject): Checked => {
    validate = loaded;
    forgive ??= forgiver(schema);
    const args = forgive(given);
    const faults = hasPatterns ? withinPatternLimit(() => jsonFaults(loaded, args)) : jsonFaults(loaded, args);
    if (!faults) return TOO_SLOW;
    return faults.length > 0 ? explain(faults, args, schema) : { args };
  };
  const hasPatterns = hasOwnPattern(schema, false);
  // Most such tools take no arguments, and need not load a validator to say so.
  const open = Object.keys(schema).length === 2 && Object.keys(schema.properties ?? {}).length === 0;
  const check = (given: JsonObject): Checked | Promise<Checked> => {
    if (open) return { args: given };
    return validate ? run(validate, given) : validatorFor(schema).then((loaded) => run(loaded, given));
  };
  return { wire: schema, check };
}

/** Reads parameters given as a zod object, a map of zod types, a JSON Schema, or a map of property schemas. */
export function parseArguments(parameters: unknown, required: unknown, what: string): Arguments {
  const given = parameters ?? {};
  if (!isRecord(given)) refuse(what, 'a zod object, a JSON Schema or a map of properties', given);
  if (typeof given.safeParse === 'function' && !isZod(given)) {
    throw new TypeError(`${what} is a zod 3 schema. Use zod 4: import { z } from 'swaigkit'.`);
  }
  const names = required === undefined ? [] : needTexts(required, `${what}: required`);
  if (isZod(given) || Object.values(given).some(isZod)) {
    const parsed = fromZod(isZod(given) ? given : z.object(given as z.ZodRawShape), what);
    const stray = names.find((name) => !requiredOf(parsed.wire).includes(name));
    if (stray)
      throw new TypeError(`${what}: "${stray}" is listed as required, but the zod schema does not require it.`);
    return parsed;
  }
  const copy: JsonSchema = copyJson(given, what);
  const whole =
    typeof copy.type === 'string' ||
    (isRecord(copy.properties) && Object.values(copy.properties).every(isRecord) && !('type' in copy));
  if (typeof copy.type === 'string' && copy.type !== 'object')
    throw new TypeError(`${what} must have the type "object".`);
  const schema: JsonSchema = whole ? copy : { properties: copy as JsonSchema['properties'] };
  const complete = { type: 'object', properties: {}, ...schema, required: [...requiredOf(schema), ...names] };
  return fromJsonSchema(tidySchema(complete, what));
}

/** The same parameters, with those of `names` that they include made required. */
export function alsoRequiring(base: Arguments, names: readonly string[]): Arguments {
  const added = names.filter((name) => base.wire.properties?.[name]);
  if (added.length === 0) return base;
  const wire = { ...base.wire, required: [...new Set([...requiredOf(base.wire), ...added])] };
  const check = (args: JsonObject): Checked | Promise<Checked> => {
    const faults = added.filter((name) => (args[name] ?? null) === null).map((name) => ({ path: [name] }));
    return faults.length > 0 ? explain(faults, args, wire) : base.check(args);
  };
  return { wire, check };
}
