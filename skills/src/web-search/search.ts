import { setTimeout as sleep } from 'node:timers/promises';
import { fillQuery, type Quotation, quote, readWebPage, serviceReplies, unreachableReply } from '@swaigkit/kit';
import type { Host } from './params.ts';
import { bestPassages } from './passages.ts';
import { type Account, PROVIDERS } from './providers.ts';

const SERVICE = 'web search';

interface Hit extends Quotation {
  url: string;
  /** Zero for a snippet. */
  coverage: number;
}

export function searchWeb(skill: Host, account: Account, query: string, signal: AbortSignal): Promise<string> {
  return search(skill, account, query, signal).catch((err) => unreachableReply(SERVICE, err, skill.logger));
}

async function search(skill: Host, account: Account, query: string, signal: AbortSignal): Promise<string> {
  const { num_results, oversample_factor, overall_deadline, snippets_only, safe_search: safety } = skill.params;
  const endsAt = Date.now() + overall_deadline * 1000;
  const count = Math.min(10, Math.floor(num_results * (snippets_only ? 1 : oversample_factor)));
  const provider = PROVIDERS[skill.params.provider];
  const request = provider.request({ ...account, query, count, safety });
  const reply = await skill.kit.http.request({ ...request, trusted: true, signal, timeoutSecs: overall_deadline });
  const body = Object(reply.json());
  const found = reply.ok ? provider.hits(body) : undefined;
  if (!found) {
    skill.logger.error('the search provider gave no results', {
      provider: skill.params.provider,
      status: reply.status,
      cause: provider.cause(reply.status, body),
    });
    return serviceReplies(SERVICE)[provider.trouble(reply.status, body)];
  }
  const hits = found.slice(0, count).flatMap(([url, title, snippet]): Hit[] =>
    URL.canParse(String(url))
      ? [
          {
            url: String(url),
            source: `${title} (${new URL(String(url)).hostname})`,
            text: String(snippet),
            coverage: 0,
          },
        ]
      : [],
  );
  if (hits.length === 0) return fillQuery(skill.params.no_results_message, query);
  const read = snippets_only ? hits : await readAll(skill, hits, query, endsAt, signal);
  const best = read.toSorted((a, b) => b.coverage - a.coverage).slice(0, num_results);
  const { response_prefix, response_postfix, max_content_length } = skill.params;
  return [response_prefix, quote('the web', best, max_content_length), response_postfix].filter(Boolean).join('\n\n');
}

/** Each hit with its page's passages, or with its snippet where the page is slow, broken or beside the point. */
async function readAll(skill: Host, hits: Hit[], query: string, endsAt: number, signal: AbortSignal): Promise<Hit[]> {
  const { parallel_scrape, delay, per_page_timeout, min_quality_score } = skill.params;
  const read = async (hit: Hit): Promise<Hit> => {
    const timeoutSecs = Math.min(per_page_timeout, (endsAt - Date.now()) / 1000);
    if (timeoutSecs <= 0) return hit;
    const passages = bestPassages(
      (await readWebPage(skill.kit.http, { url: hit.url, timeoutSecs, signal })).blocks,
      query,
    );
    return passages.text && passages.coverage >= min_quality_score ? { ...hit, ...passages } : hit;
  };
  const reads: Promise<Hit>[] = [];
  for (const hit of hits) {
    if (delay > 0 && reads.length > 0) await sleep(Math.max(0, Math.min(delay * 1000, endsAt - Date.now())));
    reads.push(
      read(hit).catch((err) => {
        skill.logger.debug('a page could not be read', { err });
        return hit;
      }),
    );
    if (!parallel_scrape) await reads.at(-1);
  }
  return Promise.all(reads);
}
