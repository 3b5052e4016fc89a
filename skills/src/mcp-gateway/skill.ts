import { SkillBase } from '@swaigkit/core';
import { params } from './params.ts';

/**
 * Gives the agent the tools behind the `mcp-gateway` server of SignalWire's Python SDK.
 *
 * - Names, schemas and results are treated as by `McpSkill`, and a result is cut to 8,000 characters. The start fails
 *   if a listing fails or is empty, or if a service lacks a tool that you name.
 * - Each call has a session for each service. Calls with the same `mcp_call_id` in their global data share theirs,
 *   until one of them ends.
 * - A `hangup_hook` closes the sessions within five seconds. It sends a request for every service, used or not, so
 *   instances need no shared state: allow for that in the gateway's `session_delete_limit`. With a guard or `active:
 *   false` in `swaig_fields`, the call's report closes them instead, and those of an `mcp_call_id` time out.
 * - A failure goes to the log, and the model hears only that the outcome is unknown. The gateway passes on a tool's own
 *   error text as a result, so that does reach the model.
 *
 * `bench/mcp-gateway-interop.mjs` in the repository checks it against the real gateway.
 */
export class McpGatewaySkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'mcp_gateway';
  static override readonly SKILL_DESCRIPTION = "Offers the tools behind SignalWire's MCP gateway";

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  static override nameTool(original: string, toolName: string): string {
    return `${toolName}_${original}`;
  }

  override async setup(): Promise<void> {
    const { defineGatewayTools } = await import('./tools.ts');
    await defineGatewayTools(this);
  }
}
