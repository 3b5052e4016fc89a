import { type SkillBase, type ToolContext, z } from '@swaigkit/core';
import { once } from '@swaigkit/kit';
import type { Survey, Turn } from './handlers.ts';

export const allowsSkipping = ({ questions }: Pick<Survey, 'questions'>): boolean =>
  questions.some(({ required }) => !required);

export const handlers = once(() => import('./handlers.ts'));

export function defineSurveyTools(skill: Pick<SkillBase, 'defineTool' | 'toolName'>, survey: Survey): void {
  const { questions, name, isMainTask, hasRivals } = survey;
  const question_id = z.string().describe('The id of the question');
  const words = z.string().describe("The caller's answer, in their own words");
  const confirmed_by_user = z
    .boolean()
    .optional()
    .describe('Only after a reply told you to read the answer back: whether the caller agreed');
  const readBack = (questions.some(({ confirm }) => confirm) ? { confirmed_by_user } : {}) as {
    confirmed_by_user: typeof confirmed_by_user;
  };
  const scoped = (description: string): string =>
    isMainTask && !hasRivals ? description : `Only for the survey "${name}". ${description}`;
  const turn = async (context: ToolContext): Promise<Turn> =>
    new (await handlers()).Turn(survey, skill.toolName('answer_question'), context);

  skill.defineTool({
    name: 'answer_question',
    description: scoped(
      "Record the caller's answer, and get the next question. Use it also to correct an earlier answer.",
    ),
    parameters: z.object({ question_id, answer: words, ...readBack }),
    handler: async (args, _rawData, context) =>
      (await turn(context)).answer(args.question_id, args.answer, args.confirmed_by_user),
  });
  if (isMainTask || allowsSkipping(survey))
    skill.defineTool({
      name: 'skip_question',
      description: scoped('Use when the caller does not want to answer a question.'),
      parameters: z.object({ question_id }),
      handler: async (args, _rawData, context) => (await turn(context)).skip(args.question_id),
    });
  skill.defineTool({
    name: 'get_current_question',
    description: scoped('Get the question to ask now.'),
    handler: async (_args, _rawData, context) => (await turn(context)).next(),
  });
  if (isMainTask || questions.length > 1)
    skill.defineTool({
      name: 'get_survey_progress',
      description: scoped('Use when the caller asks how many questions are left.'),
      handler: async (_args, _rawData, context) => (await turn(context)).progress(),
    });

  if (!isMainTask) return;
  // The two tools of SignalWire's Python SDK, for prompts that were written for it.
  skill.defineTool({
    name: 'validate_response',
    description: scoped(
      `Check an answer without recording it. ${skill.toolName('answer_question')} checks it too, so this is seldom needed.`,
    ),
    parameters: z.object({ question_id, response: words }),
    handler: async (args, _rawData, context) => (await turn(context)).check(args.question_id, args.response),
  });
  skill.defineTool({
    name: 'log_response',
    description: scoped(`The same as ${skill.toolName('answer_question')}.`),
    parameters: z.object({ question_id, response: words, ...readBack }),
    handler: async (args, _rawData, context) =>
      (await turn(context)).answer(args.question_id, args.response, args.confirmed_by_user),
  });
}
