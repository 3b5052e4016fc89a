import { resolve } from 'node:path';
import { loadBetterDriver } from './better-driver.ts';
import { IN_MEMORY, type Sqlite, type SqliteDriver, type SqliteOptions } from './connection.ts';
import { loadNodeDriver } from './node-driver.ts';

let driver: SqliteDriver | undefined;

function chooseDriver(): SqliteDriver {
  try {
    return loadBetterDriver();
  } catch (error) {
    try {
      return loadNodeDriver();
    } catch {
      throw error;
    }
  }
}

export function openSqlite(path: string, { readonly = false, timeout = 5000 }: Partial<SqliteOptions> = {}): Sqlite {
  driver ??= chooseDriver();
  // Node would take a name that starts with `file:` for a URL.
  return driver(path === IN_MEMORY ? path : resolve(path), { readonly, timeout });
}
