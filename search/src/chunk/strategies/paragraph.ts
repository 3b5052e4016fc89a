import type { Chunker } from '../chunker.ts';
import { BLANK_LINE, cutAt, numbered, withText } from '../spans.ts';

/** One passage per paragraph, however short. */
export const paragraph: Chunker = ({ text }) => {
  const gaps = Array.from(text.matchAll(BLANK_LINE), ({ index }) => index);
  return numbered('Paragraph', withText(text, cutAt(text, gaps)));
};
