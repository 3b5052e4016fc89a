import { renderContexts } from '../contexts/render.ts';
import { checkFlow, checkFlowTools } from '../contexts/validate.ts';
import type { Definition } from '../definition/definition.ts';
import type { Resolved, ToolSet } from '../definition/resolve.ts';
import type { JsonObject } from '../input/check.ts';
import { toMarkdown } from '../prompt/markdown.ts';
import { type PromptSection, withContent } from '../prompt/sections.ts';
import { SWML_VERSION, type Verb } from '../swml/document.ts';
import type { Tool } from '../tools/tool.ts';

/** The options of an agent that shape its document. */
export interface DocumentOptions {
  readonly usePom: boolean;
  readonly autoAnswer: boolean;
  readonly recording: JsonObject | undefined;
}

/** A document as JSON text, cut where a request puts its URLs and tokens. */
export interface Template {
  /** Ends inside the `ai` object, after its last fixed key. */
  readonly head: string;
  /** The members of `params`, without braces. */
  readonly params: string;
  /** The members of `SWAIG` that need no URL, without braces. */
  readonly swaig: string;
  readonly tail: string;
  readonly tools: SignedTools;
  readonly wantsReport: boolean;
}

export interface SignedTools {
  readonly list: readonly Tool[];
  /** For each tool, whether it gets a URL with a token. */
  readonly signed: readonly boolean[];
  /** The names to sign: those tools, then the post-prompt. */
  readonly names: readonly string[];
  readonly anyLocal: boolean;
}

export const POST_PROMPT = 'post_prompt';
const DEFAULT_PROMPT = 'You are a helpful assistant on a phone call.';
const PLATFORM_TOOLS = ['hangup', 'get_visual_input', 'get_ideal_strategy', 'pause_conversation'];

const joined = (first: string, second: string): string => (first && second ? `${first},${second}` : first || second);
const members = (object: object): string => JSON.stringify(object).slice(1, -1);
const unlessEmpty = <T extends object>(value: T): T | undefined => (Object.keys(value).length > 0 ? value : undefined);

/** The whole prompt as text. Sections follow a text prompt, so a skill's instructions are never lost. */
export function promptText({ promptText: text, promptSections }: Definition): string {
  return [text, toMarkdown(withContent(promptSections))].filter(Boolean).join('\n\n');
}

// Requests share most of their sections with the base agent, and writing JSON is the larger part of compiling.
const sectionTexts = new WeakMap<PromptSection, string>();

function sectionJson(section: PromptSection): string {
  const text = sectionTexts.get(section) ?? JSON.stringify(section);
  sectionTexts.set(section, text);
  return text;
}

function promptJson(definition: Definition, usePom: boolean): string {
  const { promptSections, promptParams, contexts } = definition;
  const pom = usePom && !definition.promptText ? withContent(promptSections) : [];
  const content =
    pom.length > 0
      ? `"pom":[${pom.map(sectionJson).join()}]`
      : members({ text: promptText(definition) || DEFAULT_PROMPT });
  return `{${joined(content, members(contexts.length > 0 ? { ...promptParams, contexts: renderContexts(contexts) } : promptParams))}}`;
}

/** Every tool that a step may name, or undefined where an MCP server may bring any. */
export function callableNames({ merged, tools }: Resolved): string[] | undefined {
  if (merged.mcpServers.length > 0) return undefined;
  const included = merged.includes.flatMap((include) => include.functions as string[]);
  return [...tools.byName.keys(), ...merged.nativeFunctions, ...included, ...PLATFORM_TOOLS];
}

const signedSets = [new WeakMap<ToolSet, SignedTools>(), new WeakMap<ToolSet, SignedTools>()] as const;

/** With dynamic config every tool is signed, since its token is what vouches for the tenant. */
export function signedTools({ tools, merged }: Resolved): SignedTools {
  const dynamic = merged.dynamicConfig !== undefined;
  const cache = signedSets[dynamic ? 1 : 0];
  let result = cache.get(tools);
  if (!result) {
    const { list } = tools;
    const signed = list.map(({ kind, rules }) => kind === 'local' && (dynamic || rules.secure));
    const names = [...list.filter((_, position) => signed[position]).map(({ name }) => name), POST_PROMPT];
    result = { list, signed, names, anyLocal: list.some(({ kind }) => kind === 'local') };
    cache.set(tools, result);
  }
  return result;
}

/** Throws for what would break a call. `toolsComplete` is false for a base that requests will add tools to. */
export function checkDefinition(resolved: Resolved, toolsComplete: boolean): void {
  const { contexts } = resolved.merged;
  if (resolved.tools.clash) throw resolved.tools.clash;
  if (contexts.length === 0) return;
  checkFlow(contexts);
  if (toolsComplete) checkFlowTools(contexts, callableNames(resolved));
}

/** Renders all that is the same for every call. A pure function of its arguments. */
export function compile(resolved: Resolved, { usePom, autoAnswer, recording }: DocumentOptions): Template {
  const definition = resolved.merged;
  const { postPrompt, debugLevel, params, contexts } = definition;
  const { main = [], ...otherSections } = definition.sections;
  const answer = definition.answer ?? (autoAnswer ? {} : undefined);
  const before: Verb[] = [
    ...definition.preAnswer,
    ...(answer ? [{ answer }] : []),
    ...(recording ? [{ record_call: recording }] : []),
    ...definition.postAnswer,
    ...main,
  ];
  const ai = members({
    post_prompt: postPrompt ? { text: postPrompt, ...definition.postPromptParams } : undefined,
    hints: unlessEmpty([...new Set(definition.hints)]),
    languages: unlessEmpty(definition.languages),
    multilingual: definition.multilingual,
    pronounce: unlessEmpty(definition.pronunciations),
    global_data: unlessEmpty(definition.globalData),
  });
  const after = definition.postAi.map((verb) => `,${JSON.stringify(verb)}`).join('');
  const sections = members(otherSections);
  return {
    head: `{"version":"${SWML_VERSION}","sections":{"main":[${before.map((verb) => `${JSON.stringify(verb)},`).join('')}{"ai":{${joined(`"prompt":${promptJson(definition, usePom)}`, ai)}`,
    params: members(debugLevel === undefined ? params : { ...params, debug_webhook_level: debugLevel }),
    swaig: members({
      native_functions: unlessEmpty([...new Set(definition.nativeFunctions)]),
      includes: unlessEmpty(definition.includes),
      internal_fillers: unlessEmpty(definition.internalFillers),
      mcp_servers: unlessEmpty(definition.mcpServers),
    }),
    tail: `}}${after}]${sections && `,${sections}`}}}`,
    tools: signedTools(resolved),
    wantsReport: Boolean(
      postPrompt ||
        definition.postPromptUrl ||
        params.save_conversation ||
        contexts.some((context) => context.post_prompt),
    ),
  };
}

/** What one request supplies. Each string is safe inside a JSON string. */
export interface Links {
  readonly defaultUrl: string;
  /** Ends where a token goes. */
  readonly toolUrl: string;
  /** One for each of the template's names. */
  readonly tokens: readonly string[];
  readonly reportUrl: string | undefined;
  readonly debugUrl: string | undefined;
}

export function functionsJson({ list, signed }: SignedTools, { toolUrl, tokens }: Links): string {
  let json = '';
  let next = 0;
  for (let position = 0; position < list.length; position++) {
    json += position > 0 ? `,${(list[position] as Tool).json}` : (list[position] as Tool).json;
    json += signed[position] ? `,"web_hook_url":"${toolUrl}${tokens[next++]}"}` : '}';
  }
  return `[${json}]`;
}

export function fill({ head, params: fixedParams, swaig: fixedSwaig, tail, tools }: Template, links: Links): string {
  const params = joined(fixedParams, links.debugUrl ? `"debug_webhook_url":"${links.debugUrl}"` : '');
  let swaig = joined(tools.anyLocal ? `"defaults":{"web_hook_url":"${links.defaultUrl}"}` : '', fixedSwaig);
  if (tools.list.length > 0) swaig = joined(swaig, `"functions":${functionsJson(tools, links)}`);
  let document = head;
  if (links.reportUrl) document += `,"post_prompt_url":"${links.reportUrl}"`;
  if (params) document += `,"params":{${params}}`;
  if (swaig) document += `,"SWAIG":{${swaig}}`;
  return document + tail;
}
