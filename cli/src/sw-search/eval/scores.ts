import type { Question } from './labelled-set.ts';

export const DEPTH = 10;

/** A question with the ids of the documents that were found for it, best first. */
export interface Outcome extends Question {
  found: string[];
}

interface Scores {
  questions: number;
  'nDCG@10': number;
  'MRR@10': number;
  'Recall@3': number;
  'Top-1': number;
  /** Of the questions that should get no answer, the share that got none. */
  declined?: number;
}

const mean = (values: number[]): number =>
  Number((values.reduce((sum, value) => sum + value, 0) / values.length).toFixed(3));
const dcg = (gains: number[]): number =>
  gains.slice(0, DEPTH).reduce((sum, gain, at) => sum + gain / Math.log2(at + 2), 0);

/** The place of the first right answer, from 1, or Infinity. */
export function rankOf({ found, gains }: Outcome): number {
  return found.slice(0, DEPTH).findIndex((id) => gains.has(id)) + 1 || Infinity;
}

export function scoresOf(outcomes: Outcome[]): Scores {
  const answerable = outcomes.filter(({ gains }) => gains.size > 0);
  const others = outcomes.filter(({ gains }) => gains.size === 0);
  const over = (measure: (outcome: Outcome) => number): number => mean(answerable.map(measure));
  return {
    questions: outcomes.length,
    'nDCG@10': over(
      ({ found, gains }) => dcg(found.map((id) => gains.get(id) ?? 0)) / dcg([...gains.values()].sort((a, b) => b - a)),
    ),
    'MRR@10': over((outcome) => 1 / rankOf(outcome)),
    'Recall@3': over(({ found, gains }) => found.slice(0, 3).filter((id) => gains.has(id)).length / gains.size),
    'Top-1': over((outcome) => Number(rankOf(outcome) === 1)),
    ...(others.length > 0 && { declined: mean(others.map(({ found }) => Number(found.length === 0))) }),
  };
}
