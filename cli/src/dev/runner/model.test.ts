import { AgentBase, FunctionResult } from '@swaigkit/core';
import { expect, test } from 'vitest';
import { standIn } from '#support/loopback';
import { converse } from './model.ts';
import { PlayedCall } from './played-call.ts';

function start() {
  const pay = () => new FunctionResult('Pay.').pay({ paymentConnectorUrl: 'https://pay.example.com' });
  const agent = new AgentBase({ name: 'desk', records: false })
    .defineTool({ name: 'find', description: 'Find.', handler: () => 'Found.' })
    .defineTool({ name: 'pay', description: 'Pay.', handler: pay });
  return PlayedCall.start(agent, undefined, { from: '+15555550100', callerName: '', query: {}, connect: 'answered' });
}

async function scripted(...script) {
  const { url, requests } = await standIn(() => ({ choices: [{ message: script.shift() }] }));
  return { model: { url, name: 'small' }, sent: () => JSON.parse(requests.at(-1).body).messages };
}

const calling = (id, name, more) => ({ id, type: 'function', function: { name, arguments: '{}' }, ...more });

test('a model gets its tool calls back as it sent them, and how the payment ended; another gets them plain', async () => {
  const asked = {
    role: 'assistant',
    content: 'One moment.',
    reasoning_content: 'Both are needed.',
    tool_calls: [
      calling('a', 'find', { extra_content: { google: { thought_signature: 'c2ln' } } }),
      calling('b', 'pay'),
    ],
  };
  const [played, first, second] = [
    await start(),
    await scripted(asked, { content: 'Paid.' }),
    await scripted({ content: 'Bye.' }),
  ];
  await converse(played, 'Hello', first.model);
  expect(first.sent().slice(2)).toEqual([
    asked,
    { role: 'tool', tool_call_id: 'a', content: 'Found.' },
    { role: 'tool', tool_call_id: 'b', content: expect.stringMatching(/^Pay\..*"success"/s) },
  ]);
  await converse(played, 'Thanks', second.model);
  expect(second.sent().filter(({ role }) => role === 'tool')).toHaveLength(2);
  expect(JSON.stringify(second.sent())).not.toMatch(/reasoning_content|thought_signature/);
});

test('a refusal is said, and an error in a list is explained', async () => {
  const played = await start();
  await converse(played, 'Hello', (await scripted({ content: null, refusal: 'I cannot help.' })).model);
  expect(played.turns.at(-1).move).toEqual({ do: 'agentSays', text: 'I cannot help.' });
  const { url } = await standIn(() => [404, [{ error: { message: 'No such model.' } }]]);
  await expect(converse(played, 'Again', { url, name: 'small' })).rejects.toThrow('answered 404: No such model.');
});
