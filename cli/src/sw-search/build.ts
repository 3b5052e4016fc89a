import { statSync } from 'node:fs';
import { parse, resolve } from 'node:path';
import { type BuildProgress, buildIndex } from '@swaigkit/search';
import type { Command } from 'commander';
import { plural } from '../shell/plural.ts';
import { parseList, parseModel } from './flags.ts';
import { describeIndex, printWarning } from './report.ts';

interface Flags {
  output?: string;
  fileTypes?: string[];
  exclude?: string[];
  tags?: string[];
  model?: string | false;
  verbose?: boolean;
}

const SUFFIX = '.swsearch';

function defaultName([source, ...others]: string[]): string {
  if (!source || others.length > 0) return 'sources';
  const { base, name } = parse(resolve(source));
  return (statSync(source, { throwIfNoEntry: false })?.isDirectory() ? base : name) || 'sources';
}

async function build(sources: string[], { output: given, verbose, ...flags }: Flags): Promise<void> {
  const name = given ?? defaultName(sources);
  const output = name.endsWith(SUFFIX) ? name : name + SUFFIX;
  const inPlace = process.stderr.isTTY && !verbose;
  const onProgress = ({ done, total, filename, chunks }: BuildProgress): void => {
    if (verbose) console.error(`[${done}/${total}] ${filename} (${plural(chunks, 'chunk')} so far)`);
    if (inPlace) process.stderr.write(`\r\x1b[KIndexing: ${done} of ${plural(total, 'file')}`);
  };
  const result = await buildIndex({ ...flags, sources, output, onProgress, onWarning: printWarning }).finally(() => {
    if (inPlace) process.stderr.write('\r\x1b[K');
  });
  const skipped = result.skipped.length > 0 ? `; skipped ${plural(result.skipped.length, 'file')}` : '';
  console.log(`Built ${output}: ${describeIndex(result)}${skipped}`);
}

export function addBuild(program: Command): void {
  program
    .argument('<sources...>', 'files and folders to index')
    .option('-o, --output <file>', `the index to write (default: <source name>${SUFFIX})`)
    .option('--file-types <list>', 'extensions to read, such as md,txt (default: all supported)', parseList)
    .option('--exclude <globs>', 'files and folders to leave out, such as "drafts,*.old.md"', parseList)
    .option('--tags <list>', 'tags to give every chunk', parseList)
    .option('--model <model>', 'mini (default), a Hugging Face name, a folder, or none for keywords only', parseModel)
    .option('--verbose', 'list each file as it is indexed')
    .action((sources: string[], flags: Flags) => {
      if (flags.output !== undefined && /(^|[\\/])\.{0,2}$/.test(flags.output)) {
        program.error(`error: --output needs a file's name, such as help${SUFFIX}`);
      }
      return build(sources, flags);
    })
    // Commander would otherwise accept these flags before a subcommand, where they do nothing.
    .hook('preSubcommand', (_, subcommand) => {
      if (Object.keys(program.opts()).length > 0) program.error(`error: put options after "${subcommand.name()}"`);
    });
}
