export { type BuildOptions, type BuildProgress, type BuildResult, buildIndex } from './build-index.ts';
export type { Chunking } from './chunk/settings.ts';
export type { Embedder } from './embed/embedder.ts';
export {
  type IndexStats,
  type OpenOptions,
  openIndex,
  type SearchIndex,
  type SearchOptions,
  type SearchResult,
} from './open-index.ts';
export {
  type CopyResult,
  type CopyToCollectionOptions,
  type CopyToFileOptions,
  copyToCollection,
  copyToFile,
  type OpenCollectionOptions,
  openCollection,
} from './pgvector/collection.ts';
export { openRemote, type RemoteIndex, type RemoteOptions } from './serve/remote.ts';
export { type SearchServer, type SearchServerOptions, serveIndexes } from './serve/server.ts';
