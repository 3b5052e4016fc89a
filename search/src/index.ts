export { type BuildOptions, buildIndex } from './build-index.ts';
export type { Chunking } from './chunk/settings.ts';
export type { CrawlOptions } from './crawl/settings.ts';
export type { Embedder } from './embed/embedder.ts';
export { type OpenOptions, openIndex, type SearchIndex, type SearchOptions } from './open-index.ts';
export { stripMarkup } from './pairs/markup.ts';
export { readPairs } from './pairs/read-pairs.ts';
export { passageText } from './passage-text.ts';
export {
  type CopyToCollectionOptions,
  type CopyToFileOptions,
  copyToCollection,
  copyToFile,
  type OpenCollectionOptions,
  openCollection,
} from './pgvector/collection.ts';
export { openQuestions, type Questions } from './questions/open-questions.ts';
export { folded as foldText } from './rank/terms.ts';
export { type DataFile, readDataFile } from './read/data-file.ts';
export { decode as decodeText } from './read/decode.ts';
export type { BuildProgress, BuildResult, CopyResult, IndexStats, SearchResult } from './results.ts';
export { sampleIndex } from './sample.ts';
export { openRemote, type RemoteIndex, type RemoteOptions } from './serve/remote.ts';
export { type SearchServer, type SearchServerOptions, serveIndexes } from './serve/server.ts';
