import type { Credentials } from '../base/http/basic-auth.ts';
import { messageOf } from '../base/input/check.ts';
import type { DocumentOptions } from '../document/content.ts';
import { checkFlow, checkFlowTools } from '../document/contexts/validate.ts';
import { callableNames } from '../document/platform-tools.ts';
import type { Links, Template } from '../document/template.ts';
import { compile, fill, signedTools } from '../document/template.ts';
import type { Agent } from '../skill/agent-type.ts';
import { skillMismatch } from '../skill/host.ts';
import { loadedIn } from '../skill/loaded-skill.ts';
import type { Definition } from '../skill/scope/definition.ts';
import type { Resolved } from '../skill/scope/resolve.ts';
import type { Scope } from '../skill/scope/scope.ts';
import { SCOPE } from '../skill/scope/scope.ts';
import type { Guards } from '../tool/guards/guards.ts';
import type { Tool } from '../tool/tool.ts';
import type { Addressee } from './links.ts';
import { linksFor } from './links.ts';
import type { Passes } from './passes.ts';
import type { Overrides } from './visit.ts';

const PLATFORM_WAIT_SECS = 120;
const MAX_WARNINGS = 100;

interface RendererNeeds {
  readonly agent: Agent;
  readonly overrides: Overrides;
  readonly settings: DocumentOptions & { readonly transcripts: boolean; readonly toolTimeoutSecs: number };
  readonly credentials: Credentials;
  readonly passes: Passes;
  readonly guards: Guards;
}

/** Throws for what would break a call. `isWhole` is false for a base that requests will add to. */
function check(resolved: Resolved, isWhole: boolean): void {
  const { merged, tools } = resolved;
  const problem = tools.clash ?? (isWhole ? skillMismatch(resolved) : undefined);
  if (problem) throw problem;
  if (merged.contexts.length === 0) return;
  checkFlow(merged.contexts);
  if (isWhole) checkFlowTools(merged.contexts, callableNames(merged, tools.byName.keys()));
}

/** Makes documents of an agent's definition, and of its per-request copies'. */
export class Renderer {
  private readonly needs: RendererNeeds;
  /** The base agent's is compiled once, and again only after a change. */
  private compiled: { resolved: Resolved; template: Template } | undefined;
  private readonly slowTools = new Set<string>();

  constructor(needs: RendererNeeds) {
    this.needs = needs;
  }

  render(scope: Scope, to: Addressee): string {
    const { settings, overrides } = this.needs;
    const template = this.templateOf(scope);
    const { merged, listeners } = scope.resolved();
    const wantsReport =
      template.wantsReport ||
      merged.postPromptUrl !== undefined ||
      settings.transcripts ||
      listeners['call.end'].length > 0 ||
      overrides('onSummary');
    return fill(template, this.links(merged, template.tools.names, wantsReport, to));
  }

  links(definition: Definition, names: readonly string[], wantsReport: boolean, to: Addressee): Links {
    const { agent, passes, credentials } = this.needs;
    const { queryParams } = agent[SCOPE].resolved().merged;
    const perCall = definition.dynamicConfig !== undefined || definition.queryParams !== queryParams;
    return linksFor(definition, to, { passes, userinfo: credentials.userinfo, names, wantsReport, perCall });
  }

  /** Checks a scope, and compiles it. */
  templateOf(scope: Scope): Template {
    const resolved = scope.resolved();
    if (this.compiled?.resolved === resolved) return this.compiled.template;
    const { merged, tools, skills } = resolved;
    const isBase = scope.kind === 'base';
    const unready = loadedIn(skills).find(({ status }) => status === 'pending' || status === 'failed');
    if (unready)
      throw unready.error ?? new Error(`Skill "${unready.name}" is still being set up: await agent.ready() first.`);
    check(resolved, scope.kind === 'request' || !merged.dynamicConfig);
    if (isBase || tools !== this.compiled?.resolved.tools) {
      this.needs.guards.checkSecret(tools.list);
      this.warnOfLongWaits(tools.list);
    }
    if (isBase) this.warnOfBase(resolved);
    const signed = signedTools(tools.list, merged.dynamicConfig !== undefined);
    const template = compile(merged, signed, this.needs.settings, isBase);
    if (isBase) this.compiled = { resolved, template };
    return template;
  }

  private warnOfBase(resolved: Resolved): void {
    const { agent, settings } = this.needs;
    const { dynamicConfig, postPromptUrl } = resolved.merged;
    if (postPromptUrl && settings.transcripts)
      agent.log.warn('setPostPromptUrl sends the report elsewhere, so transcripts are stored only if it is passed on.');
    if (postPromptUrl && resolved.listeners['call.end'].length > 0)
      agent.log.warn('setPostPromptUrl sends the report elsewhere, so call.end fires only if it is passed on.');
    try {
      if (dynamicConfig) check(resolved, true);
    } catch (error) {
      agent.log.warn(`${messageOf(error)} Calls will fail unless the dynamic-config callback adds it.`);
    }
  }

  private warnOfLongWaits(tools: readonly Tool[]): void {
    const { slowTools, needs } = this;
    for (const { name, kind, rules } of tools) {
      const seconds = rules.timeoutSecs ?? needs.settings.toolTimeoutSecs;
      if (seconds < PLATFORM_WAIT_SECS || kind !== 'local' || slowTools.has(name) || slowTools.size >= MAX_WARNINGS)
        continue;
      slowTools.add(name);
      needs.agent.log.warn(
        `Tool "${name}" may take ${seconds} s, but the platform waits ${PLATFORM_WAIT_SECS} s and then sends the call again, ` +
          `so it may run twice. Lower ${rules.timeoutSecs ? 'its timeoutSecs' : 'toolTimeoutSecs'}.`,
      );
    }
  }
}
