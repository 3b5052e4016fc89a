import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

interface Follower {
  /** Reloads if the file has changed. Resolves when that is done, or when it has taken too long to wait for. */
  catchUp(): Promise<void>;
  stop(): Promise<void>;
}

const POLL_MS = 2000;
const MAX_WAIT_MS = 500;

/** Differs whenever the file is written or replaced, or a link to it is pointed elsewhere. */
export function fileStamp(file: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(file);
    return [ino, size, mtimeMs, ctimeMs].join();
  } catch {
    return 'unreadable';
  }
}

/**
 * Calls `reload`, which must not throw, once for each change since `stamp`. It polls, because change events are lost
 * on network and container mounts.
 */
export function follow(file: string, stamp: string, reload: () => Promise<void>): Follower {
  let seen = stamp;
  let reloading: Promise<void> | undefined;
  let patience: Promise<unknown> = Promise.resolve();

  async function reloadUntilSettled(): Promise<void> {
    for (let now = fileStamp(file); now !== seen; now = fileStamp(file)) {
      seen = now;
      await reload();
    }
  }

  async function catchUp(): Promise<void> {
    if (!reloading && fileStamp(file) !== seen) {
      reloading = reloadUntilSettled().finally(() => {
        reloading = undefined;
      });
      patience = Promise.race([reloading, sleep(MAX_WAIT_MS)]);
    }
    await patience;
  }

  const timer = setInterval(catchUp, POLL_MS);
  return {
    catchUp,
    async stop(): Promise<void> {
      clearInterval(timer);
      await reloading;
    },
  };
}
