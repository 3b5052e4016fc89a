import { z } from '@swaigkit/core';
import { once } from '@swaigkit/kit';
import type { Library } from './library.ts';
import type { WayOnward } from './onward.ts';
import type { Host } from './params.ts';

export const handlers = once(() => import('./handlers.ts'));

/** `subject` is what tells this list from another. `asked` describes the query. */
export function addSearch(
  skill: Host,
  library: Library,
  subject: string | undefined,
  ways: WayOnward[],
  asked = "The caller's question, in full and in their own words",
): void {
  skill.defineTool({
    name: 'search_faqs',
    description: subject
      ? `Finds the answer to the caller's question about ${subject}.`
      : "Finds the answer to the caller's question. Use it for any question about the business that no other tool is meant for.",
    parameters: z.object({
      query: z.string().optional().describe(asked),
      category: z.string().optional().describe('The topic, only if the caller named one'),
    }),
    handler: async (args, _rawData, context) =>
      (await handlers()).answer(skill, await library.open(), ways, args, context),
  });
}

export function addEscalation(skill: Host, number: string, subject: string | undefined): void {
  skill.defineTool({
    name: 'escalate',
    description: `Transfers the caller to a person${subject ? ` who helps with ${subject}` : ''}. Use it when they ask for one, or agree to the offer.`,
    parameters: z.object({ reason: z.string().optional().describe('What the caller needs') }),
    handler: async ({ reason = '' }, _rawData, context) => (await handlers()).escalate(skill, number, reason, context),
  });
}
