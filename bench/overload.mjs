// Requests arrive at a fixed rate, whether or not earlier ones are answered: half of what the server can do, then
// twice, then half again. Usage: npm run build && node bench/overload.mjs [seconds-per-phase]
import { setTimeout as sleep } from 'node:timers/promises';
import { connection } from './http/client.mjs';
import { start, toolRequest } from './http/harness.mjs';
import { requestsPerSecond } from './http/load.mjs';

const SECONDS = Number(process.argv[2] ?? 10);

async function offer(port, { path, body }, rate, idle) {
  const one = async () => {
    const [line, sent] = [idle.pop() ?? connection(port), performance.now()];
    const { status, head } = await line.post(path, body);
    idle.push(line);
    if (status !== 200 && !(status === 503 && /retry-after: \d/i.test(head))) throw new Error(head);
    return { status, ms: performance.now() - sent };
  };
  const [requests, began] = [[], performance.now()];
  while (requests.length < rate * SECONDS) {
    while (requests.length < (rate * (performance.now() - began)) / 1000) requests.push(one());
    await sleep(1);
  }
  const replies = await Promise.all(requests);
  const times = replies
    .filter(({ status }) => status === 200)
    .map(({ ms }) => ms)
    .sort((a, b) => a - b);
  return {
    'offered/s': Math.round(rate),
    'served/s': Math.round(times.length / ((performance.now() - began) / 1000)),
    'shed %': Math.round(100 * (1 - times.length / replies.length)),
    'median ms': Math.round(times[times.length >> 1]),
    'slowest ms': Math.round(times.at(-1)),
  };
}

const rows = {};
for (const tool of ['compute', 'wait']) {
  const server = await start('serve-slow.mjs', '');
  const request = await toolRequest(server.port, tool, {});
  const capacity = await requestsPerSecond(server.port, request, 3);
  const idle = [];
  for (const [phase, share] of Object.entries({ before: 0.5, overload: 2, after: 0.5 })) {
    const row = await offer(server.port, request, capacity * share, idle);
    rows[`${tool}, ${phase}`] = { ...row, 'peak MB': Math.round((await server.memory()).peak / 1e6) };
  }
  for (const line of idle) line.close();
  await server.stop();
}
console.table(rows);
