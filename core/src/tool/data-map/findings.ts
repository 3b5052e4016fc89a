import { isRecord, type JsonObject } from '../../base/input/check.ts';
import { suggest } from '../../base/input/suggest.ts';
import type { Finding } from '../../document/swml/finding.ts';
import { requiredOf } from '../json-schema.ts';
import { REPLY_KEYS } from '../result/to-reply.ts';
import type { SwaigFunction } from '../types.ts';
import { compilePattern } from './pattern.ts';
import { keyIn, lowerAscii, parseTemplate, sourceOf, templatesIn } from './template.ts';
import { error, type Fault, type Place, templateFaults, warning } from './template-faults.ts';
import {
  EXPRESSION_KEYS,
  entriesOf,
  hasBody,
  isWholeUrl,
  mapStrings,
  namesOf,
  splitUserinfo,
  whyNeverSelected,
} from './wire.ts';

const KEYS = {
  map: ['expressions', 'webhooks', 'output'],
  expression: EXPRESSION_KEYS,
  webhook: [
    ...['url', 'method', 'headers', 'params', 'input_args_as_params', 'form_param', 'require_args', 'error_keys'],
    ...['foreach', 'expressions', 'output'],
  ],
  foreach: ['input_key', 'output_key', 'append', 'max'],
  output: REPLY_KEYS,
};
const MISPLACED: Record<string, string> = {
  body: 'Put the JSON body in "params".',
  error_keys: 'Put error_keys on each webhook.',
};
const MATCHES_ANYTHING = /^(?:\/?(?:\(\?\w+\))?\^?(?:\.\*\$?|\(\.\*\)\$?)?(?:\/\w*)?)$/;

const hasTemplate = (text: string): boolean => templatesIn(parseTemplate(text)).length > 0;

class Inspection {
  readonly findings: Finding[] = [];
  private readonly tool: SwaigFunction;
  private readonly globalData: JsonObject | undefined;

  constructor(tool: SwaigFunction, globalData: JsonObject | undefined) {
    this.tool = tool;
    this.globalData = globalData;
  }

  map(map: unknown): void {
    if (!isRecord(map) || (entriesOf(map.expressions).length + entriesOf(map.webhooks).length === 0 && !map.output)) {
      this.add('data_map', error('no-output', 'The map can give no reply.', 'Add expressions, webhooks or an output.'));
      return;
    }
    this.keys(map, KEYS.map, '');
    const final = this.expressions(map.expressions, 'expressions', 'request');
    if (final && entriesOf(map.webhooks).length > 0) {
      const problem = `No webhook is ever sent, because ${final} always gives the reply first.`;
      this.add('webhooks', error('unreachable-webhook', problem, "Narrow it, or move it to a webhook's expressions."));
    }
    this.webhooks(map.webhooks);
    this.output(map.output, 'output', 'fallback');
  }

  private add(path: string, { severity, rule, problem, remedy }: Fault): void {
    const where = `tool "${this.tool.function}" > ${path.replace(/^\./, '')}`;
    const known = this.findings.some((other) => other.where === where && other.problem === problem);
    if (!known) this.findings.push({ severity, rule, where, problem, remedy });
  }

  private keys(object: JsonObject, known: string[], path: string): void {
    for (const key of Object.keys(object).filter((name) => !known.includes(name))) {
      const remedy = Object.hasOwn(MISPLACED, key) ? (MISPLACED[key] as string) : suggest(key, known);
      this.add(`${path}.${key}`, error('ignored-key', `The platform ignores "${key}" here.`, remedy));
    }
  }

  private templates(value: unknown, path: string, scope: Place['scope'], into: Place['into']): void {
    const place = { scope, into, parameters: { properties: {}, ...this.tool.parameters }, globalData: this.globalData };
    const inspect = (text: string, where: string): string => {
      for (const fault of templateFaults(text, place)) this.add(where, fault);
      return text;
    };
    mapStrings(value, inspect, path);
  }

  private output(output: unknown, path: string, scope: Place['scope']): void {
    if (output === undefined) return;
    if (isRecord(output)) this.keys(output, KEYS.output, path);
    else this.add(path, error('malformed-map', 'An output must be an object.', 'Write { "response": "…" }.'));
    this.templates(output, path, scope, 'json');
  }

  /** Gives the path of the expression that always ends the list, if one does. */
  private expressions(list: unknown, path: string, scope: Place['scope']): string | undefined {
    if (list !== undefined && !Array.isArray(list)) {
      this.add(path, error('malformed-map', 'Expressions must be a list.', 'Put the expression in [ ].'));
    }
    let final: string | undefined;
    const tests = new Map<string, string>();
    for (const [at, expression] of entriesOf(list)) {
      const where = `${path}[${at}]`;
      const { string, pattern, expr } = expression;
      this.keys(expression, KEYS.expression, where);
      this.templates({ string, expr }, where, scope, 'text');
      for (const key of ['output', 'nomatch-output']) this.output(expression[key], `${where}.${key}`, scope);
      const searches = typeof string === 'string' && typeof pattern === 'string';
      if ((!searches && expr === undefined) || expression.output === undefined) {
        const remedy = 'Give it a string, a pattern and an output.';
        this.add(where, error('malformed-map', 'The expression is incomplete, so it gives no reply.', remedy));
        continue;
      }
      if (searches) this.pattern(pattern, `${where}.pattern`);
      const test = JSON.stringify([string, pattern, expr]);
      const earlier = final ?? (expression['nomatch-output'] ? undefined : tests.get(test));
      if (earlier) {
        const remedy = 'Put a catch-all pattern or a nomatch-output last, and make each test only once.';
        this.add(where, error('unreachable-expression', `It is never used: ${earlier} gives the reply first.`, remedy));
      }
      tests.set(test, tests.get(test) ?? where);
      if (expression['nomatch-output'] || (searches && MATCHES_ANYTHING.test(pattern))) final ??= where;
    }
    return final;
  }

  private pattern(pattern: string, where: string): void {
    const compiled = compilePattern(pattern);
    if (/[$%]\{[a-z]/i.test(pattern)) {
      const remedy = 'Put the template in "string", and match that against fixed text.';
      this.add(where, error('unexpanded-template', 'Templates in a pattern are not expanded.', remedy));
    } else if ('invalid' in compiled) {
      const problem = `The pattern ${JSON.stringify(pattern)} never matches: ${compiled.invalid}.`;
      this.add(
        where,
        error('invalid-pattern', problem, 'Mend it, with a backslash before each sign that is meant as text.'),
      );
    }
  }

  private webhooks(list: unknown): void {
    if (list !== undefined && !Array.isArray(list)) {
      this.add('webhooks', error('malformed-map', 'Webhooks must be a list.', 'Put the webhook in [ ].'));
    }
    const { parameters = {} } = this.tool;
    const declared = parameters.properties ?? {};
    const required = requiredOf(parameters).map(lowerAscii);
    /** Arguments whose presence selects an earlier webhook. */
    const claimed = new Set<string>();
    let always: string | undefined;
    for (const [at, webhook] of entriesOf(list)) {
      const where = `webhooks[${at}]`;
      const names = namesOf(webhook.require_args);
      const never = (cause: string, remedy: string): void =>
        this.add(where, error('unreachable-webhook', `It is never sent: ${cause}.`, remedy));
      const choose = 'Only one webhook is sent, even if it fails. Choose between them with require_args.';
      const incomplete = whyNeverSelected(webhook);
      const needed = names.map(lowerAscii);
      if (incomplete) never(incomplete, 'Give it a url and an output, and leave out require_args unless it names one.');
      else if (always) never(`${always} is always selected first`, choose);
      else if (needed.length > 0 && needed.every((name) => claimed.has(name))) {
        never('any one of its require_args selects an earlier webhook', choose);
      } else if (needed.length === 0 || needed.some((name) => required.includes(name))) always = where;
      if (!incomplete) for (const name of needed) claimed.add(name);
      for (const name of names.filter((one) => !parameters.additionalProperties && !keyIn(declared, one))) {
        const remedy = suggest(name, Object.keys(declared));
        this.add(`${where}.require_args`, error('unknown-argument', `The tool has no argument "${name}".`, remedy));
      }
      this.keys(webhook, KEYS.webhook, where);
      this.request(webhook, where);
      this.foreach(webhook.foreach, `${where}.foreach`);
      this.expressions(webhook.expressions, `${where}.expressions`, 'response');
      this.output(webhook.output, `${where}.output`, 'response');
    }
  }

  private request(webhook: JsonObject, where: string): void {
    const method = String(webhook.method ?? '').toUpperCase();
    if (!['', 'GET', 'POST'].includes(method)) {
      const remedy = 'Use GET or POST, or call the API from the handler of an ordinary tool.';
      this.add(`${where}.method`, error('unsent-method', `The platform never sends ${method}.`, remedy));
    } else if (method === 'GET' && hasBody(webhook)) {
      const problem = 'It is sent as a POST: params and arguments go in the JSON body, never in the query.';
      const remedy = 'Write the query in the url, as ?q=${enc:args.q}, or say POST.';
      this.add(`${where}.method`, error('unsent-method', problem, remedy));
    }
    const { url, userinfo } = splitUserinfo(typeof webhook.url === 'string' ? webhook.url : '');
    if (url && !isWholeUrl(url)) {
      this.add(`${where}.url`, error('malformed-map', 'The url is not whole.', 'Start it with https:// or http://.'));
    }
    if (userinfo && hasTemplate(userinfo)) {
      const problem = 'Templates in the user name and password are not expanded.';
      this.add(`${where}.url`, error('unexpanded-template', problem, 'Write the values themselves.'));
    }
    // A template at the very start is the address itself, which must not be encoded.
    const [first = '', ...rest] = parseTemplate(url);
    this.templates(sourceOf([first]), `${where}.url`, 'request', 'text');
    this.templates(sourceOf(rest), `${where}.url`, 'request', 'url');
    this.templates(webhook.params, `${where}.params`, 'request', 'json');
    for (const [name, value] of Object.entries(isRecord(webhook.headers) ? webhook.headers : {})) {
      const header = `${where}.headers.${name}`;
      if (typeof value !== 'string') {
        this.add(header, error('malformed-map', 'A header that is not a string is not sent.', 'Put it in quotes.'));
      } else if (hasTemplate(value)) {
        const remedy =
          'Write the value itself (${ENV.NAME} needs enableEnvExpansion()), or send it in the url or params.';
        this.add(header, warning('unexpanded-template', 'Templates in headers are sent as they are written.', remedy));
      }
    }
  }

  private foreach(foreach: unknown, where: string): void {
    if (foreach === undefined) return;
    if (!isRecord(foreach) || ['input_key', 'output_key', 'append'].some((key) => typeof foreach[key] !== 'string')) {
      const remedy = 'Write { "input_key": "hits", "output_key": "list", "append": "${this.name}; " }.';
      this.add(where, error('malformed-map', 'The foreach is skipped, as it is not in the right form.', remedy));
      return;
    }
    this.keys(foreach, KEYS.foreach, where);
    const [from, to] = [foreach.input_key as string, foreach.output_key as string];
    if (hasTemplate(from)) {
      const remedy = 'Write a plain path in the response, such as data.items, or array for a top-level list.';
      this.add(`${where}.input_key`, error('unexpanded-template', 'input_key is not a template.', remedy));
    } else if (/^response(?:\.|$)/.test(from)) {
      const problem = `The foreach is skipped unless the API's response has a key "response".`;
      const remedy = `Write "${from.slice(9) || 'array'}". If it has that key, say so with a capital: "R${from.slice(1)}".`;
      this.add(`${where}.input_key`, warning('wrong-scope', problem, remedy));
    }
    if (lowerAscii(to) === lowerAscii(from.split(/[.[]/)[0] ?? '')) {
      const problem = `The joined text is lost: the response's own "${to}" wins over it.`;
      this.add(`${where}.output_key`, error('hidden-foreach', problem, 'Choose a name that the response lacks.'));
    }
    this.templates(foreach.append, `${where}.append`, 'element', 'text');
  }
}

/** What would fail in silence in a function's `data_map`. A function without one has no findings. */
export function dataMapFindings(tool: SwaigFunction, known: { globalData?: JsonObject } = {}): Finding[] {
  const inspection = new Inspection(tool, known.globalData);
  if (tool.data_map !== undefined) inspection.map(tool.data_map);
  return inspection.findings;
}
