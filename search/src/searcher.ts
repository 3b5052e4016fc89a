import { modelForSearch } from './embed/choose.ts';
import type { Model } from './embed/model.ts';
import type { IndexStats, SearchResult } from './open-index.ts';
import { fuse } from './rank/fuse.ts';
import { keywordScores } from './rank/keyword.ts';
import { queryTerms } from './rank/terms.ts';
import { vectorScores } from './rank/vector.ts';
import { type IndexFile, openIndexFile } from './store/index-file.ts';
import type { Host, Query } from './thread/protocol.ts';

export interface Searcher {
  stats: IndexStats;
  search(query: Query): Promise<SearchResult[]>;
  close(): Promise<void>;
}

function best(scores: Float32Array, index: IndexFile, { count, threshold, tags }: Query): SearchResult[] {
  const scoreOf = (position: number): number => Math.round((scores[position] as number) * 1e4) / 1e4;
  const eligible = (position: number): boolean =>
    scoreOf(position) > 0 &&
    scoreOf(position) >= threshold &&
    (tags.length === 0 || tags.some((tag) => index.tags[position]?.includes(tag)));
  const ranked = [...scores.keys()].filter(eligible).sort((a, b) => (scores[b] as number) - (scores[a] as number));
  const byContent = new Map<string, SearchResult>();
  for (const position of ranked) {
    if (byContent.size === count) break;
    const { content, metadata } = index.read(position);
    if (!byContent.has(content)) byContent.set(content, { content, score: scoreOf(position), metadata });
  }
  return [...byContent.values()];
}

/** The search pipeline, as it runs inside the worker. */
export async function openSearcher(file: string, host: Host): Promise<Searcher> {
  const index = openIndexFile(file);
  const model = await modelForSearch(file, index.model, host).catch((error: unknown) => {
    index.close();
    throw error;
  });
  const vectors = model ? index.readVectors() : new Float32Array();

  async function cosines(embedder: Model, text: string): Promise<Float32Array> {
    let fitting = text;
    while (embedder.measure(fitting) > 1) fitting = fitting.slice(0, fitting.length * 0.8);
    const [vector] = await embedder.embed([fitting]);
    if (!vector || vector.length !== index.model?.dimensions) {
      throw new Error(
        `Index "${file}" holds vectors of ${index.model?.dimensions} numbers, but "${embedder.model}" now gives ` +
          `${vector?.length}: build the index again.`,
      );
    }
    return vectorScores(vector, vectors);
  }

  return {
    stats: {
      chunks: index.chunks,
      files: index.files,
      model: index.model?.name ?? null,
      mode: model ? 'hybrid' : 'keyword',
    },
    async search(query: Query): Promise<SearchResult[]> {
      const terms = queryTerms(query.text);
      if (terms.length === 0) return [];
      const cosine = model && (await cosines(model, query.text));
      return best(fuse(keywordScores(terms, index), cosine, index.familiarity), index, query);
    },
    async close(): Promise<void> {
      index.close();
      await model?.close();
    },
  };
}
