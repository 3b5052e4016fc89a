import { modelForSearch } from '../embed/choose.ts';
import type { Model } from '../embed/model.ts';
import type { SearchResult } from '../open-index.ts';
import { fuse } from '../rank/fuse.ts';
import { keywordScores } from '../rank/keyword.ts';
import { queryKeys } from '../rank/stems.ts';
import type { Searcher } from '../searcher.ts';
import type { Host, Query } from '../thread/protocol.ts';
import type { CollectionAddress } from './address.ts';
import { type Candidate, fetchCandidates } from './candidates.ts';
import { readCatalog } from './catalog.ts';
import { connect, type Sql } from './database.ts';
import { type Edition, readEdition } from './edition.ts';
import { tagList } from './rows.ts';

interface Loaded {
  edition: Edition;
  model: Model | undefined;
  familiarity: number;
}

const QUERY_TIMEOUT_MS = 15_000;
const MIN_CANDIDATES = 100;

function best(candidates: Candidate[], scores: Float32Array, { count, threshold }: Query): SearchResult[] {
  const byContent = new Map<string, SearchResult>();
  for (const at of [...scores.keys()].sort((a, b) => (scores[b] as number) - (scores[a] as number))) {
    const { content, filename, section, tags } = candidates[at] as Candidate;
    const score = Math.round((scores[at] as number) * 1e4) / 1e4;
    if (score === 0 || score < threshold || byContent.size === count) break;
    const metadata = { filename: filename ?? '', section: section || null, tags: tagList(tags) };
    if (!byContent.has(content)) byContent.set(content, { content, score, metadata });
  }
  return [...byContent.values()];
}

async function rank(
  sql: Sql,
  { edition, familiarity }: Loaded,
  query: Query & { stems: Map<string, number>; vector: Float32Array | undefined },
): Promise<SearchResult[]> {
  const { stems, vector, tags, count } = query;
  const { ids, table } = edition;
  const postings = await edition.postings(sql, [...stems.keys()]);
  const byPosition = keywordScores(stems, { chunks: ids.length, postings: (stem) => postings.get(stem) ?? [] });
  const keyword = new Map<number, number>();
  for (const [position, score] of byPosition.entries()) if (score > 0) keyword.set(ids[position] as number, score);
  const matches = [...keyword].sort(([, a], [, b]) => b - a).map(([id]) => id);

  for (let limit = Math.max(MIN_CANDIDATES, count * 4); ; limit *= 4) {
    const candidates = await fetchCandidates(sql, table, ids.length, { matches, vector, tags, limit });
    // Repeats of one text can fill the pool.
    const crowded = candidates.length >= limit && new Set(candidates.map(({ content }) => content)).size < count * 2;
    if (crowded) continue;
    const matched = Float32Array.from(candidates, ({ id }) => keyword.get(id) ?? 0);
    const cosines = vector && Float32Array.from(candidates, ({ cosine }) => cosine || 0);
    return best(candidates, fuse(matched, cosines, familiarity, query.keywordWeight), query);
  }
}

/** The search pipeline over a collection, as it runs inside the worker. It follows the collection's replacements. */
export async function openCollectionSearcher(address: CollectionAddress, host: Host): Promise<Searcher> {
  const { connectionString, collection } = address;
  const postgres = await connect(connectionString, QUERY_TIMEOUT_MS);
  const models = new Map<string | undefined, Model | undefined>();

  async function load(): Promise<Loaded> {
    const edition = await postgres.transaction('read', (sql) => readEdition(sql, collection));
    const name = edition.model?.name;
    if (!models.has(name)) models.set(name, await modelForSearch(collection, edition.model, host));
    const model = models.get(name);
    return {
      edition,
      model,
      familiarity: edition.stamp?.built?.familiarity ?? model?.familiarity(edition.sample) ?? 0,
    };
  }

  async function close(): Promise<void> {
    await postgres.close();
    for (const model of models.values()) await model?.close();
  }

  async function embed({ model, edition }: Loaded, text: string): Promise<Float32Array | undefined> {
    if (!model) return undefined;
    let fitting = text;
    while (model.measure(fitting) > 1) fitting = fitting.slice(0, fitting.length * 0.8);
    const [vector] = await model.embed([fitting]);
    if (vector?.length !== edition.model?.dimensions) throw new Error('The model gives vectors of another length.');
    return vector;
  }

  let current = await load().catch(async (error: unknown) => {
    await close();
    throw error;
  });
  let loading: Promise<Loaded> | undefined;

  return {
    get stats() {
      const { chunks, files, model } = current.edition;
      return { chunks, files, model: model?.name ?? null, mode: current.model ? 'hybrid' : 'keyword' } as const;
    },
    async search(query: Query): Promise<SearchResult[]> {
      const stems = queryKeys(query.text);
      if (stems.size === 0) return [];
      for (;;) {
        const loaded = current;
        const vector = await embed(loaded, query.text);
        const results = await postgres.transaction('read', async (sql) => {
          const { revision } = await readCatalog(sql, collection);
          return revision === loaded.edition.revision ? rank(sql, loaded, { ...query, stems, vector }) : undefined;
        });
        if (results) return results;
        if (current !== loaded) continue;
        loading ??= load().finally(() => {
          loading = undefined;
        });
        current = await loading;
      }
    },
    close,
  };
}
