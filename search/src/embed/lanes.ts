import { availableParallelism } from 'node:os';
import { loadNetwork, type Network } from './network.ts';

/** Each lane holds a copy of the model. */
const MAX_LANES = 8;
/** Starting a lane costs about as much as embedding this many tokens. */
const TOKENS_PER_LANE = 8000;
/** Texts sent ahead to a lane, so that it has work while this thread is busy. */
const AHEAD = 6;

interface Task {
  ids: number[];
  resolve(vector: Float32Array): void;
  reject(error: unknown): void;
}

/**
 * Shares texts between `own` and more processes, one per core, started as the work grows. Whole texts side by side
 * keep the cores busier than ONNX Runtime's own threads do within one text.
 */
export function acrossCores(own: Network, folder: string): Pick<Network, 'run' | 'close'> {
  const spareCores = Math.min(MAX_LANES, availableParallelism()) - 1;
  const started: Promise<Network | undefined>[] = [];
  const idle: Network[] = Array(AHEAD).fill(own);
  const waiting: Task[] = [];
  let tokens = 0;

  async function drain(network: Network): Promise<void> {
    for (let task = waiting.shift(); task; task = waiting.shift()) {
      await network.run(task.ids).then(task.resolve, task.reject);
    }
    idle.push(network);
  }

  function join(lane: Network): Network {
    for (let slot = 0; slot < AHEAD; slot++) void drain(lane);
    return lane;
  }

  return {
    run: (ids) =>
      new Promise((resolve, reject) => {
        waiting.push({ ids, resolve, reject });
        tokens += ids.length;
        if (started.length < Math.min(spareCores, Math.floor(tokens / TOKENS_PER_LANE))) {
          // A lane that cannot start leaves its share to the others.
          started.push(loadNetwork(folder).then(join, () => undefined));
        }
        const network = idle.shift();
        if (network) void drain(network);
      }),
    async close(): Promise<void> {
      for (const { reject } of waiting.splice(0)) reject(new Error('The model was closed.'));
      await Promise.all([own, ...(await Promise.all(started))].map((network) => network?.close()));
    },
  };
}
