import { type SkillBase, z } from '@swaigkit/core';
import { once } from '@swaigkit/kit';
import type { Gathering } from './handlers.ts';

export function instructions(knownName: Gathering['knownName']): string[] {
  return [
    `When the caller is ready, call ${knownName('start_questions')}. It gives you the first question.`,
    `Ask one question at a time. Pass each answer to ${knownName('submit_answer')} in the caller's own words, with the question's key as field, and do what its reply says.`,
    `If the caller corrects an earlier answer, call ${knownName('correct_answer')}.`,
    `If they want to start over, call ${knownName('start_questions')} with start_over true.`,
    'Never make up an answer, and never say that one is saved unless the reply says so.',
  ];
}

const FIELD = 'The key of the question, as given in brackets when you were told to ask it';

export const handlers = once(() => import('./handlers.ts'));

export function defineGatheringTools(skill: Pick<SkillBase, 'defineTool'>, gathering: Gathering): void {
  const { scope, definedName } = gathering;
  const answer = z.string().optional().describe("The caller's answer, in their own words");
  const confirmed_by_user = z
    .boolean()
    .optional()
    .describe('Only after a reply told you to read the answer back: whether the caller agreed');
  const scoped = (description: string): string => (scope ? `${scope} ${description}` : description);

  skill.defineTool({
    name: definedName('start_questions'),
    description: scoped('Get the question to ask now. Call it once the caller is ready to begin.'),
    parameters: z.object({
      start_over: z.boolean().optional().describe('Only if the caller asks to start over: clears all their answers'),
    }),
    handler: async ({ start_over }, _rawData, context) => (await handlers()).start(gathering, start_over, context),
  });

  skill.defineTool({
    name: definedName('submit_answer'),
    description: scoped("Submit the caller's answer to the question that you just asked, and get the next one."),
    parameters: z.object({ answer, confirmed_by_user, field: z.string().optional().describe(FIELD) }),
    handler: async (args, _rawData, context) => (await handlers()).submit(gathering, args, context),
  });

  skill.defineTool({
    name: definedName('correct_answer'),
    description: scoped('Replace an answer that the caller gave earlier.'),
    parameters: z.object({
      field: z.string().describe(FIELD),
      answer,
      confirmed_by_user,
    }),
    handler: async (args, _rawData, context) => (await handlers()).correct(gathering, args, context),
  });
}
