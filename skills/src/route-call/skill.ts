import { FunctionResult, type PromptSection, SkillBase, type ToolContext, z } from '@swaigkit/core';
import {
  complainer,
  firstRepeatedName,
  keepOnTheSide,
  notify,
  once,
  param,
  plainValues,
  welcomeHandoff,
} from '@swaigkit/kit';

/** What a router has learnt by the time it moves a call on. */
export type Handoff = {
  route: string;
  reason?: string;
  caller_name?: string;
  /** Anything else that the caller said, such as an order number. */
  details?: string;
};

const route = once(() =>
  z.strictObject({
    url: param.text
      .refine((url) => /^https?:\/\/\S+$/i.test(url) && URL.canParse(url), 'expected a whole http:// or https:// URL')
      // A template would let the caller's words choose where the call goes.
      .refine((url) => !/[$%@]\{/.test(url), 'a URL cannot hold a template')
      .describe("The other agent's address, with its credentials"),
    criteria: z.array(param.text).default([]).describe('Words and phrases that call for this route'),
    description: param.text.optional().describe('What the other agent deals with'),
  }),
);

const params = once(() =>
  z.object({
    routing_map: z
      .record(param.text, route())
      .superRefine((map, context) => {
        const routes = Object.keys(map);
        const twin = routes[firstRepeatedName(routes)];
        if (twin) complainer(context)([twin], 'another route has this name');
        if (routes.length === 0) complainer(context)([], 'give at least one route');
      })
      .describe('The agents that a call can move to, by name: `{ url, criteria, description }`'),
    on_complete: param
      .hook<(handoff: Handoff, context: ToolContext) => unknown>()
      .optional()
      .describe('Gets what is known when the call moves to another agent'),
  }),
);

const TOOL = 'route_call';

/**
 * Moves a call to another agent. The URLs hold credentials, so only the `transfer` verb ever has one.
 *
 * The other agent has `global_data.handoff` only with `persist_global_data`, which is on by default and carries the
 * rest of the global data too. If it has a front desk skill, it adds `params.handoff` to its prompt by itself.
 */
export class RouteCallSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'route_call';
  static override readonly SKILL_DESCRIPTION = 'Moves the call to another agent, with what the caller has said so far';

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  override getHints(): string[] {
    return [...new Set(Object.entries(this.params.routing_map).flatMap(([name, { criteria }]) => [name, ...criteria]))];
  }

  override getPromptSections(): PromptSection[] {
    const body = `Once it is clear which of these the caller needs, use ${this.toolName(TOOL)} and pass on all that you have learnt. If it is not clear, ask. If none fits, say what you can help with.`;
    const bullets = Object.entries(this.params.routing_map).map(([name, { description, criteria }]) =>
      [name, description, criteria.length > 0 && `for ${criteria.join(', ')}`].filter(Boolean).join(': '),
    );
    return [{ title: 'Routes', body, bullets }];
  }

  override registerTools(): void {
    const { routing_map: routes, on_complete } = this.params;
    const { records } = this.kit;
    welcomeHandoff(this);
    this.defineTool({
      name: TOOL,
      description: 'Use to move the call to the agent that deals with what the caller needs.',
      parameters: z.object({
        route: z.enum(Object.keys(routes)).describe('Where the call should go'),
        reason: param.callerWords('What the caller needs, in a sentence').optional(),
        caller_name: param.callerWords("The caller's name, if they gave it", 200).optional(),
        details: param
          .callerWords('Anything else that they should not have to repeat, such as an order number', 1000)
          .optional(),
      }),
      handler: async (known, _rawData, context) => {
        await keepOnTheSide(
          context,
          'a handoff',
          records.save(context, { kind: 'handoff', key: known.route, data: known }),
          ({ completed }) => completed && notify(context, 'onComplete', () => on_complete?.({ ...known }, context)),
        );
        // Global data is restored when the next AI starts, but is not in its fetch. Params are in the fetch alone.
        const handoff = plainValues(known);
        const main = [{ transfer: { dest: routes[known.route]?.url, params: { handoff } } }];
        return new FunctionResult(`Tell the caller that you are putting them through to ${known.route}.`, true)
          .updateGlobalData({ handoff })
          .executeSwml({ version: '1.0.0', sections: { main } }, true);
      },
    });
  }
}
