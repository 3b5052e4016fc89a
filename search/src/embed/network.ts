import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Tensor } from '@huggingface/transformers';
import { type ExitGate, throughGate } from '../thread/exit-gate.ts';
import { QUANTISED_WEIGHTS } from './hub.ts';
import { ModelUnavailable, toUnitLength } from './model.ts';

export type Runtime = typeof import('@huggingface/transformers');

/** Turns one text's token ids into its vector. */
export interface Network {
  run(ids: number[]): Promise<Float32Array>;
  close(): Promise<void>;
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

/** The mean of the token vectors, at unit length. */
function pool({ data, dims }: Tensor): Float32Array {
  const width = dims.at(-1) as number;
  const sum = new Float32Array(width);
  for (let row = 0; row < data.length; row += width) {
    for (let at = 0; at < width; at++) (sum[at] as number) += data[row + at] as number;
  }
  return toUnitLength(sum);
}

/**
 * Runs on one core, one text at a time. On a CPU a batch is no faster, even sorted by length, and quantised weights
 * scale by the whole batch, so a vector would depend on its neighbours.
 */
export async function loadNetwork({ AutoModel, Tensor }: Runtime, folder: string, gate: ExitGate): Promise<Network> {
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

  return {
    run(ids: number[]): Promise<Float32Array> {
      const vector = queue.then(async () => {
        const input = { input_ids: row(ids), attention_mask: row(ids.map(() => 1)) };
        const output = await throughGate<{ last_hidden_state: Tensor }>(gate, () => model(input));
        return pool(output.last_hidden_state);
      });
      queue = vector.catch(() => {});
      return vector;
    },
    async close(): Promise<void> {
      await queue;
      await throughGate(gate, () => model.dispose());
    },
  };
}
