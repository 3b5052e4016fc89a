import { createHash, type Hash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Sqlite } from '@swaigkit/core/for-search';
import { byLanguage } from '../rank/language.ts';
import { readColumn, readMeta } from './layout.ts';
import { type Graph, readGraph } from './read-graph.ts';
import { readPostings } from './read-postings.ts';
import { type RoughVectors, roomForVectors, setVector } from './rough-vectors.ts';
import { discard, inMemory } from './spool.ts';
import { floatsOf } from './vectors.ts';

/**
 * What a build works out so that opening a large index need not. It all follows from the other tables, so a file may
 * lack it, and a reader may ignore it.
 */
export interface Prepared {
  rough: RoughVectors;
  graph: Graph;
  /** As `byLanguage` gives it. */
  familiarity: Float32Array;
}

/** The first row of `swaigkit_prepared`, as JSON. Then come the arrays, in parts, and last a digest. */
interface Outline extends Pick<Graph, 'entry' | 'stride'> {
  nodes: number;
  upper: [number, number[][]][];
}

/** Change it with the layout, or with how any array is worked out. It is part of the digest. */
const VERSION = 1;
const PART_BYTES = 2 ** 20;

function partsOf({ rough, graph: { links, removed }, familiarity }: Prepared): Buffer[] {
  return [rough.codes, rough.steps, links, removed.codes, removed.steps, familiarity].flatMap(
    ({ buffer, byteLength }) =>
      Array.from({ length: Math.ceil(byteLength / PART_BYTES) }, (_, at) =>
        Buffer.from(buffer, at * PART_BYTES, Math.min(PART_BYTES, byteLength - at * PART_BYTES)),
      ),
  );
}

/** The digest covers that of the graph, so that it also shows what the rows were made from. */
const startDigest = (db: Sqlite): Hash => createHash('sha256').update(`${VERSION} ${readMeta(db, 'graph')}`);

/** Adds the table to an index that has its graph. */
export async function writePrepared(db: Sqlite, width: number): Promise<void> {
  const graph = await readGraph(db, width);
  const { chunks, entry, stride, links, upper } = graph;
  const rough = roomForVectors(chunks, width);
  for (const [position, blob] of db.prepare<[number, Buffer]>('SELECT id - 1, embedding FROM chunks').raw().iterate()) {
    setVector(rough, position, floatsOf(blob));
    discard(blob);
  }
  const postings = await readPostings(db, chunks, inMemory);
  const familiarity = byLanguage(new Float32Array(readColumn(db, 'familiarity')), postings);
  const outline: Outline = { entry, stride, nodes: links.length / stride, upper: [...upper] };

  db.exec('CREATE TABLE swaigkit_prepared (id INTEGER PRIMARY KEY, part BLOB NOT NULL)');
  const addPart = db.prepare('INSERT INTO swaigkit_prepared (part) VALUES (?)');
  const hash = startDigest(db);
  for (const part of [Buffer.from(JSON.stringify(outline)), ...partsOf({ rough, graph, familiarity })]) {
    addPart.run(part);
    hash.update(part);
  }
  addPart.run(hash.digest());
}

async function read(db: Sqlite, chunks: number, width: number): Promise<Prepared | undefined> {
  const select = db.prepare<Buffer>('SELECT part FROM swaigkit_prepared WHERE id = ?').pluck();
  let id = 1;
  const json = select.get(id++) as Buffer;
  const hash = startDigest(db).update(json);
  const { entry, stride, nodes, upper } = JSON.parse(json.toString()) as Outline;
  const links = new Uint32Array(nodes * stride);
  const prepared = {
    rough: roomForVectors(chunks, width),
    graph: { chunks, entry, stride, links, upper: new Map(upper), removed: roomForVectors(nodes - chunks, width) },
    familiarity: new Float32Array(chunks),
  };
  for (const part of partsOf(prepared)) {
    const stored = select.get(id++) as Buffer;
    stored.copy(part);
    discard(stored);
    hash.update(part);
    await nextTurn();
  }
  return hash.digest().equals(select.get(id) as Buffer) ? prepared : undefined;
}

/** None if the table is missing, damaged or of another version. */
export function readPrepared(db: Sqlite, chunks: number, width: number): Promise<Prepared | undefined> {
  return read(db, chunks, width).catch(() => undefined);
}
