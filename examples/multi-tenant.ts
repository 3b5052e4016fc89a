// One agent for several businesses. Each gives the platform its own URL, such as /?shop=cycles.
import { AgentBase, FunctionResult } from 'swaigkit';

const SHOPS = new Map([
  ['cycles', { name: 'Harbour Cycles', zone: 'America/New_York', manager: '+15555550123' }],
  ['bakery', { name: 'Corner Bakery', zone: 'Europe/London', manager: undefined }],
]);

export const agent = new AgentBase({ name: 'shops' }).setPersonality('You are a friendly, brief receptionist.');

agent.setDynamicConfigCallback((query, _body, _headers, copy) => {
  const shop = SHOPS.get(query.shop ?? 'cycles');
  if (!shop) throw new Error(`There is no shop "${query.shop}".`);
  copy.setGoal(`Answer the phone for ${shop.name}.`).addSkill('datetime', { default_timezone: shop.zone });
  const { manager } = shop;
  if (!manager) return;
  copy.defineTool({
    name: 'call_manager',
    description: 'Use when the caller asks for the manager.',
    handler: () => new FunctionResult('Say that you are putting them through.', true).connect(manager),
  });
});

if (process.argv[1] === import.meta.filename) await agent.run();
