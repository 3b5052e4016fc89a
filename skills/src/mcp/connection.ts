import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { StreamableHTTPClientTransport, StreamableHTTPError } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import type { Transport } from '@modelcontextprotocol/sdk/shared/transport.js';
import { type CallToolResult, ListToolsResultSchema, type Tool } from '@modelcontextprotocol/sdk/types.js';
import type { JsonObject } from '@swaigkit/core';
import { HttpClient } from '@swaigkit/core/http/client';
import { messageOf } from '@swaigkit/core/input/check';
import type { McpParams } from './params.ts';

const MAX_MESSAGE_BYTES = 10 * 1024 * 1024;
const MAX_PAGES = 50;
const STDERR_TAIL = 1000;
const GOODBYE_MS = 1000;
/** The signal sets the deadline; the client's own would otherwise end a call after a minute. */
const NO_TIMEOUT = 2 ** 31 - 1;

interface Session {
  readonly client: Client;
  readonly ready: Promise<void>;
}

/** The link to one MCP server, made again when it is needed after the server has gone. */
export class Connection {
  /** The end of what the latest child wrote to stderr, which is where it says why it died. */
  stderr = '';
  private readonly params: McpParams;
  private readonly http = new HttpClient();
  private session: Session | undefined;
  private closed = false;

  constructor(params: McpParams) {
    this.params = params;
  }

  async listTools(): Promise<Tool[]> {
    const deadline = Date.now() + this.params.connect_timeout * 1000;
    const { client, ready } = this.open();
    await ready;
    const tools: Tool[] = [];
    let cursor: string | undefined;
    for (let page = 0; page < MAX_PAGES; page++) {
      // Not client.listTools(), which compiles every output schema and fails the whole list for a bad one.
      const listed = await client.request({ method: 'tools/list', params: { cursor } }, ListToolsResultSchema, {
        timeout: Math.max(1, deadline - Date.now()),
      });
      tools.push(...listed.tools);
      cursor = listed.nextCursor;
      if (!cursor) return tools;
    }
    throw new Error(`Its list of tools goes on past ${MAX_PAGES} pages.`);
  }

  async call(name: string, args: JsonObject, signal: AbortSignal, mayRetry = true): Promise<CallToolResult> {
    const session = this.open();
    await new Promise((resolve, reject) => {
      signal.throwIfAborted();
      signal.addEventListener('abort', () => reject(signal.reason), { once: true });
      session.ready.then(resolve, reject);
    });
    const hadSession = session.client.transport?.sessionId !== undefined;
    try {
      const options = { signal, timeout: NO_TIMEOUT };
      return (await session.client.callTool({ name, arguments: args }, undefined, options)) as CallToolResult;
    } catch (error) {
      // A restarted server refuses the old session (404 by the specification, often 400) before it runs anything,
      // so only this failure is safe to repeat.
      const forgotten = hadSession && error instanceof StreamableHTTPError && [400, 404].includes(error.code ?? 0);
      if (!forgotten || !mayRetry) throw error;
      this.forget(session.client);
      // Calls under way on the old session must first get their own refusals.
      setTimeout(() => void session.client.close(), this.params.timeout * 1000).unref();
      return this.call(name, args, signal, false);
    }
  }

  /** An error's message, with the status or cause that the client and `fetch` leave out of it. */
  explain(error: unknown): string {
    if (error instanceof StreamableHTTPError) return `${error.message} (status ${error.code})`;
    const cause = error instanceof Error ? error.cause : undefined;
    return cause ? `${messageOf(error)}: ${messageOf(cause)}` : messageOf(error);
  }

  async close(): Promise<void> {
    this.closed = true;
    const client = this.session?.client;
    if (client?.transport instanceof StreamableHTTPClientTransport) {
      const impatience = new Promise((resolve) => setTimeout(resolve, GOODBYE_MS).unref());
      await Promise.race([client.transport.terminateSession().catch(() => {}), impatience]);
    }
    await client?.close();
    await this.http.close();
  }

  private open(): Session {
    if (this.closed) throw new Error('The skill has been stopped.');
    if (this.session) return this.session;
    const client = new Client({ name: 'swaigkit', version: '1' });
    client.onclose = () => this.forget(client);
    const ready = client.connect(this.transport(), { timeout: this.params.connect_timeout * 1000 });
    ready.catch(() => this.forget(client));
    this.session = { client, ready };
    return this.session;
  }

  private forget(client: Client): void {
    if (this.session?.client === client) this.session = undefined;
  }

  private transport(): Transport {
    const { url, headers, command = '', args, env, cwd } = this.params;
    if (url)
      return new StreamableHTTPClientTransport(new URL(url), {
        requestInit: { headers },
        fetch: (to, init) => this.http.stream(to, init, MAX_MESSAGE_BYTES),
      });
    const child = new StdioClientTransport({
      command,
      args,
      env,
      cwd,
      stderr: 'pipe',
      maxBufferSize: MAX_MESSAGE_BYTES,
    });
    this.stderr = '';
    child.stderr?.on('data', (chunk) => {
      this.stderr = `${this.stderr}${chunk}`.slice(-STDERR_TAIL);
    });
    return child;
  }
}
