import { createRequire } from 'node:module';
import { IN_MEMORY, type Sqlite, type SqliteDriver, type SqliteOptions } from './connection.ts';

const PACKAGE = 'better-sqlite3';

/** The package's own message lists every path that it tried, or names a command that a blocked script defeats. */
function explain(error: NodeJS.ErrnoException, isPnpm: boolean): { cause: string; command: string } {
  // Each builds this one package, even where scripts are blocked. npm 12 runs only on a Node that needs neither.
  const rebuild = isPnpm
    ? `pnpm rebuild ${PACKAGE} --config.dangerously-allow-all-builds=true`
    : `npm rebuild ${PACKAGE} --ignore-scripts=false`;
  if (error.message.startsWith('Could not locate the bindings file')) {
    return { cause: 'has no binary, because its install script did not run', command: rebuild };
  }
  if (error.code === 'MODULE_NOT_FOUND') {
    // Later releases do not run on Node 20.
    const command = isPnpm ? `pnpm add ${PACKAGE}@12 --allow-build=${PACKAGE}` : `npm install ${PACKAGE}@12`;
    return { cause: 'is not installed', command };
  }
  if (error.message.includes('NODE_MODULE_VERSION')) return { cause: 'was built for another Node', command: rebuild };
  return { cause: `did not load (${error.message.split('\n')[0]})`, command: rebuild };
}

/** Throws why the package will not do, and the command that mends it. */
export function loadBetterDriver(): SqliteDriver {
  // CommonJS, which a bundler may make of this, has no `import.meta`.
  const here = import.meta.url ?? __filename;
  try {
    // A bundler cannot follow this, so it leaves the package out of a serverless function.
    const Database: new (path: string, options?: SqliteOptions) => Sqlite = createRequire(here)(PACKAGE);
    // Its binary loads with the first connection.
    new Database(IN_MEMORY).close();
    return (path, options) => new Database(path, options);
  } catch (error) {
    const { cause, command } = explain(error as NodeJS.ErrnoException, /[\\/]\.pnpm[\\/]/.test(here));
    throw new Error(`${PACKAGE} ${cause}. Run "${command}"`, { cause: error });
  }
}
