import type { JsonObject } from '../base/input/check.ts';
import type { Content, DocumentOptions } from './content.ts';
import { renderContexts } from './contexts/render.ts';
import { openingVerbs } from './opening-verbs.ts';
import { toMarkdown } from './prompt/markdown.ts';
import { type PromptSection, withContent } from './prompt/sections.ts';
import { SWML_VERSION } from './swml/document.ts';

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

/** A tool, as far as a document shows it. */
interface ListedTool {
  readonly name: string;
  readonly kind: string;
  /** Without its closing brace. */
  readonly json: string;
  readonly rules: { readonly secure: boolean };
}

export interface SignedTools {
  readonly list: readonly ListedTool[];
  /** The JSON of the list, cut where a signed tool's URL goes. */
  readonly pieces: readonly string[];
  /** The names to sign: the signed tools, then the post-prompt. */
  readonly names: readonly string[];
  readonly anyLocal: boolean;
}

export const POST_PROMPT = 'post_prompt';
const DEFAULT_PROMPT = 'You are a helpful assistant on a phone call.';

const joined = (first: string, second: string): string => (first && second ? `${first},${second}` : first || second);
const members = (object: object): string => {
  for (const key in object) if ((object as JsonObject)[key] !== undefined) return JSON.stringify(object).slice(1, -1);
  return '';
};
const unique = <T>(list: readonly T[]): T[] | undefined => (list.length > 0 ? [...new Set(list)] : undefined);
const unlessEmpty = <T extends object>(value: T): T | undefined => (Object.keys(value).length > 0 ? value : undefined);

/** The whole prompt as text. Sections follow a text prompt, so a skill's instructions are never lost. */
export function promptText({ promptText: text, promptSections }: Content): string {
  return [text, toMarkdown(withContent(promptSections))].filter(Boolean).join('\n\n');
}

// Requests share most of their sections with the base agent, and writing JSON is the larger part of compiling.
const sectionTexts = new WeakMap<PromptSection, string>();

function sectionJson(section: PromptSection, keep: boolean): string {
  const text = sectionTexts.get(section);
  if (text !== undefined) return text;
  const written = JSON.stringify(section);
  if (keep) sectionTexts.set(section, written);
  return written;
}

function promptJson(definition: Content, usePom: boolean, keep: boolean): string {
  const { promptSections, promptParams, contexts } = definition;
  const pom = usePom && !definition.promptText ? withContent(promptSections) : [];
  const content =
    pom.length > 0
      ? `"pom":[${pom.map((section) => sectionJson(section, keep)).join()}]`
      : members({ text: promptText(definition) || DEFAULT_PROMPT });
  return `{${joined(content, members(contexts.length > 0 ? { ...promptParams, contexts: renderContexts(contexts) } : promptParams))}}`;
}

const signedSets = [new WeakMap<object, SignedTools>(), new WeakMap<object, SignedTools>()] as const;

/** With dynamic config every tool is signed, since its token is what vouches for the tenant. */
export function signedTools(list: readonly ListedTool[], dynamic: boolean): SignedTools {
  const cache = signedSets[dynamic ? 1 : 0];
  let result = cache.get(list);
  if (!result) {
    const signed = list.map(({ kind, rules }) => kind === 'local' && (dynamic || rules.secure));
    const names = [...list.filter((_, position) => signed[position]).map(({ name }) => name), POST_PROMPT];
    // JSON text never holds a raw line break, so one can mark the cuts.
    const texts = list.map(({ json }, position) => (signed[position] ? `${json},"web_hook_url":"\n"}` : `${json}}`));
    const pieces = `[${texts.join()}]`.split('\n');
    result = { list, pieces, names, anyLocal: list.some(({ kind }) => kind === 'local') };
    cache.set(list, result);
  }
  return result;
}

/** Renders all that is the same for every call. A pure function of its arguments; `lasting` says that its parts are worth remembering. */
export function compile(definition: Content, tools: SignedTools, options: DocumentOptions, lasting: boolean): Template {
  const { usePom } = options;
  const { postPrompt, debugLevel, params, contexts } = definition;
  const before = openingVerbs(definition, options).verbs;
  const ai = members({
    post_prompt: postPrompt ? { text: postPrompt, ...definition.postPromptParams } : undefined,
    hints: unique(definition.hints),
    languages: unlessEmpty(definition.languages),
    multilingual: definition.multilingual,
    pronounce: unlessEmpty(definition.pronunciations),
    global_data: unlessEmpty(definition.globalData),
  });
  const after = definition.postAi.map((verb) => `,${JSON.stringify(verb)}`).join('');
  const sections = members({ ...definition.sections, main: undefined });
  return {
    head: `{"version":"${SWML_VERSION}","sections":{"main":[${before.map((verb) => `${JSON.stringify(verb)},`).join('')}{"ai":{${joined(`"prompt":${promptJson(definition, usePom, lasting)}`, ai)}`,
    params: members(debugLevel === undefined ? params : { ...params, debug_webhook_level: debugLevel }),
    swaig: members({
      native_functions: unique(definition.nativeFunctions),
      includes: unlessEmpty(definition.includes),
      internal_fillers: unlessEmpty(definition.internalFillers),
      mcp_servers: unlessEmpty(definition.mcpServers),
    }),
    tail: `}}${after}]${sections && `,${sections}`}}}`,
    tools,
    wantsReport: Boolean(postPrompt || params.save_conversation || contexts.some((context) => context.post_prompt)),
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

function addFunctions(parts: string[], { pieces }: SignedTools, { toolUrl, tokens }: Links): string[] {
  parts.push(pieces[0] as string);
  for (let at = 1; at < pieces.length; at++) parts.push(toolUrl, tokens[at - 1] as string, pieces[at] as string);
  return parts;
}

/** The functions as data, each with its own URL, for where no default URL stands beside them. */
export function withUrls(tools: SignedTools, links: Links): JsonObject[] {
  const web_hook_url = JSON.parse(`"${links.defaultUrl}"`);
  const all: JsonObject[] = JSON.parse(addFunctions([], tools, links).join(''));
  return all.map((tool) => (tool.data_map ? tool : { web_hook_url, ...tool }));
}

export function fill({ head, params: fixedParams, swaig: fixedSwaig, tail, tools }: Template, links: Links): string {
  const params = joined(fixedParams, links.debugUrl ? `"debug_webhook_url":"${links.debugUrl}"` : '');
  const swaig = joined(tools.anyLocal ? `"defaults":{"web_hook_url":"${links.defaultUrl}"}` : '', fixedSwaig);
  // A join gives one flat string, which Node measures and sends faster than a concatenation.
  const parts = [head];
  if (links.reportUrl) parts.push(`,"post_prompt_url":"${links.reportUrl}"`);
  if (params) parts.push(`,"params":{${params}}`);
  if (tools.list.length > 0) {
    parts.push(`,"SWAIG":{${joined(swaig, '"functions":')}`);
    addFunctions(parts, tools, links).push('}');
  } else if (swaig) parts.push(`,"SWAIG":{${swaig}}`);
  parts.push(tail);
  return parts.join('');
}
