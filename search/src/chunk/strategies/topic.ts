import { queryTerms } from '../../rank/terms.ts';
import type { Chunker } from '../chunker.ts';
import { cutAt, numbered, sentencesOf } from '../spans.ts';

const MIN_SENTENCES = 2;

/** Divides where a sentence shares few keywords (by Jaccard overlap) with the passage so far. */
export const topic: Chunker = ({ text }, { topicThreshold = 0.3 }) => {
  const cuts: number[] = [];
  const seen = new Set<string>();
  let length = 0;
  for (const { start, end } of sentencesOf(text)) {
    const keywords = queryTerms(text.slice(start, end));
    const shared = keywords.filter((keyword) => seen.has(keyword)).length;
    if (length >= MIN_SENTENCES && shared / (seen.size + keywords.length - shared) < topicThreshold) {
      cuts.push(start);
      seen.clear();
      length = 0;
    }
    for (const keyword of keywords) seen.add(keyword);
    length++;
  }
  return numbered('Topic', cutAt(text, cuts));
};
