// Times a whole sw-search build and a warm query beside SignalWire's Python SDK, with the same model and defaults.
// Usage: npm run build && PEER_PYTHON=venv/bin/python node bench/search-peer.mjs <set folder in the BEIR layout>
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openIndex } from 'swaigkit/search';
import { ours, peer } from './peer/commands.mjs';

const QUERIES = 60;
const WARM_UP = 10;

const records = (name) =>
  readFileSync(join(process.argv[2], name), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const warmMedian = (times) => times.slice(WARM_UP).sort((a, b) => a - b)[(QUERIES - WARM_UP) / 2];

async function timed(work) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

const scratch = mkdtempSync(join(tmpdir(), 'swaigkit-peer-'));
const [corpus, tiny, ourFile, peerFile, queryFile] = ['corpus', 'tiny.txt', 'a.swsearch', 'b.swsearch', 'q.json'].map(
  (name) => join(scratch, name),
);
mkdirSync(corpus);
for (const [number, { title, text }] of records('corpus.jsonl').entries())
  writeFileSync(join(corpus, `${number}.txt`), `${title}\n${text}`.trim());
const queries = records('queries.jsonl')
  .slice(0, QUERIES)
  .map(({ text }) => text);
writeFileSync(queryFile, JSON.stringify(queries));

// So that neither side's time includes downloading its model.
writeFileSync(tiny, 'One sentence.');
ours(tiny, '--output', join(scratch, 'c.swsearch'));
peer('cli', tiny, '--output', join(scratch, 'd.swsearch'));

const builds = [
  await timed(() => ours(corpus, '--output', ourFile)),
  await timed(() => peer('cli', corpus, '--output', peerFile)),
];
const index = await openIndex(ourFile);
const ourTimes = [];
for (const query of queries) ourTimes.push(await timed(() => index.search(query, { count: 5 })));
await index.close();
const peerTimes = JSON.parse(peer('queries', peerFile, queryFile).trim().split('\n').at(-1));
rmSync(scratch, { recursive: true });

const row = ([swaigkit, python]) => ({
  swaigkit: +swaigkit.toFixed(1),
  python: +python.toFixed(1),
  'times as fast': +(python / swaigkit).toFixed(1),
});
console.table({
  'whole build, s': row(builds.map((ms) => ms / 1000)),
  'warm query, ms': row([ourTimes, peerTimes].map(warmMedian)),
});
