import { createHash } from 'node:crypto';
import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openSqlite, type Sqlite } from '@swaigkit/core/for-search';
import type { HierarchicalNSW } from 'hnswlib-node';
import { type ExitGate, throughGate } from '../thread/exit-gate.ts';
import { EXACT_SCAN_LIMIT, readMeta, writeMeta } from './layout.ts';
import { fromBlob } from './postings.ts';
import { writePrepared } from './prepared.ts';

const LINKS = 16;
const BUILD_BREADTH = 100;
/** A removed chunk stays in the graph as a dead node. Past this share of them, the graph is made afresh. */
const MAX_DEAD_SHARE = 0.2;
const PART_BYTES = 4 * 2 ** 20;
const NODES_PER_STEP = 100;

type Library = typeof HierarchicalNSW;

async function importLibrary(): Promise<Library> {
  try {
    return (await import('hnswlib-node')).default.HierarchicalNSW;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    // Installing it again does not compile a copy that is there already, as after `npm install --ignore-scripts`.
    const [cause, command] = code?.endsWith('MODULE_NOT_FOUND')
      ? ['is not installed', 'npm install hnswlib-node@3']
      : [`is not compiled for this Node (${message.split('\n')[0]})`, 'npm rebuild hnswlib-node'];
    throw new Error(
      `the optional package hnswlib-node ${cause}. With a C++ compiler, run: ${command} --ignore-scripts=false`,
    );
  }
}

/** hnswlib reads and writes only by path. */
function withScratchFile<T>(use: (path: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), 'swaigkit-graph-'));
  try {
    return use(join(folder, 'graph'));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function load(db: Sqlite, dimensions: number, gate: ExitGate): Promise<HierarchicalNSW> {
  const Hnsw = await importLibrary();
  const digest = readMeta(db, 'graph');
  if (!digest) throw new Error('it has no graph. Build it again.');
  return throughGate(gate, async () =>
    withScratchFile((path) => {
      const hash = createHash('sha256');
      for (const part of db.prepare<Buffer>('SELECT part FROM swaigkit_graph ORDER BY id').pluck().iterate()) {
        writeFileSync(path, part, { flag: 'a' });
        hash.update(part);
      }
      // hnswlib trusts its file: a wrong byte can crash the process.
      if (hash.digest('hex') !== digest) throw new Error('its graph is damaged. Build it again.');
      const graph = new Hnsw('ip', dimensions);
      graph.readIndexSync(path);
      return graph;
    }),
  );
}

function save(db: Sqlite, graph: HierarchicalNSW, path: string): void {
  graph.writeIndexSync(path);
  // hnswlib does not report a failed write, as on a full disk, but it refuses to read a file cut short.
  graph.readIndexSync(path);
  const addPart = db.prepare('INSERT INTO swaigkit_graph (part) VALUES (?)');
  const hash = createHash('sha256');
  const buffer = Buffer.alloc(PART_BYTES);
  const descriptor = openSync(path, 'r');
  try {
    for (let size = readSync(descriptor, buffer); size > 0; size = readSync(descriptor, buffer)) {
      addPart.run(buffer.subarray(0, size));
      hash.update(buffer.subarray(0, size));
    }
  } finally {
    closeSync(descriptor);
  }
  writeMeta(db, { graph: hash.digest('hex') });
}

/** The earlier build's graph less the chunks that are gone, if most of it is still of use. */
async function inherit(db: Sqlite, graph: HierarchicalNSW, gate: ExitGate): Promise<boolean> {
  const kept = new Set(db.prepare('SELECT node FROM swaigkit_chunks WHERE node IS NOT NULL').pluck().all());
  const nodes = graph.getCurrentCount();
  if (kept.size < nodes * (1 - MAX_DEAD_SHARE)) return false;
  await throughGate(gate, async () => {
    for (let node = 0; node < nodes; node++) {
      try {
        if (!kept.has(node)) graph.markDelete(node);
      } catch {
        // It died in an earlier build, which hnswlib has no way to ask.
      }
    }
  });
  return true;
}

/**
 * Adds an HNSW graph to a finished index that is too large to scan, extending that of `previous` if it can.
 * Throws the reason why it could not, and then leaves the index as it was.
 */
export async function addGraph(path: string, gate: ExitGate, previous?: Sqlite): Promise<void> {
  const db = openSqlite(path);
  try {
    const { dimensions } = (readMeta(db, 'model') ?? {}) as { dimensions?: number };
    const chunks = db.prepare('SELECT count(*) FROM swaigkit_chunks').pluck().get() as number;
    if (!dimensions || chunks <= EXACT_SCAN_LIMIT) return;
    const Hnsw = await importLibrary();
    db.exec('PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF; BEGIN');
    let graph = previous && (await load(previous, dimensions, gate).catch(() => undefined));
    if (!graph || !(await inherit(db, graph, gate))) {
      db.exec('UPDATE swaigkit_chunks SET node = NULL');
      graph = new Hnsw('ip', dimensions);
      graph.initIndex(chunks, LINKS, BUILD_BREADTH);
    }
    const growing = graph;
    const ids = db.prepare<number>('SELECT id FROM swaigkit_chunks WHERE node IS NULL').pluck().all();
    growing.resizeIndex(growing.getCurrentCount() + ids.length);
    const embedding = db.prepare<Buffer>('SELECT embedding FROM chunks WHERE id = ?').pluck();
    const setNode = db.prepare('UPDATE swaigkit_chunks SET node = ? WHERE id = ?');
    for (let from = 0; from < ids.length; from += NODES_PER_STEP) {
      await throughGate(gate, async () => {
        for (const id of ids.slice(from, from + NODES_PER_STEP)) {
          const node = growing.getCurrentCount();
          growing.addPoint(Array.from(new Float32Array(fromBlob(embedding.get(id) as Buffer))), node);
          setNode.run(node, id);
        }
      });
    }
    await throughGate(gate, async () => withScratchFile((scratch) => save(db, growing, scratch)));
    await writePrepared(db, dimensions);
    db.exec('COMMIT');
  } finally {
    db.close();
  }
}
