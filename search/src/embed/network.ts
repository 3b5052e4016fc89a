// ONNX Runtime 1.17.0 is the last release without an install script that downloads CUDA, and a third of the size of
// the newest. Its addon corrupts memory when several threads of a process load it, so each network gets a process.

import { type ChildProcess, fork } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { type Channel, openChannel } from '../thread/channel.ts';
import { scriptFromSource } from '../thread/from-source.ts';
import { QUANTISED_WEIGHTS } from './hub.ts';
import { ModelUnavailable } from './model.ts';
import type { NetworkMethods } from './network-process.ts';

const FULL_WEIGHTS = 'onnx/model.onnx';

export interface Network {
  /** Turns one text's token ids into its vector. */
  run(ids: number[]): Promise<Float32Array>;
  /** One vector per token, as the network gives it. */
  runTokens(ids: number[]): Promise<Float32Array[]>;
  close(): Promise<void>;
}

interface Running extends Pick<Channel<NetworkMethods>, 'call'> {
  ended: Promise<void>;
  stop(): Promise<void>;
}

/** Throws if the runtime is not installed, so that no model is downloaded in vain. */
export function checkRuntime(): void {
  try {
    createRequire(import.meta.url).resolve('onnxruntime-node');
  } catch {
    throw new ModelUnavailable(
      'the optional package onnxruntime-node is not installed. ' +
        'Add it with: npm install --save-exact onnxruntime-node@1.17.0',
    );
  }
}

export function weightsRevision(folder: string): string {
  const stamps = [QUANTISED_WEIGHTS, FULL_WEIGHTS].map((file) => {
    const stats = statSync(join(folder, file), { throwIfNoEntry: false });
    return stats && [stats.size, stats.mtimeMs];
  });
  return JSON.stringify(stamps);
}

function forkProcess(): ChildProcess {
  const script = scriptFromSource(import.meta.url, './network-process.ts');
  return fork(new URL('./search-network.js', import.meta.url), {
    execArgv: script ? ['-e', script] : [],
    env: {
      ...process.env,
      // What the application preloads, such as a tracer, is not for this process. Yarn's Plug'n'Play loader is.
      NODE_OPTIONS: process.versions.pnp && process.env.NODE_OPTIONS,
      // Exporters declare their newest operator sets, used or not. An operator that the runtime lacks still fails.
      ALLOW_RELEASED_ONNX_OPSET_ONLY: '0',
    },
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
}

function connect(child: ChildProcess): Running {
  const { call, fail } = openChannel<NetworkMethods>(
    // A message is lost only to a process that has ended, which is reported below.
    { on: child.on.bind(child), postMessage: (message) => child.send?.(message, () => {}) },
    {},
  );
  const ended = new Promise<unknown>((resolve) => {
    child.on('error', ({ message }) => resolve(message));
    child.on('exit', (code, signal) => resolve(signal ?? `exit code ${code}`));
  }).then((cause) => fail(new Error(`The model's process ended (${cause}).`)));
  return {
    call,
    ended,
    stop(): Promise<void> {
      fail(new Error('The model was closed.'));
      child.kill('SIGKILL');
      return ended;
    },
  };
}

async function start(folder: string): Promise<Running> {
  let running: Running | undefined;
  try {
    running = connect(forkProcess());
    await running.call('importRuntime', undefined);
  } catch (error) {
    await running?.stop();
    throw new ModelUnavailable(
      `onnxruntime-node did not start (${(error as Error).message.split('\n')[0]}). It needs a child process, ` +
        'on macOS, Windows or a Linux with glibc (not Alpine). Elsewhere, pass an "embedder".',
    );
  }
  try {
    await running.call(
      'load',
      join(folder, existsSync(join(folder, QUANTISED_WEIGHTS)) ? QUANTISED_WEIGHTS : FULL_WEIGHTS),
    );
    return running;
  } catch (error) {
    await running.stop();
    throw error;
  }
}

/** Loads a model's weights into a process, which is started again on the next text if something kills it. */
export async function loadNetwork(folder: string): Promise<Network> {
  let current: Promise<Running> | undefined;
  let closed = false;

  function running(): Promise<Running> {
    if (closed) return Promise.reject(new Error('The model was closed.'));
    if (current) return current;
    const forget = (): void => {
      current = undefined;
    };
    current = start(folder);
    current.then(({ ended }) => ended).then(forget, forget);
    return current;
  }

  await running();
  // A vector arrives as a view of a whole message, so it is copied out.
  return {
    run: async (ids) => (await (await running()).call('run', ids)).slice(),
    runTokens: async (ids) => (await (await running()).call('runTokens', ids)).map((vector) => vector.slice()),
    async close(): Promise<void> {
      closed = true;
      await (await current?.catch(() => undefined))?.stop();
    },
  };
}
