import { type SkillBase, type ToolContext, z } from '@swaigkit/core';
import { complainer, filePath, once, param, readDestination } from '@swaigkit/kit';
import { faq, isUrl } from './faq.ts';

/** A union hides what its members found, and in a long list the place of the fault matters most. */
function explainList({ errors }: { errors: z.core.$ZodIssue[][] }): string {
  const fault = errors.flat().find(({ path }) => path.length > 0);
  if (!fault) return 'expected a list of FAQs or the path of a file or a URL';
  const [at, field] = fault.path;
  const message = fault.message.replace('Invalid input: ', '');
  return `FAQ ${Number(at) + 1} ${field ? `has unusable "${String(field)}"` : 'is unusable'}: ${message}`;
}

export const params = once(() =>
  z
    .object({
      faqs: z
        .union([z.array(faq()).min(1, 'the list is empty'), filePath(param.text)], {
          error: (issue) => explainList(issue as { errors: z.core.$ZodIssue[][] }),
        })
        .optional()
        .describe('Questions with their answers, or a spreadsheet, document or web page of them, by its path or URL'),
      faqs_file: filePath(param.text).optional().describe('A file or web page of FAQs, added to `faqs`'),
      knowledge_base_path: filePath(param.text)
        .refine(
          (path) => !isUrl(path),
          'for a website, run "sw-search URL --output site.swsearch", and name that file here',
        )
        .optional()
        .describe('A folder of documents, one document or a .swsearch index'),
      cache_dir: filePath(param.text)
        .optional()
        .describe('Where the index of the documents, and the last copy of a web page, are kept'),
      topic: param.text.max(200).optional().describe('What the list is about, which tells it from another list'),
      language: param.languageCodes().optional().describe("What callers may speak, besides the agent's languages"),
      content_language: param
        .languageCodes()
        .optional()
        .describe('What the FAQs and documents are written in. By default it is worked out from them'),
      personality: param.text.optional().describe('Who the agent is'),
      persona: param.text.optional().describe('Another name for `personality`'),
      citation_style: z
        .enum(['inline', 'end', 'none'])
        .default('none')
        .describe('Names the source within the answer, after it, or not at all'),
      suggest_related: z.boolean().default(true).describe('Offers related questions after an answer'),
      threshold: z.number().min(0).max(1).default(0.5).describe('The lowest score that counts as an answer'),
      escalation_number: param.text
        .refine(
          (number) => readDestination(number),
          'expected a number with its country code, such as "+1 212 555 0123", or a SIP URI without a password',
        )
        .optional()
        .describe('Where `escalate` puts the caller through'),
      escalation_message: param.text
        .optional()
        .describe('Said before the transfer or, without a number to escalate to, when there is no answer'),
      model: z
        .union([param.text, z.literal(false)])
        .optional()
        .describe("The embedding model, or false for keywords only. Default `mini`, or an index's own"),
      on_unanswered: param
        .hook<(question: string, context: ToolContext) => unknown>()
        .optional()
        .describe('Gets each question that had no answer, once it is stored'),
    })
    .superRefine((given, context) => {
      const complain = complainer(context);
      if (!given.faqs && !given.faqs_file && !given.knowledge_base_path)
        complain(['faqs'], 'Give it FAQs, a "faqs_file" or a "knowledge_base_path"');
      if (given.persona && given.personality) complain(['persona'], 'give only one of it and "personality"');
      if (
        given.cache_dir &&
        ![given.faqs, given.faqs_file].some(isUrl) &&
        (given.knowledge_base_path?.endsWith('.swsearch') ?? true)
      )
        complain(
          ['cache_dir'],
          'it applies only where "knowledge_base_path" names documents to index, or "faqs" a web page',
        );
    }),
);

export type Settings = z.output<ReturnType<typeof params>> & { tool_name?: string };

/** The skill, as its parts see it. */
export type Host = SkillBase<ReturnType<typeof params>>;
