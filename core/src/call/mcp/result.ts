import { isRecord } from '../../base/input/check.ts';
import type { ToolReply } from '../../tool/result/options.ts';
import { asText } from '../../tool/result/to-reply.ts';
import type { Outcome } from '../run-tool.ts';

export interface McpResult {
  content: { type: 'text'; text: string }[];
  isError: boolean;
}

/** Actions that only adjust a conversation. A reply stays true without them, which cannot be said of any other. */
const ADJUSTMENTS = [
  ...['set_global_data', 'unset_global_data', 'set_meta_data', 'unset_meta_data', 'toggle_functions', 'settings'],
  ...['add_dynamic_hints', 'clear_dynamic_hints', 'end_of_speech_timeout', 'speech_event_timeout', 'wait_for_user'],
  ...['back_to_back_functions', 'functions_on_speaker_timeout', 'extensive_data', 'replace_in_history'],
  ...['change_step', 'change_context', 'context_switch'],
];

/** Names alone: a script may hold the agent's credentials, or a code that is meant for a phone. */
function namesIn(action: object): string[] {
  const { SWML: script } = action as { SWML?: unknown };
  const main = isRecord(script) && isRecord(script.sections) ? script.sections.main : undefined;
  const verbs = Array.isArray(main) ? main.filter(isRecord).flatMap(Object.keys) : [];
  return verbs.length > 0 ? [`SWML (${verbs.join(', ')})`] : Object.keys(action);
}

/** A tool's reply for a client that has no phone call, so that none of its actions is carried out. */
export function mcpResult(outcome: Outcome, { response, action = [] }: ToolReply): McpResult {
  const result = (isError: boolean, ...texts: string[]): McpResult => ({
    content: texts.filter(Boolean).map((text) => ({ type: 'text', text })),
    isError,
  });
  const said = asText(response);
  const names = [...new Set(action.flatMap(namesIn))];
  if (names.length === 0) return result(outcome !== 'done', said);
  const list = names.join(', ');
  if (names.every((name) => ADJUSTMENTS.includes(name)))
    return result(false, said, `There is no phone call, so these changes to one were not made: ${list}.`);
  return result(
    true,
    `Not carried out, because only a phone call can do it: ${list}. Whatever else the tool does has been done.`,
    said && `Its reply, which wrongly takes that as carried out: ${said}`,
  );
}
