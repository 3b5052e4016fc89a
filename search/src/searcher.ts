import { modelForSearch } from './embed/choose.ts';
import type { Model } from './embed/model.ts';
import { storedStopwords, withoutStopwords } from './rank/query-stopwords.ts';
import { createRanker } from './rank/ranker.ts';
import { words } from './rank/terms.ts';
import type { IndexStats, SearchResult } from './results.ts';
import { fileStamp, follow } from './store/follow.ts';
import { withIndexFile } from './store/index-file.ts';
import { EXACT_SCAN_LIMIT, readConfig } from './store/layout.ts';
import { readGraph } from './store/read-graph.ts';
import type { Host, Query } from './thread/protocol.ts';

export interface Searcher {
  readonly stats: IndexStats;
  search(query: Query): Promise<SearchResult[]>;
  close(): Promise<void>;
}

export async function embedQuery(model: Model, text: string, file: string, dimensions?: number): Promise<Float32Array> {
  let fitting = text;
  while (model.measure(fitting) > 1) fitting = fitting.slice(0, fitting.length * 0.8);
  const [vector] = await model.embed([fitting]);
  if (vector && vector.length === dimensions) return vector;
  throw new Error(
    `Index "${file}" holds vectors of ${dimensions} numbers, but "${model.model}" now gives ${vector?.length}: ` +
      'delete the index and build it again.',
  );
}

/** Searches the file as it is now. */
function openSnapshot(file: string, host: Host): Promise<Searcher> {
  return withIndexFile(file, { vectors: host.model !== false }, async (index, db) => {
    const { labels, spool, model: stored } = index;
    if (spool.trouble) {
      await host.warn(
        `"${file}" is large and is held in memory, because ${spool.trouble}. Set TMPDIR to a folder with room.`,
      );
    }
    const config = readConfig(db);
    const model = await modelForSearch(file, stored, config, host);
    if (!model) index.vectors = index.prepared = undefined;
    else if (stored?.python)
      index.familiarity = index.familiarity.map((_, at) => model.familiarity(index.chunkAt(at).content));
    let graph = index.prepared?.graph;
    if (!graph && model && stored && !stored.python && labels.length > EXACT_SCAN_LIMIT) {
      graph = await readGraph(db, stored.dimensions).catch(async ({ message }: Error) => {
        await host.warn(`"${file}" is large and will be slow to search, because ${message}`);
        return undefined;
      });
    }
    const rank = createRanker(index, graph);
    const stopwords = storedStopwords(config.query_stopwords);

    return {
      stats: {
        chunks: labels.length,
        files: new Set(labels.map(({ filename }) => filename)).size,
        model: stored?.name ?? null,
        mode: model ? 'hybrid' : 'keyword',
      },
      async search(asked: Query): Promise<SearchResult[]> {
        if (words(asked.text).length === 0) return [];
        const query = { ...asked, text: withoutStopwords(asked.text, stopwords) };
        const byMeaning = model && query.keywordWeight !== 1;
        const vector = byMeaning ? await embedQuery(model, query.text, file, stored?.dimensions) : undefined;
        return rank(query, vector);
      },
      async close(): Promise<void> {
        spool.close();
        await model?.close();
      },
    };
  });
}

/** The search pipeline, as it runs inside the worker. It follows the file, and keeps the last version that opened. */
export async function openSearcher(file: string, host: Host): Promise<Searcher> {
  const stamp = fileStamp(file);
  let current = await openSnapshot(file, host);
  const running = new Set<Promise<unknown>>();
  let trouble: string | undefined;

  async function reload(): Promise<void> {
    const old = current;
    try {
      current = await openSnapshot(file, host);
    } catch (error) {
      // One change of a file can be seen in two steps: its size, and then its time.
      if (trouble === (error as Error).message) return;
      trouble = (error as Error).message;
      return host.warn(`${trouble}\nSearch goes on with the version that was read before.`);
    }
    trouble = undefined;
    await host.reloaded?.(current.stats);
    await Promise.allSettled(running);
    await old.close();
  }
  // Only the caller's own listeners can fail here, and no call is waiting to be told.
  const follower = follow(file, stamp, () => reload().catch(() => {}));

  return {
    get stats(): IndexStats {
      return current.stats;
    },
    async search(query: Query): Promise<SearchResult[]> {
      await follower.catchUp();
      const results = current.search(query).finally(() => running.delete(results));
      running.add(results);
      return results;
    },
    async close(): Promise<void> {
      await follower.stop();
      await current.close();
    },
  };
}
