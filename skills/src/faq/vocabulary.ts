import { plainText } from '@swaigkit/core';
import { indexLanguages, shorten } from '@swaigkit/kit';
import type { Faq } from './faq.ts';

const MAX_CATEGORIES = 20;
const MAX_HINTS = 50;
const SAMPLE_SIZE = 3;
/** Common English words that are long enough to be taken for hints. */
const FILLER =
  /^(about|been|being|could|does|from|have|into|please|should|some|tell|th(an|at|eir|em|en|ere|ese|ey|is|ose)|were|wh(at|en|ere|ich|om|ose)|will|with|would|your)$/;

const folded = (text: string): string =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/[\p{P}\p{S}\s]+/gu, ' ')
    .trim();

/** Distinct whatever their case or punctuation, the commonest first. */
function commonest(texts: string[], count: number): string[] {
  const tally = new Map<string, { text: string; uses: number }>();
  for (const text of texts) {
    const entry = tally.get(folded(text)) ?? { text, uses: 0 };
    entry.uses++;
    tally.set(folded(text), entry);
  }
  return [...tally.values()]
    .sort((a, b) => b.uses - a.uses)
    .slice(0, count)
    .map(({ text }) => plainText(text));
}

export function categoriesOf(faqs: Faq[]): string[] {
  return commonest(
    faqs.flatMap(({ categories }) => categories),
    MAX_CATEGORIES,
  );
}

/** A list that is too terse to tell is taken for English. */
export function languagesOf(faqs: Faq[]): string[] {
  return indexLanguages({ languages: [], passages: faqs.map(({ question, answer }) => `${question} ${answer}`) });
}

/** A few categories, or else questions, that show the model what a list holds. */
export function sampleOf(faqs: Faq[]): string {
  const categories = categoriesOf(faqs).slice(0, SAMPLE_SIZE);
  const questions = faqs.slice(0, SAMPLE_SIZE).map(({ question }) => `"${plainText(shorten(question, 80))}"`);
  return (categories.length > 0 ? categories : questions).join(', ');
}

/** Words for speech recognition to listen for: categories, then keywords, then the telling words of the questions. */
export function hintsOf(faqs: Faq[]): string[] {
  const keywords = faqs.flatMap((faq) => faq.keywords);
  const words = faqs.flatMap(
    ({ question }) =>
      question
        .replace(/<[^<>]*>|&\w+;/g, ' ')
        .toLowerCase()
        .match(/[\p{L}\p{M}]{4,30}/gu) ?? [],
  );
  const telling = words.filter((word) => !FILLER.test(word));
  const hints = [...categoriesOf(faqs), ...commonest(keywords, MAX_HINTS), ...commonest(telling, MAX_HINTS)];
  return [...new Set(hints)].slice(0, MAX_HINTS);
}
