import type { Chunker, Passage } from './chunker.ts';

const MIN_LENGTH = 250;

/** One passage per paragraph, with short ones joined up. A question or a title stays with the text after it. */
export const plain: Chunker = {
  name: 'plain',
  split({ text }) {
    const passages: Passage[] = [];
    let start = 0;
    let paragraphStart = 0;
    for (const { index: end, 0: gap } of text.matchAll(/\n[ \t]*\n\s*/g)) {
      const paragraph = text.slice(paragraphStart, end).trim();
      paragraphStart = end + gap.length;
      const leadsOn = /[?？:：]$/.test(paragraph) || (paragraph.length < 80 && !/[.!。！]$/.test(paragraph));
      if (leadsOn || end - start < MIN_LENGTH) continue;
      passages.push({ start, end, headings: [] });
      start = end;
    }
    passages.push({ start, end: text.length, headings: [] });
    return passages;
  },
};
