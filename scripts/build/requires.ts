import { isBuiltin } from 'node:module';
import type { Rolldown } from 'tsdown';

const BUILTIN = '\0builtin:';
const LIBRARY = '\0library:';
const REQUIRED = /(?:const (\{[^}]+\}) = )?createRequire\(import\.meta\.url\)\('([^'.][^']*)'\)/g;
/** `debug` tries it and does without. Whether it is found depends on what else is installed. */
const LEFT_OUT = 'supports-color';

/**
 * Lets bundled CommonJS load Node's own modules when a user bundles swaigkit in turn, with no settings. An ESM bundle
 * has no `require`, and a CommonJS one no `import.meta.url` to make one from.
 */
export function bundlerSafeRequire(): Rolldown.Plugin {
  return {
    name: 'bundler-safe-require',
    resolveId: {
      order: 'pre',
      filter: { id: /^(node:.+|[a-z_/-]+)$/ },
      handler: (id, _, { kind }) =>
        kind === 'require-call' && (id.startsWith('node:') || isBuiltin(id) || id === LEFT_OUT) ? BUILTIN + id : null,
    },
    load: {
      filter: { id: new RegExp(`^${BUILTIN}`) },
      handler: (id) => `module.exports = process.getBuiltinModule('${id.slice(BUILTIN.length)}');`,
    },
  };
}

/**
 * Source that needs a package seldom, and synchronously, calls `createRequire(import.meta.url)('name')`, and either
 * destructures the result or takes it as the default export. A bundled package is not installed, so the call goes to the
 * bundled copy, which still runs on first use. One that is `apart` gets a file that is not even read until then.
 */
export function requireBundled(bundled: readonly string[], apart: readonly string[]): Rolldown.Plugin {
  const among = (names: readonly string[], id: string): boolean =>
    names.some((name) => `${id}/`.startsWith(`${name}/`));
  const isLibrary = { id: new RegExp(`^${LIBRARY}`) };
  return {
    name: 'require-bundled',
    transform: {
      filter: { id: { exclude: /node_modules/ }, code: 'createRequire(import.meta.url)(' },
      handler(code) {
        return code.replace(REQUIRED, (call, names: string | undefined, name: string) => {
          if (!among(bundled, name)) return call;
          const id = `${LIBRARY}${names ?? '{ default }'} from '${name}'`;
          let loaded = `require(${JSON.stringify(id)})`;
          if (among(apart, name)) {
            const fileName = `required-${name.replace(/\.js$/, '').replace(/\W+/g, '-')}.js`;
            this.emitFile({ type: 'chunk', id, fileName, preserveSignature: 'allow-extension' });
            loaded = `createRequire(import.meta.url)('./${fileName}')`;
          }
          return names ? `const ${names} = ${loaded}` : `${loaded}.default`;
        });
      },
    },
    resolveId: { filter: isLibrary, handler: (id) => id },
    // As ESM, so that it is the copy that other files import.
    load: { filter: isLibrary, handler: (id) => `export ${id.slice(LIBRARY.length)};` },
  };
}
