import { transform } from 'esbuild';
import type { Rolldown } from 'tsdown';

const sum = (numbers: number[]): number => numbers.reduce((total, each) => total + each, 0);

/** Minifies the chunks that are mostly bundled libraries. Functions keep their names, and lines stay short enough to print. */
export function smallLibraries(): Rolldown.Plugin {
  return {
    name: 'small-libraries',
    async renderChunk(code, { fileName, modules }) {
      // The start-up files have a plugin of their own.
      if (!/^(?!base-|agent-).*\.js$/.test(fileName)) return null;
      const libraries = Object.entries(modules).filter(([id]) => id.includes('node_modules'));
      if (sum(libraries.map(([, { renderedLength }]) => renderedLength)) < code.length / 2) return null;
      return (await transform(code, { minify: true, keepNames: true, lineLimit: 500, target: 'node20.19' })).code;
    },
  };
}
