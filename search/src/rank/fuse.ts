/** The model's share of the score in a language that it knows, and in one that it does not. */
const KNOWN_SHARE = 0.7;
const FOREIGN_SHARE = 0.2;

const clamp = (value: number): number => Math.min(1, Math.max(0, value));

/**
 * One score from 0 to 1 per chunk. Neither signal is scaled by the best hit, as rank fusion would scale it: the best
 * of a bad lot must still score low.
 */
export function fuse(keyword: Float32Array, cosine: Float32Array | undefined, familiarity: number): Float32Array {
  const share = cosine ? FOREIGN_SHARE + (KNOWN_SHARE - FOREIGN_SHARE) * familiarity : 0;
  return keyword.map((match, at) => {
    // Holding each term once earns under half of BM25's most. The curve lifts that to about a good cosine.
    const lifted = 1 - (1 - match) ** 2;
    return clamp(share * clamp(cosine?.[at] ?? 0) + (1 - share) * lifted);
  });
}
