import {
  copyRecord,
  isRecord,
  type JsonObject,
  needBoolean,
  needKeys,
  needString,
  needText,
  needTexts,
  optional,
  refuse,
  snakeCase,
  snakeKeys,
} from '../../base/input/check.ts';
import { nearest } from '../../base/input/suggest.ts';
import type { ToolReply } from '../result/options.ts';
import { REPLY_KEYS } from '../result/to-reply.ts';
import type { WebhookDraft } from './mend.ts';
import { EXPRESSION_KEYS, isWholeUrl } from './wire.ts';

/** A `FunctionResult`, a reply in the platform's spelling, or just its response. Templates in it are expanded. */
export type DataMapOutput = string | ToolReply | { toDict(): ToolReply };

/** A test, with the reply for a match. */
export interface DataMapExpression {
  /** The template whose text is searched. */
  string?: string;
  /** A string is PCRE and matches in any letter case. A `RegExp` keeps its flags. */
  pattern?: string | RegExp;
  /** Instead of `string` and `pattern`: arithmetic, which matches when it is not zero. */
  expr?: string;
  output: DataMapOutput;
  'nomatch-output'?: DataMapOutput;
}

/** Settings of one request of a `DataMap`. */
export interface WebhookOptions {
  /** Sent as written: the platform expands no template here. */
  headers?: Record<string, string>;
  /** Sends the body as a form with this one field, which holds the JSON. */
  formParam?: string;
  /** Merges the tool's arguments over `params`. */
  inputArgsAsParams?: boolean;
  /** Selects this webhook only when any one of these arguments is given. */
  requireArgs?: string | readonly string[];
  /** Says that the API's body really has a key `response`, so that `${response.x}` keeps reading it. */
  hasResponseKey?: boolean;
  /** Lets a JSON response with a status outside 2xx reach the output. Default: only where that reads `${http_code}`. */
  allowHttpErrors?: boolean;
}

const WEBHOOK_OPTIONS = [
  'headers',
  'formParam',
  'inputArgsAsParams',
  'requireArgs',
  'hasResponseKey',
  'allowHttpErrors',
];

export const needNames = (value: unknown, what: string): string[] =>
  needTexts(typeof value === 'string' ? [value] : value, what);

/** Checks options in either SDK's spelling, and gives them in snake_case without Python's `None`s. */
export function readOptions(options: unknown, known: readonly string[], what: string): JsonObject {
  if (!isRecord(options)) refuse(what, 'an object', options);
  const given = Object.entries(options).map(([key, value]) => [
    known.find((name) => snakeCase(name) === key) ?? key,
    value ?? undefined,
  ]);
  return snakeKeys(needKeys(Object.fromEntries(given), known, what));
}

export function readOutput(output: unknown, what: string): JsonObject {
  if (typeof output === 'string') return { response: needText(output, what) };
  if (!isRecord(output)) refuse(what, 'a FunctionResult or a string', output);
  const reply = typeof output.toDict === 'function' ? output.toDict() : output;
  return needKeys(copyRecord(reply, what), REPLY_KEYS, what);
}

function readPattern(pattern: unknown, what: string): string {
  if (!(pattern instanceof RegExp)) return needString(pattern, what);
  // PCRE has no \u escape.
  const source = pattern.source.replace(/\\(?:u([\da-fA-F]{4})|u\{(\w+)\}|.)/g, (whole, short, long) => {
    const code = Number.parseInt(short ?? long, 16);
    if (Number.isNaN(code)) return whole;
    return code < 128 ? `\\x${code.toString(16).padStart(2, '0')}` : String.fromCodePoint(code);
  });
  const body = pattern.sticky ? `\\A(?:${source})` : source;
  return `/${pattern.multiline ? '(?m)' : ''}${body}/${pattern.flags.replace(/[^is]/g, '')}`;
}

export function readExpression(expression: DataMapExpression, what: string): JsonObject {
  const { string, pattern, expr } = needKeys(expression, EXPRESSION_KEYS, what);
  const test =
    expr === undefined
      ? { string: needString(string, `${what}: string`), pattern: readPattern(pattern, `${what}: pattern`) }
      : { expr: needText(expr, `${what}: expr`), string, pattern: optional(pattern, readPattern, `${what}: pattern`) };
  return {
    ...test,
    output: readOutput(expression.output, `${what}: output`),
    'nomatch-output': optional(expression['nomatch-output'] ?? undefined, readOutput, `${what}: nomatch-output`),
  };
}

function readHeaders(headers: unknown, what: string): JsonObject {
  if (!isRecord(headers)) refuse(what, 'an object', headers);
  const entries = Object.entries(headers);
  return Object.fromEntries(entries.map(([name, value]) => [name, needString(value, `${what}: "${name}"`)]));
}

/** `rest` is an options object, or Python's `headers, form_param, input_args_as_params, require_args`. */
export function readWebhook(method: string, url: string, rest: unknown[], what: string): WebhookDraft {
  const verb = needText(method, `${what}: method`).toUpperCase();
  if (verb !== 'GET' && verb !== 'POST') {
    throw new TypeError(
      `${what}: the platform sends only GET and POST, never ${verb}. Call this API from the handler of an ordinary tool.`,
    );
  }
  if (!isWholeUrl(needText(url, `${what}: url`).trim())) {
    throw new TypeError(`${what}: url must be a whole URL that starts with https:// or http://.`);
  }
  const [first, formParam, inputArgsAsParams, requireArgs] = rest;
  const isOption = (key: string): boolean => key === 'required_args' || nearest(key, WEBHOOK_OPTIONS) !== undefined;
  const named = isRecord(first) && Object.keys(first).some(isOption);
  const { required_args, ...given }: JsonObject = named
    ? first
    : { headers: first, formParam, inputArgsAsParams, requireArgs };
  const options = readOptions(given, WEBHOOK_OPTIONS, what);
  const required = optional(options.require_args ?? required_args, needNames, `${what}: requireArgs`);
  return {
    url: url.trim(),
    method: verb,
    headers: optional(options.headers, readHeaders, `${what}: headers`),
    form_param: optional(options.form_param, needText, `${what}: formParam`),
    input_args_as_params:
      optional(options.input_args_as_params, needBoolean, `${what}: inputArgsAsParams`) || undefined,
    // The platform would never select a webhook with an empty list.
    require_args: required?.length ? required : undefined,
    has_response_key: optional(options.has_response_key, needBoolean, `${what}: hasResponseKey`),
    allow_http_errors: optional(options.allow_http_errors, needBoolean, `${what}: allowHttpErrors`),
  };
}
