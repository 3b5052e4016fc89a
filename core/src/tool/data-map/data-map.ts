import {
  copyJson,
  copyRecord,
  isRecord,
  type JsonObject,
  needBoolean,
  needList,
  needNumber,
  needOneOf,
  needString,
  needText,
  needTexts,
  optional,
} from '../../base/input/check.ts';
import { envText } from '../../base/input/env.ts';
import { parseToolFillers, type ToolFillers } from '../../document/speech/fillers.ts';
import { parseGates, type SemanticGate } from '../gates.ts';
import type { JsonSchema } from '../json-schema.ts';
import { needToolName } from '../tool.ts';
import type { SwaigFunction, ToolSettings } from '../types.ts';
import {
  type DataMapExpression,
  type DataMapOutput,
  needNames,
  readExpression,
  readOptions,
  readOutput,
  readWebhook,
  type WebhookOptions,
} from './inputs.ts';
import { type MapDraft, mendedMap, type WebhookDraft } from './mend.ts';
import { mapStrings } from './wire.ts';

/** Settings of one argument of a `DataMap`. */
export interface DataMapParameterOptions {
  required?: boolean;
  enum?: readonly (string | number)[];
  /** The elements of an `array`. Default: strings. */
  items?: JsonSchema;
}

/** The settings of `defineTool` that apply to a tool that the platform runs. */
export type DataMapSettings = Omit<ToolSettings, 'secure' | 'timeoutSecs' | 'webhookUrl' | 'extraFields'>;

/** What `DataMap.foreach` takes. */
export interface ForeachOptions {
  /** The path of a list in the response, or `array` where the response is itself a list. */
  input_key: string;
  /** The name under which the output reads the joined text. */
  output_key: string;
  /** The template for one element, which is `${this}`. */
  append: string;
  max?: number;
}

const TYPES = ['string', 'number', 'integer', 'boolean', 'array', 'object'];
const SETTINGS = [
  'fillers',
  'waitFile',
  'waitFileLoops',
  'metaData',
  'metaDataToken',
  'active',
  'waitForFillers',
  'skipFillers',
  'gates',
  'gateFillers',
];

/**
 * Builds a tool that the platform runs itself, with no call to the agent. The whole map, with any key in it, stands in
 * the document.
 *
 * The first output ends the run. The platform tries the expressions in order, then one webhook: its `foreach`, its
 * expressions and its output. A webhook fails on a transport error, a body that is not JSON, or an error key. Last
 * comes the fallback output, or else the platform's generic error.
 *
 * `${…}` and `%{…}` hold a path: dots, one `[n]` a step (negative from the end), and one level of nesting, as in
 * `${meta_data.desks.${lc:args.team}}`. Keys match in any case, and a path that leads nowhere is empty. Fractions print
 * with six decimals. Inserting an object or a list of strings breaks an output or `params`.
 *
 * | Value | In expressions, `url`, `params` and the fallback | After a response |
 * | --- | --- | --- |
 * | Argument | `${args.x}` | `${input.args.x}` |
 * | Response | | `${x}`, or `${array[0].x}` for a list |
 * | Global data | `${global_data.x}` | `${global_data.x}` |
 * | Metadata | `${meta_data.x}` | `${input.meta_data.x}` |
 * | Call field | `${call_id}`, `${caller_id_num}` | `${input.call_id}` |
 * | Prompt variable | `${local_time}` | `${prompt_vars.local_time}` |
 *
 * The prefixes `fmt_ph:` (a national phone number), `lc:` (lower case) and `enc:` (URL encoding) apply in that order.
 * The functions are `@{strftime_tz America/Chicago %H:%M}`, `@{expr (9 - 3) / 2}`, `@{separate AB12}`, `@{echo …}`,
 * `@{sleep 2}`, and `@{fmt_ph e164 …}`, which also takes `national`, `national:sep:-`, `international` and `RFC3966`.
 *
 * The builder mends forms that the platform ignores: `args.` and `meta_data.` on the wrong side of a response,
 * `${response.x}`, `${enc:url:…}`, `required_args` and `"transfer": "true"`. It adds `http_code` to the error keys, so
 * that a 404 is a failure. Where the intent is not certain, the agent logs a warning when the tool is registered. A
 * bare `${city}` after a response draws none, since it may be a key of the API's. Where the API really has a key such
 * as `args`, write it with a capital: `${Args.x}`.
 *
 * @example
 * agent.registerSwaigFunction(
 *   new DataMap('find_dish')
 *     .purpose('Search the menu.')
 *     .parameter('q', 'string', 'The dish', { required: true })
 *     .webhook('GET', 'https://menu.example.com/find?q=${enc:args.q}')
 *     .output('${total} found for ${input.args.q}.')
 *     .fallbackOutput('The menu cannot be reached.'),
 * );
 */
export class DataMap {
  readonly functionName: string;
  private text: string | undefined;
  private readonly properties = new Map<string, JsonSchema>();
  private readonly required = new Set<string>();
  private readonly draft: MapDraft = { expressions: [], webhooks: [], errorKeys: [] };
  private fields: JsonObject = {};
  private expandsEnv = false;
  private envPrefixes = ['SIGNALWIRE_', 'SWML_', 'SW_'];

  constructor(functionName: string) {
    this.functionName = needToolName(functionName);
  }

  /** Tells the model when to use the tool. */
  purpose(description: string): this {
    this.text = needText(description, this.what('purpose'));
    return this;
  }

  /** The same as `purpose`. */
  description(description: string): this {
    return this.purpose(description);
  }

  /** Declares an argument. `type` is a JSON Schema type. */
  parameter(name: string, type: string, description: string, options?: DataMapParameterOptions): this;
  parameter(
    name: string,
    type: string,
    description: string,
    required: boolean,
    choices?: DataMapParameterOptions['enum'],
  ): this;
  parameter(name: string, type: string, description: string, more?: unknown, choices?: unknown): this {
    const what = this.what(`parameter "${needText(name, this.what("a parameter's name"))}"`);
    const options = readOptions(
      isRecord(more) ? more : { required: more, enum: choices },
      ['required', 'enum', 'items'],
      what,
    );
    const allowed = optional(options.enum as unknown[] | undefined, needList, `${what}: enum`);
    const schema = {
      type: needOneOf(type, TYPES, `${what}: type`),
      description: needString(description, `${what}: description`),
      enum: allowed?.length ? allowed : undefined,
      items:
        optional(options.items, copyRecord, `${what}: items`) ?? (type === 'array' ? { type: 'string' } : undefined),
    };
    if (optional(options.required, needBoolean, `${what}: required`)) this.required.add(name);
    else this.required.delete(name);
    this.properties.set(name, copyJson(schema, what));
    return this;
  }

  /**
   * Replies with `output` where `test` has a match for `pattern`, before any webhook. `nomatch` ends the map too. A
   * string pattern is PCRE, unanchored, and matches in any letter case unless it is written `/body/flags`.
   */
  expression(test: string, pattern: string | RegExp, output: DataMapOutput, nomatch?: DataMapOutput): this {
    const expression = { string: test, pattern, output, 'nomatch-output': nomatch };
    this.draft.expressions.push(readExpression(expression, this.what('expression')));
    return this;
  }

  /** Adds a GET or POST request. Of several, the platform sends only the first whose `requireArgs` is met. */
  webhook(method: string, url: string, options?: WebhookOptions): this;
  webhook(
    method: string,
    url: string,
    headers?: Record<string, string> | null,
    formParam?: string | null,
    inputArgsAsParams?: boolean,
    requireArgs?: readonly string[],
  ): this;
  webhook(method: string, url: string, ...rest: unknown[]): this {
    this.draft.webhooks.push(readWebhook(method, url, rest, this.what('webhook')));
    return this;
  }

  /** Adds fields to the JSON body of the last webhook. They never go in the query. */
  params(fields: JsonObject): this {
    const webhook = this.last('params');
    const params = { ...(webhook.params as JsonObject), ...copyRecord(fields, this.what('params')) };
    // Even an empty body would turn a GET into a POST.
    if (webhook.method === 'POST' || Object.keys(params).length > 0) webhook.params = params;
    return this;
  }

  /** The same as `params`. */
  body(fields: JsonObject): this {
    this.last('body');
    return this.params(fields);
  }

  /** Joins the elements of a list in the last webhook's response into one text. */
  foreach(options: ForeachOptions): this {
    const what = this.what('foreach({ input_key, output_key, append })');
    const { input_key, output_key, append, max } = readOptions(
      options,
      ['inputKey', 'outputKey', 'append', 'max'],
      what,
    );
    this.last('foreach').foreach = {
      input_key: needText(input_key, `${what}: input_key`),
      output_key: needText(output_key, `${what}: output_key`),
      append: needText(append, `${what}: append`),
      max: max === undefined ? undefined : Math.ceil(needNumber(max, `${what}: max`, 0)),
    };
    return this;
  }

  /**
   * Chooses the reply by the last webhook's response. The platform expands these outputs twice. So a template inside an
   * inserted value runs: put a caller's words and an API's free text in `output` instead.
   */
  webhookExpressions(expressions: readonly DataMapExpression[]): this {
    const what = this.what('webhookExpressions');
    this.last('webhookExpressions').expressions = needList(expressions, what).map((one) => readExpression(one, what));
    return this;
  }

  /** The reply when the last webhook succeeds. `${x}` is a field of its response, `${input.args.x}` an argument. */
  output(result: DataMapOutput): this {
    this.last('output').output = readOutput(result, this.what('output'));
    return this;
  }

  /** The reply when nothing else gave one, as after a failed webhook. */
  fallbackOutput(result: DataMapOutput): this {
    this.draft.output = readOutput(result, this.what('fallbackOutput'));
    return this;
  }

  /** The last webhook fails when its response has any of these keys, whatever the value. Before any webhook: all do. */
  errorKeys(keys: string | readonly string[]): this {
    if (this.draft.webhooks.length === 0) return this.globalErrorKeys(keys);
    this.last('errorKeys').error_keys = needNames(keys, this.what('errorKeys'));
    return this;
  }

  /** Error keys for every webhook. */
  globalErrorKeys(keys: string | readonly string[]): this {
    this.draft.errorKeys = needNames(keys, this.what('globalErrorKeys'));
    return this;
  }

  /** Sets what is spoken while the tool runs. */
  fillers(fillers: ToolFillers): this {
    return this.settings({ fillers });
  }

  /** Adds a question that the platform's model must answer with yes before the tool runs. */
  gate(gate: SemanticGate): this {
    this.fields.gates = parseGates(
      [...((this.fields.gates as unknown[]) ?? []), gate],
      `DataMap "${this.functionName}"`,
    );
    return this;
  }

  /** Sets what is spoken while the gates are judged. */
  gateFillers(gateFillers: ToolFillers): this {
    return this.settings({ gateFillers });
  }

  /** Sets the function's other fields, spelt as for `defineTool`. */
  settings(settings: DataMapSettings): this {
    const fields = copyJson(readOptions(settings, SETTINGS, this.what('settings')), this.what('settings'));
    for (const key of ['fillers', 'gate_fillers'])
      if (fields[key] !== undefined) fields[key] = parseToolFillers(fields[key] as ToolFillers, this.what(key));
    if (fields.gates !== undefined) fields.gates = parseGates(fields.gates, `DataMap "${this.functionName}"`);
    this.fields = { ...this.fields, ...fields };
    return this;
  }

  /**
   * Replaces `${ENV.NAME}` with that environment variable when the tool is registered. A name that is unset or not
   * allowed throws.
   */
  enableEnvExpansion(enabled = true): this {
    this.expandsEnv = needBoolean(enabled, this.what('enableEnvExpansion'));
    return this;
  }

  /** What the names in `${ENV.NAME}` may start with. Default: `SIGNALWIRE_`, `SWML_`, `SW_`. An empty list allows all. */
  setAllowedEnvPrefixes(prefixes: readonly string[]): this {
    this.envPrefixes = needTexts(prefixes, this.what('setAllowedEnvPrefixes'));
    return this;
  }

  /** The same as `agent.registerSwaigFunction(this)`. */
  registerWithAgent(agent: { registerSwaigFunction(tool: JsonObject): unknown }): this {
    agent.registerSwaigFunction(this.toSwaigFunction());
    return this;
  }

  /** The function as it stands in a document. */
  toSwaigFunction(): SwaigFunction {
    const { expressions, webhooks, output, errorKeys } = this.draft;
    if (webhooks.length === 0 && expressions.length === 0 && !output) {
      throw new Error(this.what('it can give no reply. Add an expression, a webhook or a fallbackOutput.'));
    }
    if (webhooks.length === 0 && errorKeys.length > 0) {
      throw new Error(this.what('error keys apply to webhooks, and it has none. Add one, or leave them out.'));
    }
    const required = this.required.size > 0 ? [...this.required] : undefined;
    const tool = {
      function: this.functionName,
      description: this.text ?? `Execute ${this.functionName}`,
      parameters: { type: 'object', properties: Object.fromEntries(this.properties), required },
      ...this.fields,
      data_map: mendedMap(this.draft),
    };
    const withEnv = (text: string): string => text.replace(/\$\{ENV\.(\w+)\}/g, (_, name) => this.variable(name));
    return copyJson(this.expandsEnv ? (mapStrings(tool, withEnv) as SwaigFunction) : tool, this.what('the tool'));
  }

  private variable(name: string): string {
    if (this.envPrefixes.length > 0 && !this.envPrefixes.some((prefix) => name.startsWith(prefix))) {
      const remedy = `Give it a name that starts with ${this.envPrefixes.join(' or ')}, or call setAllowedEnvPrefixes.`;
      throw new Error(this.what(`\${ENV.${name}} is not allowed. ${remedy}`));
    }
    const value = envText(name);
    if (value === undefined) throw new Error(this.what(`\${ENV.${name}} has no value. Set ${name}.`));
    return value;
  }

  private what(part: string): string {
    return `DataMap "${this.functionName}": ${part}`;
  }

  private last(method: string): WebhookDraft {
    const webhook = this.draft.webhooks.at(-1);
    if (webhook) return webhook;
    const other = method === 'output' ? ', or use fallbackOutput()' : '';
    throw new Error(
      this.what(`${method}() applies to the last webhook, and there is none. Call webhook() first${other}.`),
    );
  }
}
