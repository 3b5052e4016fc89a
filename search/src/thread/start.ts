import type { BuildProgress } from '../build-index.ts';
import { type ModelOptions, warningSink } from '../options.ts';
import { type Channel, openChannel } from './channel.ts';
import { createGate, releaseGate } from './exit-gate.ts';
import type { ParentMethods, WorkerMethods } from './protocol.ts';
import { spawn } from './spawn.ts';

export interface Thread extends Pick<Channel<WorkerMethods>, 'call'> {
  /** Waits for running calls, then ends the thread. */
  stop(): Promise<void>;
}

/** Starts the search worker. It keeps the process alive only while a call is running. */
export function startThread(options: ModelOptions, onProgress?: (progress: BuildProgress) => void): Thread {
  const { model, embedder } = options;
  const warn = warningSink(options);
  const gate = createGate();
  const worker = spawn({
    gate,
    model,
    embedder: embedder && { model: embedder.model, maxCharacters: embedder.maxCharacters },
  });
  const channel = openChannel<WorkerMethods>(worker, {
    warn: (message) => void warn(message),
    progress: (progress) => void onProgress?.(progress),
    embed: (texts) => embedder?.embed(texts),
  } satisfies ParentMethods);
  worker.on('error', (cause) => channel.fail(new Error(`The search thread failed: ${cause.message}`, { cause })));
  worker.on('exit', () => {
    releaseGate(gate);
    channel.fail(new Error('The search thread has stopped: open the index again.'));
  });

  const running = new Set<Promise<unknown>>();
  const call: Thread['call'] = (method, input) => {
    worker.ref();
    const reply = channel.call(method, input).finally(() => {
      running.delete(reply);
      if (running.size === 0) worker.unref();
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
      worker.ref();
      await worker.terminate();
    },
  };
}
