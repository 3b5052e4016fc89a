import type { AnswerValue } from '../answers/reading.ts';
import { answerKey, type Question } from './question.ts';

/** What is settled so far: a value, or null for a question that was passed over. */
type Settled = ReadonlyMap<string, { value: AnswerValue | null }>;

/** Where a question can lead. With its `value` known, that is one place at most. */
function successors(questions: readonly Question[], from: Question, value?: AnswerValue | null): Question[] {
  const { branches, otherwise = questions[questions.indexOf(from) + 1]?.id } = from;
  const branch = value === undefined || value === null ? undefined : branches?.get(answerKey(value));
  const ids =
    value === undefined ? [otherwise, ...(branches?.values() ?? [])] : [branch === undefined ? otherwise : branch];
  return questions.filter(({ id }) => ids.includes(id));
}

/** The first question on the caller's path that is not settled, or undefined at the end. */
export function openQuestion(questions: readonly Question[], settled: Settled): Question | undefined {
  let question = questions[0];
  while (question && settled.has(question.id))
    [question] = successors(questions, question, settled.get(question.id)?.value);
  return question;
}

/** The questions that are on the caller's path, or may yet be, in the order of the list. */
export function reachable(questions: readonly Question[], settled: Settled): Question[] {
  const found = new Set(questions.slice(0, 1));
  for (const question of found)
    for (const next of successors(questions, question, settled.get(question.id)?.value)) found.add(next);
  return questions.filter((question) => found.has(question));
}

/** A question that can lead back to itself, if there is one. */
export function loopingQuestion(questions: readonly Question[]): Question | undefined {
  const open = new Set<Question>();
  const clear = new Set<Question>();
  const visit = (question: Question): Question | undefined => {
    if (clear.has(question)) return undefined;
    if (open.has(question)) return question;
    open.add(question);
    for (const next of successors(questions, question)) {
      const looping = visit(next);
      if (looping) return looping;
    }
    clear.add(question);
    return undefined;
  };
  return questions.map(visit).find(Boolean);
}
