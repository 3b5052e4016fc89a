// Measures how the built package's search scales, from one set in the BEIR layout (corpus.jsonl, queries.jsonl).
// Usage: npm run build && node bench/search-scale.mjs <set folder> [real|large]
//   real   builds the set with the real model: peak memory, and the cost of a rebuild.
//   large  derives 10,000 and 100,000 chunks from that build: recall, query time, memory and event-loop delay.
import { execFileSync } from 'node:child_process';
import { appendFileSync, copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import Database from 'better-sqlite3';
import { buildIndex, openIndex } from 'swaigkit/search';

const SIZES = [10_000, 100_000];
const CHUNKS_PER_FILE = 100;
const MODEL = 'sentence-transformers/all-MiniLM-L6-v2';
const VECTOR_MB = (384 * 4) / 2 ** 20;
/** The length of the random vector that is added to a blend. */
const NOISE = 0.2;

const records = (path) => readFileSync(path, 'utf8').trim().split('\n').map(JSON.parse);
const p95 = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length * 0.95)];
const report = (measure, figure, target, detail) => console.log(`${measure}: ${figure} (target ${target}); ${detail}`);

function randomFrom(seed) {
  let state = seed;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** Derived chunk `serial` blends two real chunks at random, in the same shares for its text and its vector. */
function deriver(realIndex) {
  const db = new Database(realIndex, { readonly: true });
  const real = db
    .prepare('SELECT content, embedding FROM chunks')
    .all()
    .map((row) => ({
      words: row.content.split(/\s+/),
      vector: new Float32Array(new Uint8Array(row.embedding).buffer),
    }));
  db.close();
  const draw = (serial) => {
    const random = randomFrom(serial);
    const pick = () => real[Math.floor(random() * real.length)];
    return { random, first: pick(), second: pick(), share: 0.5 + random() * 0.4 };
  };
  return {
    text(serial) {
      const { first, second, share } = draw(serial);
      const opening = first.words.slice(0, first.words.length * share);
      return `${serial} ${[...opening, ...second.words.slice(second.words.length * share)].join(' ')}`;
    },
    vector(serial) {
      const { random, first, second, share } = draw(serial);
      const spread = NOISE * Math.sqrt(12 / first.vector.length);
      return first.vector.map(
        (value, at) => share * value + (1 - share) * second.vector[at] + (random() - 0.5) * spread,
      );
    },
  };
}

async function buildHere(sources, realIndex) {
  const derived = realIndex && deriver(realIndex);
  const embed = async (texts) => texts.map((text) => derived.vector(Number.parseInt(text, 10)));
  const options = derived && {
    embedder: { model: MODEL, maxCharacters: 5000, embed },
    chunking: { strategy: 'paragraph' },
  };
  const { output, chunks, embedded, mode } = await buildIndex({ sources, output: `${sources}.swsearch`, ...options });
  if (mode !== 'hybrid') throw new Error('The model did not load, so there is nothing to measure.');
  console.log(JSON.stringify({ output, chunks, embedded, peakMb: process.resourceUsage().maxRSS / 1024 }));
}

/** In a process of its own, so that time and memory are those of a whole build. */
function build(...args) {
  const start = performance.now();
  const result = JSON.parse(execFileSync(process.execPath, [import.meta.filename, '--build', ...args]));
  return { ...result, seconds: (performance.now() - start) / 1000 };
}

function writeFolder(folder, texts) {
  mkdirSync(folder);
  for (const [at, text] of texts.entries()) writeFileSync(join(folder, `${at}.txt`), text);
  return folder;
}

function reportMemory(small, large) {
  const [one, ten] = [small, large].map(({ peakMb, chunks }) => peakMb - chunks * VECTOR_MB);
  const each = (built) => `${built.peakMb.toFixed(0)} MB for ${built.chunks} chunks in ${built.seconds.toFixed(0)} s`;
  report('Peak build memory less vectors', `${(ten / one).toFixed(2)}x`, '2x', `${each(small)}, ${each(large)}`);
}

function reportRebuild(folder, full) {
  appendFileSync(join(folder, '0.txt'), '\n\nThis line is new.');
  const { seconds, embedded } = build(folder);
  const detail = `${seconds.toFixed(1)} s of ${full.seconds.toFixed(1)} s, ${embedded} embedded`;
  report('Rebuild after one change', `${((100 * seconds) / full.seconds).toFixed(1)}%`, '10%', detail);
}

async function reportSpeed(name, indexes, queries, options) {
  const times = indexes.map(() => []);
  // The indexes take turns, so that other load on the machine falls on both. The first pass warms them.
  for (const [at, query] of [...queries, ...queries, ...queries].entries()) {
    for (const [which, index] of indexes.entries()) {
      const start = performance.now();
      await index.search(query, options);
      if (at >= queries.length) times[which].push(performance.now() - start);
    }
  }
  const [small, large] = times.map(p95);
  report(`${name} p95`, `${(large / small).toFixed(2)}x`, '2x', `${small.toFixed(1)} ms, ${large.toFixed(1)} ms`);
}

async function recall(queries, found, exact) {
  let hits = 0;
  for (const query of queries) {
    const right = new Set((await exact(query)).slice(0, 10).map(({ content }) => content));
    hits += (await found(query)).filter(({ content }) => right.has(content)).length / right.size;
  }
  return (hits / queries.length).toFixed(3);
}

async function measureLarge(realIndex, queries, scratch) {
  const derived = deriver(realIndex);
  const file = (_, at) => Array.from({ length: CHUNKS_PER_FILE }, (_, row) => derived.text(at * CHUNKS_PER_FILE + row));
  const builds = SIZES.map((size) => {
    const texts = Array.from({ length: size / CHUNKS_PER_FILE }, file).map((chunks) => chunks.join('\n\n'));
    return build(writeFolder(join(scratch, String(size)), texts), realIndex);
  });
  reportMemory(...builds);

  const indexes = [];
  for (const { output, chunks } of builds) {
    const start = performance.now();
    indexes.push(await openIndex(output, { model: 'mini' }));
    console.log(`Opened ${chunks} chunks in ${(performance.now() - start).toFixed(0)} ms`);
  }
  const delay = monitorEventLoopDelay({ resolution: 1 });
  delay.enable();
  await reportSpeed('Query', indexes, queries, {});
  delay.disable();
  report('Event-loop delay p99', `${(delay.percentile(99) / 1e6).toFixed(1)} ms`, '10 ms', 'with a 1 ms timer');
  await reportSpeed('Keyword-only query', indexes, queries, { keywordWeight: 1 });

  const withoutGraph = join(scratch, 'exact.swsearch');
  copyFileSync(builds[1].output, withoutGraph);
  new Database(withoutGraph).exec("DELETE FROM swaigkit_meta WHERE key = 'graph'").close();
  const exact = await openIndex(withoutGraph, { model: 'mini', onWarning() {} });
  // So deep a search reads every keyword's whole list.
  const compare = (keywordWeight) =>
    recall(
      queries,
      (query) => indexes[1].search(query, { count: 10, keywordWeight }),
      (query) => exact.search(query, { count: 500, keywordWeight }),
    );
  report('HNSW recall@10 after reopening', await compare(0), '0.98', 'against the exact scan');
  report('Fused recall@10', await compare(undefined), 'none', 'against the exact scan and whole keyword lists');
  await Promise.all([...indexes, exact].map((index) => index.close()));
}

const [set, ...rest] = process.argv.slice(2);
if (set === '--build') await buildHere(...rest);
else if (!set || !['real', 'large', undefined].includes(rest[0])) {
  console.error('Usage: node bench/search-scale.mjs <set folder> [real|large]');
  process.exitCode = 2;
} else {
  const scratch = mkdtempSync(join(tmpdir(), 'search-scale-'));
  try {
    const texts = records(join(set, 'corpus.jsonl')).flatMap(({ title, text }) => (text ? `${title}\n\n${text}` : []));
    const folder = writeFolder(join(scratch, 'whole'), texts);
    const whole = build(folder);
    if (rest[0] !== 'large') {
      reportRebuild(folder, whole);
      reportMemory(build(writeFolder(join(scratch, 'tenth'), texts.slice(0, texts.length / 10))), whole);
    }
    const queries = records(join(set, 'queries.jsonl')).map(({ text }) => text);
    if (rest[0] !== 'real') await measureLarge(whole.output, queries, scratch);
    console.log(`Load average over the last 5 minutes: ${loadavg()[1].toFixed(1)}`);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
