// Zod pieces for the parameters of skills and the arguments of tools.
import { z } from '@swaigkit/core';
import { isTimeZone } from '@swaigkit/core/for-kit';
import { LANGUAGE_CODES } from '@swaigkit/spoken';
import { E164 } from './calling-number.ts';
import type { AnswerCheck, AnswerReader } from './interview/question.ts';

/** Trimmed text that is not empty. */
export const text = z.string().trim().min(1, 'expected some text');

/** The id of an interview's question. */
export const questionId = z
  .string()
  .regex(/^[\p{L}\p{N}][\p{L}\p{N}_ .-]{0,63}$/u, 'expected up to 64 letters, digits, underscores, dots and dashes');

/** A function of the type `F`. */
export const hook = <F>(): z.ZodCustom<F, F> =>
  z.custom<F>((value) => typeof value === 'function', 'expected a function');

function isRegion(code: string): boolean {
  // Intl takes UK for GB, and the phone library does not.
  if (!/^[A-Z]{2}$/.test(code) || new Intl.Locale(`en-${code}`).region !== code) return false;
  return new Intl.DisplayNames('en', { type: 'region', fallback: 'none' }).of(code) !== undefined;
}

/** An IANA time zone. */
export const timeZone = z
  .string()
  .trim()
  .refine(isTimeZone, 'expected an IANA time zone, such as "America/Chicago"')
  .describe('The zone in which "tomorrow" is read. Default: the agent\'s');

/** An ISO 3166 country code. */
export const region = z
  .string()
  .trim()
  .toUpperCase()
  .refine(isRegion, 'expected an ISO country code, such as "US" or "GB"')
  .describe(
    "The country, for phone numbers without a code, the order of day and month, and the decimal mark. Default: the language's, or US",
  );

function isLanguage(tag: string): boolean {
  const [, code = '', country] = /^([a-z]{2})(?:[-_](?:([a-z]{2})|\d{3}))?$/i.exec(tag) ?? [];
  return LANGUAGE_CODES.includes(code.toLowerCase()) && (!country || isRegion(country.toUpperCase()));
}

const LANGUAGE_HINT = `expected one of ${LANGUAGE_CODES.join(', ')}, with or without a region, as in "es-MX"`;
const languageTag = z.string().trim().refine(isLanguage, LANGUAGE_HINT);

/** The language that callers answer in, or a list of them. */
export const language = z
  .union([languageTag, z.array(languageTag).min(1, LANGUAGE_HINT).readonly()], { error: LANGUAGE_HINT })
  .describe(`The language that callers' words are read in, or a list: ${LANGUAGE_CODES.join(', ')}. Default en`);

/** The code of any language, or a list of them. */
export function languageCodes(): z.ZodUnion<readonly [z.ZodString, z.ZodReadonly<z.ZodArray<z.ZodString>>]> {
  const error = 'expected a language code such as "es" or "pt-BR", or a list of them';
  const isKnown = (tag: string): boolean => {
    const code = /^([a-z]{2,3})([-_][a-z\d]{2,8})*$/i.exec(tag)?.[1];
    return Boolean(code && new Intl.DisplayNames('en', { type: 'language', fallback: 'none' }).of(code));
  };
  const code = z.string().trim().refine(isKnown, error);
  return z.union([code, z.array(code).min(1, error).readonly()], { error });
}

/** The settings that belong to one type of answer. */
export const answerSettings = {
  options: z.array(text).min(1).max(100).optional().describe('For a choice: what the caller can choose'),
  min: z.number().optional().describe('For a number: the least. For a rating: the lowest, 0 or 1'),
  max: z.number().optional().describe('For a number: the most'),
  integer: z.boolean().optional().describe('For a number: only whole ones'),
  when: z.enum(['past', 'future']).optional().describe('For a date: on which side of today it must lie'),
  read: hook<AnswerReader>()
    .optional()
    .describe("Turns the caller's words into the value, in place of the type's reader"),
  validation: z
    .union([z.string(), z.instanceof(RegExp).transform(String), hook<AnswerCheck>()])
    .optional()
    .describe('A regular expression that the answer must match, or a function that gives true, false or a reason'),
  confirm: z
    .boolean()
    .optional()
    .describe(
      'Read the answer back, and store it only when the caller agrees. Default: for a name, spelled or address',
    ),
};

/** A tool's argument that holds a caller's words. */
export const callerWords = (description: string, max = 500): z.ZodString => text.max(max).describe(description);

/** The number that a text message comes from, in E.164. */
export const fromNumber = z
  .string()
  .regex(E164, 'expected a number such as +15555550199')
  .describe('Your SignalWire number that the text comes from');

/** The countries that texts may go to, for `mayText`. */
export function callingCodes(): z.ZodArray<z.ZodUnion<readonly [z.ZodString, z.ZodInt]>> {
  const code = z.union([z.string(), z.int()]).refine((given) => /^\+?[1-9]\d{0,6}$/.test(String(given)), {
    error: 'expected a calling code such as "+44"',
  });
  return z.array(code).min(1);
}

/** A text's wording, with a place for one value. */
export function smsWording(placeholder: string): z.ZodString {
  return z
    .string()
    .max(320)
    .refine((text) => text.includes(placeholder), `expected ${placeholder} in it`)
    .refine((text) => !/[$%@]\{/.test(text), 'it cannot hold a template');
}
