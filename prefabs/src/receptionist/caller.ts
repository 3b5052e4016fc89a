import { type AgentBase, FunctionResult, type RecordStatus, type ToolContext, z } from '@swaigkit/core';
import { isRecord } from '@swaigkit/core/input/check';
import { plainValues, said } from '../desk-input.ts';

interface Caller {
  name?: string | undefined;
  reason?: string | undefined;
  /** The one that they asked for last. */
  department?: string | undefined;
  callback_number?: string | undefined;
  left_message?: true;
  /** The key of the record of their latest message. */
  message_key?: string;
}

/** What `collect_caller_info`, or a router before it, has put in the call's global data. */
export function callerInfo({
  globalData: { caller_info: info, handoff },
}: ToolContext): Pick<Caller, 'name' | 'reason'> {
  const earlier = isRecord(handoff) ? handoff : {};
  const { name = earlier.caller_name, reason = earlier.reason } = isRecord(info) ? info : {};
  return { ...(typeof name === 'string' && { name }), ...(typeof reason === 'string' && { reason }) };
}

/** Adds to the call's one record of its caller, and gives what that held just before. */
export async function noteCaller(
  agent: AgentBase,
  context: ToolContext,
  facts: Caller,
  status: RecordStatus,
): Promise<Caller> {
  const given = Object.fromEntries(Object.entries(facts).filter(([, value]) => value !== undefined));
  let before: Caller = {};
  await agent.records.update<Caller>(context, { kind: 'caller' }, (current) => {
    before = current?.data ?? {};
    return { data: { ...callerInfo(context), ...before, ...given }, status };
  });
  return before;
}

export function addCallerInfo(agent: AgentBase, onName: (name: string, context: ToolContext) => Promise<void>): void {
  agent.setGlobalData({ caller_info: {} }).defineTool({
    name: 'collect_caller_info',
    description:
      'Use as soon as the caller gives their name or their reason for calling, and when they correct either.',
    parameters: z.object({
      name: said("The caller's name", 200).optional(),
      reason: said('Why they are calling').optional(),
    }),
    handler: async (facts, _rawData, context) => {
      if (!facts.name && !facts.reason) return 'Nothing was noted. Ask for their name and why they are calling.';
      const before = await noteCaller(agent, context, facts, 'partial');
      if (facts.name && before.left_message) await onName(facts.name, context);
      const caller_info = { ...plainValues(callerInfo(context)), ...plainValues(facts) };
      const missing = (!caller_info.name && 'their name') || (!caller_info.reason && 'their reason for calling');
      return new FunctionResult(missing ? `Noted. Ask for ${missing}.` : 'Noted.').updateGlobalData({ caller_info });
    },
  });
}
