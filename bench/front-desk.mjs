// Whole calls to a front desk, 200 at once: the document, an FAQ, a form, a booking and the report. "paused" callers
// wait 2 to 4 seconds before each request, which shows what a caller hears. "flat out" ones never wait, which shows
// the most calls a second, and times that are mostly queueing. It exits with 1 on a wrong reply or a wrong store.
// Usage: npm run build && node bench/front-desk.mjs [seconds-per-load [part of a case's name]]
// With BEFORE set to another built checkout, that takes its turn too. With PROFILE, CPU profiles go to that folder.
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort, postgresIn, query, redisIn } from '../test/support/server-programs.mjs';
import { playCall, STEPS } from './front-desk/call.mjs';
import { checkStore } from './front-desk/check-store.mjs';
import { fillHistory } from './front-desk/history.mjs';
import { startLine } from './front-desk/line.mjs';

const SECONDS = Number(process.argv[2] ?? 10);
const CALLERS = 200;
const SIZES = [10_000, 100_000];
const PAUSE_MS = 3000;
/** Pauses make few requests, so that load runs for longer. */
const LOADS = { paused: { pauseMs: PAUSE_MS, seconds: 2 * SECONDS }, 'flat out': { pauseMs: 0, seconds: SECONDS } };
const WARM_UP = { pauseMs: 0, seconds: 3, callers: 20 };
const MAIL_PATIENCE_MS = 120_000;
const HERE = join(import.meta.dirname, '..');
const BUILDS = { ...(process.env.BEFORE && { before: process.env.BEFORE }), now: HERE };

const cleanUps = [];
function newFolder() {
  const made = mkdtempSync(join(tmpdir(), 'swaigkit-desk-'));
  cleanUps.push(() => rmSync(made, { recursive: true }));
  return made;
}

async function started(serverIn) {
  const server = await serverIn(newFolder(), await freePort());
  cleanUps.push(server.stop);
  await server.start();
  return server;
}

const folder = newFolder();
let servers;

/** Each fills a store once, and gives a function that makes a copy of it for one build. */
const STORES = {
  async SQLite(count) {
    const filled = join(folder, `${count}.db`);
    await fillHistory(HERE, folder, filled, count);
    return (build) => {
      const records = join(folder, `${count}-${build}.db`);
      copyFileSync(filled, records);
      return { records };
    };
  },
  async 'PostgreSQL and Redis'(count) {
    servers ??= { postgres: await started(postgresIn), redis: await started(redisIn) };
    const filled = await servers.postgres.database();
    await fillHistory(HERE, folder, filled, count);
    await query(filled, 'VACUUM ANALYZE');
    return async () => ({
      records: await servers.postgres.database(`TEMPLATE ${new URL(filled).pathname.slice(1)}`),
      state: servers.redis.url,
    });
  },
};

let nextCaller = 0;

/** Keeps calls going for a while. Those under way at its end are finished with neither pauses nor timing. */
async function drive(port, { pauseMs, seconds, callers = CALLERS }, confirmed) {
  const times = {};
  const counts = { calls: 0, 'lost races': 0, 'refused (503)': 0, errors: 0 };
  // Paused callers are first spread over the steps of a call, and over the length of a pause.
  const from = performance.now() + pauseMs;
  const until = from + seconds * 1000;
  const caller = async (at) => {
    let hurried = pauseMs ? (at % STEPS) + 1 : 0;
    let isTimed;
    const watch = {
      async before() {
        const pause = hurried-- > 0 ? 0 : pauseMs * (2 / 3 + (Math.random() * 2) / 3);
        if (pause) await sleep(Math.max(0, Math.min(pause, until - performance.now())));
        isTimed = performance.now() >= from && performance.now() < until - 5;
      },
      timed(step, ms) {
        times[step] ??= [];
        if (isTimed) times[step].push(ms);
      },
      count: (what) => counts[what]++,
    };
    await sleep((pauseMs * at) / callers);
    while (performance.now() < until)
      await playCall(port, nextCaller++, watch, confirmed).then(
        () => counts.calls++,
        (error) => counts.errors++ < 3 && console.error(error.message),
      );
  };
  await Promise.all(Array.from({ length: callers }, (_, at) => caller(at)));
  return { times, counts };
}

const linesWith = (line, pattern) => line.log().match(pattern)?.length ?? 0;

/** Each form and booking is mailed behind the reply. That is work of the call too, so the clock runs until it is done. */
async function mailed(line, { form, booking }) {
  const giveUpAt = performance.now() + MAIL_PATIENCE_MS;
  while (linesWith(line, /"msg":"mail not sent/g) < form.size + booking.size) {
    if (performance.now() > giveUpAt) throw new Error('Some forms or bookings were never mailed.');
    await sleep(100);
  }
}

const round = (value) => Number(value.toPrecision(3));

function percentiles(times) {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share) => sorted[Math.ceil(sorted.length * share) - 1]?.toFixed(1);
  return `${at(0.5)} / ${at(0.99)}`;
}

const [totals, latencies] = [{}, {}];

async function measure(name, checkout, stores, loads) {
  const since = new Date();
  const confirmed = { form: new Map(), booking: new Map(), transcript: new Map() };
  const line = await startLine(checkout, folder, stores);
  try {
    if ((await drive(line.port, WARM_UP, confirmed)).counts.errors > 0) process.exitCode = 1;
    await mailed(line, confirmed);
    for (const load of loads) {
      const [cpuMs, startedAt] = [await line.cpuMs(), performance.now()];
      const { times, counts } = await drive(line.port, LOADS[load], confirmed);
      await mailed(line, confirmed);
      if (counts.errors > 0) process.exitCode = 1;
      const row = `${name}, ${load}`;
      totals[row] = {
        ...(load === 'flat out' && { 'calls/s': round((counts.calls * 1000) / (performance.now() - startedAt)) }),
        'CPU ms a call': round(((await line.cpuMs()) - cpuMs) / counts.calls),
        ...counts,
      };
      latencies[row] = Object.fromEntries(Object.entries(times).map(([step, all]) => [step, percentiles(all)]));
    }
  } finally {
    await line.stop();
  }
  const failures = line.log().match(/^\{"level":"(error|fatal)".*/gm) ?? [];
  if (failures.length > 0) console.error(`${name} logged ${failures.length} errors. The first: ${failures[0]}`);
  await checkStore(stores.records, since, confirmed);
}

try {
  for (const [store, fill] of Object.entries(STORES))
    for (const count of SIZES) {
      const name = `${store}, ${count.toLocaleString('en-US')}`;
      const loads = Object.keys(LOADS).filter((load) => `${name}, ${load}`.match(process.argv[3] ?? ''));
      if (loads.length === 0) continue;
      const copyFor = await fill(count);
      for (const [build, checkout] of Object.entries(BUILDS))
        await measure(process.env.BEFORE ? `${name}, ${build}` : name, checkout, await copyFor(build), loads);
    }
} finally {
  console.table(totals);
  console.log('Milliseconds, p50 / p99');
  console.table(latencies);
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
}
