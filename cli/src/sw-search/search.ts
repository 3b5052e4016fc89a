import { createInterface } from 'node:readline';
import { messageOf } from '@swaigkit/core/for-tools';
import type { SearchIndex } from '@swaigkit/search';
import type { Command } from 'commander';
import { UsageError } from '../shell/program.ts';
import { parseCount, parseList, parseScore } from './flags.ts';
import { describeIndex } from './report.ts';
import { addQueryFlags, printResults, type QueryFlags, searchOptions } from './results.ts';
import { addSourceFlags, openSource, type SourceFlags } from './source.ts';

interface Flags extends QueryFlags, SourceFlags {
  keywordWeight?: number;
  queryNlpBackend?: string;
  shell?: boolean;
}

const SHELL_HELP = 'Type a query, or: count=N, tags=a,b (empty for all), verbose, help, exit.';

async function ask(index: SearchIndex, query: string, flags: Flags): Promise<void> {
  const started = performance.now();
  printResults(
    query,
    await index.search(query, { ...searchOptions(flags), keywordWeight: flags.keywordWeight }),
    flags,
  );
  if (flags.verbose) console.error(`Searched in ${Math.round(performance.now() - started)} ms.`);
}

async function obey(index: SearchIndex, line: string, flags: Flags): Promise<void> {
  const [, setting, value = ''] = /^(count|tags)=(.*)$/.exec(line) ?? [];
  if (setting === 'count') flags.count = parseCount(value.trim());
  else if (setting === 'tags') flags.tags = parseList(value);
  else if (line === 'verbose') flags.verbose = !flags.verbose;
  else if (line === 'help') console.error(SHELL_HELP);
  else if (line) await ask(index, line, flags);
}

async function shell(index: SearchIndex, flags: Flags): Promise<void> {
  console.error(SHELL_HELP);
  const lines = createInterface({
    input: process.stdin,
    output: process.stderr,
    prompt: process.stdin.isTTY ? 'search> ' : '',
  });
  let open = true;
  lines.on('close', () => {
    open = false;
  });
  lines.prompt();
  for await (const line of lines) {
    if (['exit', 'quit', 'q'].includes(line.trim())) break;
    await obey(index, line.trim(), flags).catch((error) => console.error(`error: ${messageOf(error)}`));
    if (open) lines.prompt();
  }
  lines.close();
}

async function search(name: string, query: string | undefined, flags: Flags): Promise<void> {
  if (flags.queryNlpBackend)
    throw new UsageError(
      '--query-nlp-backend does not apply: queries are matched by meaning, without NLTK or spaCy. Leave it out.',
    );
  if (query === undefined && !flags.shell) throw new UsageError('Give a query in quotes, or --shell to type several.');
  const index = await openSource(name, flags);
  try {
    if (flags.verbose) console.error(`${name}: ${describeIndex(index.stats)}; ${index.stats.mode} search`);
    if (query !== undefined) await ask(index, query, flags);
    if (flags.shell) await shell(index, flags);
  } finally {
    await index.close();
  }
}

export function addSearch(program: Command): void {
  const command = program
    .command('search')
    .description('search an index')
    .argument('<index>', 'the .swsearch file, or a collection')
    .argument('[query]', 'what to look for, in quotes');
  addSourceFlags(addQueryFlags(command))
    .option('--keyword-weight <share>', "the keywords' share of a score, from 0 to 1", parseScore)
    .option('--query-nlp-backend <name>', 'refused: there is no NLP back end to choose')
    .option('--shell', 'read queries one after another; "help" lists its settings')
    .addHelpText('after', '\nExample:\n  sw-search search help.swsearch "Can I get my money back?" --count 3 --json')
    .action(search);
}
