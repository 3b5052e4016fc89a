import type { Chunking } from '../chunk/settings.ts';
import type { CrawlSettings } from '../crawl/settings.ts';
import type { Embedder } from '../embed/embedder.ts';
import type { CollectionAddress } from '../pgvector/address.ts';
import type { QuestionEntry, QuestionMatch, QuestionQuery } from '../questions/question.ts';
import type { BuildProgress, BuildResult, CopyResult, IndexStats, SearchResult } from '../results.ts';
import type { ExitGate } from './exit-gate.ts';

export interface BuildJob {
  sources: string[];
  output: string;
  fileTypes: string[];
  exclude: string[];
  tags: string[];
  chunking: Chunking;
  languages: string[];
  queryStopwords: string[];
  crawl: CrawlSettings;
}

export interface Query {
  text: string;
  count: number;
  threshold: number;
  keywordWeight?: number | undefined;
  tags: string[];
}

/** Sent with each port that connects to a worker. */
export interface WorkerSetup {
  gate: ExitGate;
  model?: string | false | undefined;
  /** The caller's own embedder, less its function, which stays on the caller's thread. */
  embedder?: Omit<Embedder, 'embed'> | undefined;
}

export type WorkerMethods = {
  build(job: BuildJob): Promise<BuildResult>;
  upload(job: UploadJob): Promise<CopyResult>;
  download(job: DownloadJob): Promise<CopyResult>;
  open(source: string | CollectionAddress): Promise<IndexStats>;
  search(query: Query): Promise<SearchResult[]>;
  openQuestions(entries: QuestionEntry[]): Promise<void>;
  matchQuestion(query: QuestionQuery): Promise<QuestionMatch[]>;
  close(nothing: undefined): Promise<void>;
};

export type ParentMethods = {
  warn(message: string): void;
  progress(progress: BuildProgress): void;
  reloaded(stats: IndexStats): void;
  embed(texts: string[]): ReturnType<Embedder['embed']> | undefined;
};

/** What the pipeline has of the thread that started it. */
export interface Host extends Omit<WorkerSetup, 'embedder'> {
  embedder: Embedder | undefined;
  warn(message: string): Promise<void>;
  progress(progress: BuildProgress): Promise<void>;
  reloaded?(stats: IndexStats): Promise<void>;
}

export interface DownloadJob extends CollectionAddress {
  output: string;
  overwrite: boolean;
}

export interface UploadJob extends CollectionAddress {
  file: string;
  overwrite: boolean;
  batchSize: number;
}
