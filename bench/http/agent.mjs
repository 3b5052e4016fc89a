import { AgentBase, FunctionResult, z } from 'swaigkit';

/** Five prompt sections, datetime, math and `tools` secure tools of its own. */
export function benchAgent({ tools = 10, dynamic = false } = {}) {
  const agent = new AgentBase({ name: 'bench', basicAuth: ['bench', 'bench-password'] })
    .addSkill('datetime')
    .addSkill('math');
  for (const title of ['Role', 'Goal', 'Tone', 'Rules', 'Closing']) {
    agent.promptAddSection(title, { body: `${title} of the front desk.`, bullets: ['Be brief.', 'Confirm numbers.'] });
  }
  for (let number = 0; number < tools; number++) {
    agent.defineTool({
      name: `find_order_${number}`,
      description: 'Use when the caller asks about an order.',
      parameters: z.object({ order: z.string().describe('The order number'), limit: z.number().int().optional() }),
      handler: ({ order }) => new FunctionResult(`Order ${order} ships tomorrow.`),
    });
  }
  if (!dynamic) return agent;
  return agent.setDynamicConfigCallback((query, _body, _headers, copy) => {
    copy.promptAddSection('Tenant', `You answer for ${query.tenant}.`).setGlobalData({ tenant: query.tenant });
  });
}
