import type { Place } from '../../base/http/place.ts';
import type { Content } from '../../document/content.ts';
import { NO_CONTENT } from '../../document/content.ts';
import type { SwmlRequest } from '../../document/swml/document.ts';
import type { Tool } from '../../tool/tool.ts';
import type { Subscription } from '../events.ts';

type Strings = Record<string, string>;

/** Returns a URL or path to send the call to, or nothing to serve this agent's document. */
export type RoutingCallback = (
  body: SwmlRequest,
  headers: Strings,
) => string | null | undefined | Promise<string | null | undefined>;

/** Returns a whole document, a partial one to merge, or nothing. */
export type RequestCallback = (query: Strings, body: SwmlRequest, headers: Strings) => unknown;

/** Configures `agent`, a copy that serves one call. */
export type DynamicConfigCallback<Agent> = (
  query: Strings,
  body: SwmlRequest,
  headers: Strings,
  agent: Agent,
) => unknown;

/** A skill, as far as a definition is concerned. */
export interface Layer {
  readonly name: string;
  readonly key: string;
  /** The skills that it added itself. */
  nested(): readonly Layer[];
  /** What it adds to an agent that has the skills `peers`. Without `agent`, that is the one being served. */
  contribution(peers: readonly Layer[], agent?: Definition): Definition;
}

/**
 * All that a service has been told. Nothing in it is ever changed in place: a setter makes a new definition that
 * shares the rest. That is what lets requests and skills work on copies that cost nothing to make.
 */
export interface Definition extends Content {
  readonly tools: readonly Tool[];
  /** Tools of skills that were removed by name, as `<instance key> <tool>`. */
  readonly hiddenTools: readonly string[];
  readonly skills: readonly Layer[];
  /** The skills that a prefab is made of. */
  readonly claimedSkills: readonly Layer[];
  /** Those of them whose prompt sections have been replaced. */
  readonly silentSkills: readonly Layer[];
  readonly subscriptions: readonly Subscription[];

  readonly dynamicConfig: DynamicConfigCallback<never> | undefined;
  /** Further callbacks of the same kind, which run after it. */
  readonly perCallConfigs: readonly DynamicConfigCallback<never>[];
  readonly onRequest: RequestCallback | undefined;
  readonly routes: Readonly<Record<string, RoutingCallback>>;
  readonly sipPath: string | undefined;
  readonly sipUsernames: readonly string[];
  readonly servesMcp: true | undefined;
  readonly proxy: Place | undefined;
  readonly queryParams: Readonly<Strings>;
  readonly webHookUrl: string | undefined;
  readonly postPromptUrl: string | undefined;

  /** Set by a prefab or a skill that writes records, so that `ready()` checks the store. */
  readonly keepsRecords: true | undefined;
  /** Names a skill that cannot run serverless without a shared state store. */
  readonly needsSharedState: string | undefined;
  /** Why a skill cannot work beside the others that are there. */
  readonly mismatch: Error | undefined;
}

export const EMPTY: Definition = {
  ...NO_CONTENT,
  tools: [],
  hiddenTools: [],
  skills: [],
  claimedSkills: [],
  silentSkills: [],
  subscriptions: [],
  dynamicConfig: undefined,
  perCallConfigs: [],
  onRequest: undefined,
  routes: {},
  sipPath: undefined,
  sipUsernames: [],
  servesMcp: undefined,
  proxy: undefined,
  queryParams: {},
  webHookUrl: undefined,
  postPromptUrl: undefined,
  keepsRecords: undefined,
  needsSharedState: undefined,
  mismatch: undefined,
};

/** Spelt out, since V8 takes many times as long to spread an object this wide, and each setter of a request makes one. */
export function copyOf(from: Definition): Definition {
  return {
    sections: from.sections,
    preAnswer: from.preAnswer,
    answer: from.answer,
    postAnswer: from.postAnswer,
    postAi: from.postAi,
    namesRecordings: from.namesRecordings,
    promptText: from.promptText,
    promptSections: from.promptSections,
    promptParams: from.promptParams,
    postPrompt: from.postPrompt,
    postPromptParams: from.postPromptParams,
    contexts: from.contexts,
    languages: from.languages,
    multilingual: from.multilingual,
    hints: from.hints,
    pronunciations: from.pronunciations,
    params: from.params,
    globalData: from.globalData,
    debugLevel: from.debugLevel,
    nativeFunctions: from.nativeFunctions,
    includes: from.includes,
    internalFillers: from.internalFillers,
    mcpServers: from.mcpServers,
    tools: from.tools,
    hiddenTools: from.hiddenTools,
    skills: from.skills,
    claimedSkills: from.claimedSkills,
    silentSkills: from.silentSkills,
    subscriptions: from.subscriptions,
    dynamicConfig: from.dynamicConfig,
    perCallConfigs: from.perCallConfigs,
    onRequest: from.onRequest,
    routes: from.routes,
    sipPath: from.sipPath,
    sipUsernames: from.sipUsernames,
    servesMcp: from.servesMcp,
    proxy: from.proxy,
    queryParams: from.queryParams,
    webHookUrl: from.webHookUrl,
    postPromptUrl: from.postPromptUrl,
    keepsRecords: from.keepsRecords,
    needsSharedState: from.needsSharedState,
    mismatch: from.mismatch,
  };
}
