import type { Json, Schema } from '../../src/dev/protocol.ts';

type Control = 'choice' | 'number' | 'text' | 'json';

const typeOf = ({ type }: Schema): string | undefined => [type].flat().find((name) => name !== 'null');

export const typeLabel = (schema: Schema): string =>
  schema.enum ? schema.enum.join(' | ') : (typeOf(schema) ?? 'JSON');

export const choicesOf = (schema: Schema): unknown[] | undefined =>
  schema.enum ?? (typeOf(schema) === 'boolean' ? [true, false] : undefined);

export function controlOf(schema: Schema): Control {
  if (choicesOf(schema)) return 'choice';
  const type = typeOf(schema);
  return type === 'number' || type === 'integer' ? 'number' : type === 'string' ? 'text' : 'json';
}

function readField(name: string, schema: Schema, text: string): unknown {
  const control = controlOf(schema);
  if (control === 'choice') return choicesOf(schema)?.[Number(text)];
  if (control === 'text') return text;
  // What is no number goes as it is, to show how the agent answers a model that gets it wrong.
  if (control === 'number') return Number.isFinite(Number(text)) ? Number(text) : text;
  try {
    return JSON.parse(text);
  } catch {
    if (typeOf(schema) === undefined) return text;
    throw new Error(
      `"${name}" must be JSON, such as ${typeOf(schema) === 'array' ? '["a", "b"]' : '{"key": "value"}'}.`,
    );
  }
}

/** A field that is left empty is left out, as a model would. */
export function argumentsFrom(fields: FormData, { properties = {} }: Schema): Json {
  const typed = Object.entries(properties).map(([name, schema], at) => ({
    name,
    schema,
    text: String(fields.get(`field${at}`) ?? ''),
  }));
  return Object.fromEntries(
    typed.filter(({ text }) => text !== '').map(({ name, schema, text }) => [name, readField(name, schema, text)]),
  );
}
