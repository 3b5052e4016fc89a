import { resolve } from 'node:path';
import { loadBetterDriver } from './better-driver.ts';
import { IN_MEMORY, type Sqlite, type SqliteDriver, type SqliteOptions } from './connection.ts';
import { loadNodeDriver } from './node-driver.ts';
import { shareDriverChoice } from './thread-choice.ts';

const [BETTER, NODE] = [1, 2];

let driver: SqliteDriver | undefined;

/**
 * better-sqlite3 comes first: its release of SQLite is the one that we pin, whereas that of Node may be older than
 * the mending of a rare corruption of write-ahead logs (3.51.3).
 */
function firstThatLoads(): number {
  try {
    loadBetterDriver();
    return BETTER;
  } catch (better) {
    try {
      loadNodeDriver();
      return NODE;
    } catch (node) {
      const causes = `${(node as Error).message}, and ${(better as Error).message}`;
      throw new Error(`SQLite is missing: ${causes}, or use Node 22.16 or later (not 23).`, { cause: better });
    }
  }
}

/** Whether this install does without better-sqlite3, and has Node's own SQLite instead. */
export function usesNodeSqlite(): boolean {
  try {
    return firstThatLoads() === NODE;
  } catch {
    return false;
  }
}

/** Throws where there is no driver. */
export function loadSqlite(): SqliteDriver {
  if (driver) return driver;
  const choice = shareDriverChoice();
  // What loads can change while a process runs, as when a package is rebuilt. The first thread to choose decides.
  if (Atomics.load(choice, 0) === 0) Atomics.compareExchange(choice, 0, 0, firstThatLoads());
  driver = Atomics.load(choice, 0) === BETTER ? loadBetterDriver() : loadNodeDriver();
  return driver;
}

/** Connects through the one driver of this process. */
export function openSqlite(path: string, { readonly = false, timeout = 5000 }: Partial<SqliteOptions> = {}): Sqlite {
  // Node would take a name that starts with `file:` for a URL.
  return loadSqlite()(path === IN_MEMORY ? path : resolve(path), { readonly, timeout });
}
