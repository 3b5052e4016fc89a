import { type JsonObject, type PromptSection, SkillBase, z } from '@swaigkit/core';
import { errorStatusReplies, once, replyOnMatch, serviceReplies } from '@swaigkit/kit';
import { knowledgeSection, QUERY, QUOTED, SERVICE, searchRequest, shape, TOOL } from './params.ts';

const params = once(() => z.object(shape()));

/**
 * The same search as `datasphere`, made by the platform. Its token therefore stands in the document.
 *
 * The reply has no size cap, and a slow or malformed answer reads as a failure. In `no_results_message`, `{query}`
 * becomes "that question", because the platform would expand the caller's words there as a template.
 */
export class DataSphereServerlessSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'datasphere_serverless';
  static override readonly SKILL_DESCRIPTION =
    'Has the platform search a DataSphere document, with no request to the agent';
  static override readonly SUPPORTS_MULTIPLE_INSTANCES = true;
  static override readonly PARAM_ADVICE: Readonly<Record<string, string>> = {
    mode: 'Drop it: the platform makes this search. For the agent to make it, use the skill "datasphere".',
  };

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  override getDataMapTools(): JsonObject[] {
    const { description, count, no_results_message } = this.params;
    const { url, credentials, body } = searchRequest(this.params, '${args.query}');
    // An expression's output is expanded twice, so the caller's own words must stay out of it.
    const nothing = no_results_message.replace(/"?\{query\}"?/g, 'that question');
    const webhook = {
      url,
      method: 'POST',
      headers: { 'Content-Type': 'application/json', Authorization: `Basic ${credentials}` },
      params: body,
      foreach: { input_key: 'chunks', output_key: 'passages', max: count, append: '\n\n> ${this.text}' },
      expressions: [...errorStatusReplies(SERVICE), replyOnMatch('${passages}', '^$', nothing)],
      output: { response: `${QUOTED}\${passages}` },
    };
    const parameters = { type: 'object', properties: { query: QUERY }, required: ['query'] };
    return [
      {
        function: TOOL,
        description,
        parameters,
        data_map: { webhooks: [webhook], output: { response: serviceReplies(SERVICE).failed } },
      },
    ];
  }

  override getGlobalData(): JsonObject {
    return {
      datasphere_serverless_enabled: true,
      document_id: this.params.document_id,
      knowledge_provider: 'DataSphere',
    };
  }

  override getPromptSections(): PromptSection[] {
    return [knowledgeSection(this.toolName(TOOL), this.params)];
  }
}
