import { isRecord, type JsonObject } from '../../base/input/check.ts';
import { asData } from './data-json.ts';
import type { ToolReply } from './options.ts';

/** The response of a reply that was given none. */
export const NO_NEWS = 'Action completed.';
export const REPLY_KEYS = ['response', 'action', 'post_process'];

/** A response, or a part of one, as the text that the model reads. */
export const asText = (value: unknown): string => (typeof value === 'string' ? value : (JSON.stringify(value) ?? ''));

/** Whether an object is a reply written by hand, as opposed to data that happens to have a `response` or `action`. */
function isReply({ response, action, post_process: _, ...others }: JsonObject): boolean {
  if (Object.keys(others).length > 0 || (response === undefined && action === undefined)) return false;
  const parted = isRecord(response) && ('tool_result' in response || 'tool_prompt' in response);
  const responseFits = response === undefined || typeof response === 'string' || parted;
  return responseFits && (action === undefined || [action].flat().every(isRecord));
}

/** Whatever a handler returned, as a reply. Data that is not a reply reaches the model as JSON. */
export function toReply(value: unknown): ToolReply {
  if (value === undefined || value === null || value === '') return { response: NO_NEWS };
  if (typeof value !== 'object') return { response: String(value) };
  // Not instanceof: a skill package may bring its own copy of the class.
  if ('toDict' in value && typeof value.toDict === 'function') return value.toDict();
  if (value instanceof Error) throw value;
  if (!isRecord(value) || !isReply(value)) return { response: JSON.stringify(value, asData) };
  const reply = value.action === undefined ? { ...value } : { ...value, action: [value.action].flat() };
  return JSON.parse(JSON.stringify(reply, asData));
}
