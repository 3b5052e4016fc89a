import { existsSync } from 'node:fs';
import { MessageChannel, type ResourceLimits, Worker } from 'node:worker_threads';
import { shareDriverChoice } from '@swaigkit/core/for-search';
import { type Channel, openChannel } from './channel.ts';
import { scriptFromSource } from './from-source.ts';
import type { ParentMethods, WorkerMethods, WorkerSetup } from './protocol.ts';

export interface Thread extends Pick<Channel<WorkerMethods>, 'call'> {
  /** Waits for running calls, then disconnects. The last connection to stop ends the thread. */
  stop(): Promise<void>;
}

export interface Spawned {
  worker: Worker;
  channels: Set<Channel<WorkerMethods>>;
  /** It has stopped or is about to, and takes no more connections. */
  ended: boolean;
}

function createWorker(resourceLimits: ResourceLimits): Worker {
  shareDriverChoice();
  // The parent's flags are not passed on: --input-type, for one, keeps a worker from starting.
  const options = { execArgv: [], resourceLimits };
  // A CommonJS bundle has no `import.meta.url`.
  const here: string | undefined = import.meta.url;
  const script = here && scriptFromSource(here, './worker.ts');
  if (script) return new Worker(script, { ...options, eval: true });
  const file = here && new URL('./search-worker.js', here);
  if (file && existsSync(file)) return new Worker(file, options);
  throw new Error(
    'Search runs in a thread whose file, search-worker.js, is missing. With a bundler, keep swaigkit out of the bundle (esbuild: --external:swaigkit) and ship node_modules beside it.',
  );
}

export function spawn(limits: ResourceLimits = {}): Spawned {
  const spawned: Spawned = { worker: createWorker(limits), channels: new Set(), ended: false };
  const fail = (error: Error): void => {
    spawned.ended = true;
    for (const channel of spawned.channels) channel.fail(error);
  };
  spawned.worker.on('error', (cause) => fail(new Error(`The search thread failed: ${cause.message}`, { cause })));
  spawned.worker.on('exit', () => fail(new Error('The search thread has stopped: open the index again.')));
  return spawned;
}

/** Opens a line of its own to a worker, which keeps the process alive only while a call is running. */
export function connect(spawned: Spawned, setup: WorkerSetup, local: Partial<ParentMethods>): Thread {
  const { worker, channels } = spawned;
  const { port1: near, port2: far } = new MessageChannel();
  worker.postMessage({ port: far, setup }, [far]);
  const channel = openChannel<WorkerMethods>(near, local);
  channels.add(channel);
  near.unref();
  const idle = (): boolean => [...channels].every((other) => !other.busy());

  const running = new Set<Promise<unknown>>();
  const call: Thread['call'] = (method, input) => {
    worker.ref();
    const reply = channel.call(method, input).finally(() => {
      running.delete(reply);
      if (idle()) worker.unref();
    });
    running.add(reply);
    return reply;
  };

  return {
    call,
    async stop(): Promise<void> {
      await Promise.allSettled(running);
      // A thread that has already died has nothing left to close.
      await call('close', undefined).catch(() => {});
      near.close();
      channels.delete(channel);
      if (channels.size > 0) return;
      spawned.ended = true;
      worker.ref();
      await worker.terminate();
    },
  };
}
