import { openCollection, openIndex, type SearchIndex } from '@swaigkit/search';
import { type Command, Option } from 'commander';
import { UsageError } from '../shell/program.ts';
import { parseModel } from './flags.ts';
import { printWarning } from './report.ts';

/** The flags of every command that opens a file or a collection. */
export interface SourceFlags {
  model?: string | false;
  backend: 'sqlite' | 'pgvector';
  connectionString?: string;
}

export function addSourceFlags(command: Command): Command {
  return command
    .option('--model <model>', "a folder that holds the index's model, or none for keywords only", parseModel)
    .addOption(
      new Option('--backend <backend>', 'where the index is kept').choices(['sqlite', 'pgvector']).default('sqlite'),
    )
    .option('--connection-string <url>', 'the PostgreSQL database, with --backend pgvector');
}

export function openSource(name: string, { model, backend, connectionString }: SourceFlags): Promise<SearchIndex> {
  if ((backend === 'pgvector') !== (connectionString !== undefined)) {
    throw new UsageError('--backend pgvector and --connection-string go together.');
  }
  const options = { model, onWarning: printWarning };
  return connectionString
    ? openCollection({ connectionString, collection: name, ...options })
    : openIndex(name, options);
}
