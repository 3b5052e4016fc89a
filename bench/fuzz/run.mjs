// Fuzzes one parser: node bench/fuzz/run.mjs TARGET SECONDS [SEED]. Exits with 1 if it finds anything.
import { readdirSync } from 'node:fs';
import { Worker } from 'node:worker_threads';

const HANG_MS = 10_000;

const targets = readdirSync(new URL('targets', import.meta.url)).map((file) => file.replace('.mjs', ''));
const [target, seconds, seed = '1'] = process.argv.slice(2);
if (!targets.includes(target) || !(Number(seconds) > 0) || !/^\d+$/.test(seed)) {
  console.error(`Usage: node bench/fuzz/run.mjs ${targets.join('|')} SECONDS [SEED]`);
  process.exit(2);
}

// The worker keeps its case number and input here, where they can be read even when it hangs.
const progress = new Int32Array(new SharedArrayBuffer(8));
const current = Buffer.from(new SharedArrayBuffer(2 ** 21));
const findings = new Map();
const show = (text) =>
  text.length > 300 ? `${JSON.stringify(text.slice(0, 200))}… (${text.length} characters)` : JSON.stringify(text);

function report({ kind, text, detail = '' }) {
  const count = (findings.get(kind) ?? 0) + 1;
  findings.set(kind, count);
  if (count <= 4) console.log(`${kind}, case ${progress[0]}: ${show(text)} ${detail.slice(0, 200)}`);
}

/** Runs cases until the time is up or one ends the worker. */
function work(until) {
  const worker = new Worker(new URL('worker.mjs', import.meta.url), {
    workerData: { target, seed: Number(seed), until, progress, current },
    resourceLimits: { maxOldGenerationSizeMb: 512 },
  });
  const input = () => current.toString('utf16le', 0, progress[1]);
  const first = progress[0];
  let last = first;
  const watchdog = setInterval(() => {
    if (progress[0] === last && last > first) {
      report({ kind: 'hangs', text: input() });
      worker.terminate();
    }
    last = progress[0];
  }, HANG_MS);
  worker.on('message', report).on('error', (error) => {
    if (progress[0] === first) throw error;
    report({ kind: 'crashes', text: input(), detail: error.message });
  });
  return new Promise((resolve) => worker.on('exit', resolve)).finally(() => clearInterval(watchdog));
}

const until = Date.now() + seconds * 1000;
while (Date.now() < until) await work(until);
console.log(`${target}: ${progress[0]} inputs in ${seconds} s with seed ${seed}, ${findings.size} kinds of finding`);
for (const [kind, count] of findings) console.log(`  ${count} × ${kind}`);
process.exitCode = findings.size > 0 ? 1 : 0;
