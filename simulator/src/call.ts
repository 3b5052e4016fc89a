import { randomUUID } from 'node:crypto';
import type { Action, JsonObject, Summary, SwaigFunction, SwmlDocument, ToolReply } from '@swaigkit/core';
import { suggest } from '@swaigkit/core/input/suggest';
import { Connection, type Target } from './connection.ts';

export interface CallOptions {
  /** The caller's number. */
  from?: string;
  /** The number or SIP address that was dialled. */
  to?: string;
  callId?: string;
  /** Added to the URL of the fetch. */
  query?: Record<string, string>;
  /** HTTP headers of the fetch. */
  headers?: Record<string, string>;
}

export interface ToolOutcome {
  /** What the model is told. */
  response: string;
  actions: Action[];
}

interface AiVerb {
  global_data?: JsonObject;
  post_prompt_url?: string;
  SWAIG?: { defaults?: { web_hook_url?: string }; functions?: SwaigFunction[] };
}

/** A call in progress, with the test in the place of the model. */
export class SimulatedCall {
  readonly id: string;
  readonly document: SwmlDocument;
  globalData: JsonObject;
  private readonly connection: Connection;
  private readonly from: string;
  private readonly ai: AiVerb;

  /** @internal Use `simulateCall`. */
  constructor(connection: Connection, id: string, from: string, document: SwmlDocument) {
    this.connection = connection;
    this.id = id;
    this.from = from;
    this.document = document;
    this.ai = document.sections.main?.find((verb) => verb.ai)?.ai ?? {};
    this.globalData = { ...this.ai.global_data };
  }

  /** Calls a tool through the URL and token that the document gave for it. */
  async tool(name: string, args: JsonObject = {}): Promise<ToolOutcome> {
    const { functions = [], defaults } = this.ai.SWAIG ?? {};
    const tool = functions.find((candidate) => candidate.function === name);
    if (!tool)
      throw new Error(
        `This call has no tool "${name}". ${suggest(
          name,
          functions.map((known) => known.function),
        )}`,
      );
    const reply = (await this.connection.post(String(tool.web_hook_url ?? defaults?.web_hook_url), {
      function: name,
      argument: { parsed: [args], raw: JSON.stringify(args) },
      call_id: this.id,
      caller_id_num: this.from,
      global_data: this.globalData,
    })) as ToolReply;
    const actions = [reply.action ?? []].flat();
    for (const { set_global_data: added, unset_global_data: removed = [] } of actions) {
      const kept = Object.entries(this.globalData).filter(([key]) => ![removed].flat().includes(key));
      this.globalData = { ...Object.fromEntries(kept), ...(added as JsonObject | undefined) };
    }
    const { response = '' } = reply;
    return { response: typeof response === 'string' ? response : JSON.stringify(response), actions };
  }

  /** Hangs up, and posts `summary` as the model's answer to the post-prompt. */
  async end(summary: Summary = null): Promise<void> {
    if (!this.ai.post_prompt_url) return;
    const raw = typeof summary === 'string' ? summary : JSON.stringify(summary ?? undefined);
    await this.connection.post(this.ai.post_prompt_url, {
      action: 'post_conversation',
      call_id: this.id,
      caller_id_number: this.from,
      global_data: this.globalData,
      post_prompt_data: { parsed: typeof summary === 'object' && summary ? [summary] : [], raw },
    });
  }
}

/**
 * Starts a call: fetches the agent's document as the platform would.
 *
 * @example
 * const call = await simulateCall(agent, { from: '+15555550100' });
 * const { response } = await call.tool('calculate', { expression: '2 + 3' });
 */
export async function simulateCall(target: Target, options: CallOptions = {}): Promise<SimulatedCall> {
  const { from = '+15555550100', to = '+15555550199', callId = randomUUID(), query = {}, headers } = options;
  const connection = new Connection(target);
  const url = new URL(connection.url);
  for (const [name, value] of Object.entries(query)) url.searchParams.set(name, value);
  const call = { call_id: callId, call_state: 'created', direction: 'inbound', type: 'phone', from, to, headers: [] };
  const document = (await connection.post(url.href, { call, vars: {} }, headers)) as SwmlDocument;
  return new SimulatedCall(connection, callId, from, document);
}
