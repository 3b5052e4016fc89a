import { z } from '@swaigkit/core';
import type { AnswerKind } from '../answers/reading.ts';

export const MAX_QUESTIONS = 200;

export const text = z.string().trim().min(1, 'expected some text');

export const questionId = z
  .string()
  .regex(/^[\p{L}\p{N}][\p{L}\p{N}_ .-]{0,63}$/u, 'expected up to 64 letters, digits, underscores, dots and dashes');

export const hook = <F>(): z.ZodCustom<F, F> =>
  z.custom<F>((value) => typeof value === 'function', 'expected a function');

function isTimeZone(name: string): boolean {
  // Intl also takes abbreviations, but "EST" never moves for summer and "BST" is Bangladesh.
  if (!/\/|^UTC$/.test(name)) return false;
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone: name }));
  } catch {
    return false;
  }
}

function isRegion(code: string): boolean {
  // Intl takes UK for GB, and the phone library does not.
  if (!/^[A-Z]{2}$/.test(code) || new Intl.Locale(`en-${code}`).region !== code) return false;
  return new Intl.DisplayNames('en', { type: 'region', fallback: 'none' }).of(code) !== undefined;
}

export const timeZone = z
  .string()
  .trim()
  .refine(isTimeZone, 'expected an IANA time zone, such as "America/Chicago"')
  .describe('The zone in which "tomorrow" is read. Default: the machine\'s');

export const region = z
  .string()
  .trim()
  .toUpperCase()
  .refine(isRegion, 'expected an ISO country code, such as "US" or "GB"')
  .describe('The country of phone numbers said without a code, and of the order of day and month. Default US');

/** The settings that belong to one type of answer. */
export const kindShape = {
  options: z.array(text).min(1).max(100).optional().describe('For a choice: what the caller can choose'),
  min: z.number().optional().describe('For a number: the least'),
  max: z.number().optional().describe('For a number: the most'),
  integer: z.boolean().optional().describe('For a number: only whole ones'),
  when: z.enum(['past', 'future']).optional().describe('For a date: which one a day without a year means'),
};

interface KindSettings extends z.output<z.ZodObject<typeof kindShape>> {
  scale?: number | undefined;
  labels?: Record<string, string> | undefined;
}

export interface Locale {
  timeZone?: string | undefined;
  region?: string | undefined;
}

const OWNERS = {
  options: 'choice',
  min: 'number',
  max: 'number',
  integer: 'number',
  when: 'date',
  scale: 'rating',
  labels: 'rating',
};

/** Notes what is wrong with one key of the object being checked. */
export type Complain = (path: PropertyKey[], message: string) => void;

export const complainer =
  (context: z.RefinementCtx): Complain =>
  (path, message) =>
    context.addIssue({ code: 'custom', path, message });

export function checkKind(type: AnswerKind['type'], settings: KindSettings, complain: Complain): void {
  for (const [key, owner] of Object.entries(OWNERS)) {
    if (owner !== type && settings[key as keyof KindSettings] !== undefined)
      complain([key], `it applies only to a ${owner}`);
  }
  const { options, min = -Infinity, max = Infinity, scale = 5, labels = {} } = settings;
  if (type === 'choice' && !options) complain(['options'], 'A choice lists what the caller can choose');
  const twice = firstRepeat((options ?? []).map((option) => option.toLowerCase()));
  if (twice >= 0) complain(['options', twice], 'it is in the list twice');
  if (min > max) complain(['min'], 'it is above max');
  for (const key of Object.keys(labels))
    if (!/^[1-9]\d*$/.test(key) || Number(key) > scale)
      complain(['labels', key], `expected a rating from 1 to ${scale}`);
}

export function kindOf(type: AnswerKind['type'], settings: KindSettings, { timeZone, region }: Locale): AnswerKind {
  const { options = [], min, max, integer, when, scale = 5, labels } = settings;
  if (type === 'choice') return { type, options };
  if (type === 'rating') return { type, scale, labels };
  if (type === 'number') return { type, min, max, integer };
  if (type === 'date') return { type, when, timeZone, region };
  return type === 'phone' ? { type, region } : { type };
}

/** The position of the first item that repeats an earlier one, or -1. */
export function firstRepeat(items: readonly string[]): number {
  return items.findIndex((item, at) => items.indexOf(item) < at);
}
