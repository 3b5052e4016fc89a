import { byCharacters, type Model } from '../embed/model.ts';
import type { Document } from '../read/reader.ts';
import type { Chunker } from './chunker.ts';
import { type Chunk, chunkDocument } from './chunks.ts';
import type { Chunking, Strategy } from './settings.ts';
import { auto, autoMethod } from './strategies/auto.ts';
import { markdown } from './strategies/markdown.ts';
import { page } from './strategies/page.ts';
import { paragraph } from './strategies/paragraph.ts';
import { qa } from './strategies/qa.ts';
import { semantic } from './strategies/semantic.ts';
import { sentence } from './strategies/sentence.ts';
import { sliding } from './strategies/sliding.ts';
import { topic } from './strategies/topic.ts';

type Divide = (document: Document, filename: string) => Promise<Iterable<Chunk>>;

// The reader has already divided a file of prepared chunks, so `json` has only to follow it.
const CHUNKERS: Record<Strategy, Chunker> = {
  auto,
  sentence,
  sliding,
  paragraph,
  page,
  semantic,
  topic,
  qa,
  markdown,
  json: auto,
};

/** Sets up a build's chunking, from settings that `checkChunking` has passed. */
export async function prepareChunking(
  chunking: Chunking,
  model: Pick<Model, 'measure' | 'embed'> | undefined,
  warn: (message: string) => Promise<void>,
): Promise<Divide> {
  const { strategy = 'auto', chunkSize } = chunking;
  if (strategy === 'semantic' && !model) {
    throw new Error('The semantic strategy needs an embedding model, and this build has none: use one, or use topic.');
  }
  const measure = model?.measure ?? byCharacters();
  if (chunkSize && measure('word '.repeat(Math.min(chunkSize, 1e6)).trim()) > 1) {
    const limit = model ? 'the model reads at once' : 'a chunk holds (1,000 characters)';
    await warn(`A chunk size of ${chunkSize} words is more than ${limit}, so chunks are cut shorter. No text is lost.`);
  }
  const context = { ...chunking, measure, embed: async (texts: string[]) => (await model?.embed(texts)) ?? [] };

  return async (document, filename) => {
    const unprepared = strategy === 'json' && document.format !== 'chunks';
    if (unprepared) {
      await warn(`Check "${filename}": it is not {"chunks": [{"content": "…"}]}, so it was divided into sentences.`);
    }
    const used = unprepared ? 'sentence' : strategy;
    return chunkDocument(document, measure, {
      method: used === 'auto' ? autoMethod(document) : used,
      passages: await CHUNKERS[used](document, context),
      maxWords: used === 'sliding' ? undefined : chunkSize,
    });
  };
}
