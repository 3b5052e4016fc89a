import { isRecord, type JsonObject, jsonIn } from '../base/input/check.ts';
import { jsonExcess } from '../base/input/json-bounds.ts';
import { branchesOf, choicesOf, type JsonSchema, propertyOf, requiredOf } from './json-schema.ts';

const MAX_DEPTH = 32;
const NUMBER = /^[+-]?(\d{1,3}(,\d{3})+|\d+)?(\.\d+)?(e[+-]?\d+)?$/i;
const BOOLEANS = new Map([
  ['true', true],
  ['yes', true],
  ['false', false],
  ['no', false],
]);

function hasType(value: unknown, { type }: JsonSchema): boolean {
  if (type === 'integer') return Number.isInteger(value);
  if (type === 'array') return Array.isArray(value);
  if (type === 'object') return isRecord(value);
  if (type === 'null') return value === null;
  return type === undefined || typeof value === type;
}

function fits(value: unknown, schema: JsonSchema): boolean {
  return hasType(value, schema) && (choicesOf(schema)?.includes(value) ?? true);
}

const fromJson = (text: string): unknown => (jsonExcess(text) ? text : (jsonIn(text) ?? text));

const fold = (value: unknown): string =>
  String(value)
    .trim()
    .toLowerCase()
    .replace(/[\s_-]+/g, ' ');

/** The value that the model must have meant, for one alternative of a schema. */
function convert(value: unknown, schema: JsonSchema): unknown {
  if (value === null) return value;
  const choices = choicesOf(schema);
  if (choices && typeof value !== 'object') {
    const matches = choices.filter((choice) => fold(choice) === fold(value) && typeof choice !== 'number');
    if (matches.length === 1) return matches[0];
  }
  // A number this large has lost digits, and its text would be another id.
  const rounded = typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER;
  if (schema.type === 'string') return typeof value === 'object' || rounded ? value : String(value);
  const parsed = typeof value === 'string' && /^\s*[[{]/.test(value) ? fromJson(value) : value;
  if (schema.type === 'array') return Array.isArray(parsed) ? parsed : [parsed];
  if (schema.type === 'object' || typeof value !== 'string') return parsed;
  const text = value.trim();
  if (schema.type === 'boolean') return BOOLEANS.get(text.toLowerCase()) ?? value;
  if (text.length > 40 || !/\d/.test(text) || !NUMBER.test(text)) return value;
  const number = Number(text.replaceAll(',', ''));
  // Past this, digits would be lost: better refused than changed.
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : value;
}

/** Models send null, or an empty string where text makes no sense, for an argument that they have no value for. */
function isBlank(value: unknown, branches: JsonSchema[]): boolean {
  if (value === null) return !branches.some((branch) => branch.type === 'null' || branch.nullable);
  if (value !== '') return false;
  return !branches.some((branch) => fits(value, branch) && !branch.format && !branch.pattern && !branch.minLength);
}

/** Whether a schema says nothing of what is inside a list or an object, so that nothing in it can be a slip. */
function isFreeForm(schema: JsonSchema): boolean {
  const { properties, items, prefixItems, additionalProperties: rest, allOf, anyOf, oneOf } = schema;
  if (properties || items || prefixItems || allOf || anyOf || oneOf) return false;
  return !isRecord(rest) || Object.keys(rest).length === 0;
}

function walk(given: unknown, branches: JsonSchema[], root: JsonSchema, depth: number): unknown {
  let value = given;
  if (!branches.some((branch) => fits(given, branch))) {
    const meant = branches.map((branch) => convert(given, branch));
    value = meant.find((candidate, index) => fits(candidate, branches[index] as JsonSchema)) ?? given;
  }
  if (typeof value !== 'object' || value === null || depth > MAX_DEPTH) return value;

  const shapes = branches.filter((branch) => hasType(value, branch));
  if (shapes.every(isFreeForm)) return value;
  if (Array.isArray(value)) {
    const places = shapes.flatMap((shape) => [shape.items ?? {}, ...((shape.prefixItems as JsonSchema[]) ?? [])]);
    const items = places.flatMap((place) => branchesOf(place, root));
    return value.map((item) => walk(item, items, root, depth + 1));
  }
  const entries = Object.entries(value).flatMap(([name, item]) => {
    const options = shapes
      .flatMap<JsonSchema>((shape) => propertyOf(shape, name) ?? [])
      .flatMap((it) => branchesOf(it, root));
    if (options.length === 0) return item === null ? [] : [[name, item]];
    const needed = shapes.every((shape) => requiredOf(shape).includes(name));
    return !needed && isBlank(item, options) ? [] : [[name, walk(item, options, root, depth + 1)]];
  });
  return Object.fromEntries(entries);
}

/**
 * Makes a function that copies arguments with the slips that models make put right: `"3"` for a number, `null` for an
 * optional argument, the wrong case for a choice, one value for a list. The rest is left for validation to refuse.
 */
export function forgiver(root: JsonSchema): (args: JsonObject) => JsonObject {
  const branches = branchesOf(root, root);
  const properties = new Map(
    Object.entries(root.properties ?? {}).map(([name, schema]) => [name, branchesOf(schema, root)]),
  );
  const isRight = (name: string, value: unknown): boolean =>
    typeof value !== 'object' && value !== '' && (properties.get(name)?.some((branch) => fits(value, branch)) ?? false);
  return (args) => {
    for (const name in args) if (!isRight(name, args[name])) return walk(args, branches, root, 0) as JsonObject;
    return { ...args };
  };
}
