import type { CallRecord } from '@swaigkit/core';
import { type InterviewData, ratingValues } from '@swaigkit/kit';
import type { AnswerValue } from '@swaigkit/spoken';
import type { AskedQuestion } from './questions.ts';

/** The `data` of a record of kind `survey`. */
export interface SurveyData extends InterviewData {
  survey: string;
  questions: AskedQuestion[];
  /** Present where the survey has points. */
  score?: number;
}

/** The answers to one question, added up. */
export interface QuestionReport extends Pick<AskedQuestion, 'id' | 'text' | 'type'> {
  answered: number;
  skipped: number;
  /** For ratings and numbers. */
  mean?: number;
  /** For ratings, choices and yes or no: every possible answer, in order. */
  counts?: { value: AnswerValue; label?: string | undefined; count: number }[];
  /** For free text: the last twenty, newest first. */
  latest?: string[];
}

/** One agent's survey, added up. `complete` and `partial` count its records. */
export interface SurveyReport {
  survey: string;
  agent: string;
  complete: number;
  partial: number;
  /** Over complete records, where the survey has points. */
  meanScore?: number;
  questions: QuestionReport[];
}

const LATEST = 20;

function possibleValues({ type, options = [], min, scale }: AskedQuestion): readonly AnswerValue[] {
  if (type === 'yes_no') return ['yes', 'no'];
  return type === 'rating' ? ratingValues({ min, scale }) : options;
}

const mean = (sum: number, count: number): number => Math.round((sum / count) * 100) / 100;

class QuestionTally {
  private answered = 0;
  private skipped = 0;
  private sum = 0;
  private latest: string[] = [];
  private readonly counts = new Map<AnswerValue, number>();
  private question: AskedQuestion;

  constructor(question: AskedQuestion) {
    this.question = question;
  }

  add(question: AskedQuestion, { answers, skipped }: SurveyData): void {
    this.question = question;
    if (skipped.includes(question.id)) this.skipped++;
    if (!Object.hasOwn(answers, question.id)) return;
    const value = answers[question.id] as AnswerValue;
    this.answered++;
    if (typeof value === 'number') this.sum += value;
    if (question.type === 'text') this.latest = [String(value), ...this.latest.slice(0, LATEST - 1)];
    if (possibleValues(question).length > 0) this.counts.set(value, (this.counts.get(value) ?? 0) + 1);
  }

  report(): QuestionReport {
    const { question, answered, skipped } = this;
    const { id, text, type, labels } = question;
    const report: QuestionReport = { id, text, type, answered, skipped };
    // A choice that has since been taken out of the survey still counts.
    const values = [...new Set([...possibleValues(question), ...this.counts.keys()])];
    const labelOf = (value: AnswerValue): string | undefined =>
      typeof value === 'number' ? labels?.[value] : undefined;
    if (values.length > 0)
      report.counts = values.map((value) => ({ value, label: labelOf(value), count: this.counts.get(value) ?? 0 }));
    if (answered > 0 && (type === 'rating' || type === 'number')) report.mean = mean(this.sum, answered);
    if (type === 'text') report.latest = this.latest;
    return report;
  }
}

interface Tally extends Omit<SurveyReport, 'questions'> {
  scores: { sum: number; count: number };
  questions: Map<string, QuestionTally>;
}

/**
 * Adds up survey records, one report for each agent's survey. Partial records count for the questions that they answer.
 *
 * @example
 * const [report] = await surveyReports(agent.records.scan({ kind: 'survey' }));
 */
export async function surveyReports(
  records: AsyncIterable<CallRecord> | Iterable<CallRecord>,
): Promise<SurveyReport[]> {
  const tallies = new Map<string, Tally>();
  for await (const { kind, agent, status, data: given } of records) {
    if (kind !== 'survey' || !Array.isArray(given.questions)) continue;
    const data = given as unknown as SurveyData;
    const key = JSON.stringify([agent, data.survey]);
    const tally = tallies.get(key) ?? {
      survey: data.survey,
      agent,
      complete: 0,
      partial: 0,
      scores: { sum: 0, count: 0 },
      questions: new Map(),
    };
    tallies.set(key, tally);
    tally[status]++;
    if (status === 'complete' && data.score !== undefined)
      tally.scores = { sum: tally.scores.sum + data.score, count: tally.scores.count + 1 };
    for (const question of data.questions) {
      // Answers on another type or scale would spoil the mean, so they are reported apart.
      const version = JSON.stringify([question.id, question.type, question.scale, question.min ?? 1]);
      if (!tally.questions.has(version)) tally.questions.set(version, new QuestionTally(question));
      tally.questions.get(version)?.add(question, data);
    }
  }
  return [...tallies.values()].map(({ scores, questions, ...totals }) => ({
    ...totals,
    ...(scores.count > 0 ? { meanScore: mean(scores.sum, scores.count) } : {}),
    questions: [...questions.values()].map((question) => question.report()),
  }));
}
