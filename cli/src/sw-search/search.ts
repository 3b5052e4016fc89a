import { openIndex, type SearchResult } from '@swaigkit/search';
import type { Command } from 'commander';
import { parseCount, parseList, parseModel, parseScore } from './flags.ts';
import { describeIndex, printWarning } from './report.ts';

interface Flags {
  count: number;
  distanceThreshold: number;
  tags?: string[];
  model?: string | false;
  content: boolean;
  json?: boolean;
  verbose?: boolean;
}

function asJson(query: string, results: SearchResult[], withContent: boolean): string {
  const ranked = results.map(({ score, metadata, content }, at) => ({
    rank: at + 1,
    score,
    metadata,
    ...(withContent && { content }),
  }));
  return JSON.stringify({ query, count: results.length, results: ranked }, null, 2);
}

function asText(results: SearchResult[], withContent: boolean): string {
  const entries = results.map(({ score, content, metadata: { filename, section, tags } }, at) => {
    const place = `${filename}${section ? `: ${section}` : ''}${tags.length > 0 ? ` [${tags.join(', ')}]` : ''}`;
    const title = `${at + 1}. ${place} (score ${score.toFixed(2)})`;
    return withContent ? `${title}\n${content.replace(/^(?=.)/gm, '   ')}` : title;
  });
  return entries.join(withContent ? '\n\n' : '\n') || 'No results.';
}

async function search(file: string, query: string, flags: Flags): Promise<void> {
  const index = await openIndex(file, { model: flags.model, onWarning: printWarning });
  try {
    if (flags.verbose) console.error(`${file}: ${describeIndex(index.stats)}; ${index.stats.mode} search`);
    const results = await index.search(query, {
      count: flags.count,
      tags: flags.tags,
      threshold: flags.distanceThreshold,
    });
    console.log(flags.json ? asJson(query, results, flags.content) : asText(results, flags.content));
  } finally {
    await index.close();
  }
}

export function addSearch(program: Command): void {
  program
    .command('search')
    .description('search an index')
    .argument('<file>', 'the .swsearch file')
    .argument('<query>', 'what to look for, in quotes')
    .option('--count <n>', 'the most results to show', parseCount, 5)
    .option('--distance-threshold <score>', 'the lowest score to show, from 0 to 1', parseScore, 0)
    .option('--tags <list>', 'search only chunks that have one of these tags', parseList)
    .option('--model <model>', "a folder that holds the index's model, or none for keywords only", parseModel)
    .option('--json', 'print JSON, and nothing else, on standard output')
    .option('--no-content', 'leave out the text of each result')
    .option('--verbose', 'describe the index on standard error')
    .addHelpText('after', '\nExample:\n  sw-search search help.swsearch "Can I get my money back?" --count 3 --json')
    .action(search);
}
