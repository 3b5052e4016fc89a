import { EXACT_SCAN_LIMIT, type Graph } from '../store/graph.ts';
import { best } from './best.ts';
import type { Scope } from './scope.ts';

/** All vectors are of unit length, and lie end to end in `vectors`. */
export function cosine(query: Float32Array, vectors: Float32Array, position: number): number {
  const width = query.length;
  const offset = position * width;
  let dot = 0;
  for (let at = 0; at < width; at++) dot += (query[at] as number) * (vectors[offset + at] as number);
  return dot;
}

/** Finds the chunks nearest a query: by exact scan, unless there are many in scope and a graph to walk. */
export function vectorRanker(
  vectors: Float32Array,
  chunks: number,
  graph: Graph | undefined,
): (query: Float32Array, scope: Scope, depth: number) => number[] {
  const scores = new Float32Array(chunks);
  return (query, { positions, mask }, depth) => {
    if (graph && positions.length > Math.max(EXACT_SCAN_LIMIT, depth)) return graph.nearest(query, depth, mask);
    for (const position of positions) scores[position] = cosine(query, vectors, position);
    return best(positions, scores, depth);
  };
}
