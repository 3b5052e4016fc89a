import { type JsonObject, SkillBase, type ToolContext } from '@swaigkit/core';
import { mcpTools, messageOf, Secrets, shorten, suggest } from '@swaigkit/kit';
import type { Connection } from './connection.ts';
import { params } from './params.ts';
import type { ListedTool } from './tool-list.ts';

const { CUT_MARK, fitDescription, fitName, fitSchema, quoted, textOf } = mcpTools;

const MAX_NAME = 64;
const CREDENTIAL = /auth|key|token|secret|password|cookie/i;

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

  private connection: Connection | undefined;
  /** What a server might echo, as in "bad token …". */
  private readonly credentials = new Secrets();

  override getInstanceKey(): string {
    const { tool_name, prefix } = this.params;
    return `mcp_${[tool_name, prefix].filter(Boolean).join('_') || 'mcp'}`;
  }

  override async setup(): Promise<void> {
    const { env, headers, command, url = '' } = this.params;
    for (const [name, value] of Object.entries({ ...env, ...headers }))
      if (CREDENTIAL.test(name)) this.credentials.hold(value.replace(/^(Bearer|Basic|Token) +/i, ''));
    const { Connection } = await import('./connection.ts');
    const connection = new Connection(this.params, this.kit.http);
    this.connection = connection;
    const { tools, nameless } = await connection.listTools().catch((error) => {
      const stderr = connection.stderr.trim();
      const reason = `${connection.explain(error)}${stderr && `. It wrote: ${stderr}`}`;
      const server = command ? `"${command}"` : `at ${new URL(url).host}`;
      throw new Error(this.clean(`The MCP server ${server} did not list its tools: ${reason}`));
    });
    if (nameless > 0) this.logger.warn(`The MCP server lists tools without a name, which are left out: ${nameless}.`);
    this.offer(this.allowed(tools), connection);
  }

  override async cleanup(): Promise<void> {
    await this.connection?.close();
  }

  private allowed(offered: ListedTool[]): ListedTool[] {
    const names = offered.map(({ name }) => name);
    const { tools: wanted = names } = this.params;
    const missing = wanted.filter((name) => !names.includes(name));
    if (missing.length > 0)
      throw new Error(`The MCP server has no tool "${missing.join('" or "')}". ${suggest(missing[0] ?? '', names)}`);
    if (names.length === 0) throw new Error('The MCP server has no tools.');
    return offered.filter(({ name }) => wanted.includes(name));
  }

  private offer(tools: ListedTool[], connection: Connection): void {
    const { prefix, tool_name, timeout } = this.params;
    const room = MAX_NAME - (tool_name && tools.length > 1 ? tool_name.length + 1 : 0);
    const taken = new Set<string>();
    for (const tool of tools) {
      const name = fitName(prefix ? `${prefix}_${tool.name}` : tool.name, room, taken);
      taken.add(name);
      try {
        this.defineTool({
          name,
          description: fitDescription(this.credentials.scrub(tool.description || tool.title || tool.name)),
          parameters: fitSchema(tool.inputSchema ?? {}),
          // Later than the skill's own deadline, whose reply says more than the agent's.
          timeoutSecs: timeout + 1,
          handler: (args, _rawData, context) => this.run(connection, tool, args, context),
        });
      } catch (error) {
        const problem = `The MCP tool "${tool.name}" cannot be offered: ${messageOf(error)}`;
        if (this.params.tools) throw new Error(problem);
        this.logger.warn(problem);
      }
    }
  }

  private async run(connection: Connection, tool: ListedTool, args: JsonObject, context: ToolContext): Promise<string> {
    const { log } = context;
    const signal = AbortSignal.any([context.signal, AbortSignal.timeout(Math.ceil(this.params.timeout * 1000))]);
    try {
      const result = await connection.call(tool, args, signal);
      const text = textOf(result, this.params.max_content_length, (raw) => this.credentials.scrub(raw));
      if (!result.isError) return text ? quoted('The tool answered.', text) : 'The tool ran, and returned nothing.';
      log.error('MCP tool reported an error', { reason: text });
      return quoted('The tool reported an error.', text || 'No cause was given.');
    } catch (error) {
      const reason = signal.aborted ? 'No answer in time' : this.clean(connection.explain(error));
      log.error('MCP call failed', { reason, stderr: this.clean(connection.stderr) || undefined });
      return signal.aborted
        ? 'The tool did not answer in time. It may or may not have done its work.'
        : quoted('The call to the tool failed.', reason);
    }
  }

  private clean(text: string): string {
    return shorten(this.credentials.scrub(text), this.params.max_content_length, CUT_MARK);
  }
}
