/** Bends a score from 0 to 1 so that `cut` lands on 0.5. One threshold then serves every way of scoring. */
export function halfAt(cut: number, score: number): number {
  const bent = Math.min(1, Math.max(0, score)) ** (Math.log(0.5) / Math.log(cut));
  return Math.round(bent * 1e4) / 1e4;
}
