import { byCharacters, type Model } from '../embed/model.ts';
import type { Document } from '../read/reader.ts';
import { type Chunk, chunkDocument } from './chunks.ts';
import type { Chunking } from './settings.ts';

export type Divide = (document: Document, filename: string) => Promise<Iterable<Chunk>>;

/** Sets up a build's chunking. */
export async function prepareChunking(
  _chunking: Chunking,
  model: Model | undefined,
  _warn: (message: string) => Promise<void>,
): Promise<Divide> {
  return async (document) => chunkDocument(document, model?.measure ?? byCharacters());
}
