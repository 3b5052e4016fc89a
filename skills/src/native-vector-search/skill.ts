import { type JsonObject, type PromptSection, SkillBase, z } from '@swaigkit/core';
import { fillQuery, messageOf, once, queryLanguage } from '@swaigkit/kit';
import { params } from './params.ts';
import type { Source } from './source.ts';

const TOOL = 'search_knowledge';

const replies = once(() => import('./reply.ts'));

const toolParameters = once(() =>
  z.object({
    query: z.string().trim().min(1).describe("The caller's question, in full"),
    count: z.number().int().min(1).max(20).optional().describe('How many passages to return'),
  }),
);

type ToolParameters = ReturnType<typeof toolParameters>;

/**
 * Answers from a `.swsearch` index of the user's documents.
 *
 * If `build_index` cannot get its model, the skill warns, answers from a keyword index, and tries the model again at
 * the next start. A name of no known form, or a folder that holds no model, fails the start.
 *
 * A search server is asked for some passages at the start, to tell their language, if the callers' languages are known
 * by then. Set `content_language` where those come from dynamic config.
 */
export class NativeVectorSearchSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'native_vector_search';
  static override readonly SKILL_DESCRIPTION = 'Searches an index of your documents by meaning and by keyword';
  static override readonly SUPPORTS_MULTIPLE_INSTANCES = true;
  static override readonly PARAM_ADVICE: Readonly<Record<string, string>> = {
    mode: 'Give "index_file" to search a file, or "remote_url" to ask a server. "keyword_weight" mixes keywords and meaning.',
  };

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  private source: Source | undefined;
  private written: string | readonly string[] | undefined;

  override async setup(): Promise<void> {
    // Before the first await, so that a clash of names throws from addSkill.
    this.defineSearch(toolParameters());
    const [{ openSource }] = await Promise.all([import('./source.ts'), replies()]);
    this.source = await openSource(this.params, (message) => this.logger.warn(message));
    this.written = this.params.content_language ?? (await this.languagesOf(this.source));
  }

  override registerTools(): void {
    const foreign = queryLanguage(this, this.params.language, this.written);
    if (!foreign) return;
    this.agent.removeFunction(TOOL);
    this.defineSearch(toolParameters().extend({ query: toolParameters().shape.query.describe(foreign.query) }));
  }

  override getHints(): string[] {
    return ['search', 'find', 'look up', 'documentation', 'knowledge base', ...this.params.hints];
  }

  override getPromptSections(): PromptSection[] {
    const foreign = queryLanguage(this, this.params.language, this.written);
    const bullets = [
      'Answer from the passages that a search returns, in your own words and briefly.',
      'If they do not hold the answer, say that you do not know. Never make one up.',
      ...(foreign ? [foreign.rule] : []),
      `${this.toolName(TOOL)}: ${this.params.description}`,
    ];
    return [{ title: 'Knowledge Search', body: 'You can search documents for answers.', bullets }];
  }

  override async cleanup(): Promise<void> {
    await this.source?.close();
  }

  private defineSearch(parameters: ToolParameters): void {
    this.defineTool({
      name: TOOL,
      description: this.params.description,
      parameters,
      handler: (args, _rawData, { signal }) => this.search(args, signal),
    });
  }

  private async languagesOf(source: Source): Promise<string[] | undefined> {
    const { remote_url, language } = this.params;
    // Asking a server costs it a search.
    if (remote_url && !language && this.kit.languages.length === 0) return undefined;
    return source.languages().catch((error: unknown) => {
      this.logger.warn(`The language of the index is unknown (${messageOf(error)}). Set "content_language".`);
      return undefined;
    });
  }

  private async search(args: z.output<ToolParameters> & JsonObject, signal: AbortSignal): Promise<string> {
    const { response_prefix, response_postfix, verbose } = this.params;
    const { query, count = this.params.count } = args;
    const results = await (this.source as Source).search(query, count, signal);
    if (verbose)
      this.logger.info('searched', { query, found: results.map(({ score, metadata }) => [metadata.filename, score]) });
    const { describeResults } = await replies();
    const body =
      results.length > 0
        ? describeResults(results, this.params.max_content_length)
        : fillQuery(this.params.no_results_message, query);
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
