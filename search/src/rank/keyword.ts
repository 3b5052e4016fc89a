import type { IndexFile } from '../store/index-file.ts';

/** BM25's frequency factor approaches k1 + 1, and FTS5 fixes k1 at 1.2. */
const MAX_FREQUENCY = 2.2;

/**
 * Each chunk's BM25 score as a share of the most that the query could score. Terms that the index lacks count
 * towards that most, so a chunk that has only a query's commonplace words scores low.
 */
export function keywordScores(terms: string[], index: Pick<IndexFile, 'chunks' | 'postings'>): Float32Array {
  const scores = new Float32Array(index.chunks);
  let most = 0;
  for (const term of terms) {
    const postings = index.postings(term);
    const holders = Math.max(1, postings.length);
    const rarity = Math.log(1 + (index.chunks - holders + 0.5) / (holders + 0.5));
    most += rarity * MAX_FREQUENCY;
    for (const [position, frequency] of postings) (scores[position] as number) += rarity * frequency;
  }
  return most > 0 ? scores.map((score) => score / most) : scores;
}
