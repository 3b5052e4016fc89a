import ts from 'typescript';
import { expect, test } from 'vitest';
import { runNode } from './support/process.ts';

const SOURCE = `
  import { AgentBase, z } from 'swaigkit';
  import { simulateCall } from 'swaigkit/testing';
  class Desk extends AgentBase {
    #greeting = 'Hello';
    @AgentBase.tool({ description: 'Greets.', parameters: z.object({ who: z.string() }) })
    greet({ who }) { return this.#greeting + ' ' + who; }
    @AgentBase.tool({ name: 'say_bye', description: 'Parts.' })
    part() { return 'Bye'; }
  }
  class Loud extends Desk {
    @AgentBase.tool({ name: 'say_bye', description: 'Parts loudly.' })
    part() { return 'BYE'; }
  }
  for (const agent of [new Loud({ name: 'a' }), new Desk({ name: 'b' })]) {
    const call = await simulateCall(agent);
    console.log(agent.getTools().length, (await call.tool('greet', { who: 'you' })).response, (await call.tool('say_bye')).response);
  }
`;

test.each([false, true])('methods become tools, with experimentalDecorators %s', async (experimentalDecorators) => {
  const { nextLine } = runNode(ts.transpile(SOURCE, { target: 'es2022', module: 'esnext', experimentalDecorators }));
  expect([await nextLine(), await nextLine()]).toEqual(['2 Hello you BYE', '2 Hello you Bye']);
});
