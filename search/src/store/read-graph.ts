import { createHash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Sqlite } from '@swaigkit/core/for-search';
import { readColumn, readMeta } from './layout.ts';
import { type RoughVectors, roomForVectors, setVector } from './rough-vectors.ts';
import { discard } from './spool.ts';

/** The links of an HNSW graph. A chunk's node is its position, and the nodes of removed chunks come after those. */
export interface Graph {
  chunks: number;
  entry: number;
  /** The bottom layer. Each node has `stride` numbers: how many neighbours it has, then those. */
  links: Uint32Array;
  stride: number;
  /** For the few nodes that reach higher, their neighbours in each layer from the second up. */
  upper: Map<number, number[][]>;
  /** A search still passes through the nodes of removed chunks. */
  removed: RoughVectors;
}

/** Where hnswlib's header has what is needed here, in words of four bytes. */
const HEADER = { words: 24, nodes: 4, entry: 13, upperLinks: 14, bottomLinks: 16 };
/** The rest of the word before a node's links marks it as removed. */
const LINK_COUNT = 0xffff;
const LABEL_WORDS = 2;
const MAX_LINKS = 256;
const MAX_LAYERS = 64;
const NODES_PER_TURN = 2000;
const DAMAGED = 'its graph is damaged. Build it again.';

/** Reads the graph's parts as one stream, holding one of them at a time. */
function openParts(db: Sqlite): { fill(into: Uint32Array): void; digest(): string } {
  const ids = db.prepare<number>('SELECT id FROM swaigkit_graph ORDER BY id').pluck().all();
  const select = db.prepare<Buffer>('SELECT part FROM swaigkit_graph WHERE id = ?').pluck();
  const hash = createHash('sha256');
  let part: Buffer = Buffer.alloc(0);
  let at = 0;
  return {
    fill(into) {
      const bytes = new Uint8Array(into.buffer, into.byteOffset, into.byteLength);
      for (let filled = 0; filled < bytes.length; ) {
        if (at === part.length) {
          if (ids.length === 0) throw new Error(DAMAGED);
          if (at > 0) discard(part);
          part = select.get(ids.shift() ?? null) as Buffer;
          hash.update(part);
          at = 0;
        }
        const copied = part.copy(bytes, filled, at);
        filled += copied;
        at += copied;
      }
    },
    digest: () => hash.digest('hex'),
  };
}

/**
 * Takes the links from the file that hnswlib wrote. That library could search it, but would hold every vector in
 * memory at full size. Throws the reason why the graph cannot be used.
 */
export async function readGraph(db: Sqlite, width: number): Promise<Graph> {
  const digest = readMeta(db, 'graph');
  if (!digest) throw new Error('it has no graph. Build it again: that needs hnswlib-node, and says how to add it.');
  const parts = openParts(db);
  const header = new Uint32Array(HEADER.words);
  parts.fill(header);
  const nodes = header[HEADER.nodes] as number;
  const stride = (header[HEADER.bottomLinks] as number) + 1;
  const upperStride = (header[HEADER.upperLinks] as number) + 1;
  const stored = readColumn(db, 'node');
  const chunks = stored.length;
  // The digest is known only at the end, and a wrong size must not ask for all of memory before then.
  if (nodes < chunks || nodes > 2 * chunks || Math.max(stride, upperStride) > MAX_LINKS) throw new Error(DAMAGED);

  const renumbered = new Int32Array(nodes).fill(-1);
  for (let position = 0; position < chunks; position++) renumbered[stored[position] as number] = position;
  let numbered = chunks;
  for (let node = 0; node < nodes; node++) if (renumbered[node] === -1) renumbered[node] = numbered++;
  if (numbered !== nodes) throw new Error(DAMAGED);

  const links = new Uint32Array(nodes * stride);
  const removed = roomForVectors(nodes - chunks, width);
  const record = new Uint32Array(stride + width + LABEL_WORDS);
  for (let at = 0; at < nodes; at++) {
    parts.fill(record);
    const node = renumbered[at] as number;
    const count = Math.min((record[0] as number) & LINK_COUNT, stride - 1);
    links[node * stride] = count;
    for (let link = 1; link <= count; link++)
      links[node * stride + link] = renumbered[record[link] as number] as number;
    if (node >= chunks) setVector(removed, node - chunks, new Float32Array(record.buffer, stride * 4, width));
    if (at % NODES_PER_TURN === 0) await nextTurn();
  }

  const upper = new Map<number, number[][]>();
  const size = new Uint32Array(1);
  const layer = new Uint32Array(upperStride);
  for (const node of renumbered) {
    parts.fill(size);
    for (let left = size[0] as number; left > 0; left -= layer.byteLength) {
      parts.fill(layer);
      const neighbours = Array.from(
        layer.subarray(1, 1 + ((layer[0] as number) & LINK_COUNT)),
        (to) => renumbered[to] as number,
      );
      const layers = upper.get(node) ?? [];
      upper.set(node, layers);
      if (layers.push(neighbours) > MAX_LAYERS) throw new Error(DAMAGED);
    }
  }
  if (parts.digest() !== digest) throw new Error(DAMAGED);

  return { chunks, entry: renumbered[header[HEADER.entry] as number] as number, links, stride, upper, removed };
}
