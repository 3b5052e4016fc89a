// Makes an agent's parts, and hands each the others that it needs.

import { type Clock, clockOf } from '../base/clock.ts';
import { withDeadline } from '../base/input/deadline.ts';
import { envText } from '../base/input/env.ts';
import { detectMode } from '../base/platform.ts';
import { checkForInput } from '../call/check-for-input.ts';
import { answerDebugEvents } from '../call/debug-events.ts';
import { DocumentEndpoints } from '../call/document-endpoints.ts';
import { MCP_PATH, mcpEndpoint } from '../call/mcp/endpoint.ts';
import { RecordsApiMount } from '../call/records-api/mount.ts';
import { Renderer } from '../call/renderer.ts';
import { ReportRuns } from '../call/report-runs.ts';
import { Router } from '../call/router.ts';
import { signatures, startCall } from '../call/start-call.ts';
import { takeReport } from '../call/take-report.ts';
import { toolEndpoint } from '../call/tool-endpoint.ts';
import type { Endpoint } from '../call/visit.ts';
import { GET_OR_POST } from '../call/visit.ts';
import type { Site } from '../hosting/host.ts';
import type { Agent } from '../skill/agent-type.ts';
import { SkillHost, skillsReady } from '../skill/host.ts';
import type { Scope } from '../skill/scope/scope.ts';
import { SCOPE } from '../skill/scope/scope.ts';
import { Health } from '../store/health.ts';
import { defaultLocation } from '../store/records/location.ts';
import type { RecordUpkeep } from '../store/records/upkeep.ts';
import type { CallState } from '../store/state/call-state.ts';
import type { StateStore } from '../store/state/state-store.ts';
import { activeTrial } from '../store/trial.ts';
import { DataMapWarnings } from '../tool/data-map/warnings.ts';
import type { Guards } from '../tool/guards/guards.ts';
import { DefinedTools } from './defined-tools.ts';
import type { Identity } from './identity.ts';
import type { AgentOptions, AgentSettings } from './options.ts';
import { parseSettings } from './options.ts';
import { activeInspector, hostFor } from './runnable.ts';
import type { ServiceParts } from './service-parts.ts';
import { siteOf } from './service-parts.ts';
import { assembleTools } from './tool-parts.ts';

export interface AgentParts extends ServiceParts {
  readonly settings: AgentSettings;
  readonly now: Clock;
  readonly state: StateStore;
  readonly calls: CallState;
  readonly upkeep: RecordUpkeep;
  readonly guards: Guards;
  readonly skills: SkillHost;
  readonly renderer: Renderer;
  readonly recordsApi: RecordsApiMount | undefined;
  readonly definedTools: DefinedTools;
  readonly dataMapWarnings: DataMapWarnings;
}

const always = (): boolean => true;

/** A subclass may call `defineTools()` in its constructor, or give it as a field, and must not get its tools twice. */
function takeOverDefineTools(agent: { defineTools(): unknown }): DefinedTools {
  const inherited = agent.defineTools;
  const defined: DefinedTools = new DefinedTools(() =>
    agent.defineTools === defined.once ? inherited.call(agent) : agent.defineTools(),
  );
  agent.defineTools = defined.once;
  return defined;
}

export function assembleAgent(identity: Identity, options: AgentOptions): AgentParts {
  const { overrides, around, address, credentials, checkSchema } = identity;
  const agent = identity.service as Agent;
  const { log } = around;
  const settings = parseSettings(options);
  activeTrial()?.agents.add(agent);
  const { state: stateAt = envText('SWAIGKIT_STATE'), records: location = defaultLocation() } = options;
  const running = assembleTools(identity, stateAt, location, settings);
  const { passes, state, upkeep, calls, guards, keysFor } = running;
  const { callers, records, outbox } = upkeep;
  const health = new Health(state, upkeep, log);
  const now = clockOf(settings.now);
  const skills = new SkillHost(agent, {
    records,
    state,
    callers,
    now,
    keysFor,
    secrets: around.secrets,
    documentOptions: settings,
  });

  const renderer = new Renderer({ agent, overrides, settings, credentials, passes, guards });
  const starting = { agent, overrides, address, renderer, passes, callers };
  const ending = { agent, overrides, settings, passes, callers, reportRuns: new ReportRuns(state) };
  const documents = new DocumentEndpoints(address, checkSchema, (visit) => startCall(starting, visit));
  const swaig = toolEndpoint(
    () => running,
    (visit) => signatures(starting, visit),
  );
  const endpoints = new Map<string, Endpoint>([
    ['/swaig', swaig],
    ['/post_prompt', { methods: ['POST'], mayBeUnsigned: always, handle: (visit) => takeReport(ending, visit) }],
    ['/debug_events', { methods: ['POST'], mayBeUnsigned: always, handle: (visit) => answerDebugEvents(agent, visit) }],
    [
      '/check_for_input',
      { methods: GET_OR_POST, mayBeUnsigned: always, handle: (visit) => checkForInput(agent, visit) },
    ],
    ['/debug', documents.debug],
  ]);
  const mcp = mcpEndpoint(running, around.policy);
  const awaitReady = (): Promise<void> => router.awaitReady();
  const recordsApi =
    settings.recordsApi &&
    new RecordsApiMount(
      { agent, around, address, credentials, upkeep, guards, state, now, awaitReady },
      settings.recordsApi,
    );
  const failing = (): Promise<string[]> => health.failing();
  const router: Router = new Router({
    ...identity,
    failing,
    endpointAt(path) {
      const { merged } = agent[SCOPE].resolved();
      if (merged.servesMcp && path === MCP_PATH) return mcp;
      const isSip = path === merged.sipPath || path === address.sipPeers?.path;
      return endpoints.get(path) ?? (isSip ? documents.sip : documents.at(path, merged)) ?? recordsApi?.at(path);
    },
  });

  const plain = siteOf(identity, router);
  const site: Site = {
    ...plain,
    failing,
    answer: (incoming) => (outbox.isNeeded ? outbox.during(() => router.answer(incoming)) : router.answer(incoming)),
    listening(listening) {
      upkeep.start();
      return plain.listening(listening);
    },
    checkServerless() {
      plain.checkServerless();
      const { tools, merged } = agent[SCOPE].resolved();
      guards.checkServerless(tools.list, merged.needsSharedState);
      outbox.serverless = true;
    },
  };
  return {
    ...{ ...identity, router, host: hostFor(agent, site, around) },
    ...{ settings, now, state, calls, upkeep, guards, skills, passes, renderer, recordsApi },
    definedTools: takeOverDefineTools(agent as never),
    dataMapWarnings: new DataMapWarnings(),
  };
}

/** Waits for skills that are being set up, and finds out now, and not on a call, what cannot work. */
export async function makeReady(parts: AgentParts, scope: Scope): Promise<void> {
  const { definedTools, renderer, host, recordsApi, guards, settings, upkeep } = parts;
  await definedTools.once();
  await skillsReady(scope);
  renderer.templateOf(scope);
  if (detectMode() !== 'server') host.site.checkServerless();
  recordsApi?.checkPath();
  const { tools, merged, listeners } = scope.resolved();
  if (merged.servesMcp && (MCP_PATH in merged.routes || merged.sipPath === MCP_PATH || recordsApi?.at(MCP_PATH)))
    throw new Error(
      `enableMcpServer() needs ${MCP_PATH}. Move the routing callback, SIP path or records API that is there.`,
    );
  const audits = recordsApi !== undefined || guards.audits(tools.list);
  if (audits || settings.transcripts || merged.keepsRecords) await upkeep.check(audits);
  if (activeInspector()) return;
  if (listeners['record.complete'].length > 0) upkeep.outbox.start();
  // A tenant's listeners are known only from the records that are owed to them.
  else if (merged.dynamicConfig) upkeep.outbox.startIfOwing();
}

export async function shutDown({ skills, upkeep, around: { policy, log } }: AgentParts): Promise<void> {
  // Its listeners use the skills.
  await upkeep.outbox.stop();
  try {
    await withDeadline(skills.stop(), policy.requestTimeoutSecs, "The skills' clean-up");
  } catch (err) {
    log.warn('stopped without waiting for a skill', { err });
  }
  await upkeep.stop();
}
