import type { JsonObject } from '@swaigkit/core';
import { envText, type ServiceTrouble, troubleOfStatus, urlWith } from '@swaigkit/kit';
import type { Host } from './params.ts';

/** Where a provider is asked, and in whose name. */
export interface Account {
  base: string;
  key: string;
  engine: string | undefined;
}

interface Ask extends Account {
  query: string;
  count: number;
  safety: 'off' | 'medium' | 'high';
}

interface Provider {
  baseUrl?: string;
  /** Where its key may be. A provider without any needs none. */
  keyVariables: string[];
  request(ask: Ask): { url: URL; headers?: Record<string, string> };
  /** The hits of a 2xx answer as `[url, title, snippet]`, or undefined if it is no answer at all. */
  hits(body: JsonObject): unknown[][] | undefined;
  trouble(status: number, body: JsonObject): ServiceTrouble;
  /** For the log. Never the provider's own sentence, which may repeat the key. */
  cause(status: number, body: JsonObject): unknown;
}

const rows = (list: unknown, ...keys: string[]): unknown[][] | undefined =>
  Array.isArray(list) ? list.map((item) => keys.map((key) => item?.[key] ?? '')) : undefined;

const google: Provider = {
  baseUrl: 'https://www.googleapis.com',
  keyVariables: ['GOOGLE_SEARCH_API_KEY'],
  request: ({ base, key, engine, query, count, safety }) => ({
    url: urlWith(`${base}/customsearch/v1`, {
      key,
      cx: engine,
      q: query,
      num: count,
      safe: safety === 'off' ? 'off' : 'active',
    }),
  }),
  hits: (body) => rows(body.items ?? (body.kind ? [] : undefined), 'link', 'title', 'snippet'),
  // A bad key or engine id is a 400 here.
  trouble: (status) => troubleOfStatus(status === 400 ? 401 : status),
  cause: (_status, body) => Object(body.error).status,
};

const brave: Provider = {
  baseUrl: 'https://api.search.brave.com',
  keyVariables: ['BRAVE_SEARCH_API_KEY', 'BRAVE_API_KEY'],
  request({ base, key, query, count, safety }) {
    const q = query.split(/\s+/).slice(0, 50).join(' ').slice(0, 400);
    const safesearch = { off: 'off', medium: 'moderate', high: 'strict' }[safety];
    const url = urlWith(`${base}/res/v1/web/search`, { q, count, safesearch, text_decorations: 'false' });
    return { url, headers: { 'x-subscription-token': key, accept: 'application/json' } };
  },
  hits: (body) =>
    rows(Object(body.web).results ?? (body.type === 'search' ? [] : undefined), 'url', 'title', 'description'),
  trouble: (status, body) =>
    Object(body.error).code === 'SUBSCRIPTION_TOKEN_INVALID' ? 'refused' : troubleOfStatus(status),
  cause: (_status, body) => Object(body.error).code,
};

const searxng: Provider = {
  keyVariables: [],
  request: ({ base, query, safety }) => ({
    url: urlWith(`${base}/search`, { q: query, format: 'json', safesearch: ['off', 'medium', 'high'].indexOf(safety) }),
  }),
  hits(body) {
    const hits = rows(body.results, 'url', 'title', 'content');
    // When every engine behind it fails, it still answers 200.
    return hits?.length === 0 && Object(body.unresponsive_engines).length > 0 ? undefined : hits;
  },
  // Its 403 is not about credentials.
  trouble: (status) => (status === 403 ? 'failed' : troubleOfStatus(status)),
  cause: (status, body) =>
    status === 403 ? "Add json to search.formats in the instance's settings.yml." : body.unresponsive_engines,
};

export const PROVIDERS = { google, brave, searxng };

export function accountOf({ provider, base_url, api_key, search_engine_id }: Host['params']): Account {
  const { baseUrl, keyVariables } = PROVIDERS[provider];
  return {
    base: (base_url ?? baseUrl)?.replace(/\/+$/, '') ?? '',
    key: api_key ?? keyVariables.map(envText).find(Boolean) ?? '',
    engine: search_engine_id ?? envText('GOOGLE_SEARCH_ENGINE_ID') ?? envText('GOOGLE_SEARCH_CX'),
  };
}
