import { parsePlace, urlOf } from '../base/http/place.ts';
import { type JsonObject, needFunction, needText } from '../base/input/check.ts';
import { checkOptions } from '../base/input/options.ts';
import { detectMode } from '../base/platform.ts';
import { sameText } from '../base/security/constant-time.ts';
import { surroundingsOf } from '../base/surroundings.ts';
import type { Overrides } from '../call/visit.ts';
import { parseRoutingPath } from '../call/visit.ts';
import type { SwmlDocument, SwmlRequest } from '../document/swml/document.ts';
import { parseVerb, SWML_VERSION } from '../document/swml/document.ts';
import type { RequestCallback, RoutingCallback } from '../skill/scope/definition.ts';
import { addTool } from '../skill/scope/registration.ts';
import { edit, mergedOf, SCOPE, Scope, scopeOf } from '../skill/scope/scope.ts';
import { toolFromDefinition } from '../tool/tool.ts';
import type { ToolDefinition, ToolParameters, ToolRequest } from '../tool/types.ts';
import type { Identity } from './identity.ts';
import { ServiceAliases } from './official/service-aliases.ts';
import { warnOfIdleHooks, withoutOfficialOptions } from './official/without-effect.ts';
import { PARTS } from './runnable.ts';
import type { ServiceOptions, ServiceParts } from './service-parts.ts';
import { assembleService, identityOf, SERVICE_KEYS } from './service-parts.ts';

/** The key of what tells an agent from a plain service: its options, and how its parts are made. */
export const KIND: unique symbol = Symbol.for('swaigkit.kind');

export interface Kind {
  readonly optionKeys: readonly string[];
  /** Has the hooks that do nothing. */
  prototype(): object;
  assemble(identity: Identity, options: never): ServiceParts;
}

/**
 * Serves any SWML document, with no AI in it.
 *
 * Each fetch lists the tools of `defineTool`, with that call's tokens, in every `ai_sidecar`, `amazon_bedrock` and `ai`
 * verb. Without such a verb, another agent can include them, or `createToolToken` gives the `__token` for `/swaig`. It
 * keeps no records, so it refuses to start with a tool that is `sensitive` or needs a verified caller.
 *
 * @example
 * await new SWMLService({ name: 'closed' }).addVerb('play', { url: 'say:We are closed.' }).addVerb('hangup').run();
 */
export class SWMLService extends ServiceAliases {
  /** @internal */
  static readonly [KIND]: Kind = {
    optionKeys: SERVICE_KEYS,
    prototype: () => SWMLService.prototype,
    assemble: assembleService,
  };

  /** Records, state and switches are kept under it. `AgentServer.register` adds the route where two have one name. */
  readonly name: string;
  /** @internal */
  readonly [SCOPE]: Scope = new Scope();
  /** @internal */
  readonly [PARTS]: ServiceParts;

  constructor(options: ServiceOptions) {
    const around = surroundingsOf(needText(options?.name, 'The option "name"'), options);
    super(around);
    const kind = new.target[KIND];
    const what = `"${options.name}"`;
    checkOptions(withoutOfficialOptions(options, what, this.log), kind.optionKeys, what, this.log);
    this.name = options.name;
    const [own, usual] = [this, kind.prototype()] as Record<string, unknown>[];
    const overrides: Overrides = (hook) => own?.[hook] !== usual?.[hook];
    this[PARTS] = kind.assemble(identityOf(this, options, around, overrides), options as never);
    warnOfIdleHooks(this, kind.prototype());
  }

  /** The path that the service is served under. `AgentServer.register` may change it. */
  get route(): string {
    return this[PARTS].address.route;
  }

  /** Appends a verb to the `main` section. On an agent it runs after the answer and before the AI. */
  addVerb(name: string, config?: unknown): this {
    return this.addVerbToSection('main', name, config);
  }

  /** Adds an empty section, for `execute` or `transfer` to go to. */
  addSection(section: string): this {
    needText(section, "A section's name");
    return edit(this, ({ sections }) => ({ sections: { [section]: [], ...sections } }));
  }

  /** Appends a verb to a section, and adds the section if need be. */
  addVerbToSection(section: string, name: string, config?: unknown): this {
    const verb = parseVerb(name, config);
    return edit(this.addSection(section), ({ sections }) => ({
      sections: { ...sections, [section]: [...(sections[section] ?? []), verb] },
    }));
  }

  /** Removes what `addVerb`, `addSection` and `addVerbToSection` added. */
  resetDocument(): this {
    return edit(this, () => ({ sections: {} }));
  }

  /** What `renderSwml` gives, as an object. */
  getDocument(): SwmlDocument {
    return JSON.parse(this.renderSwml());
  }

  /** The same as `renderSwml`. */
  renderDocument(): string {
    return this.renderSwml();
  }

  /** The document as JSON, without anything that is worked out per request. */
  renderSwml(): string {
    const document = JSON.stringify({ version: SWML_VERSION, sections: { main: [], ...mergedOf(this).sections } });
    this[PARTS].checkSchema?.(document);
    return document;
  }

  /**
   * Gives the model a tool. The handler's arguments are typed from `parameters`, and checked before it runs.
   *
   * @example
   * agent.defineTool({
   *   name: 'find_order',
   *   description: 'Use when the caller asks about an order.',
   *   parameters: z.object({ number: z.string().describe('The order number') }),
   *   handler: async ({ number }) => `Order ${number} ships tomorrow.`,
   * });
   */
  defineTool<const P extends ToolParameters = Record<never, never>, const Names extends string = never>(
    tool: ToolDefinition<P, Names>,
  ): this {
    addTool(scopeOf(this), toolFromDefinition(tool as ToolDefinition<unknown>));
    return this;
  }

  /**
   * A token for one tool on one call. It needs no state on the server, so it survives a restart and works on every
   * instance. A fetch that names no call, such as a browser's, gets tokens that no real call can use.
   *
   * It holds the AES-256-CMAC of the expiry, the tenant and the call id, followed by a hash of the tool's name. The key
   * is derived with HKDF from the secret, the agent's name and its route, so a new name or route voids all tokens.
   */
  createToolToken(name: string, callId: string): string {
    return this[PARTS].passes.issue(needText(name, "The tool's name"), needText(callId, 'callId'));
  }

  /** Runs on each fetch, and may return a whole document or a partial one, as `onSwmlRequest` does. */
  setOnRequestCallback(callback: RequestCallback): this {
    return edit(this, () => ({ onRequest: needFunction(callback, 'The request callback') }));
  }

  /** Serves `path` below the route. Where `callback` returns a URL the call is sent there; otherwise it stays. */
  registerRoutingCallback(callback: RoutingCallback, path = '/sip'): this {
    const endpoint = parseRoutingPath(path);
    return edit(this, ({ routes }) => ({
      routes: { ...routes, [endpoint]: needFunction(callback, 'A routing callback') },
    }));
  }

  /**
   * Sets the public base URL, as `SWML_PROXY_URL_BASE` does. It may have a path, which the proxy may strip or not.
   *
   * Without it, the first of these counts: `AWS_LAMBDA_FUNCTION_URL`, `FUNCTION_URL` or `AZURE_FUNCTION_URL` on that
   * platform; forwarded headers, with `SWML_TRUST_PROXY_HEADERS`; `SWML_DOMAIN`; and the request's `Host`.
   */
  manualSetProxyUrl(url: string): this {
    return edit(this, () => ({ proxy: parsePlace(url, 'The proxy URL') }));
  }

  /** The URL to give the platform. With `includeAuth` it holds the password. */
  getFullUrl(includeAuth = false): string {
    return urlOf(
      this[PARTS].address.standingPlace(mergedOf(this).proxy),
      includeAuth ? this[PARTS].credentials.userinfo : undefined,
    );
  }

  /** The user and password that requests must bring and, if asked, where they came from. */
  getBasicAuthCredentials(includeSource?: false): [user: string, password: string];
  getBasicAuthCredentials(
    includeSource: true,
  ): [user: string, password: string, source: 'provided' | 'environment' | 'generated'];
  getBasicAuthCredentials(includeSource = false): string[] {
    const { user, password, source } = this[PARTS].credentials;
    return includeSource ? [user, password, source] : [user, password];
  }

  /**
   * Override it to change one call's document. Return a whole document, a partial one to merge, or nothing. Setters
   * called here apply to this request alone.
   *
   * - `{ version, sections }` is the whole document.
   * - With `{ sections }`, each replaces the one of its name, but a `main` with an `ai` verb is merged verb by verb.
   * - Other keys, such as `global_data`, are merged into the `ai` verb.
   */
  onSwmlRequest(_requestData: SwmlRequest, _callbackPath?: string): unknown {
    return undefined;
  }

  /**
   * Override it to see each tool call before its handler does. A returned value is the reply instead. The arguments
   * have been checked by then, and it shares the tool's deadline.
   */
  onFunctionCall(_name: string, _args: JsonObject, _rawData: ToolRequest): unknown {
    return undefined;
  }

  /** Override it to add checks of your own to that of a tool's token. */
  validateToolToken(name: string, token: string, callId: string): boolean | Promise<boolean> {
    return this[PARTS].passes.isCurrent(name, token, callId);
  }

  /** Override it to check credentials your own way. It must still accept the service's own, which its URLs carry. */
  validateBasicAuth(user: string, password: string): boolean | Promise<boolean> {
    const own = this[PARTS].credentials;
    const given = JSON.stringify([user, password]);
    return [own.password, own.oldPassword].some((known) => known && sameText(given, JSON.stringify([own.user, known])));
  }

  override async ready(): Promise<void> {
    if (detectMode() !== 'server') this[PARTS].host.site.checkServerless();
    this[PARTS].plainTools?.check(false);
  }

  override async stop(): Promise<void> {
    await super.stop();
    await this[PARTS].plainTools?.stop();
  }
}
