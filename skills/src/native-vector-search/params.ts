import { type AgentBase, type JsonObject, type SkillBase, secret, z } from '@swaigkit/core';
import { complainer, filePath, once, param } from '@swaigkit/kit';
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

/** A parameter of SignalWire's skill of the same name that has no meaning here. Giving it throws, with the reason. */
const refused = (reason: string): z.ZodOptional<z.ZodNever> =>
  z.never({ error: reason }).optional().describe(`Refused: ${reason}`);

export const params = once(() => {
  const texts = z.array(z.string().min(1));
  const path = filePath(z.string().min(1));
  const score = z.number().min(0).max(1);

  const noBackend = refused('matching is by meaning, without NLTK or spaCy, so leave it out');
  return z
    .object({
      index_file: path.optional().describe('The .swsearch file. When building, `<source_dir name>.swsearch`'),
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
      similarity_threshold: score.optional().describe('The lowest score to return. Default 0.3'),
      distance_threshold: score.optional().describe('Another name for `similarity_threshold`'),
      language: param.languageCodes().optional().describe("What callers may speak, besides the agent's languages"),
      content_language: param
        .languageCodes()
        .optional()
        .describe('What the documents are written in. By default it is worked out from the index'),
      tags: texts.default([]).describe('Search only passages that have one of these tags'),
      build_index: z.boolean().default(false).describe('Build the index from `source_dir` if its file is missing'),
      source_dir: path.optional().describe('The documents to build from'),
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
      response_format_callback: param
        .hook<(found: SearchResponse) => string | Promise<string>>()
        .optional()
        .describe('Rewrites the reply. If it fails, the plain reply is sent'),
      keyword_weight: score
        .optional()
        .describe("The keywords' share of a score. By default it suits the index's language"),
      remote_url: secret(z.string().min(1))
        .optional()
        .describe('A search server, with `user:password@`, in place of a file'),
      index_name: z.string().min(1).optional().describe('The index on that server. Default `default`'),
      backend: z.enum(['sqlite', 'pgvector']).default('sqlite').describe('Where the index is kept'),
      connection_string: secret(z.string().min(1)).optional().describe('The PostgreSQL database, for `pgvector`'),
      collection_name: z.string().min(1).optional().describe('The collection in that database'),
      overwrite: z
        .boolean()
        .default(false)
        .describe('With `build_index`, build at every start even if the index exists'),
      verbose: z.boolean().default(false).describe('Log each query and its scores'),
      nlp_backend: noBackend,
      index_nlp_backend: noBackend,
      query_nlp_backend: noBackend,
      documents: refused('save them as files, and use build_index with source_dir'),
      hints: texts.default([]).describe('More words for speech recognition to listen for'),
    })
    .superRefine((given, context) => {
      const complain = complainer(context);
      if (given.build_index && !given.source_dir) complain(['source_dir'], 'build_index builds from it');
      if (/^https?:\/\//i.test(given.source_dir ?? '')) {
        complain(
          ['source_dir'],
          'for a website, run "sw-search URL --output site.swsearch", and give that as index_file',
        );
      }
      const inDatabase = given.backend === 'pgvector';
      if (!given.build_index && !given.index_file && !given.remote_url && !inDatabase) {
        complain(['index_file'], 'Build one with: sw-search ./docs --output docs.swsearch');
      }
      const onlyWith = (applies: unknown, setting: string, keys: (keyof typeof given)[]): void => {
        for (const key of applies ? [] : keys)
          if (given[key] !== undefined && given[key] !== false) complain([key], `it applies only ${setting}`);
      };
      onlyWith(given.build_index, 'with build_index: true', [
        'source_dir',
        'file_types',
        'exclude_patterns',
        'global_tags',
        'overwrite',
      ]);
      onlyWith(given.remote_url, 'with remote_url', ['index_name']);
      onlyWith(!given.remote_url, 'without remote_url, since the server has its own', [
        'index_file',
        'build_index',
        'connection_string',
        'model_name',
        'keyword_weight',
      ]);
      onlyWith(inDatabase, 'with backend: "pgvector"', ['connection_string', 'collection_name']);
      onlyWith(!inDatabase, 'without backend: "pgvector"', ['index_file']);
      for (const key of ['connection_string', 'collection_name'] as const)
        if (inDatabase && !given[key]) complain([key], 'pgvector needs it');
      const { similarity_threshold: similarity, distance_threshold: distance } = given;
      if (similarity !== undefined && distance !== undefined && similarity !== distance) {
        complain(['distance_threshold'], 'it is another name for similarity_threshold, so give only one');
      }
    });
});
