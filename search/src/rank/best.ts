/** The `count` positions that score highest, in no set order. Scores of 0 or less are left out. */
export function best(positions: ArrayLike<number>, scores: Float32Array, count: number): number[] {
  const kept: number[] = [];
  let floor = 0;
  const trim = (): void => {
    kept.sort((a, b) => (scores[b] as number) - (scores[a] as number) || a - b).length = count;
    floor = scores[kept[count - 1] as number] as number;
  };
  for (let at = 0; at < positions.length; at++) {
    const position = positions[at] as number;
    if ((scores[position] as number) > floor && kept.push(position) >= 2 * count) trim();
  }
  if (kept.length > count) trim();
  return kept;
}
