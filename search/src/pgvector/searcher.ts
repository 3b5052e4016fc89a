import { modelForSearch } from '../embed/choose.ts';
import type { Model } from '../embed/model.ts';
import { fuse } from '../rank/fuse.ts';
import { keywordRanker } from '../rank/keyword.ts';
import { withoutStopwords } from '../rank/query-stopwords.ts';
import { queryKeys } from '../rank/stems.ts';
import { words } from '../rank/terms.ts';
import { rankWeight } from '../rank/weight.ts';
import type { IndexStats, SearchResult } from '../results.ts';
import { embedQuery, type Searcher } from '../searcher.ts';
import type { Host, Query } from '../thread/protocol.ts';
import type { CollectionAddress } from './address.ts';
import { type Candidate, fetchCandidates } from './candidates.ts';
import { readCatalog } from './catalog.ts';
import { connect, type Sql } from './database.ts';
import { type Edition, readEdition } from './edition.ts';
import { toStoredChunk } from './rows.ts';

interface Loaded {
  edition: Edition;
  model: Model | undefined;
  familiarity: Float32Array | undefined;
  stats: IndexStats;
}

const QUERY_TIMEOUT_MS = 15_000;
const MIN_DEPTH = 100;
const CANDIDATES_PER_RESULT = 4;

async function rank(sql: Sql, loaded: Loaded, query: Query, vector: Float32Array | undefined): Promise<SearchResult[]> {
  const { text, tags, count, threshold, keywordWeight } = query;
  const { ids, positions, table, lengths, postings, scopeOf } = loaded.edition;
  const keys = queryKeys(text);
  const match = keywordRanker(await postings(sql, [...keys.keys()]), lengths)(keys);
  const scope = scopeOf(tags);

  for (let depth = Math.max(MIN_DEPTH, count * CANDIDATES_PER_RESULT); ; depth *= CANDIDATES_PER_RESULT) {
    const matches = match.candidates(scope, depth).map((position) => ids[position] as number);
    const fetched = await fetchCandidates(sql, table, ids.length, { matches, vector, tags, depth });
    const candidates = fetched.filter(({ id }) => positions.has(id));
    const places = candidates.map(({ id }) => positions.get(id) as number);
    const scores = fuse(
      match.scores(places),
      vector && Float32Array.from(candidates, ({ cosine }) => cosine || 0),
      Float32Array.from(places, (position) => loaded.familiarity?.[position] ?? 0),
      ids.length,
      keywordWeight,
    ).map((score, at) => score * rankWeight(candidates[at]?.weight));
    const results = new Map<string, SearchResult>();
    let passing = 0;
    for (const at of [...scores.keys()].sort((a, b) => (scores[b] as number) - (scores[a] as number))) {
      const { content, ...metadata } = toStoredChunk(candidates[at] as Candidate);
      const score = Math.round((scores[at] as number) * 1e4) / 1e4;
      if (score === 0 || score < threshold || results.size === count) break;
      if (!results.has(content)) results.set(content, { content, score, metadata });
      passing++;
    }
    // Copies of one text can fill the candidates and hide the next answer.
    if (results.size === count || passing < depth) return [...results.values()];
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
    if (!models.has(name))
      models.set(name, await modelForSearch(collection, edition.model, edition.stamp?.config ?? {}, host));
    const model = models.get(name);
    return {
      edition,
      model,
      familiarity: model && edition.familiarity(model),
      stats: {
        chunks: edition.ids.length,
        files: edition.files,
        model: name ?? null,
        mode: model ? 'hybrid' : 'keyword',
      },
    };
  }

  async function close(): Promise<void> {
    await postgres.close();
    for (const model of models.values()) await model?.close();
  }

  let current = await load().catch(async (error: unknown) => {
    await close();
    throw error;
  });
  let reloading: Promise<void> | undefined;

  async function reload(): Promise<void> {
    current = await load();
    await host.reloaded?.(current.stats);
  }

  return {
    get stats(): IndexStats {
      return current.stats;
    },
    async search(asked: Query): Promise<SearchResult[]> {
      if (words(asked.text).length === 0) return [];
      for (;;) {
        const loaded = current;
        const { model, edition } = loaded;
        const query = { ...asked, text: withoutStopwords(asked.text, edition.stopwords) };
        const byMeaning = model && query.keywordWeight !== 1;
        const vector = byMeaning
          ? await embedQuery(model, query.text, collection, edition.model?.dimensions)
          : undefined;
        const results = await postgres.transaction('read', async (sql) => {
          const { revision } = await readCatalog(sql, collection);
          return revision === edition.revision ? rank(sql, loaded, query, vector) : undefined;
        });
        if (results) return results;
        if (current !== loaded) continue;
        reloading ??= reload().finally(() => {
          reloading = undefined;
        });
        await reloading;
      }
    },
    close,
  };
}
