// A conversation in steps: the model can refund an order only after it has found it.
import { AgentBase, FunctionResult, z } from 'swaigkit';

const ORDERS = new Map([['1042', { item: 'helmet', total: 59 }]]);

export const agent = new AgentBase({ name: 'refunds' }).setPersonality('You handle refunds for a bicycle shop.');

agent.defineTool({
  name: 'find_order',
  description: 'Look an order up by its number.',
  parameters: z.object({ number: z.string().describe('The order number, in digits') }),
  async handler({ number }, _rawData, { callId }) {
    const order = ORDERS.get(number);
    if (!order) return 'There is no such order. Ask for the number again.';
    await agent.setState(callId, order);
    return new FunctionResult(`It is a ${order.item} for ${order.total} dollars.`).swmlChangeStep('confirm');
  },
});

agent.defineTool({
  name: 'refund_order',
  description: 'Refund the order that was found, once the caller has agreed.',
  async handler(_args, _rawData, { callId }) {
    // The amount comes from the agent's own state, never from the model.
    const order = await agent.getState<{ total: number }>(callId);
    if (!order) return 'No order has been found on this call.';
    return new FunctionResult(`${order.total} dollars are on their way back.`).swmlChangeStep('goodbye');
  },
});

const flow = agent.defineContexts().addContext('default');
flow.addStep('identify', { task: 'Ask for the order number.', functions: ['find_order'], validSteps: [] });
flow.addStep('confirm', { task: 'Ask whether to refund it.', functions: ['refund_order'], validSteps: ['goodbye'] });
flow.addStep('goodbye', { task: 'Thank the caller.', functions: 'none' }).setEnd();

if (process.argv[1] === import.meta.filename) await agent.run();
