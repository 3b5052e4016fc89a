import type { Rolldown } from 'tsdown';
import { withLazyPatterns } from './lazy-patterns.ts';

/** Importing one of these runs all its getters, which load parts of Node that an agent never uses, such as WebCrypto. */
const EAGER_BUILTINS = /^import \{([^}]+)\} from "(node:[\w/]+)";$/gm;

function staticClosure(context: Rolldown.PluginContext, entries: readonly string[]): Set<string> {
  const found = new Set(entries);
  for (const id of found) for (const imported of context.getModuleInfo(id)?.importedIds ?? []) found.add(imported);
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
    buildEnd() {
      needed = staticClosure(this, [entry]);
      shared = staticClosure(this, lean);
    },
    outputOptions: (options) => ({
      ...options,
      codeSplitting: {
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
