import { type ToolContext, z } from '@swaigkit/core';
import type { Answers } from '@swaigkit/skills/interview/question';
import { hook, region, text, timeZone } from '@swaigkit/skills/interview/schema';
import { questionList } from './questions.ts';

export const surveyOptions = z.object({
  surveyName: text.describe('Names the survey in its records and reports'),
  questions: questionList.describe('What to ask, in order'),
  introduction: text.optional().describe('Said word for word when the call is answered'),
  conclusion: text.default('That was the last question. Thank you for your time.').describe('Said at the end'),
  brandName: text.optional().describe('Whom the survey is for'),
  maxRetries: z.int().min(0).default(2).describe('How often a question is asked again before it is passed over'),
  timeZone: timeZone.optional(),
  region: region.optional(),
  onComplete: hook<(answers: Answers, score: number, context: ToolContext) => unknown>()
    .optional()
    .describe('Gets the answers and the sum of their points, once'),
  onCorrection: hook<(answers: Answers, id: string, context: ToolContext) => unknown>()
    .optional()
    .describe('Gets the answers again when one is corrected after that'),
});
