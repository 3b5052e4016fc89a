import type { ToolReply } from './result/options.ts';
import { withBodyRead } from './result/response-body.ts';
import { asText, NO_NEWS, toReply } from './result/to-reply.ts';
import { guardOf } from './rules.ts';
import type { Tool } from './tool.ts';
import type { ToolHandler } from './types.ts';

/** The platform calls these itself, by name. */
export const HOOK_TOOLS = ['startup_hook', 'hangup_hook', 'summarize_conversation', 'check_for_input'];

/** The agent and each of its skills may have a hook of one name, since they cannot choose another. */
export function canShare(holder: Tool, newcomer: Tool): boolean {
  if (holder.declaredFor || newcomer.declaredFor) return holder.kind === 'local' && newcomer.kind === 'local';
  const handled = [holder, newcomer].every(({ kind, handler }) => kind === 'local' && handler);
  // One set of guards would have to serve for both.
  const guarded = guardOf(holder.rules) ?? guardOf(newcomer.rules);
  return handled && !guarded && HOOK_TOOLS.includes(holder.name) && holder.skill !== newcomer.skill;
}

/** One tool that runs both hooks, even when the first throws, and joins their replies. */
export function shared(first: Tool, second: Tool): Tool {
  if (first.declaredFor || second.declaredFor) return first.declaredFor ? second : first;
  const handler: ToolHandler = async (args, rawData, context): Promise<ToolReply> => {
    const runs = [first, second].map(async (tool) =>
      withBodyRead(await tool.handler?.(args, rawData, context), context),
    );
    await Promise.allSettled(runs);
    const replies = (await Promise.all(runs)).filter((value) => value !== undefined).map(toReply);
    const texts = replies.map(({ response }) => asText(response));
    const action = replies.flatMap((reply) => reply.action ?? []);
    const post_process = replies.some((reply) => reply.post_process) || undefined;
    return {
      response: texts.join('\n').trim() || NO_NEWS,
      ...(action.length > 0 ? { action, post_process } : {}),
    };
  };
  return { ...first, handler, rules: { ...first.rules, secure: first.rules.secure || second.rules.secure } };
}
