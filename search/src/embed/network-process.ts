// The process that runs one network for `network.ts`: on one core, one text at a time. On a CPU a batch is no faster,
// even sorted by length, and quantised weights scale by the whole batch, so a vector would depend on its neighbours.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type { InferenceSession, Tensor } from 'onnxruntime-common';
import { openChannel } from '../thread/channel.ts';
import { centroid } from './model.ts';

/** The newest version of the ONNX file format that the runtime admits to reading. */
const KNOWN_FORMAT = 9;
/** The tag of the field that holds that version, with which a file starts. */
const FORMAT_TAG = 0x08;

/** This release of onnxruntime-node ships no types. It exports what onnxruntime-common does. */
let runtime: typeof import('onnxruntime-common');
let session: InferenceSession;
let queue: Promise<unknown> = Promise.resolve();

async function openSession(file: string): Promise<InferenceSession> {
  // Higher levels fuse steps in ways that differ between runtimes, which moves vectors away from those already stored.
  const options = { intraOpNumThreads: 1, graphOptimizationLevel: 'basic' } as const;
  try {
    return await runtime.InferenceSession.create(file, options);
  } catch (error) {
    if (!(error as Error).message.includes('Unsupported model IR version')) throw error;
    // Later formats only add notes and number types, and a model that uses such a type is still refused.
    const bytes = readFileSync(file);
    if (bytes[0] === FORMAT_TAG) bytes[1] = KNOWN_FORMAT;
    // For a model given as bytes, weights in other files are sought from here.
    process.chdir(dirname(file));
    return runtime.InferenceSession.create(bytes, options);
  }
}

async function infer(ids: number[]): Promise<Float32Array[]> {
  const row = (values: BigInt64Array): Tensor => new runtime.Tensor('int64', values, [1, ids.length]);
  // The runtime takes only the inputs that the model has.
  const { last_hidden_state: states } = await session.run({
    input_ids: row(BigInt64Array.from(ids, BigInt)),
    attention_mask: row(new BigInt64Array(ids.length).fill(1n)),
    token_type_ids: row(new BigInt64Array(ids.length)),
  });
  if (!states) throw new Error('The model has no output "last_hidden_state": export it for feature extraction.');
  const width = states.dims.at(-1) as number;
  const values = states.data as Float32Array;
  return Array.from({ length: values.length / width }, (_, at) => values.subarray(at * width, (at + 1) * width));
}

/** Texts take turns, or no answer would leave until all that arrived together were done. */
function runTokens(ids: number[]): Promise<Float32Array[]> {
  const vectors = queue.then(() => infer(ids));
  queue = vectors.catch(() => {});
  return vectors;
}

const methods = {
  importRuntime(_: undefined): void {
    runtime = createRequire(import.meta.url)('onnxruntime-node');
  },
  async load(file: string): Promise<void> {
    session = await openSession(file);
  },
  run: (ids: number[]): Promise<Float32Array> => runTokens(ids).then(centroid),
  runTokens,
};

export type NetworkMethods = typeof methods;

// Ctrl-C and service managers signal every process, and the parent may have calls to finish. This one ends with it.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
process.on('disconnect', () => process.exit());
openChannel({ on: process.on.bind(process), postMessage: (message) => process.send?.(message) }, methods);
