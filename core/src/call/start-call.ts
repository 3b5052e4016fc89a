// The first thing that the platform asks: the document for a new call.

import { randomUUID } from 'node:crypto';
import type { Reply } from '../base/http/message.ts';
import { HttpError, json, parseQuery } from '../base/http/message.ts';
import { isRecord, type JsonObject } from '../base/input/check.ts';
import { andThen } from '../base/input/deadline.ts';
import { withoutCredentials } from '../base/security/tenant.ts';
import type { PromptSection } from '../document/prompt/sections.ts';
import { signedTools, withUrls } from '../document/template.ts';
import type { Agent } from '../skill/agent-type.ts';
import type { Scope } from '../skill/scope/scope.ts';
import { runFor, SCOPE } from '../skill/scope/scope.ts';
import type { CallerIndex } from '../store/state/caller-index.ts';
import { needsOwnCall } from '../tool/rules.ts';
import type { Tool } from '../tool/tool.ts';
import type { Address } from './address.ts';
import type { Addressee } from './links.ts';
import type { Passes } from './passes.ts';
import type { Renderer } from './renderer.ts';
import { hasRequestHooks, refuseLateAbilities, withRequestHooks } from './request-hooks.ts';
import { forFetch } from './tenants.ts';
import type { Overrides, Visit } from './visit.ts';

interface StartNeeds {
  readonly agent: Agent;
  readonly overrides: Overrides;
  readonly address: Address;
  readonly renderer: Renderer;
  readonly passes: Passes;
  readonly callers: CallerIndex;
}

const MAX_CALL_ID = 256;

export function startCall(needs: StartNeeds, visit: Visit): string | Promise<string> {
  const { agent, overrides, callers } = needs;
  const { merged, listeners } = visit.resolved;
  const callId = callIdOf(visit);
  if (isRecord(visit.body.call)) callers.meetAtFetch(callId, visit.body.call.from);
  // Most agents say the same on every call, and need no copy.
  if (!(merged.dynamicConfig || listeners['call.start'].length > 0 || hasRequestHooks(merged, overrides)))
    return render(needs, visit, agent[SCOPE], callId, undefined);

  return forFetch(agent, visit, (view, tenant) =>
    andThen(announce(needs, visit, view, callId, tenant), () => {
      const document = (): string => render(needs, visit, view[SCOPE], callId, tenant);
      const hooked = hasRequestHooks(view[SCOPE].resolved().merged, overrides);
      return hooked ? withRequestHooks(agent, view, visit, document) : document();
    }),
  );
}

/** A fetch that names no call, such as a browser's, gets tokens that no real call can use. */
export function callIdOf({ body, incoming }: Visit): string {
  const given =
    (isRecord(body.call) ? body.call.call_id : undefined) ?? body.call_id ?? parseQuery(incoming.query).call_id;
  if (given === undefined || given === null || given === '') return randomUUID();
  if (typeof given === 'string' && given.length <= MAX_CALL_ID) return given;
  throw new HttpError(400, `call_id must be a string of at most ${MAX_CALL_ID} characters.`);
}

/** What holds for one call alone follows the sections of skills too, so that every call's prompt begins alike. */
function putNewsLast(scope: Scope, standing: readonly PromptSection[]): void {
  const isNews = ({ title }: PromptSection): number =>
    Number(title !== undefined && !standing.some((section) => section.title === title));
  const promptSections = scope.resolved().merged.promptSections.toSorted((a, b) => isNews(a) - isNews(b));
  // The skills' sections are merged in again, and a section takes no line twice.
  scope.edit({ promptSections });
}

/** Fires `call.start`. */
function announce(
  { passes }: StartNeeds,
  visit: Visit,
  view: Agent,
  callId: string,
  tenant: string | undefined,
): unknown {
  const scope = view[SCOPE];
  const { listeners } = scope.resolved();
  if (listeners['call.start'].length === 0) return undefined;
  if (tenant && listeners['record.complete'].length > 0) scope.sealedTenant = passes.keys().seal.seal(tenant);
  const { body, incoming, job } = visit;
  const given = isRecord(body.call) ? body.call : {};
  const caller = typeof given.from === 'string' && given.from ? given.from : undefined;
  const [query, headers] = [parseQuery(incoming.query), withoutCredentials(incoming.headers)];
  const event = { call: { ...given, callId, caller, query, body, headers }, agent: view };
  const tell = async (): Promise<void> => {
    const before = scope.definition;
    const standing = scope.resolved().merged.promptSections;
    for (const listener of listeners['call.start']) await listener(event);
    refuseLateAbilities(before, scope.definition, 'call.start');
    if (scope.definition.promptSections !== before.promptSections) putNewsLast(scope, standing);
  };
  return job.patiently('A call.start listener', runFor(view, tell));
}

function render(needs: StartNeeds, visit: Visit, scope: Scope, callId: string, tenant: string | undefined): string {
  const document = needs.renderer.render(scope, addressee(needs, visit, scope, callId, tenant));
  needs.agent.log.info('document served', { call_id: callId });
  return document;
}

function addressee(
  { address }: StartNeeds,
  { incoming, base }: Visit,
  scope: Scope,
  callId: string,
  tenant: string | undefined,
): Addressee {
  const { proxy } = scope.resolved().merged;
  return { place: address.placeOf(incoming, base, proxy), addKey: address.keyAdder(incoming, proxy), callId, tenant };
}

/**
 * Answers another agent's `includes`. The request names no call, so these tokens are good for any call until they
 * expire, and tools whose guards depend on the call are left out.
 */
export function signatures(needs: StartNeeds, visit: Visit): Reply | Promise<Reply> {
  return forFetch(needs.agent, visit, (view, tenant) => {
    const { merged, tools } = view[SCOPE].resolved();
    const signed = signedTools(tools.list, merged.dynamicConfig !== undefined);
    const links = needs.renderer.links(merged, signed.names, false, addressee(needs, visit, view[SCOPE], '', tenant));
    return json(offeredOf(withUrls(signed, links), tools.list, visit));
  });
}

/** Those of `functions` that a signature request asks for and may have. */
export function offeredOf(functions: JsonObject[], tools: readonly Tool[], { body }: Visit): JsonObject[] {
  const wanted = Array.isArray(body.functions) ? body.functions : [];
  const guarded: unknown[] = tools.filter(({ rules }) => needsOwnCall(rules)).map(({ name }) => name);
  return functions.filter(
    ({ function: name }) => !guarded.includes(name) && (wanted.length === 0 || wanted.includes(name)),
  );
}
