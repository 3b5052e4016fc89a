import { plainText } from '@swaigkit/core';
import { folded, STOP_WORDS } from '@swaigkit/search/rank/terms';
import type { Faq } from './faq.ts';

const MAX_CATEGORIES = 20;
const MAX_HINTS = 50;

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

/** Words for speech recognition to listen for: categories, then keywords, then the telling words of the questions. */
export function hintsOf(faqs: Faq[]): string[] {
  const keywords = faqs.flatMap((faq) => faq.keywords);
  const words = faqs.flatMap(({ question }) => question.toLowerCase().match(/[\p{L}\p{M}]{4,30}/gu) ?? []);
  const telling = words.filter((word) => !STOP_WORDS.has(word));
  const hints = [...categoriesOf(faqs), ...commonest(keywords, MAX_HINTS), ...commonest(telling, MAX_HINTS)];
  return [...new Set(hints)].slice(0, MAX_HINTS);
}
