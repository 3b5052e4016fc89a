import manifest from '../../../package.json' with { type: 'json' };
import { type Files, json } from './files.ts';

export type Extension = 'skill' | 'prefab';

/** The default folders of these packages. Each has a build and tests of its own, which a project around it leaves out. */
export const EXTENSION_FOLDERS = ['swaigkit-skill-*', 'swaigkit-prefab-*'];

const COMPILER_OPTIONS = {
  strict: true,
  target: 'es2022',
  module: 'nodenext',
  types: ['node'],
  declaration: true,
  skipLibCheck: true,
  rootDir: 'src',
  outDir: 'dist',
};

/** `OpeningHours` for `opening_hours`. */
export const classNameOf = (name: string): string =>
  name.replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase());

/** The files that build, test and pack a package that holds one skill or one prefab. */
export function extensionFiles(kind: Extension, name: string, packageName: string, swaigkit: string): Files {
  const { typescript, '@types/node': nodeTypes } = manifest.devDependencies;
  return {
    'package.json': json({
      name: packageName,
      version: '0.1.0',
      description: `The ${name} ${kind} for swaigkit`,
      keywords: ['swaigkit', `swaigkit-${kind}`],
      type: 'module',
      exports: './dist/index.js',
      files: ['dist'],
      ...(kind === 'skill' && { swaigkit: { skills: { [name]: './dist/index.js' } } }),
      scripts: { build: 'tsc', test: 'tsc && node --test', prepack: 'tsc' },
      peerDependencies: { swaigkit: `>=${manifest.version}` },
      // Optional, so that npm never looks for the name in its registry.
      peerDependenciesMeta: { swaigkit: { optional: true } },
      devDependencies: { '@types/node': nodeTypes, swaigkit, typescript },
    }),
    'tsconfig.json': json({ compilerOptions: COMPILER_OPTIONS, include: ['src'] }),
    '.gitignore': 'node_modules/\ndist/\n*.tgz\n',
  };
}
