import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Tensor } from '@huggingface/transformers';
import { type ExitGate, throughGate } from '../thread/exit-gate.ts';
import { QUANTISED_WEIGHTS } from './hub.ts';
import { centroid, ModelUnavailable } from './model.ts';

export type Runtime = typeof import('@huggingface/transformers');

/** Turns one text's token ids into its vector. */
export interface Network {
  run(ids: number[]): Promise<Float32Array>;
  close(): Promise<void>;
}

/** A network in this thread, which can also give what it pools. */
export interface OwnNetwork extends Network {
  /** One vector per token, as the network gives it. */
  runTokens(ids: number[]): Promise<Float32Array[]>;
}

export async function importRuntime(gate: ExitGate): Promise<Runtime> {
  try {
    return await throughGate(gate, () => import('@huggingface/transformers'));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code?.endsWith('MODULE_NOT_FOUND') ? 'is not installed' : `did not load (${message.split('\n')[0]})`;
    throw new ModelUnavailable(
      `the optional package @huggingface/transformers ${cause}. ` +
        'Install it with: ONNXRUNTIME_NODE_INSTALL=skip npm install @huggingface/transformers@4',
    );
  }
}

export function weightsRevision(folder: string): string {
  const stamps = [QUANTISED_WEIGHTS, 'onnx/model.onnx'].map((file) => {
    const stats = statSync(join(folder, file), { throwIfNoEntry: false });
    return stats && [stats.size, stats.mtimeMs];
  });
  return JSON.stringify(stamps);
}

function rowsOf({ data, dims }: Tensor): Float32Array[] {
  const width = dims.at(-1) as number;
  const values = data as Float32Array;
  return Array.from({ length: values.length / width }, (_, row) => values.subarray(row * width, (row + 1) * width));
}

/**
 * Runs on one core, one text at a time. On a CPU a batch is no faster, even sorted by length, and quantised weights
 * scale by the whole batch, so a vector would depend on its neighbours.
 */
export async function loadNetwork({ AutoModel, Tensor }: Runtime, folder: string, gate: ExitGate): Promise<OwnNetwork> {
  const model = await throughGate(gate, () =>
    AutoModel.from_pretrained(folder, {
      local_files_only: true,
      dtype: existsSync(join(folder, QUANTISED_WEIGHTS)) ? 'q8' : 'fp32',
      session_options: { intraOpNumThreads: 1 },
    }),
  );
  const row = (values: number[]): Tensor => new Tensor('int64', BigInt64Array.from(values, BigInt), [1, values.length]);
  // Texts queue here, outside the gate, so that an exiting process waits for one of them at most.
  let queue: Promise<unknown> = Promise.resolve();

  function runTokens(ids: number[]): Promise<Float32Array[]> {
    const vectors = queue.then(async () => {
      const input = { input_ids: row(ids), attention_mask: row(ids.map(() => 1)) };
      const output = await throughGate<{ last_hidden_state: Tensor }>(gate, () => model(input));
      return rowsOf(output.last_hidden_state);
    });
    queue = vectors.catch(() => {});
    return vectors;
  }

  return {
    runTokens,
    run: (ids) => runTokens(ids).then(centroid),
    async close(): Promise<void> {
      await queue;
      await throughGate(gate, () => model.dispose());
    },
  };
}
