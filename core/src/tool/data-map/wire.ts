import { isRecord, type JsonObject } from '../../base/input/check.ts';

export const EXPRESSION_KEYS = ['string', 'pattern', 'expr', 'output', 'nomatch-output'];

/** A template at the start may give the scheme. */
export const isWholeUrl = (url: string): boolean => /^(?:https?:\/\/|[$%@]\{)/i.test(url);

/** The objects of a list in a data_map, each with its position. */
export function entriesOf(list: unknown): [number, JsonObject][] {
  return Array.isArray(list) ? [...list.entries()].filter(([, item]) => isRecord(item)) : [];
}

/** `require_args` and `error_keys` are each one name or a list. */
export function namesOf(value: unknown): string[] {
  return [value].flat().filter((name) => typeof name === 'string');
}

/** Why the platform passes over a webhook whatever the arguments are, if it does. */
export function whyNeverSelected(webhook: JsonObject): string | undefined {
  if (typeof webhook.url !== 'string' || !webhook.url) return 'it has no url';
  if (webhook.output === undefined && webhook.expressions === undefined) return 'it has neither output nor expressions';
  const noNames = webhook.require_args !== undefined && namesOf(webhook.require_args).length === 0;
  return noNames ? 'its require_args is empty' : undefined;
}

export function hasBody(webhook: JsonObject): boolean {
  return webhook.params !== undefined || webhook.input_args_as_params === true;
}

/** A URL template apart from its `user:password@`, which the platform does not expand. */
export function splitUserinfo(url: string): { url: string; userinfo: string | undefined } {
  const [whole, scheme = '', userinfo] = /^(\w+:\/\/)([^/?#]*)@(?!\{)/.exec(url) ?? [''];
  return { url: scheme + url.slice(whole.length), userinfo };
}

/** A copy of a JSON value with every string changed, keys included. */
export function mapStrings(value: unknown, change: (text: string, where: string) => string, where = ''): unknown {
  if (typeof value === 'string') return change(value, where);
  if (Array.isArray(value)) return value.map((item, at) => mapStrings(item, change, `${where}[${at}]`));
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [change(key, where), mapStrings(item, change, `${where}.${key}`)]),
  );
}
