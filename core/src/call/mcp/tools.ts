import { randomUUID } from 'node:crypto';
import { parseQuery } from '../../base/http/message.ts';
import { copyJson, isRecord, type JsonObject } from '../../base/input/check.ts';
import { suggest } from '../../base/input/suggest.ts';
import type { Resolved } from '../../skill/scope/resolve.ts';
import { runFor, SCOPE } from '../../skill/scope/scope.ts';
import { CALLBACK } from '../../tool/callback.ts';
import { CallContext, CLIENT } from '../../tool/context.ts';
import { HOOK_TOOLS } from '../../tool/hooks.ts';
import type { Tool } from '../../tool/tool.ts';
import type { Pass } from '../passes.ts';
import { perform, type ToolNeeds } from '../run-tool.ts';
import { forFetch } from '../tenants.ts';
import type { Visit } from '../visit.ts';
import { type McpResult, mcpResult } from './result.ts';
import { CODES, RpcError } from './rpc-error.ts';

/** The platform alone runs DataMaps, calls hooks, turns a tool on, and judges whether a gate is open. */
function isOffered({ kind, name, wire }: Tool): boolean {
  return kind === 'local' && !HOOK_TOOLS.includes(name) && wire.active !== false && wire.gates === undefined;
}

/** Runs `work` on the agent as dynamic config makes it for this request, which it sees without its body. */
async function configured<T>(
  { agent, passes }: ToolNeeds,
  visit: Visit,
  work: (resolved: Resolved, tenant: Pick<Pass, 'query' | 'sealed'>) => T | PromiseLike<T>,
): Promise<T> {
  const { merged } = visit.resolved;
  if (!merged.dynamicConfig) return work(visit.resolved, { query: { ...merged.queryParams } });
  return forFetch(agent, { ...visit, body: {} }, (view, tenant) => {
    const sealed = tenant && passes.keys().seal.seal(tenant);
    view[SCOPE].sealedTenant = sealed;
    const resolved = view[SCOPE].resolved();
    const query = { ...parseQuery(visit.incoming.query), ...resolved.merged.queryParams };
    return runFor(view, () => work(resolved, { query, sealed }));
  });
}

export function listTools(needs: ToolNeeds, visit: Visit): Promise<object[]> {
  return configured(needs, visit, ({ tools }) =>
    tools.list.filter(isOffered).map(({ name, wire: { description, parameters } }) => ({
      name,
      description,
      inputSchema: { ...parameters, type: 'object' },
    })),
  );
}

/** The request that the platform would send. Only the arguments come from the client. */
function requestFor({ name, wire }: Tool, args: JsonObject, callId: string, { merged }: Resolved): JsonObject {
  // Dynamic config may have copied the client's query into the global data, where a number counts as the caller's.
  const { caller_id_number: _, ...globalData } = merged.globalData;
  return {
    function: name,
    argument: { parsed: [args], raw: JSON.stringify(args) },
    call_id: callId,
    ...copyJson({ global_data: globalData, meta_data: wire.meta_data ?? {} }, "A tool's data"),
  };
}

export function callTool(needs: ToolNeeds, visit: Visit, params: JsonObject): Promise<McpResult> {
  const { agent, guards, callbacks } = needs;
  const { name } = params;
  const args = params.arguments ?? {};
  if (typeof name !== 'string' || !isRecord(args))
    throw new RpcError(CODES.invalidParams, 'tools/call takes a "name", and "arguments" as an object.');
  return configured(needs, visit, (resolved, tenant) => {
    const offered = resolved.tools.list.filter(isOffered);
    const tool = offered.find((candidate) => candidate.name === name);
    if (!tool) {
      const advice = suggest(
        name,
        offered.map((other) => other.name),
      );
      throw new RpcError(CODES.invalidParams, `No tool called "${name.slice(0, 64)}" is offered. ${advice}`);
    }
    // A new id has no state and no verified caller, and what one client leaves under it no other client finds.
    const pass = { ...tenant, callId: `mcp-${randomUUID()}`, token: '' };
    visit.job.callId = pass.callId;
    const body = requestFor(tool, args, pass.callId, resolved);
    const context = new CallContext(name, body, pass, agent.log, visit.job);
    context[CLIENT] = 'every MCP client';
    if (tool.onCallback) context[CALLBACK] = callbacks.maker(name, visit, resolved, pass);
    const call = { agent, guards, tool, listeners: resolved.listeners, visit: { ...visit, body }, context };
    return perform(needs, call, mcpResult);
  });
}
