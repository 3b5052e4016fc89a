// A target exports `sample(random)`, which gives a well-formed `text` and may give `verify()` for what it must read as;
// `check(text, random)`, which must hold for any text; `words` to mutate with; `longest` input; and `slowMs`.
import { parentPort, workerData } from 'node:worker_threads';
import { mutate, seeded } from './generate.mjs';

const { target: name, seed, until, progress } = workerData;
const current = Buffer.from(workerData.current.buffer);
const target = await import(`./targets/${name}.mjs`);

/** Processor time, so that a busy machine does not make an input look slow. */
function cpuMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

async function attempt(text, run) {
  progress[1] = current.write(text, 'utf16le');
  const start = cpuMs();
  try {
    await run();
  } catch (error) {
    return { kind: error.oracle ?? `throws ${error.name}`, text, detail: error.message };
  }
  const ms = cpuMs() - start;
  return ms > target.slowMs ? { kind: 'slow', text, detail: `${Math.round(ms)} ms` } : undefined;
}

while (Date.now() < until) {
  const number = ++progress[0];
  const random = seeded(seed, number);
  const sample = target.sample(random);
  const isWhole = random.chance(0.3);
  const text = isWhole ? sample.text : mutate(sample.text, target, random);
  const run = async () => {
    await target.check(text, seeded(seed + 1, number));
    if (isWhole) await sample.verify?.();
  };
  let finding = await attempt(text, run);
  // The first use of a library, or a collection of garbage, is not the input's doing.
  if (finding?.kind === 'slow') finding = await attempt(text, run);
  if (finding) parentPort.postMessage(finding);
}
