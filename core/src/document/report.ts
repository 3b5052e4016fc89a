import type { JsonObject } from '../base/input/check.ts';
import { isRecord, jsonIn } from '../base/input/check.ts';

/** What the model wrote for the post-prompt: an object where it wrote JSON, otherwise its text. */
export type Summary = JsonObject | string | null;

/** What the platform posts when a call has ended. */
export interface CallReport {
  call_id?: string;
  conversation_id?: string;
  caller_id_name?: string;
  caller_id_number?: string;
  post_prompt_data?: { parsed?: unknown[]; raw?: string; substituted?: string };
  call_log?: { role: string; content?: string; [other: string]: unknown }[];
  swaig_log?: JsonObject[];
  global_data?: JsonObject;
  conversation_summary?: string;
  [other: string]: unknown;
}

export function summaryOf({ post_prompt_data: data }: CallReport): Summary {
  const first = Array.isArray(data?.parsed) ? data.parsed[0] : undefined;
  if (isRecord(first)) return first;
  const raw = typeof data?.raw === 'string' ? data.raw.trim() : '';
  // Models wrap their JSON in a code fence, often with a sentence before it.
  const fenced = raw.split('```')[1]?.replace(/^json/i, '');
  return [raw, fenced ?? ''].map(jsonIn).find(isRecord) ?? (raw || null);
}
