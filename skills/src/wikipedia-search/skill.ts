import { type PromptSection, SkillBase, z } from '@swaigkit/core';
import { fillQuery, once, quote, serviceReplies, troubleOfStatus, unreachableReply, urlWith } from '@swaigkit/kit';

const params = once(() =>
  z.object({
    num_results: z.number().int().min(1).max(5).default(1).describe('Articles to quote'),
    language: z
      .string()
      .regex(/^[a-z][a-z-]{1,15}$/, 'expected a code such as en')
      .default('en')
      .describe('The edition'),
    user_agent: z
      .string()
      .min(1)
      .default('swaigkit/0.1')
      .describe('Wikimedia asks for yours, as `name/version (URL; email)`, and limits others more'),
    base_url: z
      .url({ protocol: /^https?$/ })
      .optional()
      .describe('Another MediaWiki, in place of `https://<language>.wikipedia.org`'),
    timeout: z.number().min(0.01).max(50).default(10).describe('Seconds to wait'),
    max_content_length: z.number().int().min(100).default(3000).describe('Characters of quoted text in one reply'),
    no_results_message: z
      .string()
      .min(1)
      .default('Wikipedia has no article on "{query}".')
      .describe('The reply when nothing is found'),
  }),
);

const TOOL = 'search_wiki';
const SERVICE = 'encyclopedia';
/** A page that starts with a heading or a table, as many lists do, has an empty extract. */
const NO_SUMMARY = 'Wikipedia has this page, but it has no summary.';

/**
 * Quotes the openings of Wikipedia's articles, in one request. A page with no opening, such as a list, is only named.
 */
export class WikipediaSearchSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'wikipedia_search';
  static override readonly SKILL_DESCRIPTION = 'Looks topics up in Wikipedia';

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  override registerTools(): void {
    this.defineTool({
      name: TOOL,
      description: 'Look a person, place or topic up in Wikipedia.',
      parameters: z.object({ query: z.string().trim().min(1).max(300).describe('The topic') }),
      timeoutSecs: this.params.timeout + 1,
      handler: ({ query }, _rawData, { signal }) =>
        this.search(query, signal).catch((err) => unreachableReply(SERVICE, err, this.logger)),
    });
  }

  override getPromptSections(): PromptSection[] {
    return [{ title: 'Wikipedia', body: `Use ${this.toolName(TOOL)} for general knowledge, and answer briefly.` }];
  }

  private async search(query: string, signal: AbortSignal): Promise<string> {
    const { language, base_url = `https://${language}.wikipedia.org`, num_results, user_agent, timeout } = this.params;
    const search = {
      action: 'query',
      format: 'json',
      formatversion: 2,
      generator: 'search',
      gsrsearch: query,
      gsrlimit: num_results,
    };
    const url = urlWith(`${base_url.replace(/\/+$/, '')}/w/api.php`, {
      ...search,
      prop: 'extracts',
      exintro: 1,
      explaintext: 1,
    });
    const reply = await this.kit.http.request({
      url,
      trusted: true,
      headers: { 'user-agent': user_agent },
      signal,
      timeoutSecs: timeout,
    });
    const body = reply.json() as
      | { error?: unknown; query?: { pages?: { title: string; index: number; extract?: string }[] } }
      | undefined;
    const pages = body?.query?.pages ?? [];
    // MediaWiki reports its errors with status 200.
    if (!reply.ok || !body || body.error || !Array.isArray(pages)) {
      this.logger.error('Wikipedia gave no results', { status: reply.status, cause: body?.error });
      return serviceReplies(SERVICE)[troubleOfStatus(reply.status)];
    }
    const articles = pages.filter((page) => page?.title).sort((a, b) => a.index - b.index);
    if (articles.length === 0) return fillQuery(this.params.no_results_message, query);
    return quote(
      'Wikipedia',
      articles.map(({ title, extract }) => ({
        source: String(title),
        text: String(extract ?? '').trim() || NO_SUMMARY,
      })),
      this.params.max_content_length,
    );
  }
}
