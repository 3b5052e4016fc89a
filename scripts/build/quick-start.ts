import { join } from 'node:path';
import type { Rolldown } from 'tsdown';
import { withLazyPatterns } from './lazy-patterns.ts';

/** Importing one of these runs all its getters, which load parts of Node that an agent never uses, such as WebCrypto. */
const EAGER_BUILTINS = /^import \{([^}]+)\} from "(node:[\w/]+)";$/gm;

/** Much of what these export is used only by lazy parts, or only by programs. Their packages declare no side effects. */
const BARREL = /[\\/](?:kit|skills)[\\/]src[\\/]index\.ts$/;
const RE_EXPORT = /^export (?:\* as (\w+)|\{([^}]+)\}) from ['"](\.[^'"]+)['"]/gm;

/** What `importer` takes from a barrel: the barrel's own files that export a name which it mentions, and all packages. */
function takenFrom(barrel: Rolldown.ModuleInfo, importer: Rolldown.ModuleInfo): string[] {
  const words = new Set(importer.code?.match(/\w+/g));
  const [unused, used] = [new Set<string>(), new Set<string>()];
  for (const [, namespace, names = namespace, path] of barrel.code?.matchAll(RE_EXPORT) ?? []) {
    const isUsed = names.split(',').some((name) => words.has(name.trim().replace(/.* as /, '')));
    (isUsed ? used : unused).add(join(barrel.id, '..', path));
  }
  return barrel.importedIds.filter((id) => used.has(id) || !unused.has(id));
}

function staticClosure(context: Rolldown.PluginContext, entries: readonly string[]): Set<string> {
  const found = new Set(entries);
  for (const id of found) {
    const importer = context.getModuleInfo(id);
    for (const imported of importer?.importedIds ?? []) {
      const barrel = BARREL.test(imported) && context.getModuleInfo(imported);
      for (const each of barrel && importer ? takenFrom(barrel, importer) : [imported]) found.add(each);
    }
  }
  return found;
}

/**
 * Shortens the time that Node takes to load `entry`: what it needs comes in two files instead of twenty, in ASCII,
 * which V8 keeps in half the space. `lean` entries share only the smaller file.
 */
export function quickStart(entry: string, lean: readonly string[]): Rolldown.Plugin {
  let needed = new Set<string>();
  let shared = new Set<string>();
  const isCode = (id: string): boolean => needed.has(id) && !id.endsWith('.d.ts');
  return {
    name: 'quick-start',
    // The bundler allows `includeDependenciesRecursively: false` only with this.
    options: (options) => ({ ...options, preserveEntrySignatures: 'allow-extension' }),
    buildEnd() {
      needed = staticClosure(this, [entry]);
      shared = staticClosure(this, lean);
    },
    outputOptions: (options) => ({
      ...options,
      codeSplitting: {
        // `needed` has them all, and the bundler would add the whole of each barrel.
        includeDependenciesRecursively: false,
        groups: [
          { name: 'base', test: (id) => isCode(id) && shared.has(id), priority: 1 },
          { name: 'agent', test: isCode },
        ],
      },
    }),
    generateBundle(_, bundle) {
      for (const chunk of Object.values(bundle)) {
        if (chunk.type !== 'chunk' || !/^(base|agent)-.*\.js$/.test(chunk.fileName)) continue;
        chunk.code = withLazyPatterns(this, chunk.code)
          .replace(
            EAGER_BUILTINS,
            (_, names, id) => `const {${names.replaceAll(' as ', ': ')}} = process.getBuiltinModule("${id}");`,
          )
          .replace(/[\u0080-\uffff]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);
      }
    },
  };
}
