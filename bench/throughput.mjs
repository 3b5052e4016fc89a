// Requests per second of the built package, beside a bare node:http server that returns the same bytes.
// Usage: npm run bench [-- seconds-per-round]
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { documentRequest, median, pin, send, start, toolRequest } from './http/harness.mjs';
import { requestsPerSecond } from './http/load.mjs';

const SECONDS = Number(process.argv[2] ?? 2);
const ROUNDS = 5;

const CASES = {
  documents: { request: () => documentRequest() },
  'tool calls': { request: (port) => toolRequest(port, 'find_order_3', { order: 'A-1042', limit: 2 }) },
  'dynamic-config documents': { agent: { dynamic: true }, request: () => documentRequest('/?tenant=acme') },
};

async function measure({ agent: options = {}, request: makeRequest }, scratch) {
  const agent = await start('serve-agent.mjs', JSON.stringify(options));
  const request = await makeRequest(agent.port);
  const reply = await send(agent.port, request);
  writeFileSync(join(scratch, 'reply'), reply);
  const bare = await start('serve-bare.mjs', join(scratch, 'reply'));
  // After the servers have started, since a child inherits its parent's cores.
  pin(process.pid, 1);
  const rounds = [];
  // The first round only warms both up.
  for (let round = 0; round <= ROUNDS; round++) {
    rounds.push([
      await requestsPerSecond(agent.port, request, SECONDS),
      await requestsPerSecond(bare.port, request, SECONDS),
    ]);
  }
  pin(process.pid, `0-${cpus().length - 1}`);
  await Promise.all([agent.stop(), bare.stop()]);
  const measured = rounds.slice(1);
  return {
    'reply bytes': Buffer.byteLength(reply),
    'swaigkit/s': Math.round(median(measured.map(([ours]) => ours))),
    'bare/s': Math.round(median(measured.map(([, theirs]) => theirs))),
    'share of bare': Number(median(measured.map(([ours, theirs]) => ours / theirs)).toFixed(2)),
  };
}

const scratch = mkdtempSync(join(tmpdir(), 'swaigkit-bench-'));
const rows = {};
for (const [name, benchCase] of Object.entries(CASES)) rows[name] = await measure(benchCase, scratch);
rmSync(scratch, { recursive: true });
console.table(rows);
