// Checks that swaigkit and SignalWire's Python SDK can use each other's index files and search servers.
// Usage: npm run build && PEER_PYTHON=venv/bin/python node bench/search-interop.mjs
import assert from 'node:assert';
import { execFile, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { openRemote, serveIndexes } from 'swaigkit/search';
import { ours, PEER, peer } from './peer/commands.mjs';

const scratch = mkdtempSync(join(tmpdir(), 'swaigkit-interop-'));
const [help, ourFile, peerFile] = ['help', 'ours.swsearch', 'peer.swsearch'].map((name) => join(scratch, name));
mkdirSync(help);
writeFileSync(join(help, 'a.txt'), 'The shop opens at nine on weekdays.');
writeFileSync(join(help, 'b.txt'), 'We refund any purchase within thirty days.');
writeFileSync(join(help, 'c.txt'), 'Bicycles are repaired in the workshop.');

// It shares no word with its answer, so only the vectors can find it.
const QUERY = 'money back guarantee';
function expectAnswer(what, results) {
  assert.match(results[0].content, /refund/, what);
  console.log(`ok: ${what}`);
}
const resultsIn = (output) => JSON.parse(output.slice(output.search(/^\{$/m))).results;

ours(help, '--output', ourFile);
peer('cli', help, '--output', peerFile);
assert.match(peer('cli', 'validate', ourFile), /is valid/);
console.log('ok: Python validates our file');
expectAnswer('Python searches our file', resultsIn(peer('cli', 'search', ourFile, QUERY, '--json')));
expectAnswer("we search Python's file", resultsIn(ours('search', peerFile, QUERY, '--json')));

process.env.SWML_BASIC_AUTH_PASSWORD = 'interop-password';
const server = await serveIndexes({ indexes: { default: ourFile }, host: '127.0.0.1', port: 0 });
const url = `http://signalwire:interop-password@127.0.0.1:${server.port}`;
const asked = await promisify(execFile)(PEER[0], [
  PEER[1],
  'cli',
  'remote',
  url,
  QUERY,
  '--index-name',
  'default',
  '--json',
]);
expectAnswer('Python searches our server', resultsIn(asked.stdout));
await server.close();

const child = spawn(PEER[0], [PEER[1], 'serve', ourFile, String(server.port)], { stdio: 'ignore' });
try {
  const remote = openRemote({ url });
  for (let tries = 0; tries < 120 && (await remote.check().catch(() => 'down')); tries++) await sleep(1000);
  expectAnswer("we search Python's server", await remote.search(QUERY));
  await remote.close();
} finally {
  child.kill();
  rmSync(scratch, { recursive: true });
}
