import { resolve } from 'node:path';
import { type Chunking, checkChunking } from './chunk/settings.ts';
import { type CrawlOptions, checkCrawl } from './crawl/settings.ts';
import { checkKeys, checkModelOptions, MODEL_OPTIONS, type ModelOptions, stringList } from './options.ts';
import { checkLanguages } from './read/languages.ts';
import type { BuildProgress, BuildResult } from './results.ts';
import { startThread } from './thread/start.ts';

/** What `buildIndex` takes. */
export interface BuildOptions extends ModelOptions {
  /** Files, folders and URLs of websites. Folders are read at every depth, apart from `node_modules` and hidden names. */
  sources: string | readonly string[];
  /** The file to write. An older index there stays whole until the new one is complete. */
  output: string;
  /** Extensions to read, such as `['md']`. Default: every supported type. */
  fileTypes?: readonly string[] | undefined;
  /** Globs to leave out, such as `['drafts', '*.old.md']`. They match at any depth. */
  exclude?: readonly string[] | undefined;
  /** Given to every chunk, for `search` to filter by. */
  tags?: readonly string[] | undefined;
  /** How documents are divided, such as `{ strategy: 'sliding', chunkSize: 80 }`. Default: by their own structure. */
  chunking?: Chunking | undefined;
  /** Recorded in the index, where skills look for the language to search in. Default `['en']`. Ranking ignores it. */
  languages?: readonly string[] | undefined;
  /** Terms that every document is about, such as your product's name. Search leaves them out of longer queries. */
  queryStopwords?: readonly string[] | undefined;
  /** The limits for each website among the sources, such as `{ maxPages: 100 }`. */
  crawl?: CrawlOptions | undefined;
  /** Called after each file, whether it was indexed or skipped, and after each page of a crawl. */
  onProgress?: ((progress: BuildProgress) => void) | undefined;
}

const OPTIONS = [
  'sources',
  'output',
  'fileTypes',
  'exclude',
  'tags',
  'chunking',
  'languages',
  'queryStopwords',
  'crawl',
  'onProgress',
  ...MODEL_OPTIONS,
];

/**
 * Reads documents and writes a `.swsearch` index. The work runs in a worker thread.
 *
 * It embeds on up to eight cores, each with its own copy of the model. A rebuild reads only the files that changed, or
 * all of them if the tags, the chunking or swaigkit's version did, and embeds only text that the index lacks. With
 * another model, or a damaged index, it starts afresh.
 *
 * Without the default model, it warns and builds for keywords only. Without any other, it rejects with the `code`
 * `MODEL_UNAVAILABLE`, and leaves an older index as it was.
 *
 * @example
 * await buildIndex({ sources: ['./help'], output: 'help.swsearch' });
 */
export async function buildIndex(options: BuildOptions): Promise<BuildResult> {
  checkKeys('buildIndex', options, OPTIONS);
  checkModelOptions(options);
  const sources = stringList('sources', typeof options.sources === 'string' ? [options.sources] : options.sources);
  if (sources.length === 0) throw new TypeError('buildIndex needs "sources": the files, folders or websites to read.');
  if (typeof options.output !== 'string' || !options.output) {
    throw new TypeError('buildIndex needs "output": the path of the .swsearch file to write.');
  }
  const job = {
    sources,
    output: resolve(options.output),
    fileTypes: stringList('fileTypes', options.fileTypes),
    exclude: stringList('exclude', options.exclude),
    tags: stringList('tags', options.tags),
    chunking: checkChunking(options.chunking),
    languages: checkLanguages(options.languages),
    queryStopwords: stringList('queryStopwords', options.queryStopwords),
    crawl: checkCrawl(sources, options.crawl),
  };
  const thread = startThread(options, options.onProgress);
  try {
    return await thread.call('build', job);
  } finally {
    await thread.stop();
  }
}
