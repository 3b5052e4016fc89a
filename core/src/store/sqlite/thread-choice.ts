import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

const KEY = 'swaigkit.sqlite-driver';

/**
 * One number, shared with every thread that this one starts afterwards: 0 until one of them has chosen a driver.
 * Two copies of SQLite in a process do not see each other's locks, and closing a file in one drops those of the other.
 */
export function shareDriverChoice(): Int32Array {
  const choice = (getEnvironmentData(KEY) as Int32Array | undefined) ?? new Int32Array(new SharedArrayBuffer(4));
  setEnvironmentData(KEY, choice);
  return choice;
}
