import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { appFolders, manifestIn } from '@swaigkit/core/skills/discovery';

/** How a new project can depend on swaigkit, which is not on npm: from wherever the running copy came from. */
export function ownSpec(): string {
  for (const app of appFolders()) {
    const { dependencies, devDependencies } = manifestIn(app);
    const { swaigkit: spec } = Object.assign({}, devDependencies, dependencies) as { swaigkit?: string };
    if (spec) return spec.startsWith('file:') ? `file:${resolve(app, spec.slice('file:'.length))}` : spec;
  }
  return `file:${fileURLToPath(new URL('..', import.meta.url))}`;
}
