import type { Chunker } from '../chunker.ts';
import { DEFAULT_WINDOW } from '../settings.ts';
import { numbered, windows, wordStarts } from '../spans.ts';

/** Overlapping windows of words. */
export const sliding: Chunker = ({ text }, { chunkSize = DEFAULT_WINDOW, overlapSize }) => {
  const overlap = overlapSize ?? Math.floor(Math.min(chunkSize, DEFAULT_WINDOW) / 5);
  return numbered('Chunk', windows(text, wordStarts(text), chunkSize, overlap));
};
