import { createRequire } from 'node:module';
import type { Sqlite, SqliteDriver, SqliteOptions } from './connection.ts';

const PACKAGE = 'better-sqlite3';

/** Throws why the package will not do. */
export function loadBetterDriver(): SqliteDriver {
  // A bundler cannot follow this, so it leaves the package out of a serverless function. CommonJS has no `import.meta`.
  const load = createRequire(import.meta.url ?? __filename);
  const Database: new (path: string, options?: SqliteOptions) => Sqlite = load(PACKAGE);
  // Its binary loads with the first connection.
  new Database(':memory:').close();
  return (path, options) => new Database(path, options);
}
