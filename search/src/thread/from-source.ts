/**
 * When running from source, as the tests do, a script that runs `entry`, which is relative to the module at `url`.
 * Node 20 cannot load TypeScript by itself.
 */
export function scriptFromSource(url: string, entry: string): string | undefined {
  if (!url.endsWith('.ts')) return undefined;
  const from = JSON.stringify(url);
  const jiti = `require('node:module').createRequire(${from})('jiti')`;
  return `${jiti}.createJiti(${from}, { tsconfigPaths: true }).import(${JSON.stringify(entry)})`;
}
