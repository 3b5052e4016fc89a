import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';

/** Looks for the package's folder instead of resolving it, which fails for a package that can only be imported. */
export function isInstalled(name: string): boolean {
  const origins = [resolve('app.js'), resolve(process.argv[1] ?? 'app.js'), import.meta.url];
  return origins.filter(Boolean).some((origin) => {
    const folders = createRequire(origin).resolve.paths(name);
    return folders === null || folders.some((folder) => existsSync(join(folder, name, 'package.json')));
  });
}
