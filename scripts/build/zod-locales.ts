import { readFileSync } from 'node:fs';
import type { Rolldown } from 'tsdown';

/** zod's sixty languages are half of it. `z.locales.fr()` keeps working, and reads the installed copy when it is called. */
export function lazyZodLocales(): Rolldown.Plugin {
  return {
    name: 'lazy-zod-locales',
    load: {
      filter: { id: /[\\/]zod[\\/]v4[\\/]locales[\\/]index\.js$/ },
      handler(id) {
        const names = [...readFileSync(id, 'utf8').matchAll(/default as (\w+)/g)].map(([, name]) => name);
        return [
          "import { createRequire } from 'node:module';",
          "const locale = (name) => () => createRequire(import.meta.url)('zod/v4/locales')[name]();",
          ...names.map((name) => `export const ${name} = locale('${name}');`),
        ].join('\n');
      },
    },
  };
}
