import { z } from '@swaigkit/core';
import { type EitherCase, once } from '@swaigkit/kit';

export const MAX_FILE_MB = 10;
export const MAX_FAQS = 5000;
export const MAX_WORDINGS = 20_000;

const text = (most: number): z.ZodString =>
  z.string().trim().min(1, 'it is empty').max(most, `it is over ${most} characters; shorten it`);
const wording = (): z.ZodString => text(1000).regex(/^$|[\p{L}\p{N}]/u, 'it has no words');

export const faq = once(() =>
  z.strictObject({
    question: wording().describe('What a caller asks'),
    answer: text(20_000).describe('What they are told'),
    alternatives: z.array(wording()).max(200).default([]).describe('Other ways to ask the same thing'),
    categories: z.array(text(100)).default([]).describe('Topics that it belongs to'),
    keywords: z.array(text(100)).default([]).describe('Words or phrases that point to it wherever they are said'),
    source: text(500).optional().describe('What is cited for it. Default: the question'),
    id: z
      .union([text(200), z.number()])
      .optional()
      .describe('Your name for it, in logs and records'),
  }),
);

/**
 * A question of up to 1,000 characters, with its answer of up to 20,000. Up to 200 `alternatives` give other ways to
 * ask. `keywords` raise the score wherever they are said, and a category that the caller names breaks near ties. HTML
 * and Markdown marks are taken out, and a link keeps only its words.
 */
export type FAQEntry = EitherCase<z.input<ReturnType<typeof faq>>>;

export type Faq = z.output<ReturnType<typeof faq>>;

export const isUrl = (source: unknown): boolean => typeof source === 'string' && /^https?:\/\//i.test(source);
