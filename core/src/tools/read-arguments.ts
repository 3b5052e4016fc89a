import { isRecord, type JsonObject } from '../input/check.ts';

function fromText(text: string): JsonObject | undefined {
  if (text.trim() === '') return {};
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
