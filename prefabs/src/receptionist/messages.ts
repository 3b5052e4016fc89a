import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { FunctionResult, type ToolContext, z } from '@swaigkit/core';
import { notify } from '@swaigkit/core/input/notify';
import { readPhone } from '@swaigkit/skills/answers/phone';
import { said } from '../desk-input.ts';
import type { ReceptionistAgent } from './agent.ts';
import { callerInfo, noteCaller } from './caller.ts';

/** A message, with whatever else the caller gave. */
export type CallerMessage = {
  message: string;
  name?: string;
  reason?: string;
  department?: string;
  /** E.164: the number that the caller gave, or else the one that they called from. */
  callback_number?: string;
};

/** The global data that names a message still waiting for its number, since the model may word it anew. */
const DRAFT = 'message_draft';

const THIS_NUMBER = /\b(this|same|current) (number|phone|one|line)\b|\bcalling (you )?(from|on)\W*$/i;

const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 12);

function keyFor({ department, message }: CallerMessage, { globalData }: ToolContext): string {
  const draft = globalData[DRAFT];
  const whom = digest(department ?? '');
  return typeof draft === 'string' && draft.startsWith(whom) ? draft : whom + digest(message);
}

async function deliver(
  agent: ReceptionistAgent,
  context: ToolContext,
  key: string,
  compose: (earlier: CallerMessage | undefined) => CallerMessage,
): Promise<void> {
  let isNews = false;
  const { record } = await agent.records.update<CallerMessage>(context, { kind: 'message', key }, (current) => {
    const data = compose(current?.data);
    // A corrected number is news to whoever calls back; a second delivery of the same tool call is not.
    isNews = !isDeepStrictEqual(current?.data, data);
    return { data };
  });
  const { data } = record;
  const told = isNews && notify(context.log, 'onMessage', () => agent.onMessage({ ...data }, context));
  const { name, department, callback_number } = data;
  const facts = { name, department, callback_number, left_message: true, message_key: key } as const;
  const before = await noteCaller(agent, context, facts, 'complete');
  if (!before.left_message) await notify(context.log, 'onComplete', () => agent.onComplete({ ...data }, context));
  await told;
}

/** A name that is corrected afterwards goes onto the message that the caller left last. */
export async function renameMessages(agent: ReceptionistAgent, name: string, context: ToolContext): Promise<void> {
  const { message_key: key } = await noteCaller(agent, context, {}, 'complete');
  if (key) await deliver(agent, context, key, (earlier) => ({ ...(earlier as CallerMessage), name }));
}

export function addMessages(agent: ReceptionistAgent, departments: string[], region: string): void {
  agent.promptAddSection('Messages', {
    bullets: [
      'Offer to take a message when a department is closed or does not answer, or when the caller prefers it.',
      'Ask for the message and a number to call back, then use take_message. Until then nothing is saved.',
    ],
  });
  agent.defineTool({
    name: 'take_message',
    description: 'Use to save a message from the caller.',
    parameters: z.object({
      message: said("The message, in the caller's words", 4000),
      name: said("The caller's name", 200).optional(),
      department: z.enum(departments).optional().describe('Whom the message is for'),
      callback_number: said('As the caller said it. Leave it out for the number they are calling from', 200).optional(),
    }),
    handler: async ({ callback_number: spoken, ...given }, _rawData, context) => {
      const ownNumber = spoken !== undefined && THIS_NUMBER.test(spoken) && !/\d/.test(spoken);
      const phone = spoken === undefined || ownNumber ? undefined : await readPhone(spoken, region);
      const heard = phone && 'value' in phone ? phone : undefined;
      const callerId = /^\+\d{7,15}$/.exec(context.caller ?? '')?.[0];
      const { name, reason, department, callback_number: earlier } = await noteCaller(agent, context, {}, 'partial');
      const callback_number = heard?.value ?? (ownNumber ? callerId : (earlier ?? callerId));
      const facts = [callerInfo(context), { name, reason, department }, given, { callback_number }].flatMap(
        Object.entries,
      );
      const data = Object.fromEntries(facts.filter(([, value]) => value !== undefined)) as CallerMessage;
      const key = keyFor(data, context);
      // The message goes out even where its number is unclear, since the caller may hang up before giving another.
      await deliver(agent, context, key, () => data);
      if (phone && 'problem' in phone) {
        const again = `The message is saved, but not that number. ${phone.problem} Then use take_message again.`;
        return new FunctionResult(again).updateGlobalData({ [DRAFT]: key });
      }
      const known =
        callback_number === callerId ? 'the number that they are calling from' : 'the number that they gave before';
      const number = heard ? `the number ${heard.spoken}` : callback_number ? known : 'no number to call back';
      const reply = new FunctionResult(`The message is saved, with ${number}. Tell the caller.`);
      return DRAFT in context.globalData ? reply.removeGlobalData(DRAFT) : reply;
    },
  });
}
