import { type PromptSection, SkillBase, z } from '@swaigkit/core';
import { checkSelectors } from '@swaigkit/kit';
import { params } from './params.ts';
import type { SiteReader } from './reader.ts';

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

  private siteReader: SiteReader | undefined;

  override setup(): Promise<void> | undefined {
    const { selectors } = this.params;
    if (Object.keys(selectors).length === 0) return undefined;
    return checkSelectors(selectors);
  }

  override registerTools(): void {
    const { selectors } = this.params;
    const url = z.string().trim().min(1).max(2000).describe("The page's address");
    this.defineTool({
      name: 'scrape_url',
      description: 'Read one web page.',
      parameters: z.object({ url }),
      handler: async (args) => (await this.reader()).quotePage(args.url),
    });
    this.defineTool({
      name: 'crawl_site',
      description: 'Read a web page and those on the same site that it links to.',
      parameters: z.object({ start_url: url }),
      handler: async (args) => (await this.reader()).quoteSite(args.start_url),
    });
    if (Object.keys(selectors).length === 0) return;
    this.defineTool({
      name: 'extract_structured_data',
      description: `Read these from a web page: ${Object.keys(selectors).join(', ')}.`,
      parameters: z.object({ url }),
      handler: async (args) => (await this.reader()).quoteFields(args.url),
    });
  }

  override getPromptSections(): PromptSection[] {
    return [
      { title: 'Web Pages', bullets: [`Use ${this.toolName('scrape_url')} to read a page, and answer briefly.`] },
    ];
  }

  private async reader(): Promise<SiteReader> {
    const { SiteReader } = await import('./reader.ts');
    this.siteReader ??= new SiteReader(this);
    return this.siteReader;
  }
}
