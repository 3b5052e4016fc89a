import type { Chunker } from '../chunker.ts';
import { numbered, sentencesOf, windows } from '../spans.ts';

/** A few sentences at a time, a quarter of which are repeated. */
export const sentence: Chunker = ({ text }, { maxSentencesPerChunk: size = 5, splitNewlines }) => {
  const starts = sentencesOf(text, splitNewlines).map(({ start }) => start);
  const overlap = size === 1 ? 0 : Math.max(1, Math.floor(size / 4));
  return numbered('Section', windows(text, starts, size, overlap));
};
