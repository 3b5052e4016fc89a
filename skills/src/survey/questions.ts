import { z } from '@swaigkit/core';
import {
  type AnswerLocale,
  type Answers,
  answerKey,
  type Complain,
  checkAnswerKind,
  complainer,
  type EitherCase,
  firstRepeat,
  hearingOf,
  type InterviewQuestion,
  loopingQuestion,
  MAX_QUESTIONS,
  once,
  param,
  ratingValues,
  suggest,
} from '@swaigkit/kit';
import type { AnswerKind, AnswerValue } from '@swaigkit/spoken';

const TYPES = [
  'rating',
  'multiple_choice',
  'choice',
  'yes_no',
  'open_ended',
  'text',
  'number',
  'date',
  'time',
  'email',
  'phone',
  'name',
  'spelled',
  'address',
] as const;
const DEFAULT_KEY = '_default';
const END = /^_*(end|done|finish|complete|exit)_*$/i;

const target = (): z.ZodNullable<z.ZodString> => z.string().nullable();

const question = once(() =>
  z.strictObject({
    id: param.questionId.optional().describe('The key of the answer. Default question_1, question_2 and so on'),
    text: param.text.describe('What to ask'),
    type: z.enum(TYPES),
    scale: z.int().min(2).max(100).optional().describe('For a rating: the highest. Default 5'),
    labels: z.record(z.string(), param.text).optional().describe('For a rating: what some of the numbers mean'),
    ...param.answerSettings,
    required: z.boolean().default(true).describe('With false, the caller may skip it'),
    nextQuestion: z
      .union([target(), z.record(z.string(), target())])
      .optional()
      .describe('The id to go to, or "end"; or one of those for each answer, with _default for the rest'),
    points: z
      .union([z.number(), z.record(z.string(), z.number())])
      .optional()
      .describe('Added to the score for any answer; or a number for each answer, with _default for the rest'),
  }),
);

/** One question of a survey, with its type, points and branches. */
export type SurveyQuestion = EitherCase<z.input<ReturnType<typeof question>>>;

type Given = z.output<ReturnType<typeof question>>;

interface ScoredQuestion extends InterviewQuestion {
  readonly points: ByAnswer<number>;
}

interface ByAnswer<T> {
  readonly some: ReadonlyMap<string, T>;
  readonly rest: T | undefined;
}

const typeOf = ({ type }: Given): AnswerKind['type'] =>
  type === 'multiple_choice' ? 'choice' : type === 'open_ended' ? 'text' : type;

/** Every value that an answer can have, by the ways to write it as a key; undefined where any can come. */
function valuesOf(kind: AnswerKind): Map<string, AnswerValue> | undefined {
  if (kind.type === 'choice') return new Map(kind.options.map((option) => [option.toLowerCase(), option]));
  if (kind.type === 'yes_no')
    return new Map(Object.entries({ yes: 'yes', no: 'no', y: 'yes', n: 'no', true: 'yes', false: 'no' }));
  if (kind.type !== 'rating') return undefined;
  const labels = Object.entries(kind.labels ?? {}).map(
    ([value, label]) => [label.toLowerCase(), Number(value)] as const,
  );
  return new Map([...labels, ...ratingValues(kind).map((value) => [String(value), value] as const)]);
}

function byAnswer<T>(given: T | Record<string, T> | undefined, kind: AnswerKind, complain: Complain): ByAnswer<T> {
  if (typeof given !== 'object' || given === null) return { some: new Map(), rest: given };
  const { [DEFAULT_KEY]: rest, ...keyed } = given as Record<string, T>;
  const values = valuesOf(kind);
  const some = new Map<string, T>();
  for (const [key, item] of Object.entries(keyed)) {
    const value = values ? values.get(key.trim().toLowerCase()) : key;
    if (value !== undefined) some.set(answerKey(value), item);
    else complain([key], `no answer is "${key}". ${suggest(key, new Set([...(values?.values() ?? [])].map(String)))}`);
  }
  return { some, rest };
}

export function surveyQuestions(
  list: readonly Given[],
  locale: AnswerLocale,
  complain: Complain = () => {},
): ScoredQuestion[] {
  const ids = list.map(({ id }, at) => id ?? `question_${at + 1}`);
  return list.map((given, at) => {
    const within =
      (...path: PropertyKey[]): Complain =>
      (rest, message) =>
        complain([at, ...path, ...rest], message);
    const resolve = (id: string | null): string | null => {
      if (id === null || ids.includes(id)) return id;
      if (!END.test(id)) within('nextQuestion')([], `no question has the id "${id}". ${suggest(id, [...ids, 'end'])}`);
      return null;
    };
    const hearing = hearingOf(typeOf(given), given, locale);
    const { kind } = hearing;
    const { some, rest } = byAnswer<string | null>(given.nextQuestion, kind, within('nextQuestion'));
    return {
      id: ids[at] as string,
      text: given.text,
      ...hearing,
      required: given.required,
      branches: new Map([...some].map(([value, id]) => [value, resolve(id)])),
      otherwise: rest === undefined ? undefined : resolve(rest),
      points: byAnswer<number>(given.points, kind, within('points')),
    };
  });
}

export const questionList = once(() =>
  z
    .array(question())
    .min(1, 'expected at least one question')
    .max(MAX_QUESTIONS)
    .superRefine((list, context) => {
      const complain = complainer(context);
      for (const [at, given] of list.entries())
        checkAnswerKind(typeOf(given), given, (path, message) => complain([at, ...path], message));
      // A pattern that does not compile is among the complaints already.
      const questions = surveyQuestions(
        list.map((given) => ({ ...given, validation: undefined })),
        {},
        complain,
      );
      const twice = firstRepeat(questions.map(({ id }) => id));
      if (twice >= 0) return complain([twice], `an earlier question has the id "${questions[twice]?.id}"`);
      const looping = questions.indexOf(loopingQuestion(questions) as ScoredQuestion);
      if (looping >= 0) complain([looping], 'its nextQuestion, or a later one, leads back to it');
    }),
);

export function scoreOf(questions: readonly ScoredQuestion[], answers: Answers): number {
  const earned = questions.map(({ id, points }) =>
    Object.hasOwn(answers, id) ? (points.some.get(answerKey(answers[id] as AnswerValue)) ?? points.rest ?? 0) : 0,
  );
  // 15 digits drop the binary noise of sums such as 0.1 + 0.2.
  return Number(earned.reduce((sum, points) => sum + points, 0).toPrecision(15));
}

/** A question as a record keeps it. */
export interface AskedQuestion {
  id: string;
  text: string;
  type: AnswerKind['type'];
  options?: readonly string[];
  /** A rating's lowest value, where the question sets it. */
  min?: number | undefined;
  scale?: number;
  labels?: Readonly<Record<string, string>> | undefined;
}

export function askedQuestion({ id, text, kind }: InterviewQuestion): AskedQuestion {
  if (kind.type === 'rating' || kind.type === 'choice') return { id, text, ...kind };
  return { id, text, type: kind.type };
}
