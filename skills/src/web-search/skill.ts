import { setTimeout as sleep } from 'node:timers/promises';
import { type JsonObject, type PromptSection, SkillBase, z } from '@swaigkit/core';
import {
  envText,
  fillQuery,
  type Quotation,
  quote,
  readWebPage,
  serviceReplies,
  unreachableReply,
} from '@swaigkit/kit';
import { params } from './params.ts';
import { bestPassages } from './passages.ts';
import { PROVIDERS } from './providers.ts';

const TOOL = 'web_search';
const SERVICE = 'web search';
const GOOGLE_BY_DEFAULT =
  'web_search has no "provider", so it uses Google, whose search API ends on 2027-01-01. ' +
  'Set "provider" to brave or searxng, or to google to keep it until then.';

interface Hit extends Quotation {
  url: string;
  /** Zero for a snippet. */
  coverage: number;
}

/**
 * Searches the web, and quotes the passages of the pages found that answer the query.
 *
 * The pages are read side by side. One that is slow, broken or beside the point is quoted by its snippet, so the reply
 * comes by `overall_deadline`.
 */
export class WebSearchSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = TOOL;
  static override readonly SKILL_DESCRIPTION = 'Searches the web through Google, Brave or SearXNG, and reads the pages';
  static override readonly SUPPORTS_MULTIPLE_INSTANCES = true;
  static override readonly PARAM_ADVICE: Readonly<Record<string, string>> = {
    mode: 'Drop it. "provider" chooses the search engine.',
  };

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  private readonly provider = PROVIDERS[this.params.provider];
  private readonly base = (this.params.base_url ?? this.provider.baseUrl)?.replace(/\/+$/, '') ?? '';
  private readonly key = this.params.api_key ?? this.provider.keyVariables.map(envText).find(Boolean) ?? '';
  private readonly engine =
    this.params.search_engine_id ?? envText('GOOGLE_SEARCH_ENGINE_ID') ?? envText('GOOGLE_SEARCH_CX');

  private readonly providerChosen: boolean;

  constructor(given?: ConstructorParameters<typeof SkillBase<ReturnType<typeof params>>>[0]) {
    super(given);
    this.providerChosen = given?.provider !== undefined;
  }

  override setup(): void {
    const { provider, search_engine_id, api_key } = this.params;
    const [variable] = this.provider.keyVariables;
    if (variable && !this.key)
      throw new Error(`${provider} needs "api_key": pass it or set ${variable}. "provider" chooses another.`);
    if (!variable && api_key) throw new Error(`${provider} takes no "api_key". Leave it out.`);
    if (provider !== 'google' && search_engine_id)
      throw new Error(`${provider} takes no "search_engine_id", which is Google's. Leave it out.`);
    if (provider === 'google' && !this.engine)
      throw new Error('google needs "search_engine_id": pass it or set GOOGLE_SEARCH_ENGINE_ID.');
    if (!this.base) throw new Error(`${provider} needs "base_url": the address of your own instance.`);
    if (!this.providerChosen) this.logger.warn(GOOGLE_BY_DEFAULT);
  }

  override registerTools(): void {
    this.defineTool({
      name: TOOL,
      description: 'Search the web for current facts.',
      parameters: z.object({ query: z.string().trim().min(1).max(500).describe('What to search for') }),
      timeoutSecs: this.params.overall_deadline + 2,
      handler: ({ query }, _rawData, { signal }) =>
        this.search(query, signal).catch((err) => unreachableReply(SERVICE, err, this.logger)),
    });
  }

  override getGlobalData(): JsonObject {
    return { web_search_enabled: true, search_provider: this.params.provider };
  }

  override getPromptSections(): PromptSection[] {
    const bullets = [
      `Use ${this.toolName(TOOL)} for facts that you do not know.`,
      'Answer briefly, and name the site, never its URL.',
    ];
    return [{ title: 'Web Search', bullets }];
  }

  private async search(query: string, signal: AbortSignal): Promise<string> {
    const { num_results, oversample_factor, overall_deadline, snippets_only, safe_search: safety } = this.params;
    const endsAt = Date.now() + overall_deadline * 1000;
    const count = Math.min(10, Math.floor(num_results * (snippets_only ? 1 : oversample_factor)));
    const request = this.provider.request({
      base: this.base,
      key: this.key,
      engine: this.engine,
      query,
      count,
      safety,
    });
    const reply = await this.kit.http.request({ ...request, trusted: true, signal, timeoutSecs: overall_deadline });
    const body = Object(reply.json());
    const found = reply.ok ? this.provider.hits(body) : undefined;
    if (!found) {
      this.logger.error('the search provider gave no results', {
        provider: this.params.provider,
        status: reply.status,
        cause: this.provider.cause(reply.status, body),
      });
      return serviceReplies(SERVICE)[this.provider.trouble(reply.status, body)];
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
    if (hits.length === 0) return fillQuery(this.params.no_results_message, query);
    const read = snippets_only ? hits : await this.readAll(hits, query, endsAt, signal);
    const best = read.toSorted((a, b) => b.coverage - a.coverage).slice(0, num_results);
    const { response_prefix, response_postfix, max_content_length } = this.params;
    return [response_prefix, quote('the web', best, max_content_length), response_postfix].filter(Boolean).join('\n\n');
  }

  /** Each hit with its page's passages, or with its snippet where the page is slow, broken or beside the point. */
  private async readAll(hits: Hit[], query: string, endsAt: number, signal: AbortSignal): Promise<Hit[]> {
    const { parallel_scrape, delay, per_page_timeout, min_quality_score } = this.params;
    const read = async (hit: Hit): Promise<Hit> => {
      const timeoutSecs = Math.min(per_page_timeout, (endsAt - Date.now()) / 1000);
      if (timeoutSecs <= 0) return hit;
      const passages = bestPassages(
        (await readWebPage(this.kit.http, { url: hit.url, timeoutSecs, signal })).blocks,
        query,
      );
      return passages.text && passages.coverage >= min_quality_score ? { ...hit, ...passages } : hit;
    };
    const reads: Promise<Hit>[] = [];
    for (const hit of hits) {
      if (delay > 0 && reads.length > 0) await sleep(Math.max(0, Math.min(delay * 1000, endsAt - Date.now())));
      reads.push(
        read(hit).catch((err) => {
          this.logger.debug('a page could not be read', { err });
          return hit;
        }),
      );
      if (!parallel_scrape) await reads.at(-1);
    }
    return Promise.all(reads);
  }
}
