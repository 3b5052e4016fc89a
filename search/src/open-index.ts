import { resolve } from 'node:path';
import { checkKeys, checkModelOptions, MODEL_OPTIONS, type ModelOptions, stringList } from './options.ts';
import type { CollectionAddress } from './pgvector/address.ts';
import type { IndexStats, SearchResult } from './results.ts';
import { joinSearchThread } from './thread/start.ts';

/** What `openIndex` takes. */
export interface OpenOptions extends ModelOptions {}

/** What `SearchIndex.search` takes. */
export interface SearchOptions {
  /** The most results to return. Default 5. */
  count?: number | undefined;
  /** Searches only chunks that have one of these tags. */
  tags?: readonly string[] | undefined;
  /** The lowest score to return, from 0 to 1. Default 0. */
  threshold?: number | undefined;
  /**
   * The keywords' share of the score, from 0 (meaning alone) to 1 (keywords alone). By default it follows how well the
   * model knows each chunk's language. In `keyword` mode it is always 1.
   */
  keywordWeight?: number | undefined;
}

/** An open index or collection. */
export interface SearchIndex {
  /** Of the file as it was last read: a rebuilt one is picked up within seconds, or by the next search. */
  readonly stats: IndexStats;
  /**
   * Best first. The query is plain words, never syntax; its first 1,000 characters are used.
   *
   * Matching ignores case, accents and English word endings. Words that begin with the same five letters match in part,
   * and words are found inside Chinese, Japanese, Korean and Thai text. Chunks with the same text are returned once. In
   * a large index, a very common word brings up only the 5,000 or more chunks where it is strongest.
   */
  search(query: string, options?: SearchOptions): Promise<SearchResult[]>;
  /** Lets running searches finish, then frees the index. The last one to close frees the model and the thread. */
  close(): Promise<void>;
}

const MAX_QUERY_LENGTH = 1000;

function checkShare(name: string, value: number): void {
  if (typeof value !== 'number' || !(value >= 0 && value <= 1)) {
    throw new RangeError(`"${name}" is ${value}: use a number from 0 to 1.`);
  }
}

/**
 * Opens an index in a worker thread, which all open indexes share. While idle it does not keep the process alive.
 *
 * Opening reads and checks the whole file, so open it once and keep it. If a rebuilt file is damaged or missing, a
 * warning says so and the old version goes on answering.
 *
 * @example
 * const index = await openIndex('help.swsearch');
 * const [best] = await index.search('Can I get my money back?', { count: 1 });
 */
export async function openIndex(path: string, options: OpenOptions = {}): Promise<SearchIndex> {
  if (typeof path !== 'string' || !path) throw new TypeError('openIndex needs the path of a .swsearch file.');
  checkKeys('openIndex', options, MODEL_OPTIONS);
  checkModelOptions(options);
  return openInThread(resolve(path), options);
}

export async function openInThread(source: string | CollectionAddress, options: OpenOptions): Promise<SearchIndex> {
  const file = typeof source === 'string' ? source : source.collection;
  let stats: IndexStats;
  const thread = joinSearchThread(options, (latest) => {
    stats = latest;
  });
  stats = await thread.call('open', source).catch(async (error: unknown) => {
    await thread.stop();
    throw error;
  });
  let closing: Promise<void> | undefined;

  return {
    get stats(): IndexStats {
      return stats;
    },
    async search(query: string, searchOptions: SearchOptions = {}): Promise<SearchResult[]> {
      if (closing) throw new Error(`Index "${file}" is closed: open it again.`);
      if (typeof query !== 'string') throw new TypeError('The query must be a string.');
      checkKeys('search', searchOptions, ['count', 'tags', 'threshold', 'keywordWeight']);
      const { count = 5, threshold = 0, keywordWeight } = searchOptions;
      if (!Number.isInteger(count) || count < 1) {
        throw new RangeError(`"count" is ${count}: use a whole number, 1 or more.`);
      }
      checkShare('threshold', threshold);
      if (keywordWeight !== undefined) checkShare('keywordWeight', keywordWeight);
      const tags = stringList('tags', searchOptions.tags);
      return thread.call('search', { text: query.slice(0, MAX_QUERY_LENGTH), count, threshold, tags, keywordWeight });
    },
    close(): Promise<void> {
      closing ??= thread.stop();
      return closing;
    },
  };
}
