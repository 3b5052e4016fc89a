/** The cosine between a query and each chunk, by exact scan. All vectors are of unit length. */
export function vectorScores(query: Float32Array, vectors: Float32Array): Float32Array {
  const width = query.length;
  const scores = new Float32Array(vectors.length / width);
  for (let row = 0, offset = 0; row < scores.length; row++, offset += width) {
    let dot = 0;
    for (let at = 0; at < width; at++) dot += (query[at] as number) * (vectors[offset + at] as number);
    scores[row] = dot;
  }
  return scores;
}
