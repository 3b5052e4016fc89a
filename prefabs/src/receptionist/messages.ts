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
  data: CallerMessage,
): Promise<void> {
  let isNews = false;
  await agent.records.update<CallerMessage>(context, { kind: 'message', key }, (current) => {
    // A corrected number is news to whoever calls back; a second delivery of the same tool call is not.
    isNews = current?.status !== 'complete' || !isDeepStrictEqual(current.data, data);
    return { data };
  });
  const told = isNews && notify(context.log, 'onMessage', () => agent.onMessage({ ...data }, context));
  const { name, department } = data;
  const before = await noteCaller(agent, context, { name, department, left_message: true }, 'complete');
  if (!before.left_message) await notify(context.log, 'onComplete', () => agent.onComplete({ ...data }, context));
  await told;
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
      const phone = spoken === undefined ? undefined : await readPhone(spoken, region);
      const known = Object.entries({ ...callerInfo(context), ...given }).filter(([, value]) => value !== undefined);
      const data = Object.fromEntries(known) as CallerMessage;
      const key = keyFor(data, context);
      const callerId = /^\+\d{7,15}$/.exec(context.caller ?? '')?.[0];
      if (phone && 'problem' in phone) {
        await agent.records.update<CallerMessage>(context, { kind: 'message', key }, (current) => ({
          data: current?.status === 'complete' ? current.data : data,
          status: 'partial',
        }));
        const again = `${phone.problem} Then use take_message again, without a number if they have none.`;
        return new FunctionResult(again).updateGlobalData({ [DRAFT]: key });
      }
      const number = phone?.value ?? callerId;
      await deliver(agent, context, key, number ? { ...data, callback_number: number } : data);
      const otherwise = callerId ? 'the number that they are calling from' : 'no number to call back';
      const reply = new FunctionResult(
        `The message is saved, with ${phone ? `the number ${phone.spoken}` : otherwise}. Tell the caller.`,
      );
      return DRAFT in context.globalData ? reply.removeGlobalData(DRAFT) : reply;
    },
  });
}
