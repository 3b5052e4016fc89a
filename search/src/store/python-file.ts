import type { Sqlite } from '@swaigkit/core/for-search';
import { hubSource } from '../embed/model-source.ts';
import { keyCounter } from '../rank/stems.ts';
import type { StoredChunk } from './layout.ts';
import { keywordText, readConfig, type StoredModel } from './layout.ts';
import { addPostings, type Postings } from './postings.ts';

/** What the Python SDK assumes of a file that names no model. */
const UNNAMED = { embedding_model: 'base', embedding_dimensions: '768' };

export function pythonModel(db: Sqlite): StoredModel {
  const { embedding_model: name, embedding_dimensions: stated } = { ...UNNAMED, ...readConfig(db) };
  // A chunk that failed to embed holds 768 zeros whatever the model, so the vectors that are not zeros decide.
  const bytes = db
    .prepare<number>('SELECT length(embedding) FROM chunks WHERE embedding != zeroblob(length(embedding))')
    .pluck()
    .get();
  return { name: hubSource(name)?.name ?? name, dimensions: bytes ? bytes >>> 2 : Number(stated) || 0, python: true };
}

/** The Python SDK leaves its keyword index empty, so one is made in memory. */
export function indexInMemory(chunks: StoredChunk[]): { postings: Postings; lengths: Uint32Array } {
  const count = keyCounter();
  const lists = new Map<string, number[]>();
  const lengths = Uint32Array.from(chunks, ({ filename, section, content }, position) => {
    // Its numbered labels, such as "Section 3", say nothing of the text.
    const heading = section?.replace(/^(?:(?:Semantic |QA )?Section|Chunk|Paragraph|Page|Topic) \d+$/, '') ?? '';
    const { counts, length } = count(keywordText(filename, `${heading}\n${content}`));
    addPostings(lists, position, counts);
    return length;
  });
  return { lengths, postings: new Map(Array.from(lists, ([key, list]) => [key, Uint32Array.from(list)])) };
}
