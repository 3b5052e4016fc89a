import type { ContextData } from '../contexts/data.ts';
import type { Place } from '../http/place.ts';
import type { JsonObject } from '../input/check.ts';
import type { PromptSection } from '../prompt/sections.ts';
import type { LoadedSkill } from '../skills/loaded-skill.ts';
import type { FillerMap } from '../speech/fillers.ts';
import type { SwmlRequest, Verb } from '../swml/document.ts';
import type { Tool } from '../tools/tool.ts';

type Strings = Record<string, string>;

/** Returns a URL or path to send the call to, or nothing to serve this agent's document. */
export type RoutingCallback = (
  body: SwmlRequest,
  headers: Strings,
) => string | null | undefined | Promise<string | null | undefined>;

/** Returns a whole document, a partial one to merge, or nothing. */
export type RequestCallback = (query: Strings, body: SwmlRequest, headers: Strings) => unknown;

export type FetchCallback = (query: Strings, body: SwmlRequest, headers: Strings) => void | Promise<void>;

/** Configures `agent`, a copy that serves one call. */
export type DynamicConfigCallback<Agent> = (
  query: Strings,
  body: SwmlRequest,
  headers: Strings,
  agent: Agent,
) => unknown;

/**
 * All that a service has been told. Nothing in it is ever changed in place: a setter makes a new definition that
 * shares the rest. That is what lets requests and skills work on copies that cost nothing to make.
 */
export interface Definition {
  readonly sections: Readonly<Record<string, readonly Verb[]>>;
  readonly routes: Readonly<Record<string, RoutingCallback>>;
  readonly onRequest: RequestCallback | undefined;
  /** A prefab's own work on each fetch, which the user's hooks do not displace. */
  readonly onFetch: FetchCallback | undefined;
  readonly proxy: Place | undefined;

  readonly promptText: string | undefined;
  readonly promptSections: readonly PromptSection[];
  readonly promptParams: Readonly<JsonObject>;
  readonly postPrompt: string | undefined;
  readonly postPromptParams: Readonly<JsonObject>;
  readonly contexts: readonly ContextData[];

  readonly languages: readonly JsonObject[];
  readonly multilingual: JsonObject | undefined;
  readonly hints: readonly (string | JsonObject)[];
  readonly pronunciations: readonly JsonObject[];
  readonly params: Readonly<JsonObject>;
  readonly globalData: Readonly<JsonObject>;

  readonly preAnswer: readonly Verb[];
  readonly answer: JsonObject | undefined;
  readonly postAnswer: readonly Verb[];
  readonly postAi: readonly Verb[];

  readonly tools: readonly Tool[];
  /** Tools of skills that were removed by name, as `<instance key> <tool>`. */
  readonly hiddenTools: readonly string[];
  readonly nativeFunctions: readonly string[];
  readonly includes: readonly JsonObject[];
  readonly internalFillers: Readonly<Record<string, FillerMap>>;
  readonly mcpServers: readonly JsonObject[];
  readonly skills: readonly LoadedSkill[];

  readonly dynamicConfig: DynamicConfigCallback<never> | undefined;
  readonly queryParams: Readonly<Strings>;
  readonly webHookUrl: string | undefined;
  readonly postPromptUrl: string | undefined;
  readonly debugLevel: number | undefined;
  readonly sipPath: string | undefined;
  readonly sipUsernames: readonly string[];
  /** Set by a prefab or a skill that writes records, so that `ready()` checks the store. */
  readonly keepsRecords: true | undefined;
  /** Names a skill that cannot run serverless without a shared state store. */
  readonly needsSharedState: string | undefined;
  /** Set by a skill that pauses recordings, so that each has a control id. */
  readonly namesRecordings: true | undefined;
}

export const EMPTY: Definition = {
  sections: {},
  routes: {},
  onRequest: undefined,
  onFetch: undefined,
  proxy: undefined,
  promptText: undefined,
  promptSections: [],
  promptParams: {},
  postPrompt: undefined,
  postPromptParams: {},
  contexts: [],
  languages: [],
  multilingual: undefined,
  hints: [],
  pronunciations: [],
  params: {},
  globalData: {},
  preAnswer: [],
  answer: undefined,
  postAnswer: [],
  postAi: [],
  tools: [],
  hiddenTools: [],
  nativeFunctions: [],
  includes: [],
  internalFillers: {},
  mcpServers: [],
  skills: [],
  dynamicConfig: undefined,
  queryParams: {},
  webHookUrl: undefined,
  postPromptUrl: undefined,
  debugLevel: undefined,
  sipPath: undefined,
  sipUsernames: [],
  keepsRecords: undefined,
  needsSharedState: undefined,
  namesRecordings: undefined,
};
