// Requests per second of the built package, beside a bare node:http server that returns the same bytes.
// The agent logs as it does by default, to the null device, in all cases but those named silent.
// Usage: npm run bench [-- seconds-per-round [part of a case's name]]. With PEER_PYTHON, SignalWire's SDK runs too.
// With BEFORE set to another built checkout, its agent takes its turn in each round as well.
import { cpus } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { documentRequest, median, pin, send, start, startBare, toolRequest } from './http/harness.mjs';
import { requestsPerSecond } from './http/load.mjs';
import { hasPeer, startPeer } from './peer/server.mjs';

const SECONDS = Number(process.argv[2] ?? 2);
const ROUNDS = 7;
const BEFORE = process.env.BEFORE && pathToFileURL(join(process.env.BEFORE, 'bench/http/serve-agent.mjs'));
const SILENT = { SIGNALWIRE_LOG_MODE: 'off' };

const documents = { request: () => documentRequest() };
const toolCalls = { request: (port) => toolRequest(port, 'find_order_3', { order: 'A-1042', limit: 2 }) };
const dynamic = { agent: { dynamic: true }, request: () => documentRequest('/?tenant=acme') };
const CASES = {
  documents: { ...documents, peer: hasPeer },
  'tool calls': { ...toolCalls, peer: hasPeer },
  'dynamic config': { ...dynamic, peer: hasPeer },
  'documents, silent': { ...documents, env: SILENT },
  'tool calls, silent': { ...toolCalls, env: SILENT },
  'dynamic config, silent': { ...dynamic, env: SILENT },
  'documents, 100 tools': { ...documents, agent: { tools: 100 }, beside: {} },
};

async function measure({ agent: options = {}, env, request: makeRequest, peer, beside }) {
  const agent = await start('serve-agent.mjs', JSON.stringify(options), env);
  const request = await makeRequest(agent.port);
  const reply = await send(agent.port, request);
  const baseline = await (beside ? start('serve-agent.mjs', JSON.stringify(beside)) : startBare(reply));
  const servers = [agent, baseline, ...(peer ? [await startPeer(options.dynamic)] : [])];
  const requests = [request, request, peer && (await makeRequest(servers[2].port))];
  if (BEFORE) {
    servers.push(await start(BEFORE, JSON.stringify(options), env));
    requests[servers.length - 1] = await makeRequest(servers.at(-1).port);
  }
  // After the servers have started, since a child inherits its parent's cores.
  pin(process.pid, 1);
  const rounds = [];
  // The first round only warms them up.
  for (let round = 0; round <= ROUNDS; round++) {
    const rates = [];
    for (const [at, { port }] of servers.entries()) rates.push(await requestsPerSecond(port, requests[at], SECONDS));
    if (round > 0) rounds.push(rates);
  }
  pin(process.pid, `0-${cpus().length - 1}`);
  await Promise.all(servers.map((server) => server.stop()));
  const middle = (of) => median(rounds.map(of));
  const changes = rounds.map((rates) => rates[0] / rates.at(-1));
  return {
    'reply bytes': Buffer.byteLength(reply),
    baseline: beside ? '10 tools' : 'bare',
    'swaigkit/s': Math.round(middle(([ours]) => ours)),
    'baseline/s': Math.round(middle(([, base]) => base)),
    share: Number(middle(([ours, base]) => ours / base).toFixed(2)),
    ...(BEFORE && {
      'times before': Number(median(changes).toFixed(2)),
      'by round': `${Math.min(...changes).toFixed(2)} to ${Math.max(...changes).toFixed(2)}`,
    }),
    ...(peer && {
      'Python/s': Math.round(middle(([, , theirs]) => theirs)),
      'times Python': Math.round(middle(([ours, , theirs]) => ours / theirs)),
    }),
  };
}

const rows = {};
for (const [name, benchCase] of Object.entries(CASES))
  if (name.match(process.argv[3] ?? '')) rows[name] = await measure(benchCase);
console.table(rows);
