import { isRecord, type JsonObject } from '../input/check.ts';
import { jsonExcess } from '../input/json-bounds.ts';

function fromText(text: string): JsonObject | undefined {
  if (text.trim() === '') return {};
  if (jsonExcess(text)) return undefined;
  try {
    const parsed = JSON.parse(text);
    return isRecord(parsed) ? parsed : undefined;
  } catch {
    return undefined;
  }
}

/** The arguments of a tool call, or undefined where the model wrote something that is not a JSON object. */
export function readArguments({ argument, arguments: flat }: JsonObject): JsonObject | undefined {
  const given = argument ?? flat ?? {};
  if (typeof given === 'string') return fromText(given);
  if (!isRecord(given)) return undefined;
  if (given !== argument || !(Array.isArray(given.parsed) || typeof given.raw === 'string')) return given;
  const first = Array.isArray(given.parsed) ? given.parsed[0] : undefined;
  return isRecord(first) ? first : fromText(typeof given.raw === 'string' ? given.raw : '');
}

/** No model writes more in one call, and each character costs time in a check or a handler. */
export const MAX_ARGUMENTS = 100_000;

/** `bodySize` spares the usual request from being measured again. */
export function areTooLarge(args: JsonObject, bodySize: number): boolean {
  return bodySize > MAX_ARGUMENTS && JSON.stringify(args).length > MAX_ARGUMENTS;
}
