import { isRecord, type JsonObject, jsonIn } from '../base/input/check.ts';
import { jsonExcess } from '../base/input/json-bounds.ts';
import { withExactDigits } from './exact-digits.ts';
import type { JsonSchema } from './json-schema.ts';

function fromText(text: string): JsonObject | undefined {
  if (text.trim() === '') return {};
  const parsed = jsonExcess(text) ? undefined : jsonIn(text);
  return isRecord(parsed) ? parsed : undefined;
}

/** The arguments of a tool call, or undefined where the model wrote something that is not a JSON object. */
export function readArguments({ argument, arguments: flat }: JsonObject, schema: JsonSchema): JsonObject | undefined {
  const given = typeof (argument ?? flat) === 'string' ? { raw: argument ?? flat } : (argument ?? flat ?? {});
  if (!isRecord(given)) return undefined;
  if (given === flat || !(Array.isArray(given.parsed) || typeof given.raw === 'string')) return given;
  const first = Array.isArray(given.parsed) ? given.parsed[0] : undefined;
  const raw = typeof given.raw === 'string' ? given.raw : '';
  const args = isRecord(first) ? first : fromText(raw);
  return args && raw.length <= MAX_ARGUMENTS ? withExactDigits(args, raw, schema) : args;
}

/** No model writes more in one call, and each character costs time in a check or a handler. */
export const MAX_ARGUMENTS = 100_000;

/** `bodySize` spares the usual request from being measured again. */
export function areTooLarge(args: JsonObject, bodySize: number): boolean {
  return bodySize > MAX_ARGUMENTS && JSON.stringify(args).length > MAX_ARGUMENTS;
}
