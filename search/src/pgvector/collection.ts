import { resolve } from 'node:path';
import { type OpenOptions, openInThread, type SearchIndex } from '../open-index.ts';
import { checkKeys, checkModelOptions, MODEL_OPTIONS } from '../options.ts';
import type { CopyResult } from '../results.ts';
import { startThread } from '../thread/start.ts';
import { type CollectionAddress, checkAddress, checkNewAddress } from './address.ts';

/** What `openCollection` takes. */
export interface OpenCollectionOptions extends CollectionAddress, OpenOptions {}

/** What `copyToCollection` takes. */
export interface CopyToCollectionOptions extends CollectionAddress {
  /** The `.swsearch` file to copy. */
  file: string;
  /** Replaces a collection of that name. Without it, the copy is refused. */
  overwrite?: boolean | undefined;
  /** Chunks sent at a time, up to 10,000. Default 100. */
  batchSize?: number | undefined;
}

/** What `copyToFile` takes. */
export interface CopyToFileOptions extends CollectionAddress {
  /** The `.swsearch` file to write. */
  output: string;
  /** Replaces a file of that name. Without it, the copy is refused. */
  overwrite?: boolean | undefined;
}

const ADDRESS = ['connectionString', 'collection'];
const MAX_BATCH_SIZE = 10_000;

function checkPath(name: string, path: string): string {
  if (typeof path === 'string' && path && !path.includes('://')) return resolve(path);
  throw new TypeError(`"${name}" must be the path of a .swsearch file.`);
}

function checkOverwrite(overwrite = false): boolean {
  if (typeof overwrite !== 'boolean') throw new TypeError('"overwrite" must be true or false.');
  return overwrite;
}

/**
 * Opens a pgvector collection in a worker thread. While idle it does not keep the process alive.
 *
 * It holds up to four connections, and gives up after 5 seconds for a connection or 15 for a statement. While the
 * database is down each search rejects, and it works again afterwards. Vectors are scanned exactly up to 5,000 chunks,
 * with `tags`, or where they have over 2,000 numbers. Otherwise the HNSW index is used.
 *
 * A collection that the Python SDK wrote, or whose rows were inserted or deleted by hand, has no stored keyword index.
 * Opening it then reads all of its text and makes one in memory.
 *
 * @example
 * const index = await openCollection({ connectionString: 'postgres://db.internal/search', collection: 'help' });
 */
export async function openCollection(options: OpenCollectionOptions): Promise<SearchIndex> {
  checkKeys('openCollection', options, [...ADDRESS, ...MODEL_OPTIONS]);
  checkModelOptions(options);
  return openInThread(checkAddress(options), options);
}

/**
 * Copies an index into PostgreSQL in one transaction. Nothing is embedded again.
 *
 * Searches use the old collection until the new one is complete, and its `SELECT` grants are kept. If another
 * transaction holds the old one for over 3 seconds at that point, the copy fails rather than hold up searches. The
 * Python SDK's trigram indexes are made only if the `pg_trgm` extension can be had.
 */
export async function copyToCollection(options: CopyToCollectionOptions): Promise<CopyResult> {
  checkKeys('copyToCollection', options, [...ADDRESS, 'file', 'overwrite', 'batchSize']);
  const { batchSize = 100 } = options;
  if (!Number.isInteger(batchSize) || batchSize < 1 || batchSize > MAX_BATCH_SIZE) {
    throw new RangeError(`"batchSize" is ${batchSize}: use a whole number from 1 to ${MAX_BATCH_SIZE}.`);
  }
  const file = checkPath('file', options.file);
  const job = { ...checkNewAddress(options), file, overwrite: checkOverwrite(options.overwrite), batchSize };
  const thread = startThread({});
  return thread.call('upload', job).finally(thread.stop);
}

/** Copies a collection, as it stands at one moment, into a file. Nothing is embedded again. */
export async function copyToFile(options: CopyToFileOptions): Promise<CopyResult> {
  checkKeys('copyToFile', options, [...ADDRESS, 'output', 'overwrite']);
  const output = checkPath('output', options.output);
  const job = { ...checkAddress(options), output, overwrite: checkOverwrite(options.overwrite) };
  const thread = startThread({});
  return thread.call('download', job).finally(thread.stop);
}
