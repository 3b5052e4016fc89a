import { copyRecord, type JsonObject } from '../base/input/check.ts';
import type { ToolContext } from './types.ts';

export const CALLBACK: unique symbol = Symbol.for('swaigkit.callback');

export type CallbackMaker = (data: JsonObject, reusable: boolean) => string;

/**
 * A URL at which a script from a tool's handler reaches that tool's `onCallback`, which gets `data` again. It is good
 * for this call alone: once and for 15 minutes, or with `reusable` any number of times for five hours. It holds the
 * agent's credentials, so put it in a verb, and never in a reply or in global data.
 *
 * Its encrypted ticket names the call, its tenant, the tool and up to 2,000 bytes of `data`, so any instance can
 * answer. Several instances need a shared state store to hold to "once". A reusable URL needs no store.
 *
 * @example
 * const request = { url: callbackUrl(context, { order }), method: 'POST', body: { key: '${prompt_value}' } };
 */
export function callbackUrl(context: ToolContext, data: JsonObject = {}, { reusable = false } = {}): string {
  const make = (context as { [CALLBACK]?: CallbackMaker })[CALLBACK];
  if (!make)
    throw new Error('callbackUrl needs the context of a handler whose tool has "onCallback". Add that to the tool.');
  return make(copyRecord(data, "A callback's data"), reusable);
}
