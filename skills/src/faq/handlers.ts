import { FunctionResult, plainText, type ToolContext } from '@swaigkit/core';
import { keepOnTheSide, notify, readDestination } from '@swaigkit/kit';
import { foldText } from '@swaigkit/search';
import type { Opened } from './library.ts';
import { offerOf, toolOf, type WayOnward } from './onward.ts';
import type { Host } from './params.ts';
import { answerReply, browseReply, noAnswerReply } from './replies.ts';
import { type Answer, inCategory, search } from './search.ts';

const MAX_STORED_LENGTH = 1000;

const toStore = (text: string): string => text.trim().slice(0, MAX_STORED_LENGTH).toWellFormed();

/** Says whether the question is stored by now. */
async function keepUnanswered(
  { kit, params: { tool_name: list, on_unanswered } }: Host,
  question: string,
  closest: Answer | undefined,
  context: ToolContext,
): Promise<boolean> {
  const key = list ? `${list}:${foldText(question)}` : foldText(question);
  const data = {
    question,
    closest: closest?.faq?.question ?? closest?.source,
    closest_id: closest?.faq?.id,
    score: closest?.score,
    list,
  };
  const saved = await keepOnTheSide(
    context,
    'an unanswered question',
    kit.records.save(context, { kind: 'unanswered_question', key, data }),
    ({ completed }) => completed && notify(context, 'onUnanswered', () => on_unanswered?.(question, context)),
  );
  return saved !== undefined;
}

export async function answer(
  skill: Host,
  opened: Opened,
  ways: WayOnward[],
  { query = '', category = '' }: { query?: string | undefined; category?: string | undefined },
  context: ToolContext,
): Promise<string> {
  if (!/[\p{L}\p{N}]/u.test(query)) return browseReply(inCategory(opened, category));
  const found = await search(opened, query, category || undefined, skill.params.threshold);
  const { closest, answers } = found;
  const answered = answers.length > 0;
  context.log.debug('searched', { answered, id: closest?.faq?.id, source: closest?.source, score: closest?.score });
  if (answered) return answerReply(found, skill.params);
  const noted = await keepUnanswered(skill, toStore(query), closest, context);
  // The owner may have removed a tool.
  const offer = offerOf(ways.filter((way) => skill.agent.hasTool(toolOf(way))));
  return noAnswerReply(found, skill.params, offer, opened.categories, noted);
}

export async function escalate(
  skill: Host,
  number: string,
  reason: string,
  context: ToolContext,
): Promise<FunctionResult> {
  const to = readDestination(number) ?? number;
  const { escalation_message = 'I am putting you through to someone who can help.', tool_name: list } = skill.params;
  const record = { kind: 'escalation', key: list, data: { reason: toStore(reason), to, list } };
  await keepOnTheSide(context, 'an escalation', skill.kit.records.save(context, record));
  return new FunctionResult(plainText(escalation_message), true).connect(to);
}
