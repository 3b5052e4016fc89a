import type { Logger } from '../../base/log/logger.ts';
import type { ToolReply } from './options.ts';
import { asText } from './to-reply.ts';

/** Characters that one reply may give the model. It reads them again on every later turn of the call. */
export const MAX_REPLY = 50_000;

const CUT = `\n[The rest was left out, because a reply holds at most ${MAX_REPLY} characters. Ask for less if you need it.]`;

function cut(text: string, limit: number): string {
  return text.length <= limit ? text : text.slice(0, limit - CUT.length).toWellFormed() + CUT;
}

/** The reply with its response cut to `MAX_REPLY`. Its actions stay whole, since half of one would be another. */
export function withinReplyLimit(reply: ToolReply, call: { readonly log: Logger }): ToolReply {
  const { response } = reply;
  if (!response || (typeof response === 'string' && response.length <= MAX_REPLY)) return reply;
  const parted = typeof response === 'object';
  const { tool_prompt, ...rest } = parted ? response : { tool_result: response, tool_prompt: undefined };
  // A reply written by hand may have parts of its own.
  const result = Object.keys(rest).every((key) => key === 'tool_result') ? rest.tool_result : rest;
  const [data, instruction] = [asText(result), asText(tool_prompt)];
  if (data.length + instruction.length <= MAX_REPLY) return reply;
  call.log.warn('the reply was too long, and was cut', { limit: MAX_REPLY });
  if (!parted) return { ...reply, response: cut(data, MAX_REPLY) };
  // Each part has half, and whatever the other leaves of its own half.
  const prompt = cut(instruction, Math.max(MAX_REPLY / 2, MAX_REPLY - data.length));
  const room = MAX_REPLY - prompt.length;
  const tool_result = data.length > room ? cut(data, room) : result;
  return { ...reply, response: { tool_result, tool_prompt: prompt || undefined } };
}
