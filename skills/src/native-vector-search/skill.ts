import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { type JsonObject, type PromptSection, plainText, SkillBase, z } from '@swaigkit/core';
import type { SearchIndex } from '@swaigkit/search';
import { params } from './params.ts';
import { describeResults } from './reply.ts';

const TOOL = 'search_knowledge';

const toolParameters = z.object({
  query: z.string().trim().min(1).describe("The caller's question, in full"),
  count: z.number().int().min(1).max(20).optional().describe('How many passages to return'),
});

/** Answers from a `.swsearch` index of the user's documents. */
export class NativeVectorSearchSkill extends SkillBase<typeof params> {
  static override readonly SKILL_NAME = 'native_vector_search';
  static override readonly SKILL_DESCRIPTION = 'Searches an index of your documents by meaning and by keyword';
  static override readonly SUPPORTS_MULTIPLE_INSTANCES = true;
  static override readonly PARAMS = params;

  private index: SearchIndex | undefined;

  override async setup(): Promise<void> {
    // Before the first await, so that a clash of names throws from addSkill.
    this.defineTool({
      name: TOOL,
      description: this.params.description,
      parameters: toolParameters,
      handler: (args) => this.search(args),
    });
    const { buildIndex, openIndex } = await import('@swaigkit/search');
    const { build_index, source_dir = '', model_name: model } = this.params;
    const file = this.params.index_file ?? `${basename(resolve(source_dir))}.swsearch`;
    const onWarning = (message: string): void => this.logger.warn(message);
    if (build_index && !existsSync(file)) {
      const { file_types: fileTypes, exclude_patterns: exclude, global_tags: tags } = this.params;
      await buildIndex({ sources: source_dir, output: file, fileTypes, exclude, tags, model, onWarning });
    }
    this.index = await openIndex(file, { model, onWarning });
  }

  override getHints(): string[] {
    return ['search', 'find', 'look up', 'documentation', 'knowledge base', ...this.params.hints];
  }

  override getPromptSections(): PromptSection[] {
    const bullets = [
      'Answer from the passages that a search returns, in your own words and briefly.',
      'If they do not hold the answer, say that you do not know. Never make one up.',
      `${this.toolName(TOOL)}: ${this.params.description}`,
    ];
    return [{ title: 'Knowledge Search', body: 'You can search documents for answers.', bullets }];
  }

  override async cleanup(): Promise<void> {
    await this.index?.close();
  }

  private async search(args: z.output<typeof toolParameters> & JsonObject): Promise<string> {
    const { tags, similarity_threshold, distance_threshold, response_prefix, response_postfix } = this.params;
    const { query, count = this.params.count } = args;
    const threshold = similarity_threshold ?? distance_threshold;
    const results = await (this.index as SearchIndex).search(query, { count, tags, threshold });
    const body =
      results.length > 0
        ? describeResults(results, this.params.max_content_length)
        : this.params.no_results_message.replaceAll('{query}', () => plainText(query.slice(0, 200)));
    const response = [response_prefix, body, response_postfix].filter(Boolean).join('\n\n');
    try {
      const found = { response, query, results, args, count, agent: this.agent, skill: this };
      const rewritten = await this.params.response_format_callback?.(found);
      return typeof rewritten === 'string' ? rewritten : response;
    } catch (err) {
      this.logger.error('response_format_callback failed', { err });
      return response;
    }
  }
}
