// Scores the built package's ranking on labelled sets in the BEIR layout (corpus.jsonl, queries.jsonl, qrels.tsv).
// Usage: npm run build && node bench/search-quality.mjs <set folder>...
// Folders joined by + go into one index, and each set's queries are scored on it.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { buildIndex, openIndex } from 'swaigkit/search';

const DEPTH = 10;
const THRESHOLDS = [0.2, 0.3, 0.4];

const lines = (path) => readFileSync(path, 'utf8').trim().split('\n');
const records = (path) => lines(path).map((line) => JSON.parse(line));
const mean = (values) => Number((values.reduce((sum, value) => sum + value, 0) / values.length).toFixed(3));
const dcg = (gains) => gains.slice(0, DEPTH).reduce((sum, gain, at) => sum + gain / Math.log2(at + 2), 0);

function readQueries(folder) {
  const gains = new Map();
  for (const [query, document, gain] of lines(join(folder, 'qrels.tsv')).map((line) => line.split('\t'))) {
    if (Number(gain) > 0) gains.set(query, (gains.get(query) ?? new Map()).set(document, Number(gain)));
  }
  return records(join(folder, 'queries.jsonl'))
    .map(({ _id, text }) => ({ text, gains: gains.get(String(_id)) }))
    .filter((query) => query.gains);
}

async function score(index, queries, documentIds) {
  const ndcg = [];
  const topScores = [];
  for (const { text, gains } of queries) {
    const results = await index.search(text, { count: DEPTH * 5 });
    const ranked = new Set(results.map(({ metadata }) => documentIds[Number.parseInt(metadata.filename, 10)]));
    const ideal = [...gains.values()].sort((a, b) => b - a);
    ndcg.push(dcg([...ranked].map((id) => gains.get(id) ?? 0)) / dcg(ideal));
    topScores.push(results[0]?.score ?? 0);
  }
  return { ndcg: mean(ndcg), topScores };
}

const passing = (scores) => THRESHOLDS.map((least) => mean(scores.map((top) => Number(top >= least)))).join(' / ');

async function measure(group, otherFolder, scratch) {
  const sets = group.split('+');
  const name = sets.map((folder) => basename(folder)).join('+');
  const corpus = sets.flatMap((folder) =>
    records(join(folder, 'corpus.jsonl')).map((record) => ({ ...record, folder })),
  );
  const sources = join(scratch, name);
  mkdirSync(sources, { recursive: true });
  for (const [at, { title, text }] of corpus.entries()) {
    if (title || text) writeFileSync(join(sources, `${at}.txt`), `${title}\n\n${text}`);
  }
  const { output, mode, chunks } = await buildIndex({ sources, output: `${sources}.swsearch` });
  if (mode !== 'hybrid') throw new Error('The model did not load, so there is nothing to compare.');

  const hybridIndex = await openIndex(output);
  const keywordIndex = await openIndex(output, { model: false });
  const rows = {};
  for (const folder of sets) {
    const ids = corpus.map((record) => (record.folder === folder ? String(record._id) : record));
    const hybrid = await score(hybridIndex, readQueries(folder), ids);
    const keyword = await score(keywordIndex, readQueries(folder), ids);
    const unrelated = otherFolder && (await score(hybridIndex, readQueries(otherFolder), ids));
    rows[sets.length > 1 ? `${basename(folder)} in ${name}` : name] = {
      chunks,
      'hybrid nDCG@10': hybrid.ndcg,
      'keyword nDCG@10': keyword.ndcg,
      'own queries answered': passing(hybrid.topScores),
      ...(unrelated && { "next set's answered": passing(unrelated.topScores) }),
    };
  }
  await Promise.all([hybridIndex.close(), keywordIndex.close()]);
  return rows;
}

const folders = process.argv.slice(2);
if (folders.length === 0) {
  console.error('Usage: node bench/search-quality.mjs <set folder>...');
  process.exit(2);
}
const scratch = mkdtempSync(join(tmpdir(), 'search-quality-'));
try {
  const table = {};
  const single = folders.filter((folder) => !folder.includes('+'));
  for (const folder of folders) {
    const next = single.length > 1 && single.includes(folder) && single[(single.indexOf(folder) + 1) % single.length];
    Object.assign(table, await measure(folder, next, scratch));
  }
  console.table(table);
  console.log(`"Answered" is the share of queries with a result at thresholds ${THRESHOLDS.join(' / ')}.`);
} finally {
  rmSync(scratch, { recursive: true });
}
