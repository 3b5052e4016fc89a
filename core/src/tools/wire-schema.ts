import { limitsOf } from './describe.ts';
import { branchesOf, choicesOf, dereference, type JsonSchema, requiredOf } from './json-schema.ts';

const FORMATS = ['date_time', 'time', 'date', 'duration', 'email', 'hostname', 'ipv4', 'ipv6', 'uri', 'uuid'];
const ANY_SCALAR: JsonSchema[] = [{ type: 'string' }, { type: 'number' }, { type: 'boolean' }];
/** How often a recursive type is unrolled; the platform has no references. */
const MAX_UNROLLS = 2;

function sentence(description: string | undefined, limits: string[]): string | undefined {
  if (limits.length === 0) return description;
  const text = limits.join(', ');
  return description ? `${description} (${text})` : text.charAt(0).toUpperCase() + text.slice(1);
}

function wireBranch(
  schema: JsonSchema,
  description: string | undefined,
  root: JsonSchema,
  refs: unknown[],
): JsonSchema {
  const choices = choicesOf(schema);
  const limits = limitsOf(schema);
  const wire: JsonSchema = { type: schema.type };
  if (choices && schema.type === 'boolean') limits.push(`must be ${choices.join(' or ')}`);
  else wire.enum = choices;
  if (schema.type === 'string') {
    const format = schema.format?.replace('-', '_');
    if (format && FORMATS.includes(format)) wire.format = format;
    else wire.pattern = schema.pattern;
  }
  if (schema.type === 'array') {
    const tuple = schema.prefixItems as JsonSchema[] | undefined;
    wire.items = toWire(tuple ? { anyOf: tuple } : schema.items || {}, root, refs);
  }
  if (schema.type === 'object' && schema.properties) {
    const entries = Object.entries(schema.properties).map(([name, inner]) => [name, toWire(inner, root, refs)]);
    wire.properties = Object.fromEntries(entries);
    if (requiredOf(schema).length > 0) wire.required = schema.required;
  }
  return { ...wire, description: sentence(description ?? schema.description, limits) };
}

/** Splits choices of mixed types, and a schema that allows anything, into typed alternatives. */
function typed(schema: JsonSchema): JsonSchema[] {
  if (schema.type !== undefined) return [schema];
  const choices = choicesOf(schema);
  if (!choices) return ANY_SCALAR;
  const branches = ANY_SCALAR.map(({ type }) => ({ type, enum: choices.filter((choice) => typeof choice === type) }));
  return branches.filter((branch) => branch.enum.length > 0);
}

function toWire(given: JsonSchema, root: JsonSchema, refs: unknown[]): JsonSchema {
  if (given.$ref && refs.filter((ref) => ref === given.$ref).length >= MAX_UNROLLS) return { type: 'object' };
  const inner = [...refs, given.$ref, ...(given.anyOf ?? given.oneOf ?? []).map((branch) => branch.$ref)];
  const schema = dereference(given, root);
  if (schema.allOf && !schema.type) return { allOf: schema.allOf.map((part) => toWire(part, root, inner)) };
  const all = branchesOf(schema, root).flatMap(typed);
  const branches = all.filter((branch) => branch.type !== 'null');
  const [only] = branches;
  if (!only) return { type: 'null', description: schema.description ?? 'Always null' };
  if (inner.length > 60) return { type: only.type === 'array' ? 'object' : only.type };
  // A union may carry no description of its own, so each alternative repeats it.
  const wires = branches.map((branch) => wireBranch(branch, schema.description, root, inner));
  if (wires.length > 1) return { anyOf: wires };
  return { ...wires[0], default: schema.default ?? undefined, nullable: all.length > 1 || undefined };
}

/**
 * A JSON Schema made from zod, cut down to the keywords that the platform takes. Bounds that it has no keyword for
 * move into the description, where the model still sees them.
 */
export function wireSchema(root: JsonSchema): JsonSchema {
  const { properties = {}, required } = toWire(root, root, []);
  return JSON.parse(JSON.stringify({ type: 'object', properties, required }));
}
