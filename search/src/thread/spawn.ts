import { Worker } from 'node:worker_threads';
import type { WorkerSetup } from './protocol.ts';

export function spawn(workerData: WorkerSetup): Worker {
  // The parent's flags are not passed on: --input-type, for one, keeps a worker from starting.
  const options = { workerData, execArgv: [] };
  const here = import.meta.url;
  if (!here.endsWith('.ts')) return new Worker(new URL('./search-worker.js', here), options);
  // Running from source, as the tests do. Node 20 cannot load TypeScript by itself.
  const from = JSON.stringify(here);
  const script = `require('node:module').createRequire(${from})('jiti').createJiti(${from}).import('./worker.ts')`;
  return new Worker(script, { ...options, eval: true });
}
