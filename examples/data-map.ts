// Tools that the platform runs itself: one calls an API, the other chooses by pattern. Neither calls the agent.
import { AgentBase, createExpressionTool, DataMap, FunctionResult } from 'swaigkit';

export const agent = new AgentBase({ name: 'deli' }).setPersonality('You answer the phone at a delicatessen.');

agent.registerSwaigFunction(
  new DataMap('find_dish')
    .purpose('Use when the caller asks whether a dish is on the menu.')
    .parameter('dish', 'string', 'The dish, in a word or two', { required: true })
    .fillers(['Let me look.'])
    .webhook('GET', 'https://menu.example.com/find?q=${lc:enc:args.dish}')
    .errorKeys(['error'])
    .foreach({ input_key: 'hits', output_key: 'dishes', max: 3, append: ' ${this.name}, ${this.price} dollars.' })
    .output('Found ${total} for ${input.args.dish}.${dishes}')
    .fallbackOutput('The menu cannot be reached. Offer to put the caller through to the counter.'),
);

agent.registerSwaigFunction(
  createExpressionTool({
    name: 'put_through',
    description: 'Use when the caller wants to speak to a person.',
    parameters: { desk: { description: 'Whom the caller asked for', required: true } },
    patterns: {
      '${args.desk}': [
        ['cater|party', new FunctionResult('Say that catering is next.', true).connect('+15555550123')],
        ['counter|order', new FunctionResult('Say that the counter is next.', true).connect('+15555550124')],
      ],
    },
  }).fallbackOutput('Ask whether they want catering or the counter.'),
);

if (process.argv[1] === import.meta.filename) await agent.run();
