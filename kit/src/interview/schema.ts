import type { z } from '@swaigkit/core';
import { messageOf, patternOf } from '@swaigkit/core/for-kit';
import type { AnswerKind } from '@swaigkit/spoken';
import { type Complain, firstRepeatedName } from '../complain.ts';
import type { answerSettings } from '../param.ts';
import type { AnswerLocale, InterviewQuestion } from './question.ts';

/** The most questions in one interview. */
export const MAX_QUESTIONS = 200;

interface KindSettings extends z.output<z.ZodObject<typeof answerSettings>> {
  scale?: number | undefined;
  labels?: Record<string, string> | undefined;
}

/** Speech recognition easily garbles these. */
const READ_BACK = ['name', 'spelled', 'address'];

/** A pattern is a regular expression's source, or `/source/flags`. */
function regExpOf(pattern: string): RegExp {
  const [, source, flags] = /^\/(.+)\/([dgimsuvy]*)$/s.exec(pattern) ?? [];
  return source === undefined ? patternOf(pattern) : new RegExp(source, flags);
}

const ownersFor = (type: AnswerKind['type']): Record<string, string> => ({
  options: 'choice',
  min: type === 'rating' ? type : 'number',
  max: 'number',
  integer: 'number',
  when: 'date',
  scale: 'rating',
  labels: 'rating',
});

/** Complains of settings that do not fit the type of answer, or each other. */
export function checkAnswerKind(type: AnswerKind['type'], settings: KindSettings, complain: Complain): void {
  for (const [key, owner] of Object.entries(ownersFor(type))) {
    if (owner !== type && settings[key as keyof KindSettings] !== undefined)
      complain([key], `it applies only to a ${owner}`);
  }
  const { options, min = -Infinity, max = Infinity, scale = 5, labels = {} } = settings;
  if (type === 'choice' && !options) complain(['options'], 'A choice lists what the caller can choose');
  const twice = firstRepeatedName(options ?? []);
  if (twice >= 0) complain(['options', twice], 'it is in the list twice');
  if (min > max) complain(['min'], 'it is above max');
  if (type === 'rating' && ![undefined, 0, 1].includes(settings.min)) complain(['min'], 'a rating starts at 0 or 1');
  const lowest = settings.min ?? 1;
  for (const key of Object.keys(labels))
    if (!/^(?:0|[1-9]\d*)$/.test(key) || Number(key) < lowest || Number(key) > scale)
      complain(['labels', key], `expected a rating from ${lowest} to ${scale}`);
  try {
    if (typeof settings.validation === 'string') regExpOf(settings.validation);
  } catch (error) {
    complain(['validation'], messageOf(error));
  }
}

function kindOf(type: AnswerKind['type'], settings: KindSettings): AnswerKind {
  const { options = [], min, max, integer, when, scale = 5, labels } = settings;
  if (type === 'choice') return { type, options };
  if (type === 'rating') return { type, scale, labels, ...(min !== undefined && { min }) };
  if (type === 'number') return { type, min, max, integer };
  return type === 'date' ? { type, when } : { type };
}

/** How a question's answer is read, checked and confirmed, from its type and its `param.answerSettings`. */
export function hearingOf(
  type: AnswerKind['type'],
  settings: KindSettings,
  locale: AnswerLocale,
): Pick<InterviewQuestion, 'kind' | 'read' | 'validation' | 'confirm' | 'locale'> {
  const { read, validation: given, confirm = READ_BACK.includes(type) } = settings;
  const validation = typeof given === 'string' ? (given ? regExpOf(given) : undefined) : given;
  return { kind: kindOf(type, settings), read, validation, confirm, locale };
}
