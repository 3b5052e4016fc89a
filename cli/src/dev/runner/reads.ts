import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * Notes in `files` what is read during `work`, such as a list of FAQs. Watching every data file instead would reload
 * an agent whenever it wrote one.
 */
export async function notingReads<T>(files: Set<string>, work: () => Promise<T>): Promise<T> {
  const [readFileSync, readFile] = [fs.readFileSync, fs.promises.readFile];
  const noting = <F extends (...args: never[]) => unknown>(read: F): F =>
    ((path: unknown, ...rest: unknown[]) => {
      const name = path instanceof URL && path.protocol === 'file:' ? fileURLToPath(path) : path;
      if (typeof name === 'string' && !name.includes('node_modules')) files.add(resolve(name));
      return Reflect.apply(read, fs, [path, ...rest]);
    }) as unknown as F;
  fs.readFileSync = noting(readFileSync);
  fs.promises.readFile = noting(readFile);
  syncBuiltinESMExports();
  try {
    return await work();
  } finally {
    fs.readFileSync = readFileSync;
    fs.promises.readFile = readFile;
    syncBuiltinESMExports();
  }
}
