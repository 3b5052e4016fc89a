import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, extname, join } from 'node:path';
import { buildIndex, type SearchIndex } from '@swaigkit/search';
import type { Command } from 'commander';
import { UsageError } from '../../shell/program.ts';
import { parseScore } from '../flags.ts';
import { printWarning } from '../report.ts';
import { addSourceFlags, openSource, type SourceFlags } from '../source.ts';
import { type Question, readCorpus, readQuestions } from './labelled-set.ts';
import { DEPTH, type Outcome, rankOf, scoresOf } from './scores.ts';

interface Flags extends SourceFlags {
  distanceThreshold: number;
  keywordWeight?: number;
  json?: boolean;
  verbose?: boolean;
}

/** Enough chunks to hold ten different documents in nearly every case. */
const CHUNKS = DEPTH * 5;
const MISSES_SHOWN = 5;

const LAYOUT = `
The folder holds queries.jsonl, with {"_id", "text"} on each line, and qrels.tsv, with a query id, a document id and
a score on each. Or each query names its answer: {"text", "expected"}, where null means that it should get none.
A document's id is its file name in the index, with or without folder and extension. With no index given, one is
built from the folder's corpus.jsonl ({"_id", "title", "text"}) or faqs.jsonl.

Example:
  sw-search eval help.swsearch ./questions`;

/** Writes one file per document, and gives the id that each file name stands for. */
async function buildFromCorpus(
  folder: string,
  scratch: string,
  { model }: Flags,
): Promise<(filename: string) => string> {
  const corpus = [...readCorpus(folder)].filter(([, text]) => text.trim());
  const sources = join(scratch, 'corpus');
  mkdirSync(sources);
  // Numbered, because an id is the user's text and may be no file name.
  for (const [position, [, text]] of corpus.entries()) writeFileSync(join(sources, `${position}.txt`), text);
  await buildIndex({ sources, output: join(scratch, 'corpus.swsearch'), model, onWarning: printWarning });
  return (filename) => corpus[Number.parseInt(filename, 10)]?.[0] ?? filename;
}

function byFileName(questions: Question[]): (filename: string) => string {
  const ids = new Set(questions.flatMap(({ gains }) => [...gains.keys()]));
  const bare = (name: string): string => name.slice(0, name.length - extname(name).length);
  return (filename) =>
    [filename, bare(filename), basename(filename), bare(basename(filename))].find((id) => ids.has(id)) ?? filename;
}

async function run(
  index: SearchIndex,
  questions: Question[],
  idOf: (filename: string) => string,
  flags: Flags,
): Promise<Outcome[]> {
  const options = { count: CHUNKS, threshold: flags.distanceThreshold, keywordWeight: flags.keywordWeight };
  const outcomes: Outcome[] = [];
  for (const question of questions) {
    const results = await index.search(question.text, options);
    outcomes.push({ ...question, found: [...new Set(results.map(({ metadata }) => idOf(metadata.filename)))] });
  }
  return outcomes;
}

function report(outcomes: Outcome[], { json, verbose }: Flags): void {
  const scores = scoresOf(outcomes);
  const missed = outcomes.filter((outcome) => outcome.gains.size > 0 && rankOf(outcome) > 3);
  const misses = missed.map(({ text, gains, found }) => ({
    question: text,
    expected: [...gains.keys()],
    found: found.slice(0, 3),
  }));
  if (scores['MRR@10'] === 0)
    printWarning("No right answer was ever found. Are the document ids the index's file names?");
  if (json) {
    console.log(JSON.stringify({ ...scores, misses }, null, 2));
    return;
  }
  for (const [name, value] of Object.entries(scores)) console.log(`${name.padEnd(10)} ${value}`);
  if (misses.length > 0) console.log(`\nWithout a right answer in the first three: ${misses.length}`);
  for (const { question, expected, found } of misses.slice(0, verbose ? undefined : MISSES_SHOWN)) {
    console.log(`  ${question}\n    wanted ${expected.slice(0, 3).join(', ')}; found ${found.join(', ') || 'nothing'}`);
  }
}

async function evaluate(first: string, second: string | undefined, flags: Flags): Promise<void> {
  if (!second && flags.backend !== 'sqlite')
    throw new UsageError('With --backend pgvector, give the collection before the folder.');
  const questions = readQuestions(second ?? first);
  const scratch = mkdtempSync(join(tmpdir(), 'sw-search-eval-'));
  try {
    const idOf = second ? byFileName(questions) : await buildFromCorpus(first, scratch, flags);
    const index = await openSource(second ? first : join(scratch, 'corpus.swsearch'), flags);
    report(await run(index, questions, idOf, flags).finally(() => index.close()), flags);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

export function addEval(program: Command): void {
  const command = program
    .command('eval')
    .description('score an index on your own questions')
    .usage('[options] [index] <folder>')
    .argument('<index>', 'the .swsearch file or collection; leave it out to build one from the folder')
    .argument('[folder]', 'the questions and their right answers')
    .option('--distance-threshold <score>', 'the lowest score that counts as an answer', parseScore, 0)
    .option('--keyword-weight <share>', "the keywords' share of a score, from 0 to 1", parseScore)
    .option('--json', 'print JSON, and nothing else, on standard output')
    .option('--verbose', 'list every question that was missed');
  addSourceFlags(command).addHelpText('after', LAYOUT).action(evaluate);
}
