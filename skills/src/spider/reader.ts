import { setTimeout as sleep } from 'node:timers/promises';
import { plainText } from '@swaigkit/core';
import { Lru, OutboundError, patternOf, quote, readWebPage, type WebPage, withinPatternLimit } from '@swaigkit/kit';
import type { Host } from './params.ts';

const CACHE_MS = 300_000;
const CRAWL_SECS = 15;

const fieldsOf = ({ selected }: WebPage): string =>
  Object.entries(selected)
    .map(([name, texts]) => `${name}: ${texts.join('; ') || 'not found'}`)
    .join('\n');

/** Reads pages for the skill's tools, and words their replies. */
export class SiteReader {
  private readonly skill: Host;
  private readonly cache = new Lru<string, WebPage>(50);

  constructor(skill: Host) {
    this.skill = skill;
  }

  quotePage(address: string): Promise<string> {
    return this.reply(Promise.all([this.read(address)]), this.textOf);
  }

  quoteSite(start: string): Promise<string> {
    return this.reply(this.crawl(start), this.textOf);
  }

  quoteFields(address: string): Promise<string> {
    return this.reply(Promise.all([this.read(address)]), fieldsOf);
  }

  private readonly textOf = ({ blocks }: WebPage): string =>
    blocks.join(this.skill.params.clean_text ? ' ' : '\n') || 'The page has no text.';

  private async reply(reading: Promise<WebPage[]>, textOf: (page: WebPage) => string): Promise<string> {
    try {
      const quotations = (await reading).map((page) => ({ source: `${page.title} (${page.url})`, text: textOf(page) }));
      return quote('the web', quotations, this.skill.params.max_text_length);
    } catch (err) {
      if (!(err instanceof OutboundError)) throw err;
      this.skill.logger.warn('a page could not be read', { err });
      return `The page could not be read. ${err.kind === 'address' ? 'It is not a public web address.' : plainText(err.message)}`;
    }
  }

  private async read(address: string, timeoutSecs = this.skill.params.timeout): Promise<WebPage> {
    const { cache_enabled, headers, user_agent, selectors } = this.skill.params;
    const key = `${Math.floor(Date.now() / CACHE_MS)} ${address}`;
    const kept = this.cache.peek(key);
    if (kept) return kept;
    const request = {
      url: /^\w+:\/\//.test(address) ? address : `https://${address}`,
      headers: { 'user-agent': user_agent, ...headers },
      timeoutSecs,
    };
    const page = await readWebPage(this.skill.kit.http, request, selectors);
    return cache_enabled ? this.cache.obtain(key, () => page) : page;
  }

  /** The site chooses the links, so a pattern that runs out of time on one matches nothing more in that crawl. */
  private linkFilter(): (link: string) => boolean {
    const { follow_patterns } = this.skill.params;
    const patterns = new Set(follow_patterns.map(patternOf));
    const matches = (pattern: RegExp, link: string): boolean => {
      const found = withinPatternLimit(() => pattern.test(link));
      if (found !== undefined) return found;
      patterns.delete(pattern);
      this.skill.logger.warn('one of follow_patterns took too long on a link: simplify it', {
        pattern: pattern.source,
      });
      return false;
    };
    return (link) => follow_patterns.length === 0 || [...patterns].some((pattern) => matches(pattern, link));
  }

  /** Breadth first, and with what it has when time runs out. A link that fails counts towards `max_pages`. */
  private async crawl(start: string): Promise<WebPage[]> {
    const { max_pages, max_depth, concurrent_requests, delay, timeout } = this.skill.params;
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
