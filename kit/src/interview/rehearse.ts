import { readAnswer, readIntent, readSubject } from '@swaigkit/spoken';
import type { InterviewQuestion } from './question.ts';

/** It has figures, so that the rules for dates and times are tried on it in any language. */
const SAMPLE = '4 3 1980';

/**
 * Loads and compiles what reads the answers to these questions, for a skill's `warmUp`. Otherwise the first caller
 * waits for that, and so does every other call.
 *
 * @example
 * this.kit.warmUp(() => rehearseQuestions(questions));
 */
export async function rehearseQuestions(questions: readonly InterviewQuestion[]): Promise<void> {
  const distinct = new Map(questions.map((one) => [`${one.kind.type} ${one.locale?.language}`, one]));
  for (const { kind, locale, text } of distinct.values())
    await Promise.all([readAnswer(kind, SAMPLE, locale), readIntent(SAMPLE, locale), readSubject(text)]);
}
