import type { JsonObject, ToolContext } from '@swaigkit/core';
import { mcpTools, messageOf, Secrets, shorten, suggest } from '@swaigkit/kit';
import { Connection } from './connection.ts';
import type { Host } from './params.ts';
import type { ListedTool } from './tool-list.ts';

const { CUT_MARK, fitDescription, fitName, fitSchema, quoted, textOf } = mcpTools;

const MAX_NAME = 64;
const CREDENTIAL = /auth|key|token|secret|password|cookie/i;

/** A server's tools, as tools of the skill. */
export class ServerTools {
  private readonly skill: Host;
  private readonly connection: Connection;
  /** What a server might echo, as in "bad token …". */
  private readonly credentials = new Secrets();

  constructor(skill: Host) {
    const { env, headers } = skill.params;
    this.skill = skill;
    this.connection = new Connection(skill.params, skill.kit.http);
    for (const [name, value] of Object.entries({ ...env, ...headers }))
      if (CREDENTIAL.test(name)) this.credentials.hold(value.replace(/^(Bearer|Basic|Token) +/i, ''));
  }

  /** Lists the server's tools, and defines those that are wanted. */
  async define(): Promise<void> {
    const { connection } = this;
    const { command, url = '' } = this.skill.params;
    const { tools, nameless } = await connection.listTools().catch((error) => {
      const stderr = connection.stderr.trim();
      const reason = `${connection.explain(error)}${stderr && `. It wrote: ${stderr}`}`;
      const server = command ? `"${command}"` : `at ${new URL(url).host}`;
      throw new Error(this.clean(`The MCP server ${server} did not list its tools: ${reason}`));
    });
    if (nameless > 0)
      this.skill.logger.warn(`The MCP server lists tools without a name, which are left out: ${nameless}.`);
    this.offer(this.allowed(tools));
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  private allowed(offered: ListedTool[]): ListedTool[] {
    const names = offered.map(({ name }) => name);
    const { tools: wanted = names } = this.skill.params;
    const missing = wanted.filter((name) => !names.includes(name));
    if (missing.length > 0)
      throw new Error(`The MCP server has no tool "${missing.join('" or "')}". ${suggest(missing[0] ?? '', names)}`);
    if (names.length === 0) throw new Error('The MCP server has no tools.');
    return offered.filter(({ name }) => wanted.includes(name));
  }

  private offer(tools: ListedTool[]): void {
    const { prefix, tool_name, timeout } = this.skill.params;
    const room = MAX_NAME - (tool_name && tools.length > 1 ? tool_name.length + 1 : 0);
    const taken = new Set<string>();
    for (const tool of tools) {
      const name = fitName(prefix ? `${prefix}_${tool.name}` : tool.name, room, taken);
      taken.add(name);
      try {
        this.skill.defineTool({
          name,
          description: fitDescription(this.credentials.scrub(tool.description || tool.title || tool.name)),
          parameters: fitSchema(tool.inputSchema ?? {}),
          // Later than the skill's own deadline, whose reply says more than the agent's.
          timeoutSecs: timeout + 1,
          handler: (args, _rawData, context) => this.run(tool, args, context),
        });
      } catch (error) {
        const problem = `The MCP tool "${tool.name}" cannot be offered: ${messageOf(error)}`;
        if (this.skill.params.tools) throw new Error(problem);
        this.skill.logger.warn(problem);
      }
    }
  }

  private async run(tool: ListedTool, args: JsonObject, context: ToolContext): Promise<string> {
    const { connection } = this;
    const { log } = context;
    const signal = AbortSignal.any([context.signal, AbortSignal.timeout(Math.ceil(this.skill.params.timeout * 1000))]);
    try {
      const result = await connection.call(tool, args, signal);
      const text = textOf(result, this.skill.params.max_content_length, (raw) => this.credentials.scrub(raw));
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
    return shorten(this.credentials.scrub(text), this.skill.params.max_content_length, CUT_MARK);
  }
}
