// Two tools that set what a server can do: one takes the thread for 2 ms, and one has 20 places of 40 ms each.
import { setTimeout as sleep } from 'node:timers/promises';
import { benchAgent } from './agent.mjs';
import { report } from './report.mjs';

const places = Array.from({ length: 20 }, () => Promise.resolve());
let turn = 0;

const agent = benchAgent();
agent.defineTool({
  name: 'compute',
  description: 'Work.',
  handler() {
    for (const until = performance.now() + 2; performance.now() < until; );
    return 'Done.';
  },
});
agent.defineTool({
  name: 'wait',
  description: 'Ask a slow service.',
  handler() {
    const place = turn++ % places.length;
    places[place] = places[place].then(() => sleep(40, 'Done.'));
    return places[place];
  },
});
report((await agent.serve({ host: '127.0.0.1', port: 0 })).port);
