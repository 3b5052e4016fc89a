import { SkillBase } from '@swaigkit/core';
import { params } from './params.ts';
import type { ServerTools } from './tools.ts';

/**
 * Gives the agent the tools of an MCP server, over stdio or streamable HTTP.
 *
 * - Revisions 2024-11-05 to 2025-11-25 are reached with the `initialize` handshake. 2026-07-28 is used where the server
 *   refuses that, which starts a program a second time, or where it offers the tasks extension. HTTP+SSE is used where
 *   it refuses streamable HTTP. HTTP honours the proxy variables, follows no redirects and does not retry.
 * - In a tool's name, anything but letters and digits becomes `_`, and it is cut to 64 characters. A repeat gets `_2`,
 *   and a name that is reserved or starts with a digit gets `mcp_`. A description is cut to 1,000 characters.
 * - In a schema, references are unrolled, bounds move into descriptions, and the arguments of every branch of a union
 *   are shown. Patterns and combinations are left to the server. A tool that cannot be used is skipped with a warning,
 *   or fails the start if `tools` lists it.
 * - A result is its text, then `structuredContent` unless the text holds it. Images, audio and binary resources are
 *   left out. An error's text reaches the reply and the log, with credentials blanked out.
 * - A task is waited for like any other call. At `timeout` the server is told to cancel, and the model that the outcome
 *   is unknown. A tool that asks for more input fails.
 * - After a lost link, the next call starts the program or the session again. A call is repeated only when the server
 *   refused its session. A program ends when the skill is removed or the agent stops, and the end of its stderr is
 *   logged with a failure.
 */
export class McpSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'mcp';
  static override readonly SKILL_DESCRIPTION = 'Offers the tools of an MCP server, over stdio or streamable HTTP';
  static override readonly SUPPORTS_MULTIPLE_INSTANCES = true;

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  private tools: ServerTools | undefined;

  override getInstanceKey(): string {
    const { tool_name, prefix } = this.params;
    return `mcp_${[tool_name, prefix].filter(Boolean).join('_') || 'mcp'}`;
  }

  override async setup(): Promise<void> {
    const { ServerTools } = await import('./tools.ts');
    this.tools = new ServerTools(this);
    await this.tools.define();
  }

  override async cleanup(): Promise<void> {
    await this.tools?.close();
  }
}
