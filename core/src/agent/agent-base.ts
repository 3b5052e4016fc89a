import { randomUUID } from 'node:crypto';
import { needTimeZone } from '../base/clock.ts';
import { parseRoute } from '../base/http/paths.ts';
import type { JsonObject } from '../base/input/check.ts';
import {
  copyJson,
  copyRecord,
  isRecord,
  needFunction,
  needHttpUrl,
  needKeys,
  needList,
  needNumber,
  needString,
  needText,
  needTexts,
} from '../base/input/check.ts';
import type { DebugEvent } from '../call/debug-events.ts';
import { parseQueryParams } from '../call/passes.ts';
import { automaticUsernames, sipUser } from '../call/sip.ts';
import type { ReportContext } from '../call/take-report.ts';
import { conversationKey } from '../call/take-report.ts';
import { CONTEXTS, ContextBuilder } from '../document/contexts/builder.ts';
import { parsePreAnswerVerb } from '../document/opening-verbs.ts';
import type { McpServerOptions } from '../document/platform-tools.ts';
import {
  callableNames,
  parseInclude,
  parseInternalFillers,
  parseMcpServer,
  parseNativeFunctions,
} from '../document/platform-tools.ts';
import type { LlmParams } from '../document/prompt/llm-params.ts';
import { parseLlmParams } from '../document/prompt/llm-params.ts';
import type { PromptSection, PromptSections, SectionContent } from '../document/prompt/sections.ts';
import { addSection, parseSection, parseSections, replaceSection } from '../document/prompt/sections.ts';
import type { CallReport, Summary } from '../document/report.ts';
import type { PatternHint, Pronunciation } from '../document/speech/corrections.ts';
import { parseHint, parsePronunciation } from '../document/speech/corrections.ts';
import type { Fillers } from '../document/speech/fillers.ts';
import type { Language } from '../document/speech/languages.ts';
import { parseLanguage, withLanguage } from '../document/speech/languages.ts';
import type { AiParams } from '../document/swml/ai-params.ts';
import { parseVerb } from '../document/swml/document.ts';
import { promptText } from '../document/template.ts';
import type { AgentEvents, AgentListener } from '../skill/events.ts';
import { matching } from '../skill/loaded-skill.ts';
import type { SkillArguments, SkillName } from '../skill/registry.ts';
import type { DynamicConfigCallback } from '../skill/scope/definition.ts';
import { addTool, checkSwitchable, removeTool } from '../skill/scope/registration.ts';
import type { Resolved } from '../skill/scope/resolve.ts';
import { edit, mergedOf, SCOPE, scopeOf } from '../skill/scope/scope.ts';
import type { SkillBase, SkillClass } from '../skill/skill-base.ts';
import type { Records } from '../store/records/records.ts';
import type { VerifiedCaller } from '../store/state/call-state.ts';
import { toolFromRaw, toolInfo } from '../tool/tool.ts';
import type { RawFunction, ToolInfo } from '../tool/types.ts';
import type { AgentParts } from './agent-parts.ts';
import { assembleAgent, makeReady, shutDown } from './agent-parts.ts';
import type { ToolDecorator, ToolOptions } from './decorator.ts';
import { defineDecorated, toolDecorator } from './decorator.ts';
import { PythonAliases } from './official/python-aliases.ts';
import type { AgentOptions } from './options.ts';
import { AGENT_KEYS } from './options.ts';
import { PARTS } from './runnable.ts';
import { SERVICE_KEYS } from './service-parts.ts';
import type { Kind } from './swml-service.ts';
import { KIND } from './swml-service.ts';

declare global {
  namespace Swaigkit {
    interface Classes {
      agent: AgentBase;
    }
  }
}

/**
 * A voice agent: it serves the document that starts a call, and answers the tool calls that follow.
 *
 * Setters chain, check their input at once, and copy it. A misspelt option throws. Any other unknown option is a
 * warning, because a subclass may pass its own options up. A hook that you override may be async, and has
 * `SWML_REQUEST_TIMEOUT` seconds.
 *
 * @example
 * const agent = new AgentBase({ name: 'front-desk' }).promptAddSection('Role', 'You answer the phone.').addSkill('datetime');
 * await agent.run();
 */
export class AgentBase extends PythonAliases {
  /** Prompt sections that every instance of a subclass starts with. */
  static PROMPT_SECTIONS: PromptSections | undefined;
  /** @internal */
  static override readonly [KIND]: Kind = {
    optionKeys: [...SERVICE_KEYS, ...AGENT_KEYS],
    prototype: () => AgentBase.prototype,
    assemble: assembleAgent,
  };

  /** Makes a method a tool: `@AgentBase.tool({ description, parameters })`. */
  static tool(options: ToolOptions): ToolDecorator {
    return toolDecorator(options);
  }

  /** @internal */
  declare readonly [PARTS]: AgentParts;

  constructor(options: AgentOptions) {
    super(options);
    if (new.target.PROMPT_SECTIONS) this.setPromptPom(new.target.PROMPT_SECTIONS);
    if (options.timeZone !== undefined) this.setParam('local_tz', needTimeZone(options.timeZone, 'timeZone'));
    if (options.nativeFunctions) this.setNativeFunctions(options.nativeFunctions);
    if (options.defaultWebhookUrl) this.setWebHookUrl(options.defaultWebhookUrl);
    defineDecorated(this);
  }

  /**
   * Waits for skills that are being set up, and checks the agent. `run()` and `fetch()` call it. Until a set-up is
   * done, `renderSwml()` throws and `/ready` answers 503. After a failed one this rejects with the cause, until the
   * skill is removed or another attempt succeeds, five seconds later at the soonest.
   */
  override async ready(): Promise<void> {
    await super.ready();
    await makeReady(this[PARTS], scopeOf(this).kind === 'request' ? scopeOf(this) : this[SCOPE].root);
    if (this[PARTS].checkSchema) this.renderSwml();
  }

  /** The document as JSON, with tokens for `callId`. It runs neither dynamic config, `call.start` nor `onSwmlRequest`. */
  override renderSwml(callId: string = randomUUID()): string {
    const { address, definedTools, renderer, checkSchema } = this[PARTS];
    const place = address.standingPlace(complete(this).merged.proxy);
    definedTools.check();
    const document = renderer.render(scopeOf(this), { place, callId: needText(callId, 'callId') });
    checkSchema?.(document);
    return document;
  }

  override async stop(): Promise<void> {
    await super.stop();
    await shutDown(this[PARTS]);
  }

  // What it says and hears

  /**
   * Adds a section to the prompt. A title that is there already has its section extended. A line that it already has is
   * not repeated.
   */
  promptAddSection(title: string, content: string | SectionContent = {}): this {
    const section = parseSection(contentOf(content), needText(title, "A prompt section's title"));
    return edit(this, ({ promptSections }) => ({ promptSections: addSection(promptSections, section) }));
  }

  /** Adds a subsection, and its parent if need be. */
  promptAddSubsection(parent: string, title: string, content: string | SectionContent = {}): this {
    return this.promptAddSection(parent, { subsections: [{ ...contentOf(content), title }] });
  }

  /** Extends a section, or adds it. */
  promptAddToSection(
    title: string,
    content: string | { body?: string; bullet?: string; bullets?: readonly string[] },
  ): this {
    if (typeof content === 'string') return this.promptAddSection(title, content);
    const { body, bullet, bullets = [] } = needKeys(content, ['body', 'bullet', 'bullets'], 'promptAddToSection');
    return this.promptAddSection(title, {
      body,
      bullets: [...(bullet ? [bullet] : []), ...needList(bullets, 'bullets')],
    });
  }

  /** Whether the prompt has a section of this title, counting those of skills. */
  promptHasSection(title: string): boolean {
    return mergedOf(this).promptSections.some((section) => section.title === title);
  }

  /** Sets the prompt as text. Sections, such as those of skills, follow it as Markdown. */
  setPromptText(text: string): this {
    return edit(this, () => ({ promptText: needString(text, 'The prompt') || undefined }));
  }

  /** The same as `setPromptText`. */
  setPrompt(text: string): this {
    return this.setPromptText(text);
  }

  /** Replaces the prompt's text and sections. Those of skills stay, unless a prefab is made of them. */
  setPromptPom(sections: PromptSections): this {
    return edit(this, ({ claimedSkills }) => ({
      promptText: undefined,
      promptSections: parseSections(sections),
      silentSkills: claimedSkills,
    }));
  }

  /** The whole prompt as Markdown. */
  getPrompt(): string {
    return promptText(mergedOf(this));
  }

  /** Tells the model what to write when the call has ended. The result reaches `onSummary`. */
  setPostPrompt(text: string): this {
    return edit(this, () => ({ postPrompt: needString(text, 'The post-prompt') || undefined }));
  }

  /** The text that `setPostPrompt` set. */
  getPostPrompt(): string | undefined {
    return mergedOf(this).postPrompt;
  }

  /** Sets the section titled Personality. */
  setPersonality(body: string): this {
    return setSection(this, { title: 'Personality', body });
  }

  /** Sets the section titled Goal. */
  setGoal(body: string): this {
    return setSection(this, { title: 'Goal', body });
  }

  /** Sets the section titled Instructions. */
  setInstructions(bullets: readonly string[]): this {
    return setSection(this, { title: 'Instructions', bullets });
  }

  /**
   * Merges settings of the model for the conversation: `temperature`, `top_p`, `confidence`, penalties, `max_tokens`.
   */
  setPromptLlmParams(params: LlmParams): this {
    return edit(this, ({ promptParams }) => ({ promptParams: { ...promptParams, ...parseLlmParams(params) } }));
  }

  /** Merges settings of the model for the post-prompt. */
  setPostPromptLlmParams(params: LlmParams): this {
    return edit(this, ({ postPromptParams }) => ({
      postPromptParams: { ...postPromptParams, ...parseLlmParams(params) },
    }));
  }

  /** Adds a language, or replaces the one with the same name and code. The call starts in the first. */
  addLanguage(language: Language): this;
  addLanguage(name: string, code: string, voice: string, more?: Omit<Language, 'name' | 'code' | 'voice'>): this;
  addLanguage(first: Language | string, code?: string, voice?: string, more?: object): this {
    const given = typeof first === 'string' ? ({ ...more, name: first, code, voice } as Language) : first;
    return edit(this, ({ languages }) => ({ languages: withLanguage(languages, parseLanguage(given)) }));
  }

  /** Replaces the languages. */
  setLanguages(languages: readonly Language[]): this {
    return edit(this, () => ({ languages: needList(languages, 'setLanguages').map(parseLanguage) }));
  }

  /** Sets the platform's `multilingual` object, which takes the place of the languages. */
  setMultilingual(config: JsonObject & { languages: readonly JsonObject[] }): this {
    needList(config?.languages, 'setMultilingual: languages');
    return edit(this, () => ({ multilingual: copyRecord(config, 'setMultilingual') }));
  }

  /** Adds a word for speech recognition to listen for. */
  addHint(hint: string): this {
    return this.addHints([hint]);
  }

  /** Adds words for speech recognition to listen for, or patterns that correct it. */
  addHints(added: readonly (string | PatternHint)[]): this {
    return edit(this, ({ hints }) => ({ hints: [...hints, ...needList(added, 'addHints').map(parseHint)] }));
  }

  /** Corrects what speech recognition heard, by a regular expression. */
  addPatternHint(hint: PatternHint): this {
    return this.addHints([copyRecord(hint, 'A pattern hint')]);
  }

  /** Changes how a word is spoken. */
  addPronunciation(rule: Pronunciation): this;
  addPronunciation(replace: string, spoken: string, ignoreCase?: boolean): this;
  addPronunciation(first: Pronunciation | string, spoken?: string, ignoreCase?: boolean): this {
    const rule = parsePronunciation(
      typeof first === 'string' ? { replace: first, with: spoken as string, ignoreCase } : first,
    );
    return edit(this, ({ pronunciations }) => ({ pronunciations: [...pronunciations, rule] }));
  }

  /** Replaces the pronunciations. */
  setPronunciations(rules: readonly Pronunciation[]): this {
    return edit(this, () => ({ pronunciations: needList(rules, 'setPronunciations').map(parsePronunciation) }));
  }

  /** Sets one key in the `params` of the `ai` verb. */
  setParam<K extends string>(key: K, value: AiParams[K]): this {
    return this.setParams({ [needText(key, "A param's name")]: copyJson(value, `Param "${key}"`) });
  }

  /** Merges keys into the `params` of the `ai` verb. Where a skill sets the same key, yours wins. */
  setParams(added: AiParams): this {
    return edit(this, ({ params }) => ({ params: { ...params, ...copyRecord(added, 'Params') } }));
  }

  /**
   * Merges keys into the data that each call starts with. The model can see it, so it is no place for credentials.
   * Where a skill sets the same key, yours wins.
   */
  setGlobalData(data: JsonObject): this {
    return edit(this, ({ globalData }) => ({ globalData: { ...globalData, ...copyRecord(data, 'Global data') } }));
  }

  /** The same as `setGlobalData`. */
  updateGlobalData(data: JsonObject): this {
    return this.setGlobalData(data);
  }

  /**
   * Adds a verb that runs while the phone still rings. Only verbs that leave it ringing are allowed, so `play` and
   * `connect` need `auto_answer: false`.
   */
  addPreAnswerVerb(name: string, config?: unknown): this {
    const verb = parsePreAnswerVerb(name, config, this.log);
    return edit(this, ({ preAnswer }) => ({ preAnswer: [...preAnswer, verb] }));
  }

  /** Answers the call with these settings, such as `max_duration`, whatever `autoAnswer` says. */
  addAnswerVerb(config: JsonObject = {}): this {
    return edit(this, () => ({ answer: copyRecord(config, 'The answer verb') }));
  }

  /** Adds a verb between the answer and the AI. */
  addPostAnswerVerb(name: string, config?: unknown): this {
    return edit(this, ({ postAnswer }) => ({ postAnswer: [...postAnswer, parseVerb(name, config)] }));
  }

  /** Adds a verb that runs when the AI has ended. */
  addPostAiVerb(name: string, config?: unknown): this {
    return edit(this, ({ postAi }) => ({ postAi: [...postAi, parseVerb(name, config)] }));
  }

  /** Removes what `addPreAnswerVerb` added. */
  clearPreAnswerVerbs(): this {
    return edit(this, () => ({ preAnswer: [] }));
  }

  /** Undoes `addAnswerVerb`, so that `autoAnswer` decides again. */
  clearAnswerVerbs(): this {
    return edit(this, () => ({ answer: undefined }));
  }

  /** Removes what `addPostAnswerVerb` added. */
  clearPostAnswerVerbs(): this {
    return edit(this, () => ({ postAnswer: [] }));
  }

  /** Removes what `addPostAiVerb` added. */
  clearPostAiVerbs(): this {
    return edit(this, () => ({ postAi: [] }));
  }

  // What it can do

  /**
   * Adds a `DataMap`, or a function in the platform's own spelling. What would fail in its map is logged, once. A
   * function with neither `data_map` nor `web_hook_url` is answered by `onFunctionCall`.
   */
  registerSwaigFunction(tool: RawFunction): this {
    const checked = toolFromRaw(tool);
    addTool(scopeOf(this), checked);
    this[PARTS].dataMapWarnings.report(checked, this.log);
    return this;
  }

  /** Every tool, those of skills included. */
  getTools(): ToolInfo[] {
    return complete(this).tools.list.map(toolInfo);
  }

  /** Whether the agent or one of its skills has this tool. */
  hasTool(name: string): boolean {
    return complete(this).tools.byName.has(name);
  }

  /**
   * Removes a tool, also one that a skill brought, and says whether there was one. Unless you define another of that
   * name, the skills' prompt sections lose each sentence that names it. Your own sections, and the replies of other
   * tools, stay as they are.
   */
  removeFunction(name: string): boolean {
    if (removeTool(scopeOf(this), name)) return true;
    complete(this);
    return removeTool(scopeOf(this), name);
  }

  /** Sets the tools that the platform provides: `check_time`, `wait_seconds`, `wait_for_user`, `adjust_response_latency`. */
  setNativeFunctions(names: readonly string[]): this {
    return edit(this, () => ({ nativeFunctions: parseNativeFunctions(names) }));
  }

  /** Adds one to the tools of `setNativeFunctions`. */
  addNativeFunction(name: string): this {
    return this.setNativeFunctions([...scopeOf(this).definition.nativeFunctions, name]);
  }

  /** Removes one from the tools of `setNativeFunctions`. */
  removeNativeFunction(name: string): this {
    return this.setNativeFunctions(scopeOf(this).definition.nativeFunctions.filter((other) => other !== name));
  }

  /**
   * Has the platform fetch the definitions of `functions` from another server at the start of each call. Any swaigkit
   * agent answers at `<route>/swaig`, and leaves out its guarded tools. That request names no call, so the tokens that
   * it gets are good for any call until they expire.
   */
  addFunctionInclude(url: string, functions: readonly string[], metaData?: JsonObject): this {
    return edit(this, ({ includes }) => ({ includes: [...includes, parseInclude(url, functions, metaData)] }));
  }

  /** Sets what is spoken while the platform's own tools run, by tool and then by language code. */
  setInternalFillers(fillers: Readonly<Record<string, Fillers>>): this {
    return edit(this, () => ({ internalFillers: parseInternalFillers(fillers) }));
  }

  /** Sets what is spoken in the language `code` while the platform's tool `name` runs. */
  addInternalFiller(name: string, code: string, phrases: readonly string[]): this {
    const { internalFillers } = scopeOf(this).definition;
    return this.setInternalFillers({ ...internalFillers, [name]: { ...internalFillers[name], [code]: phrases } });
  }

  /** Has the platform use the tools of an MCP server. Its headers stand in the document. */
  addMcpServer(url: string, options: McpServerOptions = {}): this {
    return edit(this, ({ mcpServers }) => ({ mcpServers: [...mcpServers, parseMcpServer(url, options)] }));
  }

  /**
   * Adds a skill by name, class or instance. Bad parameters, missing variables and clashing tool names throw here and
   * leave the agent as it was.
   *
   * The first of these that has the name counts, and only that skill is loaded, so a broken one stops only itself:
   * 1. The built-in skills of release 0.1.0, and classes given to `registerSkill`.
   * 2. Packages that the app's own `package.json` lists.
   * 3. Folders given to `addSkillDirectory`.
   * 4. The folders in `SIGNALWIRE_SKILL_PATHS`, separated as in `PATH`.
   * 5. The later built-in skills, such as `faq`, and classes registered as a `fallback`. So a program's own skill of
   *    such a name keeps working, also on a prefab that uses the built-in one.
   *
   * A bundler cannot see these lookups, so in a bundle pass the class.
   *
   * @example
   * agent.addSkill('datetime').addSkill('math', { precision: 2 });
   */
  addSkill<const S extends SkillName | SkillClass | SkillBase, const Given = unknown>(
    skill: S,
    ...params: SkillArguments<S, Given>
  ): this {
    this[PARTS].skills.add(scopeOf(this), skill, (params as unknown[])[0]);
    return this;
  }

  /** The same for a name that is known only at run time. */
  addSkillByName(name: string, params?: JsonObject): this {
    return this.addSkill<SkillBase>(name as never, ...([params] as never as []));
  }

  /** The name of each skill. Where a skill has several instances, their instance keys. */
  listSkills(): string[] {
    const { skills } = scopeOf(this).resolved();
    return skills.map(({ name, key }) => (matching(skills, name).length > 1 ? key : name));
  }

  /** Takes a name or an instance key. */
  hasSkill(nameOrKey: string): boolean {
    return matching(scopeOf(this).resolved().skills, nameOrKey).length > 0;
  }

  /**
   * Takes away all that a skill added, and says whether there was one. A name removes all its instances. A prefab's own
   * instance goes only when there is no other.
   */
  removeSkill(nameOrKey: string): boolean {
    return this[PARTS].skills.remove(scopeOf(this), nameOrKey);
  }

  /** The same as `removeSkill`. */
  removeSkillByName(name: string): boolean {
    return this.removeSkill(name);
  }

  /**
   * The builder of the agent's contexts and steps. Given another builder, it starts from a copy of that. `ready()`
   * checks the names that they use, but not those of tools where the agent has an MCP server.
   */
  defineContexts(from?: ContextBuilder): ContextBuilder {
    if (from !== undefined && !from?.[CONTEXTS])
      throw new TypeError(
        'defineContexts takes a ContextBuilder, or nothing. Add contexts to what it returns, with addContext.',
      );
    if (from) edit(this, () => ({ contexts: from[CONTEXTS].read() }));
    return new ContextBuilder({
      read: () => scopeOf(this).definition.contexts,
      write: (contexts) => scopeOf(this).edit({ contexts }),
      tools: () => callableNames(complete(this).merged, complete(this).tools.byName.keys()),
    });
  }

  // How calls reach it

  /**
   * Configures the agent for each call, on a copy that no other call sees. The callback runs again, with the same
   * values, before each of the call's tools, so it should only configure.
   *
   * - What it reads of the query, headers and body travels, encrypted, in the call's tool URLs. Over 3,000 bytes the
   *   fetch fails. Every tool then needs its token, even with `secure: false`, and an altered tenant gets 403.
   * - It is not shown `Authorization`, cookies or signature headers. Its arguments are proxies, which `structuredClone`
   *   refuses.
   * - A tool or skill that it adds replaces the agent's of the same name. Setters that it or a handler calls on the
   *   agent itself go to the copy too.
   * - A subclass's fields are not copied. Assigning to one on the copy is safe, but changing an array or object in one
   *   changes it for all calls. Methods that use `#private` fields cannot be called on the copy.
   * - A skill is set up once for each set of parameters, in which functions count by identity. An instance that is made
   *   in the callback is set up and cleaned up on every request.
   * - A throw, or passing `SWML_REQUEST_TIMEOUT`, gives a 500 for a fetch and an apology for a tool call.
   *
   * @example
   * agent.setDynamicConfigCallback((query, body, headers, copy) => copy.setGlobalData({ tier: query.tier }));
   */
  setDynamicConfigCallback(callback: DynamicConfigCallback<this>): this {
    return edit(this, () => ({ dynamicConfig: needFunction(callback, 'The dynamic-config callback') }));
  }

  /**
   * Adds to the query of the URLs that the platform calls back. Handlers find it in `context.query`.
   *
   * It is stored with records, so put no key in it.
   */
  addSwaigQueryParams(params: Readonly<Record<string, string | number | boolean | undefined>>): this {
    return edit(this, ({ queryParams }) => ({ queryParams: { ...queryParams, ...parseQueryParams(params) } }));
  }

  /** Removes what `addSwaigQueryParams` added. */
  clearSwaigQueryParams(): this {
    return edit(this, () => ({ queryParams: {} }));
  }

  /** Sends tool calls to `url` instead of this agent's `/swaig`. Tokens are added to it; credentials are not. */
  setWebHookUrl(url: string): this {
    return edit(this, () => ({ webHookUrl: needHttpUrl(url, 'The webhook URL') }));
  }

  /** Sends the end-of-call report to `url` instead of this agent's `/post_prompt`. */
  setPostPromptUrl(url: string): this {
    return edit(this, () => ({ postPromptUrl: needHttpUrl(url, 'The post-prompt URL') }));
  }

  /** Has the platform report events during a call. Each is logged, then given to `onDebugEvent`. Level 2 adds the model's turns. */
  enableDebugEvents(level = 1): this {
    return edit(this, () => ({ debugLevel: needNumber(level, 'The debug level', 0, 2) }));
  }

  /**
   * Offers the agent's tools to MCP clients at `<route>/mcp`, behind its basic auth and its guards.
   *
   * - The transport is streamable HTTP, in revisions 2024-11-05 to 2026-07-28, with no sessions, streams, batches,
   *   resources or prompts. A request with an `Origin` gets 403, unless `SWML_CORS_ORIGINS` names it.
   * - DataMaps, hooks, inactive tools, and tools with a `webhookUrl` or semantic gates are not offered.
   * - Each tool call has a new `callId` that starts with `mcp-`, no caller, and the agent's own global data. Dynamic
   *   config runs for each request, with its query and headers and an empty body.
   * - All clients count as one caller for rate limits, and are never verified. A tool that needs confirmation first
   *   gives an error that holds the token.
   * - No action is carried out. One such as a transfer makes the result an error, though the handler has run. One that
   *   only adjusts the conversation adds a note.
   */
  enableMcpServer(): this {
    if (scopeOf(this).kind === 'request')
      throw new Error('enableMcpServer() cannot hold for one call. Call it on the agent itself, before it serves.');
    return edit(this, () => ({ servesMcp: true }));
  }

  /**
   * Takes SIP calls at `path`. On an `AgentServer`, a call for another agent's username is sent on to that agent.
   *
   * With `autoMap`, the agent answers to its name, its route and its name without vowels.
   */
  enableSipRouting(autoMap = true, path = '/sip'): this {
    edit(this, () => ({ sipPath: parseRoute(path, 'The SIP path') }));
    return autoMap ? this.autoMapSipUsernames() : this;
  }

  /** Has the agent answer to this username in SIP routing. */
  registerSipUsername(username: string): this {
    const user = sipUser(needText(username, 'A SIP username'));
    return edit(this, ({ sipUsernames }) => ({ sipUsernames: [...sipUsernames, user] }));
  }

  /** Registers the agent's name, its route, and its name without vowels. */
  autoMapSipUsernames(): this {
    for (const username of automaticUsernames(this[PARTS].address)) this.registerSipUsername(username);
    return this;
  }

  // Events and hooks

  /**
   * Listens to an event. Listeners run in the order in which they, or their skills, were added. One with a `key`
   * replaces the earlier one of that event and key; in dynamic config, for that call alone. A listener that is added in
   * dynamic config hears only that tenant's calls and records.
   *
   * @example
   * agent.on('record.complete', ({ record }) => crm.add(record.id, record.data));
   */
  on<Name extends keyof AgentEvents>(event: Name, listener: AgentListener<Name>, key?: string | symbol): this {
    scopeOf(this).listen(event, listener, key);
    return this;
  }

  /** Override it to define a subclass's tools. It is called once, after the constructor, and may be async. */
  protected defineTools(): unknown {
    return undefined;
  }

  /**
   * Override it to get the model's answer to the post-prompt, and the whole report, when a call has ended. `summary` is
   * an object where the model wrote JSON, otherwise its text, or null. It runs once for a report, however often that
   * arrives. After a throw the platform gets a 500, and sends the report again.
   */
  onSummary(_summary: Summary, _rawData: CallReport, _context?: ReportContext): unknown {
    return undefined;
  }

  /** Override it to get the events that `enableDebugEvents` asked for. */
  onDebugEvent(event: DebugEvent): unknown {
    // Python's method of this name takes a handler.
    if (typeof event === 'function') this.log.warn('onDebugEvent() takes no handler. Override it in a subclass.');
    return undefined;
  }

  /** Override it to return a list of new messages for a conversation, when `/check_for_input` is polled. */
  onCheckForInput(_conversationId: string): unknown {
    return undefined;
  }

  /**
   * The summary of an earlier conversation, for `save_conversation`. By default it is kept 30 days in the state store.
   * With dynamic config nothing is kept, since two tenants may use one id: store it in `onSummary` and override this.
   */
  onFetchConversation(
    conversationId: string,
    _rawData: CallReport,
    _context?: ReportContext,
  ): string | undefined | Promise<string | undefined> {
    if (!mergedOf(this).dynamicConfig) return this[PARTS].state.get(conversationKey(this, conversationId));
    this.log.warn('With dynamic config, conversations are not saved by default. Override onFetchConversation.');
    return undefined;
  }

  // What it keeps

  /** What calls leave behind. The store is opened when it is first used. */
  get records(): Records {
    return this[PARTS].upkeep.records;
  }

  /** The state kept for a call. It lasts five hours from its last change. */
  async getState<T extends object = JsonObject>(callId: string): Promise<T | undefined> {
    return this[PARTS].calls.of<T>(callId).get();
  }

  /** Replaces a call's state. */
  async setState(callId: string, state: object): Promise<void> {
    await this[PARTS].calls.of(callId).set(copyRecord(state, 'State'));
  }

  /**
   * Merges keys into a call's state, atomically, and gives the result. A function gets the state so far and returns
   * the keys; it may run more than once.
   */
  async updateState<T extends object = JsonObject>(
    callId: string,
    change: Partial<T> | ((state: Partial<T>) => Partial<T>),
  ): Promise<T> {
    return this[PARTS].calls.of<T>(callId).update((state = {} as T) => ({
      ...state,
      ...copyRecord(typeof change === 'function' ? change(state) : change, 'State'),
    }));
  }

  /** Deletes a call's state. */
  async clearState(callId: string): Promise<void> {
    await this[PARTS].calls.of(callId).set(undefined);
  }

  /** The same as `clearState`. */
  deleteState(callId: string): Promise<void> {
    return this.clearState(callId);
  }

  /** Frees expired state now, and says how many entries that was. The store stays bounded without it. */
  async cleanupExpiredState(): Promise<number> {
    return (await this[PARTS].state.sweep?.()) ?? 0;
  }

  /** Vouches for the caller for the rest of a call, after a check of your own. With undefined, it takes that back. */
  async setVerifiedCaller(callId: string, caller: VerifiedCaller | undefined): Promise<void> {
    await this[PARTS].calls.verify(callId, caller);
  }

  /** Who the caller has proved to be on this call, if anyone. */
  async getVerifiedCaller(callId: string): Promise<VerifiedCaller | undefined> {
    return this[PARTS].calls.verified(callId).get();
  }

  /**
   * Turns tools off at once, on calls in progress too, and on every instance that shares the state store. Without a
   * shared store it holds until a restart. Tools that are not sensitive may take a second to notice.
   */
  disableTools(tools: 'sensitive' | (string & {}) | readonly string[]): Promise<void> {
    return setSwitches(this, tools, true);
  }

  /** Undoes `disableTools` for the same names. */
  enableTools(tools: 'sensitive' | (string & {}) | readonly string[]): Promise<void> {
    return setSwitches(this, tools, false);
  }
}

const complete = (agent: AgentBase): Resolved => agent[PARTS].definedTools.complete(scopeOf(agent));

const contentOf = (content: string | SectionContent): SectionContent =>
  isRecord(content) ? content : { body: needString(content, "A prompt section's content") };

function setSection<T extends AgentBase>(agent: T, section: PromptSection): T {
  return edit(agent, ({ promptSections }) => ({
    promptSections: replaceSection(promptSections, parseSection(section)),
  }));
}

async function setSwitches(agent: AgentBase, given: string | readonly string[], off: boolean): Promise<void> {
  const names = needTexts([given].flat(), 'The tools to switch');
  checkSwitchable(complete(agent), off ? names : []);
  await agent[PARTS].guards.switches.set(names, off);
  agent.log.warn(off ? 'tools turned off' : 'tools turned on', { tools: names });
}
