import { usesNodeSqlite } from '@swaigkit/core/for-tools';

/** npm cannot install into a node_modules that pnpm made. */
export const packageManager = (): string => (import.meta.url.includes('/.pnpm/') ? 'pnpm' : 'npm');

/** Installs as this copy was installed. Whoever left better-sqlite3 uncompiled would otherwise wait minutes for it. */
export function installCommand(): string {
  const manager = packageManager();
  return manager === 'npm' && usesNodeSqlite() ? 'npm install --ignore-scripts' : `${manager} install`;
}
