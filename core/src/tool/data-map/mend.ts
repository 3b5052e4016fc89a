import { isRecord, type JsonObject } from '../../base/input/check.ts';
import { NO_NEWS } from '../result/to-reply.ts';
import { type Part, PREFIXES, parseTemplate, sourceOf } from './template.ts';
import { entriesOf, mapStrings, namesOf } from './wire.ts';

type MendPath = (path: string) => string;

const beforeResponse: MendPath = (path) => path.replace(/^input\.(?=args\.|meta_data\.)/, '');

/** Keys match in any case. The capital tells the findings, which see only the document, that the key is real. */
const afterResponse =
  (hasResponseKey: boolean): MendPath =>
  (path) => {
    if (/^(?:args|meta_data)\./.test(path)) return `input.${path}`;
    if (hasResponseKey) return path.replace(/^response(?=[.[]|$)/, 'Response');
    return path.replace(/^response(\.|(?=\[))/, (_, dot) => (dot ? '' : 'array'));
  };

function mendParts(parts: readonly Part[], mendPath: MendPath): string {
  const mended = parts.map((part) => {
    if (typeof part === 'string' || part.kind === 'too-deep') return sourceOf([part]);
    const body = mendParts(part.body, mendPath);
    if (part.kind === 'function') return `${part.source.slice(0, -sourceOf(part.body).length - 1)}${body}}`;
    const [more = ''] = (part.prefixes.includes('enc') && /^url:(?:lc:|fmt_ph:)*/.exec(body)) || [];
    const prefixes = PREFIXES.filter((prefix) => part.prefixes.includes(prefix) || more.includes(prefix));
    return `${part.source.slice(0, 2)}${[...prefixes, mendPath(body.slice(more.length))].join(':')}}`;
  });
  return mended.join('');
}

const mendText = (value: unknown, mendPath: MendPath): unknown =>
  mapStrings(value, (text) => mendParts(parseTemplate(text), mendPath));

function mendAction(action: unknown): unknown {
  if (!isRecord(action) || !('SWML' in action && 'transfer' in action)) return action;
  const { transfer, ...rest } = action;
  return { transfer: transfer === 'true' || transfer === 'false' ? transfer === 'true' : transfer, ...rest };
}

function mendOutput(output: unknown, mendPath: MendPath): unknown {
  const mended = mendText(output, mendPath);
  if (!isRecord(mended)) return mended;
  // The platform's schema wants a response in every output.
  const { response = NO_NEWS, action } = mended;
  return { response, ...mended, action: action && [action].flat().map(mendAction) };
}

function mendExpressions(list: unknown, mendPath: MendPath): JsonObject[] | undefined {
  const mended = entriesOf(list).map(([, expression]) => ({
    ...expression,
    string: mendText(expression.string, mendPath),
    expr: mendText(expression.expr, mendPath),
    output: mendOutput(expression.output, mendPath),
    'nomatch-output': mendOutput(expression['nomatch-output'], mendPath),
  }));
  return mended.length > 0 ? mended : undefined;
}

function mendForeach(foreach: JsonObject, mendPath: MendPath): JsonObject {
  const path = mendPath(String(foreach.input_key).replace(/^[$%]\{([^{}]*)\}$/, '$1'));
  return { ...foreach, input_key: path === 'response' ? 'array' : path, append: mendText(foreach.append, mendPath) };
}

/** A webhook as the builder holds it: in the platform's spelling, with the options that only mending reads. */
export type WebhookDraft = JsonObject & { has_response_key?: boolean; allow_http_errors?: boolean };

function mendWebhook(draft: WebhookDraft, globalErrorKeys: readonly string[]): JsonObject {
  const { has_response_key = false, allow_http_errors, ...webhook } = draft;
  const mendPath = afterResponse(has_response_key);
  const handling = {
    foreach: isRecord(webhook.foreach) ? mendForeach(webhook.foreach, mendPath) : undefined,
    expressions: mendExpressions(webhook.expressions, mendPath),
    output: mendOutput(webhook.output, mendPath),
  };
  // Only a response outside 2xx has http_code, and without this key the platform takes it for a success.
  const handlesStatus = allow_http_errors ?? /[$%]\{(?:\w+:)*http_code\}/.test(JSON.stringify(handling));
  const errorKeys = new Set([
    ...namesOf(webhook.error_keys),
    ...globalErrorKeys,
    ...(handlesStatus ? [] : ['http_code']),
  ]);
  return {
    ...webhook,
    url: mendText(webhook.url, beforeResponse),
    params: mendText(webhook.params, beforeResponse),
    error_keys: errorKeys.size > 0 ? [...errorKeys] : undefined,
    ...handling,
  };
}

export interface MapDraft {
  expressions: JsonObject[];
  webhooks: WebhookDraft[];
  output?: JsonObject;
  errorKeys: string[];
}

/** The `data_map` of a draft, with the forms that guides teach and the platform ignores turned into those that work. */
export function mendedMap({ expressions, webhooks, output, errorKeys }: MapDraft): JsonObject {
  return {
    expressions: mendExpressions(expressions, beforeResponse),
    webhooks: webhooks.length > 0 ? webhooks.map((webhook) => mendWebhook(webhook, errorKeys)) : undefined,
    output: mendOutput(output, beforeResponse),
  };
}
