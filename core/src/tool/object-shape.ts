import { isRecord } from '../base/input/check.ts';
import { dereference, type JsonSchema, requiredOf } from './json-schema.ts';

const MAX_NESTING = 4;

/** The arguments that an object may have, wherever in its `allOf`, `oneOf` and `anyOf` they are declared. */
interface ObjectShape {
  properties: Map<string, JsonSchema>;
  /** Those that every alternative requires. */
  required: string[];
  /** For a property that only some alternatives require, the choice in words. */
  choices: Map<string, string>;
}

function eitherOf(alternatives: ObjectShape[]): ObjectShape {
  const required = alternatives[0]?.required.filter((name) => alternatives.every((it) => it.required.includes(name)));
  const shape: ObjectShape = { properties: new Map(), required: required ?? [], choices: new Map() };
  for (const name of new Set(alternatives.flatMap(({ properties }) => [...properties.keys()]))) {
    const variants = alternatives.flatMap<JsonSchema>(({ properties }) => properties.get(name) ?? []);
    const distinct = [...new Map(variants.map((variant) => [JSON.stringify(variant), variant])).values()];
    const merged = distinct.length > 1 ? { anyOf: distinct } : { ...distinct[0] };
    // A default would be filled in whichever alternative the model chose.
    shape.properties.set(name, variants.length < alternatives.length ? { ...merged, default: null } : merged);
  }
  const needs = alternatives.map((it) => it.required.filter((name) => !shape.required.includes(name)));
  if (needs.some((names) => names.length === 0)) return shape;
  const choice = `give ${[...new Set(needs.map((names) => names.join(' and ')))].join(', or ')}`;
  for (const name of needs.flat()) shape.choices.set(name, choice);
  return shape;
}

export function shapeOf(given: JsonSchema, root: JsonSchema, depth = 0): ObjectShape {
  const schema = isRecord(given) ? dereference(given, root) : {};
  const inside = (parts: readonly JsonSchema[] | undefined): ObjectShape[] =>
    Array.isArray(parts) && depth < MAX_NESTING ? parts.map((part) => shapeOf(part, root, depth + 1)) : [];
  const own = Object.entries(isRecord(schema.properties) ? schema.properties : {});
  const shape: ObjectShape = { properties: new Map(own), required: [...requiredOf(schema)], choices: new Map() };
  const parts = inside(schema.allOf);
  for (const [name, property] of parts.flatMap(({ properties }) => [...properties]))
    shape.properties.set(name, { ...property, ...shape.properties.get(name) });
  const unions = [schema.oneOf, schema.anyOf].map((alternatives) => eitherOf(inside(alternatives)));
  // What one alternative says of a property that is declared for all does not bind the others.
  for (const [name, property] of unions.flatMap(({ properties }) => [...properties]))
    if (!shape.properties.has(name)) shape.properties.set(name, property);
  for (const part of [...parts, ...unions]) {
    shape.required = [...new Set([...shape.required, ...part.required])];
    for (const [name, choice] of part.choices) shape.choices.set(name, choice);
  }
  return shape;
}
