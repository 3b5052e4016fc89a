import { suggest } from './suggest.ts';

/** A JSON object whose values are not known ahead. */
export type JsonObject = Record<string, unknown>;

/** Whether a value is an object, and not null or a list. */
export function isRecord(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** An object literal or parsed JSON, as opposed to an instance of a class. */
export function isPlain(value: unknown): value is JsonObject {
  return isRecord(value) && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** The message of whatever was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Names a wrong value by its kind, since the value itself may be a secret. */
function kindOf(value: unknown): string {
  if (value === undefined) return 'missing';
  if (value === null || typeof value === 'number' || typeof value === 'boolean') return String(value);
  if (typeof value === 'string') return value.trim() ? 'a string' : 'empty';
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

export function refuse(what: string, expected: string, value: unknown): never {
  throw new TypeError(`${what} must be ${expected}, but is ${kindOf(value)}.`);
}

export function needString(value: unknown, what: string): string {
  return typeof value === 'string' ? value : refuse(what, 'a string', value);
}

/** Gives the value, or throws an error that names `what` unless it is a string with something in it. */
export function needText(value: unknown, what: string): string {
  return typeof value === 'string' && value.trim() ? value : refuse(what, 'a non-empty string', value);
}

export function needList<T>(value: readonly T[], what: string): readonly T[] {
  return Array.isArray(value) ? value : refuse(what, 'a list', value);
}

export function needTexts(value: unknown, what: string): string[] {
  if (!Array.isArray(value)) refuse(what, 'a list of strings', value);
  return value.map((item) => needText(item, `${what}: each item`));
}

export function needBoolean(value: unknown, what: string): boolean {
  return typeof value === 'boolean' ? value : refuse(what, 'true or false', value);
}

export function needNumber(value: unknown, what: string, min: number, max = Number.MAX_SAFE_INTEGER): number {
  if (typeof value === 'number' && value >= min && value <= max) return value;
  return refuse(what, max === Number.MAX_SAFE_INTEGER ? `a number from ${min}` : `from ${min} to ${max}`, value);
}

/** Gives the value, or throws an error that names `what` unless it is a function. */
export function needFunction<T>(value: T, what: string): T {
  return typeof value === 'function' ? value : refuse(what, 'a function', value);
}

export function needOneOf<const T extends string>(value: unknown, allowed: readonly T[], what: string): T {
  if (allowed.includes(value as T)) return value as T;
  throw new TypeError(`${what} cannot be "${String(value)}". ${suggest(String(value), allowed)}`);
}

export function needHttpUrl(value: unknown, what: string): string {
  const text = needText(value, what).trim();
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return text;
  throw new TypeError(`${what} must be a whole URL that starts with https:// or http://.`);
}

/** Checks an options object: a misspelt key would otherwise be dropped in silence. */
export function needKeys<T>(value: T, known: readonly string[], what: string): T {
  if (!isRecord(value)) refuse(what, 'an object', value);
  for (const key in value) {
    if (!known.includes(key)) throw new TypeError(`${what} has no option "${key}". ${suggest(key, known)}`);
  }
  return value;
}

/** Checks a value that may be left out. */
export function optional<V, T>(
  value: V | undefined,
  check: (value: V, what: string) => T,
  what: string,
): T | undefined {
  return value === undefined ? undefined : check(value, what);
}

/** The value of JSON text, or undefined where it is none. */
export function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** A deep copy as it will be on the wire, so later changes to the original reach no document. */
export function copyJson<T>(value: T, what: string, replacer?: (key: string, value: unknown) => unknown): T {
  let text: string | undefined;
  try {
    text = JSON.stringify(value, replacer);
  } catch (error) {
    throw new TypeError(`${what} cannot be written as JSON: ${messageOf(error)}`);
  }
  return text === undefined ? refuse(what, 'a JSON value', value) : JSON.parse(text);
}

export function copyRecord<T>(
  value: T,
  what: string,
  replacer?: (key: string, value: unknown) => unknown,
): T & JsonObject {
  return isRecord(value) && !isPromise(value) ? copyJson(value, what, replacer) : refuse(what, 'an object', value);
}

export function snakeCase(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

/** The same options under the platform's spelling, without those left out. */
export function snakeKeys(options: object): JsonObject {
  const entries = Object.entries(options).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries.map(([key, value]) => [snakeCase(key), value]));
}

/** `needKeys` for options that may be in camelCase too. It gives them under the platform's spelling. */
export function needSnakeKeys(options: unknown, known: readonly string[], what: string): JsonObject {
  return needKeys(isRecord(options) ? snakeKeys(options) : (options as never), known, what);
}
