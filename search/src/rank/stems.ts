import { stemmer } from 'stemmer';
import { indexTerms, queryTerms, words } from './terms.ts';

/** A word's opening letters stand in for its stem in languages that the English stemmer does not know. */
const OPENING = /^(?:\p{L}\p{M}*){5}/u;
const OPENING_SHARE = 0.3;
/** Arabic writes "the", and some prepositions before it, as part of the word. */
const ARABIC_ARTICLE = /^(?:[وبكف]?ال|لل)(?=..)/;
/** The weight of two characters that are neighbours in a query but belong to different words. */
const STRADDLING = 0.2;
const MAX_REMEMBERED = 50_000;
const MAX_KEY_LENGTH = 64;

const segmenter = new Intl.Segmenter('und', { granularity: 'word' });

/** What a term is filed under: its stem, then its opening if it is long enough to have one. */
function keysOf(term: string): string[] {
  const word = term.slice(0, MAX_KEY_LENGTH).toWellFormed().replace(ARABIC_ARTICLE, '').replaceAll('ı', 'i');
  const opening = OPENING.exec(word)?.[0];
  return opening ? [stemmer(word), `${opening}*`] : [stemmer(word)];
}

type KeyCounter = (text: string) => { counts: Map<string, number>; length: number };

/** Counts the keys that a text is filed under. `length` is its number of terms. */
export function keyCounter(): KeyCounter {
  const known = new Map<string, string[]>();
  return (text) => {
    if (known.size > MAX_REMEMBERED) known.clear();
    const counts = new Map<string, number>();
    const terms = indexTerms(text);
    for (const term of terms) {
      const keys = known.get(term) ?? keysOf(term);
      known.set(term, keys);
      for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
    }
    return { counts, length: terms.length };
  };
}

/** The keys to look for, each with its weight. */
export function queryKeys(text: string): Map<string, number> {
  const segments = Array.from(segmenter.segment(words(text).join(' ')), ({ segment }) => segment);
  const withinWords = new Set(indexTerms(segments.join(' ')));
  const weights = new Map<string, number>();
  for (const term of queryTerms(text)) {
    const weight = withinWords.has(term) ? 1 : STRADDLING;
    const [stem, opening] = keysOf(term) as [string, string?];
    weights.set(stem, opening ? weight * (1 - OPENING_SHARE) : weight);
    if (opening) weights.set(opening, weight * OPENING_SHARE);
  }
  return weights;
}
