import { setTimeout as sleep } from 'node:timers/promises';
import { type PromptSection, plainText, SkillBase, z } from '@swaigkit/core';
import {
  checkSelectors,
  Lru,
  OutboundError,
  once,
  patternOf,
  quote,
  readWebPage,
  type WebPage,
  withinPatternLimit,
} from '@swaigkit/kit';

function compiles(pattern: string): boolean {
  try {
    return Boolean(patternOf(pattern));
  } catch {
    return false;
  }
}

const params = once(() =>
  z.object({
    timeout: z.number().min(0.01).max(15).default(5).describe('Seconds for one page'),
    max_pages: z.number().int().min(1).max(20).default(1).describe('Pages in one crawl'),
    max_depth: z.number().int().min(0).max(5).default(0).describe('Links to follow in a row, within the same site'),
    concurrent_requests: z.number().int().min(1).max(20).default(5).describe('Pages read at once'),
    delay: z.number().min(0).max(5).default(0.1).describe('Seconds between rounds of a crawl'),
    follow_patterns: z
      .array(z.string().refine(compiles, 'expected a regular expression'))
      .default([])
      .describe('Follow only links that match one of these'),
    max_text_length: z.number().int().min(100).default(3000).describe('Characters of quoted text in one reply'),
    clean_text: z.boolean().default(true).describe('Run the text together; false keeps a line for each block'),
    cache_enabled: z.boolean().default(true).describe('Keep up to 50 pages for up to five minutes'),
    selectors: z
      .record(z.string(), z.string().min(1))
      .default({})
      .describe('CSS selectors by name. With any, there is `extract_structured_data`'),
    user_agent: z.string().min(1).default('swaigkit/0.1').describe('Sent to each site'),
    headers: z
      .record(z.string(), z.string())
      .refine(
        (headers) => !Object.keys(headers).some((name) => /auth|cookie|key|token/i.test(name)),
        'the model chooses the site, so no credential may be sent',
      )
      .default({})
      .describe('Sent to each site. Credentials are refused'),
    extract_type: z
      .literal('fast_text', 'replies are spoken, so only fast_text is offered')
      .optional()
      .describe('Only plain text is offered'),
    follow_robots_txt: z
      .literal(false, 'robots.txt is not read; limit a crawl with follow_patterns')
      .optional()
      .describe('robots.txt is not read'),
  }),
);

const CACHE_MS = 300_000;
const CRAWL_SECS = 15;
const url = z.string().trim().min(1).max(2000).describe("The page's address");

/**
 * Reads the web pages that the caller or the model names.
 *
 * `scrape_url(url)` reads one page, and `crawl_site(start_url)` follows links within its site. With `selectors`,
 * `extract_structured_data(url)` picks parts out.
 *
 * A page is read in its declared charset, without its navigation, footers and hidden parts, and `<main>` or `<article>`
 * is preferred. Reading stops where elements nest more than 512 deep. `selectors` see the first 5,000 elements, and one
 * that is not CSS fails the start.
 */
export class SpiderSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'spider';
  static override readonly SKILL_DESCRIPTION = 'Reads a web page, or a few pages of one site';
  static override readonly SUPPORTS_MULTIPLE_INSTANCES = true;

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  private readonly cache = new Lru<string, WebPage>(50);

  override setup(): Promise<void> | undefined {
    const { selectors } = this.params;
    if (Object.keys(selectors).length === 0) return undefined;
    return checkSelectors(selectors);
  }

  override registerTools(): void {
    const { selectors, clean_text } = this.params;
    const textOf = ({ blocks }: WebPage): string => blocks.join(clean_text ? ' ' : '\n') || 'The page has no text.';
    this.defineTool({
      name: 'scrape_url',
      description: 'Read one web page.',
      parameters: z.object({ url }),
      handler: (args) => this.reply(Promise.all([this.read(args.url)]), textOf),
    });
    this.defineTool({
      name: 'crawl_site',
      description: 'Read a web page and those on the same site that it links to.',
      parameters: z.object({ start_url: url }),
      handler: (args) => this.reply(this.crawl(args.start_url), textOf),
    });
    if (Object.keys(selectors).length === 0) return;
    const fieldsOf = ({ selected }: WebPage): string =>
      Object.entries(selected)
        .map(([name, texts]) => `${name}: ${texts.join('; ') || 'not found'}`)
        .join('\n');
    this.defineTool({
      name: 'extract_structured_data',
      description: `Read these from a web page: ${Object.keys(selectors).join(', ')}.`,
      parameters: z.object({ url }),
      handler: (args) => this.reply(Promise.all([this.read(args.url)]), fieldsOf),
    });
  }

  override getPromptSections(): PromptSection[] {
    return [
      { title: 'Web Pages', bullets: [`Use ${this.toolName('scrape_url')} to read a page, and answer briefly.`] },
    ];
  }

  private async reply(reading: Promise<WebPage[]>, textOf: (page: WebPage) => string): Promise<string> {
    try {
      const quotations = (await reading).map((page) => ({ source: `${page.title} (${page.url})`, text: textOf(page) }));
      return quote('the web', quotations, this.params.max_text_length);
    } catch (err) {
      if (!(err instanceof OutboundError)) throw err;
      this.logger.warn('a page could not be read', { err });
      return `The page could not be read. ${err.kind === 'address' ? 'It is not a public web address.' : plainText(err.message)}`;
    }
  }

  private async read(address: string, timeoutSecs = this.params.timeout): Promise<WebPage> {
    const { cache_enabled, headers, user_agent, selectors } = this.params;
    const key = `${Math.floor(Date.now() / CACHE_MS)} ${address}`;
    const kept = this.cache.peek(key);
    if (kept) return kept;
    const request = {
      url: /^\w+:\/\//.test(address) ? address : `https://${address}`,
      headers: { 'user-agent': user_agent, ...headers },
      timeoutSecs,
    };
    const page = await readWebPage(this.kit.http, request, selectors);
    return cache_enabled ? this.cache.obtain(key, () => page) : page;
  }

  /** The site chooses the links, so a pattern that runs out of time on one matches nothing more in that crawl. */
  private linkFilter(): (link: string) => boolean {
    const { follow_patterns } = this.params;
    const patterns = new Set(follow_patterns.map(patternOf));
    const matches = (pattern: RegExp, link: string): boolean => {
      const found = withinPatternLimit(() => pattern.test(link));
      if (found !== undefined) return found;
      patterns.delete(pattern);
      this.logger.warn('one of follow_patterns took too long on a link: simplify it', { pattern: pattern.source });
      return false;
    };
    return (link) => follow_patterns.length === 0 || [...patterns].some((pattern) => matches(pattern, link));
  }

  /** Breadth first, and with what it has when time runs out. A link that fails counts towards `max_pages`. */
  private async crawl(start: string): Promise<WebPage[]> {
    const { max_pages, max_depth, concurrent_requests, delay, timeout } = this.params;
    const endsAt = Date.now() + CRAWL_SECS * 1000;
    const first = await this.read(start);
    const [pages, seen] = [[first], new Set([first.url])];
    const queue: { link: string; depth: number }[] = [];
    const isWanted = this.linkFilter();
    const follow = ({ links }: WebPage, depth: number): void => {
      for (const link of depth < max_depth ? links : []) {
        if (
          seen.size >= max_pages ||
          seen.has(link) ||
          link.length > 2000 ||
          new URL(link).origin !== new URL(first.url).origin
        )
          continue;
        if (!isWanted(link)) continue;
        seen.add(link);
        queue.push({ link, depth: depth + 1 });
      }
    };
    follow(first, 0);
    while (queue.length > 0 && Date.now() + delay * 1000 < endsAt) {
      await sleep(delay * 1000);
      const round = queue.splice(0, concurrent_requests);
      const left = Math.max(0.01, Math.min(timeout, (endsAt - Date.now()) / 1000));
      const results = await Promise.allSettled(round.map(({ link }) => this.read(link, left)));
      for (const [position, result] of results.entries()) {
        if (result.status === 'rejected') continue;
        pages.push(result.value);
        follow(result.value, round[position]?.depth ?? max_depth);
      }
    }
    return pages;
  }
}
