import { type SkillBase, z } from '@swaigkit/core';
import { once, patternOf } from '@swaigkit/kit';

function compiles(pattern: string): boolean {
  try {
    return Boolean(patternOf(pattern));
  } catch {
    return false;
  }
}

export const params = once(() =>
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

/** The skill, as its parts see it. */
export type Host = SkillBase<ReturnType<typeof params>>;
