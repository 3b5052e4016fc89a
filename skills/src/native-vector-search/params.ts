import { type AgentBase, type JsonObject, type SkillBase, z } from '@swaigkit/core';
import type { SearchResult } from '@swaigkit/search';

/** What `response_format_callback` is given. */
export interface SearchResponse {
  /** The reply as the skill would send it. */
  response: string;
  query: string;
  results: SearchResult[];
  args: JsonObject;
  count: number;
  agent: AgentBase;
  skill: SkillBase;
}

const texts = z.array(z.string().min(1));
const score = z.number().min(0).max(1);

export const params = z
  .object({
    index_file: z
      .string()
      .min(1)
      .optional()
      .describe('The .swsearch file. When building, `<source_dir name>.swsearch`'),
    description: z
      .string()
      .min(1)
      .default('Search the knowledge base. Use it for any question about the business, its products or its policies.')
      .describe('Tells the model what the index holds'),
    count: z
      .number()
      .int()
      .min(1)
      .max(20)
      .default(3)
      .describe('Passages to return, unless the model asks for another number'),
    similarity_threshold: score.optional().describe('The lowest score to return. Default 0'),
    distance_threshold: score.optional().describe('Another name for `similarity_threshold`'),
    tags: texts.default([]).describe('Search only passages that have one of these tags'),
    build_index: z.boolean().default(false).describe('Build the index from `source_dir` if its file is missing'),
    source_dir: z.string().min(1).optional().describe('The documents to build from'),
    file_types: texts.optional().describe('Extensions to build from. Default: every supported type'),
    exclude_patterns: texts.optional().describe('Globs to leave out of a build'),
    global_tags: texts.optional().describe('Tags for every passage of a build'),
    model_name: z
      .union([z.string().min(1), z.literal(false)])
      .optional()
      .describe("The embedding model, or false for keywords only. Default: the index's own, and `mini` for a build"),
    no_results_message: z
      .string()
      .default('Nothing in the knowledge base answers "{query}".')
      .describe('The reply when nothing is found'),
    response_prefix: z.string().default('').describe('Put before every reply'),
    response_postfix: z.string().default('').describe('Put after every reply'),
    max_content_length: z.number().int().min(100).default(32_768).describe('Characters of passages in one reply'),
    response_format_callback: z
      .custom<(found: SearchResponse) => string | Promise<string>>(
        (value) => typeof value === 'function',
        'expected a function',
      )
      .optional()
      .describe('Rewrites the reply. If it fails, the plain reply is sent'),
    hints: texts.default([]).describe('More words for speech recognition to listen for'),
  })
  .superRefine((given, context) => {
    const refuse = (key: string, message: string): void => context.addIssue({ code: 'custom', path: [key], message });
    if (given.build_index && !given.source_dir) refuse('source_dir', 'build_index builds from it');
    if (!given.build_index && !given.index_file)
      refuse('index_file', 'Build one with: sw-search ./docs --output docs.swsearch');
    for (const key of ['source_dir', 'file_types', 'exclude_patterns', 'global_tags'] as const) {
      if (!given.build_index && given[key] !== undefined) refuse(key, 'it applies only with build_index: true');
    }
    const { similarity_threshold: similarity, distance_threshold: distance } = given;
    if (similarity !== undefined && distance !== undefined && similarity !== distance) {
      refuse('distance_threshold', 'it is another name for similarity_threshold, so give only one');
    }
  });
