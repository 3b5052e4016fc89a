import { type JsonObject, type PromptSection, SkillBase, z } from '@swaigkit/core';
import { once } from '@swaigkit/kit';
import { params } from './params.ts';
import { accountOf, PROVIDERS } from './providers.ts';

const TOOL = 'web_search';

const search = once(() => import('./search.ts'));

const GOOGLE_ENDS =
  'Google takes no new customers for its search API, and ends it on 2027-01-01. Set "provider" to brave, with its ' +
  '"api_key", or to searxng, with the "base_url" of your own instance.';

/**
 * Searches the web, and quotes the passages of the pages found that answer the query.
 *
 * The pages are read side by side. One that is slow, broken or beside the point is quoted by its snippet, so the reply
 * comes by `overall_deadline`.
 */
export class WebSearchSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = TOOL;
  static override readonly SKILL_DESCRIPTION = 'Searches the web through Google, Brave or SearXNG, and reads the pages';
  static override readonly SUPPORTS_MULTIPLE_INSTANCES = true;
  static override readonly PARAM_ADVICE: Readonly<Record<string, string>> = {
    mode: 'Drop it. "provider" chooses the search engine.',
  };

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  private readonly account = accountOf(this.params);

  override setup(): void {
    const { provider, search_engine_id, api_key } = this.params;
    const { base, key, engine } = this.account;
    const [variable] = PROVIDERS[provider].keyVariables;
    const other = provider === 'google' ? GOOGLE_ENDS : '"provider" chooses another.';
    if (variable && !key) throw new Error(`${provider} needs "api_key": pass it or set ${variable}. ${other}`);
    if (!variable && api_key) throw new Error(`${provider} takes no "api_key". Leave it out.`);
    if (provider !== 'google' && search_engine_id)
      throw new Error(`${provider} takes no "search_engine_id", which is Google's. Leave it out.`);
    if (provider === 'google' && !engine)
      throw new Error('google needs "search_engine_id": pass it or set GOOGLE_SEARCH_ENGINE_ID.');
    if (!base) throw new Error(`${provider} needs "base_url": the address of your own instance.`);
    if (provider === 'google') this.logger.warn(GOOGLE_ENDS);
  }

  override registerTools(): void {
    this.defineTool({
      name: TOOL,
      description: 'Search the web for current facts.',
      parameters: z.object({ query: z.string().trim().min(1).max(500).describe('What to search for') }),
      timeoutSecs: this.params.overall_deadline + 2,
      handler: async ({ query }, _rawData, { signal }) => (await search()).searchWeb(this, this.account, query, signal),
    });
  }

  override getGlobalData(): JsonObject {
    return { web_search_enabled: true, search_provider: this.params.provider };
  }

  override getPromptSections(): PromptSection[] {
    const bullets = [
      `Use ${this.toolName(TOOL)} for facts that you do not know.`,
      'Answer briefly, and name the site, never its URL.',
    ];
    return [{ title: 'Web Search', bullets }];
  }
}
