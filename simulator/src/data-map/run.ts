import type { JsonObject, ToolReply } from '@swaigkit/core';
import { entriesOf, isRecord, keyIn, messageOf, namesOf, whyNeverSelected } from '@swaigkit/core/for-tools';
import { evaluateArithmetic } from '../template/arithmetic.ts';
import { Expander } from '../template/expand.ts';
import { search } from './match.ts';
import { buildRequest, describeRequest, type Fetch, send } from './request.ts';

/** What the platform knows when the model calls the tool. */
export interface DataMapCall {
  args: JsonObject;
  globalData: JsonObject;
  metaData: JsonObject;
  /** `call_id`, `caller_id_num` and the like. */
  callFields: JsonObject;
  /** `local_time` and the like, and the SWML variables. The keys of `globalData` are added to them here. */
  promptVars: JsonObject;
}

export interface DataMapOptions {
  fetch: Fetch;
  now?: () => Date;
}

export const GENERIC_ERROR = 'There was an error processing this request.';

/** The variables of `sources` together. Where two have a name, the earlier wins. */
function together(...sources: JsonObject[]): JsonObject {
  const all: JsonObject = Object.create(null);
  for (const source of sources) for (const [key, value] of Object.entries(source)) if (!(key in all)) all[key] = value;
  return all;
}

function parseResponse(status: number, text: string): JsonObject {
  if (!text.trim()) throw new Error('the body is empty');
  let body: unknown;
  try {
    body = JSON.parse(text);
  } catch {
    throw new Error('the body is not JSON');
  }
  if (typeof body !== 'object' || body === null) throw new Error('the body is neither a JSON object nor a list');
  const response = Array.isArray(body) ? { array: body } : (body as JsonObject);
  return status >= 200 && status < 300 ? response : together(response, { http_code: status });
}

class Run {
  readonly trace: string[] = [];
  private readonly call: DataMapCall;
  private readonly options: DataMapOptions;
  private readonly promptVars: JsonObject;
  /** The variables before a webhook responds, which are under `input` afterwards. */
  private readonly input: JsonObject;

  constructor(call: DataMapCall, options: DataMapOptions) {
    this.call = call;
    this.options = options;
    this.promptVars = together(call.promptVars, call.globalData);
    const scopes = { args: call.args, global_data: call.globalData, meta_data: call.metaData, input: {} };
    this.input = together(scopes, call.callFields, this.promptVars);
  }

  async reply(map: JsonObject): Promise<ToolReply> {
    const reply =
      this.expressions(map.expressions, 'expressions', this.input, 1) ??
      (await this.webhooks(map.webhooks)) ??
      this.output(map.output, 'output', together({ prompt_vars: this.promptVars }, this.input), 1);
    if (!reply) this.note('data_map', "nothing gave an output, so the reply is the platform's generic error");
    return reply ?? { response: GENERIC_ERROR };
  }

  private note(where: string, what: string): void {
    const line = `${where}: ${what}`.replace(/\p{Cc}+/gu, ' ');
    if (!this.trace.includes(line)) this.trace.push(line);
  }

  private scope(variables: JsonObject, where: string): Expander {
    const onEmpty = (source: string): void => this.note(where, `${source} resolved to nothing`);
    return new Expander(variables, { now: this.options.now, onEmpty });
  }

  private output(output: unknown, where: string, variables: JsonObject, passes: number): ToolReply | undefined {
    if (!isRecord(output)) return undefined;
    let reply = output;
    for (let pass = 0; pass < passes; pass++) {
      const { value, brokenBy } = this.scope(variables, where).json(reply);
      if (brokenBy) {
        this.note(where, `${brokenBy} is an object or a list, which breaks the JSON of the output`);
        return { response: GENERIC_ERROR };
      }
      reply = value as JsonObject;
    }
    this.note(where, 'gives the reply');
    return (isRecord(reply.action) ? { ...reply, action: [reply.action] } : reply) as ToolReply;
  }

  private matches({ string, pattern, expr }: JsonObject, where: string, variables: JsonObject): boolean | undefined {
    if (typeof string === 'string' && typeof pattern === 'string') {
      const text = this.scope(variables, `${where}.string`).text(string);
      const { matched, verdict } = search(pattern, text);
      this.note(where, `${JSON.stringify(text.slice(0, 200))} ${verdict}`);
      return matched;
    }
    if (typeof expr === 'string') {
      const text = this.scope(variables, `${where}.expr`).text(expr);
      const value = evaluateArithmetic(text);
      this.note(where, `${JSON.stringify(text.slice(0, 200))} is ${value ?? 'not arithmetic'}`);
      return Boolean(value);
    }
    this.note(where, 'skipped, as it lacks a string or a pattern');
    return undefined;
  }

  private expressions(list: unknown, path: string, variables: JsonObject, passes: number): ToolReply | undefined {
    for (const [at, expression] of entriesOf(list)) {
      const matched = this.matches(expression, `${path}[${at}]`, variables);
      if (matched === undefined) continue;
      const key = matched ? 'output' : 'nomatch-output';
      const reply = this.output(expression[key], `${path}[${at}].${key}`, variables, passes);
      if (reply) return reply;
    }
    return undefined;
  }

  private async webhooks(list: unknown): Promise<ToolReply | undefined> {
    for (const [at, webhook] of entriesOf(list)) {
      const where = `webhooks[${at}]`;
      const needed = namesOf(webhook.require_args);
      const lacksArgs = needed.length > 0 && needed.every((name) => keyIn(this.call.args, name) === undefined);
      const reason = whyNeverSelected(webhook) ?? (lacksArgs && `none of its require_args (${needed}) was given`);
      if (reason) {
        this.note(where, `skipped, as ${reason}`);
        continue;
      }
      const response = await this.respond(webhook, where);
      if (!response) return undefined;
      const given = together(response, {
        input: this.input,
        global_data: this.call.globalData,
        prompt_vars: this.promptVars,
      });
      const variables = together(given, this.foreach(webhook.foreach, `${where}.foreach`, given));
      return (
        this.expressions(webhook.expressions, `${where}.expressions`, variables, 2) ??
        this.output(webhook.output, `${where}.output`, variables, 1)
      );
    }
    return undefined;
  }

  /** The webhook's response, or undefined where it failed. */
  private async respond(webhook: JsonObject, where: string): Promise<JsonObject | undefined> {
    try {
      const request = buildRequest(webhook, this.call.args, this.scope(this.input, where));
      this.note(where, describeRequest(request));
      const { status, text } = await send(request, this.options.fetch);
      this.note(where, `answered with status ${status}`);
      const response = parseResponse(status, text);
      const errorKey = namesOf(webhook.error_keys).find((key) => keyIn(response, key) !== undefined);
      if (errorKey !== undefined) throw new Error(`the response has the error key "${errorKey}"`);
      return response;
    } catch (error) {
      const code = (error as { cause?: { code?: unknown } } | undefined)?.cause?.code;
      this.note(where, `failed, and no other webhook is tried: ${messageOf(error)}${code ? ` (${code})` : ''}`);
      return undefined;
    }
  }

  /** The variable that a foreach adds, if any. */
  private foreach(foreach: unknown, where: string, variables: JsonObject): JsonObject {
    if (foreach === undefined) return {};
    const { input_key: from, output_key: to, append, max } = isRecord(foreach) ? foreach : ({} as JsonObject);
    if (typeof from !== 'string' || typeof to !== 'string' || typeof append !== 'string') {
      this.note(where, 'skipped, as it lacks input_key, output_key or append');
      return {};
    }
    const list = new Expander(variables).at([from]);
    if (!Array.isArray(list) || keyIn(variables, to) !== undefined) {
      this.note(where, `skipped, as ${Array.isArray(list) ? `the name "${to}" is taken` : `"${from}" is not a list`}`);
      return {};
    }
    const items = typeof max === 'number' && max > 0 ? list.slice(0, max) : list;
    this.note(where, `joins ${items.length} of the ${list.length} in "${from}" into "${to}"`);
    const texts = items.map((item) => this.scope(together({ this: item }, variables), `${where}.append`).text(append));
    return { [to]: texts.join('') };
  }
}

/**
 * Runs a function's `data_map` as the platform would. `trace` has a line for each decision on the way.
 *
 * It follows SignalWire's reference, and the model of the platform in its Python SDK. Beyond what `simulateCall` lists,
 * it assumes this where those are silent:
 * - A request has 120 s and 15 redirects. 301 to 303 turn a POST into a GET, and `Authorization` and `Cookie` do not go
 *   to another origin. Connecting has the limit of the `fetch` in use, not the platform's 30 s.
 * - A list outside 2xx gains `http_code` too. A response's own keys win over `input`, `global_data` and `prompt_vars`.
 * - `error_keys` and `require_args` match in any case, and patterns fold only ASCII letters.
 * - Broken JSON in an output gives the generic error. `null` and a third level of nesting are empty, and a nested value
 *   is one key or index.
 * - `@{…}` runs after the templates inside it, `@{sleep}` does not wait, and an `expr` is the arithmetic of `@{expr}`.
 * - A phone number of any possible length is valid, so 555 numbers work.
 */
export async function runDataMap(
  dataMap: JsonObject,
  call: DataMapCall,
  options: DataMapOptions,
): Promise<{ reply: ToolReply; trace: string[] }> {
  const run = new Run(call, options);
  return { reply: await run.reply(dataMap), trace: run.trace };
}
