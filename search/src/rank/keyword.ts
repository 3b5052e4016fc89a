import { countOf, type Postings, positionOf } from '../store/postings.ts';
import { best } from './best.ts';
import type { Scope } from './scope.ts';

/** BM25's usual constants. */
const K1 = 1.2;
const B = 0.75;
/** For each candidate wanted, how many of a key's chunks are looked at. */
const LOOKED_AT = 50;
/** Shorter lists are always read whole, so their order does not matter. */
const LONG_LIST = 1000;
const GRADES = 256;

interface KeywordMatch {
  /** The chunks most likely to score highest. The work depends on `depth`, and not on the size of the index. */
  candidates(scope: Scope, depth: number): number[];
  /**
   * A chunk's BM25 score as a share of the most that the query could score. Keys that the index lacks count towards
   * that most, so a chunk that has only a query's commonplace words scores low.
   */
  score(position: number): number;
}

const rarity = (chunks: number, holders: number): number =>
  Math.log(1 + (chunks - Math.max(1, holders) + 0.5) / (Math.max(1, holders) + 0.5));

function find(list: Uint32Array, position: number): number | undefined {
  let low = 0;
  for (let high = list.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (positionOf(list[middle] as number) < position) low = middle + 1;
    else high = middle;
  }
  const posting = list[low];
  return posting !== undefined && positionOf(posting) === position ? posting : undefined;
}

/** A counting sort, as a large index has millions of postings to order while it opens. */
function strongestFirst(list: Uint32Array, strength: (posting: number) => number): Uint32Array {
  const grades = new Uint8Array(list.length);
  const starts = new Uint32Array(GRADES + 1);
  for (let at = 0; at < list.length; at++) {
    grades[at] = (1 - strength(list[at] as number)) * (GRADES - 1);
    (starts[(grades[at] as number) + 1] as number)++;
  }
  for (let grade = 1; grade <= GRADES; grade++) (starts[grade] as number) += starts[grade - 1] as number;
  const sorted = new Uint32Array(list.length);
  for (let at = 0; at < list.length; at++) sorted[(starts[grades[at] as number] as number)++] = list[at] as number;
  return sorted;
}

/** Prepares BM25 over chunks of the given `lengths`, in terms. */
export function keywordRanker(postings: Postings, lengths: Uint32Array): (keys: Map<string, number>) => KeywordMatch {
  const chunks = lengths.length;
  const meanLength = lengths.reduce((sum, length) => sum + length, 0) / chunks || 1;
  const damping = Float32Array.from(lengths, (length) => K1 * (1 - B + (B * length) / meanLength));
  const strength = (posting: number): number =>
    countOf(posting) / (countOf(posting) + (damping[positionOf(posting)] as number));
  const ordered = new Map<string, Uint32Array>();
  for (const key of postings.keys()) {
    const list = postings.get(key) as Uint32Array;
    if (list.length > LONG_LIST) ordered.set(key, strongestFirst(list, strength));
  }
  const sums = new Float32Array(chunks);

  return (keys) => {
    const terms = [...keys].map(([key, weight]) => {
      const list = postings.get(key) ?? new Uint32Array();
      return { list, byStrength: ordered.get(key) ?? list, weight: weight * rarity(chunks, list.length) };
    });
    const most = terms.reduce((sum, { weight }) => sum + weight, 0);
    return {
      candidates({ mask }: Scope, depth: number): number[] {
        const touched: number[] = [];
        for (const { byStrength, weight } of terms) {
          for (let at = 0, left = Math.max(LONG_LIST, depth * LOOKED_AT); at < byStrength.length && left > 0; at++) {
            const posting = byStrength[at] as number;
            const position = positionOf(posting);
            if (mask && !mask[position]) continue;
            if (sums[position] === 0) touched.push(position);
            (sums[position] as number) += weight * strength(posting);
            left--;
          }
        }
        const found = best(touched, sums, depth);
        for (const position of touched) sums[position] = 0;
        return found;
      },
      score(position: number): number {
        let sum = 0;
        for (const { list, weight } of terms) {
          const posting = find(list, position);
          if (posting !== undefined) sum += weight * strength(posting);
        }
        return sum / most;
      },
    };
  };
}
