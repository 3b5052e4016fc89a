import type { SearchResult } from '@swaigkit/search';
import type { Command } from 'commander';
import { parseCount, parseList, parseScore } from './flags.ts';

/** The flags of every command that runs a query and prints what it finds. */
export interface QueryFlags {
  count: number;
  distanceThreshold: number;
  similarityThreshold?: number;
  tags?: string[];
  content: boolean;
  json?: boolean;
  verbose?: boolean;
}

export function addQueryFlags(command: Command): Command {
  return command
    .option('--count <n>', 'the most results to show', parseCount, 5)
    .option('--distance-threshold <score>', 'the lowest score to show, from 0 to 1', parseScore, 0)
    .option('--similarity-threshold <score>', 'another name for it', parseScore)
    .option('--tags <list>', 'search only chunks that have one of these tags', parseList)
    .option('--json', 'print JSON, and nothing else, on standard output')
    .option('--no-content', 'leave out the text of each result')
    .option('--verbose', 'say more on standard error');
}

export function searchOptions(flags: QueryFlags): { count: number; tags: string[] | undefined; threshold: number } {
  return { count: flags.count, tags: flags.tags, threshold: flags.similarityThreshold ?? flags.distanceThreshold };
}

function asJson(query: string, results: SearchResult[], withContent: boolean): string {
  const ranked = results.map(({ score, metadata, content }, at) => ({
    rank: at + 1,
    score,
    metadata,
    ...(withContent && { content }),
  }));
  // The query is searched as it stands; Python's command reports a rewritten one under the second key.
  return JSON.stringify({ query, enhanced_query: query, count: results.length, results: ranked }, null, 2);
}

function asText(results: SearchResult[], withContent: boolean): string {
  const entries = results.map(({ score, content, metadata: { filename, section, tags } }, at) => {
    const place = `${filename}${section ? `: ${section}` : ''}${tags.length > 0 ? ` [${tags.join(', ')}]` : ''}`;
    const title = `${at + 1}. ${place} (score ${score.toFixed(2)})`;
    return withContent ? `${title}\n${content.replace(/^(?=.)/gm, '   ')}` : title;
  });
  // Text from another writer's index or a server could hold codes that drive the terminal.
  return entries.join(withContent ? '\n\n' : '\n').replace(/[^\P{Cc}\n\t]/gu, '') || 'No results.';
}

export function printResults(query: string, results: SearchResult[], { json, content }: QueryFlags): void {
  console.log(json ? asJson(query, results, content) : asText(results, content));
}
