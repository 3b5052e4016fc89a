import { parse } from 'node:path';
import { copyToCollection, copyToFile, openCollection, openIndex } from '@swaigkit/search';
import { type Command, Option } from 'commander';
import { UsageError } from '../shell/program.ts';
import { parseCount } from './flags.ts';
import { describeIndex, printWarning } from './report.ts';

interface Flags {
  info?: boolean;
  toPgvector?: boolean;
  toSqlite?: boolean;
  connectionString?: string;
  collectionName?: string;
  output?: string;
  overwrite?: boolean;
  batchSize?: number;
  verbose?: boolean;
}

const SUFFIX = '.swsearch';
const EXAMPLES = `
Examples:
  sw-search migrate help.swsearch --to-pgvector --connection-string postgres://app@db/search
  sw-search migrate help --to-sqlite --connection-string postgres://app@db/search
  sw-search migrate help.swsearch --info`;

async function describe(source: string, { connectionString, verbose }: Flags): Promise<void> {
  const options = { model: false, onWarning: printWarning } as const;
  const isFile = connectionString === undefined || source.endsWith(SUFFIX);
  if (verbose) console.error(`Reading ${isFile ? 'file' : 'collection'} ${source}`);
  const index = await (isFile
    ? openIndex(source, options)
    : openCollection({ ...options, connectionString, collection: source }));
  await index.close();
  console.log(`${source} is a ${isFile ? 'SQLite index' : 'pgvector collection'}: ${describeIndex(index.stats)}`);
}

async function migrate(source: string, flags: Flags): Promise<void> {
  const { connectionString, overwrite, batchSize, verbose } = flags;
  if (source.includes('://')) {
    throw new UsageError('The source is a file or the name of a collection. Pass the URL as --connection-string.');
  }
  if (flags.info) return describe(source, flags);
  if (!flags.toPgvector && !flags.toSqlite) throw new UsageError('Choose --info, --to-pgvector or --to-sqlite.');
  if (!connectionString) throw new UsageError('A copy needs --connection-string, such as postgres://app@db/search.');
  if (flags.toPgvector) {
    if (verbose) console.error(`Copying ${source} to PostgreSQL`);
    const collection = flags.collectionName ?? parse(source).name;
    const copied = await copyToCollection({ file: source, connectionString, collection, overwrite, batchSize });
    console.log(`Copied ${source} to collection ${copied.collection}: ${describeIndex(copied)}`);
    return;
  }
  const name = flags.output ?? source;
  if (/(^|[\\/])\.{0,2}$/.test(name)) throw new UsageError(`--output needs a file's name, such as help${SUFFIX}`);
  const output = name.endsWith(SUFFIX) ? name : name + SUFFIX;
  if (verbose) console.error(`Copying ${source} from PostgreSQL`);
  const copied = await copyToFile({ connectionString, collection: source, output, overwrite });
  console.log(`Copied collection ${copied.collection} to ${output}: ${describeIndex(copied)}`);
}

export function addMigrate(program: Command): void {
  const option = (flags: string, help: string, ...notWith: string[]): Option =>
    new Option(flags, help).conflicts(notWith);
  program
    .command('migrate')
    .description('copy an index between a file and a pgvector collection')
    .argument('<source>', 'the .swsearch file, or the name of the collection')
    .addOption(option('--info', 'describe the source, and copy nothing', 'toPgvector', 'toSqlite'))
    .addOption(option('--to-pgvector', 'copy the file to a collection', 'toSqlite'))
    .option('--to-sqlite', 'copy the collection to a file')
    .option('--connection-string <url>', 'the database, such as postgres://app@db/search')
    .addOption(option('--collection-name <name>', "the collection to write (default: the file's)", 'info', 'toSqlite'))
    .addOption(option('-o, --output <file>', `the file to write (default: <source>${SUFFIX})`, 'info', 'toPgvector'))
    .addOption(option('--overwrite', 'replace a collection or file that exists', 'info'))
    .addOption(
      option('--batch-size <n>', 'chunks sent at a time (default: 100)', 'info', 'toSqlite').argParser(parseCount),
    )
    .option('--verbose', 'report progress on standard error')
    .addHelpText('after', EXAMPLES)
    .action(migrate);
}
