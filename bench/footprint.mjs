// From process start to the first document, and resident memory after load, beside a bare node:http server.
// The agent logs as it does by default, to the null device.
// Usage: npm run build && node bench/footprint.mjs. With PEER_PYTHON, SignalWire's SDK runs too.
import { documentRequest, median, send, start, startBare, toolRequest } from './http/harness.mjs';
import { requestsPerSecond } from './http/load.mjs';
import { hasPeer, startPeer } from './peer/server.mjs';

const STARTS = 21;
const LOADS = 3;

const ours = (env) => start('serve-agent.mjs', '{}', env, false);
const sample = await ours();
const document = await send(sample.port, documentRequest());
await sample.stop();

const SERVERS = {
  bare: () => startBare(document, false),
  swaigkit: () => ours(),
  'swaigkit, young generation capped': () => ours({ NODE_OPTIONS: '--max-semi-space-size=4' }),
  ...(hasPeer && { Python: () => startPeer(false, false) }),
};

async function firstDocumentMs(begin) {
  const began = performance.now();
  const server = await begin();
  await send(server.port, documentRequest());
  const ms = performance.now() - began;
  await server.stop();
  return ms;
}

async function residentMb(begin) {
  const { port, memory, stop } = await begin();
  const load = async (seconds) => {
    await requestsPerSecond(port, documentRequest(), seconds / 2);
    await requestsPerSecond(port, await toolRequest(port, 'find_order_3', { order: 'A-1042' }), seconds / 2);
    return (await memory()).rss / 1e6;
  };
  // V8 grows its young generation in steps, and takes them sooner in one server than in another.
  const [early, loaded] = [await load(5), await load(20)];
  await send(port, await toolRequest(port, 'calculate', { expression: '6 * 7' }));
  const calculated = (await memory()).rss / 1e6;
  await stop();
  return [early, loaded, calculated];
}

const samples = Object.fromEntries(Object.keys(SERVERS).map((name) => [name, { ms: [], mb: [] }]));
for (let run = 0; run < STARTS; run++)
  for (const name in SERVERS) samples[name].ms.push(await firstDocumentMs(SERVERS[name]));
for (let run = 0; run < LOADS; run++)
  for (const name in SERVERS) samples[name].mb.push(await residentMb(SERVERS[name]));

const figures = ({ ms, mb }) => [median(ms), ...[0, 1, 2].map((at) => median(mb.map((run) => run[at])))];
const bare = figures(samples.bare);
const row = (name) => {
  const [start, early, loaded, calculated] = figures(samples[name]).map(
    (figure, at) => `${Math.round(figure)} (${(figure / bare[at]).toFixed(2)}x)`,
  );
  return { 'first document, ms': start, 'MB after 5 s': early, 'after 25 s': loaded, 'after calculate': calculated };
};
console.table(Object.fromEntries(Object.keys(SERVERS).map((name) => [name, row(name)])));
