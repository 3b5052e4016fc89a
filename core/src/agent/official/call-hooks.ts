// The platform marks a call's start and end by calling two tools. These listen to the events of those tools.

import { isRecord } from '../../base/input/check.ts';
import type { CallReport } from '../../document/report.ts';
import type { AgentEvents } from '../../skill/events.ts';
import type { Scope } from '../../skill/scope/scope.ts';
import { requestOf } from '../../tool/context.ts';
import { asText, NO_NEWS, toReply } from '../../tool/result/to-reply.ts';
import { toolFromDefinition } from '../../tool/tool.ts';
import type { ToolContext, ToolRequest } from '../../tool/types.ts';

/** May return text for the model to read before its first turn, or a `FunctionResult`. */
export type CallStartHandler = (rawData: ToolRequest, context: ToolContext) => unknown;

/** Gets the conversation as the platform logged it, which is not redacted. */
export type CallEndHandler = (
  callLog: NonNullable<CallReport['call_log']>,
  rawData: ToolRequest,
  context: ToolContext,
) => unknown;

/** The platform calls only a hook that the document declares. */
function declareHook(scope: Scope, name: string, declaredFor: string): void {
  const { tools } = scope.definition;
  if (tools.some((tool) => tool.declaredFor === declaredFor)) return;
  const tool = toolFromDefinition({ name, description: 'The platform calls this itself.', handler: () => undefined });
  scope.edit({ tools: [...tools, { ...tool, declaredFor }] });
}

/** One handler's failure must not hold up the call, or the other handlers. */
async function logged(what: string, { log }: ToolContext, work: () => Promise<unknown>): Promise<void> {
  await work().catch((err) => log.error(`an ${what} handler failed`, { err }));
}

export function listenAtStart(scope: Scope, handler: CallStartHandler): void {
  declareHook(scope, 'startup_hook', 'onCallStart');
  scope.listen('tool.after', ({ name, result, context }: AgentEvents['tool.after']) => {
    if (name !== 'startup_hook') return undefined;
    return logged('onCallStart', context, async () => {
      const value = await handler(requestOf(context), context);
      // A handler such as `(raw) => seen.push(raw)` returns something without meaning to.
      if (typeof value !== 'string' && !isRecord(value)) return;
      const { response, action = [] } = toReply(value);
      const parts = [result.response, response].filter((part) => part && part !== NO_NEWS);
      // Of a hook's reply, the platform reads plain text alone.
      result.addActions(action).setResponse(parts.map(asText).join('\n'));
    });
  });
}

export function listenAtEnd(scope: Scope, handler: CallEndHandler): void {
  declareHook(scope, 'hangup_hook', 'onCallEnd');
  // Without this param, the hook's request has no conversation.
  scope.edit({ params: { swaig_post_conversation: true, ...scope.definition.params } });
  scope.listen('tool.before', ({ name, context }: AgentEvents['tool.before']) => {
    if (name !== 'hangup_hook') return undefined;
    const rawData = requestOf(context);
    const logs = [rawData.call_log, rawData.raw_call_log].filter(Array.isArray);
    if (logs.length === 0)
      context.log.warn('onCallEnd was sent no conversation. See that the param swaig_post_conversation is not false.');
    const callLog = logs.find(({ length }) => length > 0) ?? [];
    return logged('onCallEnd', context, async () => handler(callLog, rawData, context));
  });
}
