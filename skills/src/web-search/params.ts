import { type SkillBase, secret, z } from '@swaigkit/core';
import { once } from '@swaigkit/kit';

export const params = once(() => {
  const text = z.string().min(1);
  return z.object({
    provider: z
      .enum(['google', 'brave', 'searxng'])
      .default('google')
      .describe("Google's API is closed to new customers, and ends on 2027-01-01"),
    api_key: secret(text)
      .optional()
      .describe('Or GOOGLE_SEARCH_API_KEY for Google, and BRAVE_SEARCH_API_KEY or BRAVE_API_KEY for Brave'),
    search_engine_id: text.optional().describe('For Google only. Or GOOGLE_SEARCH_ENGINE_ID or GOOGLE_SEARCH_CX'),
    base_url: z
      .url({ protocol: /^https?$/ })
      .optional()
      .describe("The provider's address. Needed for SearXNG"),
    num_results: z.number().int().min(1).max(10).default(1).describe('Pages to quote'),
    safe_search: z.enum(['off', 'medium', 'high']).default('medium').describe("The provider's filter"),
    oversample_factor: z.number().min(1).max(3.5).default(2.5).describe('Pages to read for each one that is quoted'),
    min_quality_score: z
      .number()
      .min(0)
      .max(1)
      .default(0.3)
      .describe("The share of the query's words that a page's passages must hold"),
    snippets_only: z.boolean().default(false).describe("Quote the provider's snippets, and read no page"),
    parallel_scrape: z.boolean().default(true).describe('Read the pages side by side'),
    delay: z.number().min(0).max(10).default(0).describe('Seconds between starting one page and the next'),
    per_page_timeout: z.number().min(0.01).max(30).default(2).describe('Seconds for one page'),
    overall_deadline: z.number().min(0.01).max(50).default(10).describe('Seconds for the search and all pages'),
    max_content_length: z.number().int().min(100).default(6000).describe('Characters of quoted text in one reply'),
    no_results_message: text
      .default('The web search found nothing for "{query}".')
      .describe('The reply when nothing is found'),
    response_prefix: z.string().default('').describe('Put before results'),
    response_postfix: z.string().default('').describe('Put after results'),
  });
});

/** The skill, as its parts see it. */
export type Host = SkillBase<ReturnType<typeof params>>;
