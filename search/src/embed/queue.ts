import type { Entry } from '../store/writer.ts';
import type { Model } from './model.ts';

type Waiting = Omit<Entry, 'vector'> & Partial<Pick<Entry, 'vector'>>;
type Step = Waiting | (() => Promise<void>);

export interface EmbeddingQueue {
  /** Embeds the entry, unless it has a vector already. Waits while the queue is full. */
  add(entry: Waiting): Promise<void>;
  /** Runs `report` once everything added so far is stored. */
  after(report: () => Promise<void>): Promise<void>;
  finish(): Promise<void>;
}

const BATCH_SIZE = 32;
/** Bounds a batch whose entries need no embedding. */
const MAX_STEPS = 256;

/**
 * Gathers chunks from any number of files into batches, and stores them in order. One batch is embedded while the
 * next is read, and no more are held, so memory does not grow with the documents.
 */
export function embeddingQueue(model: Model | undefined, store: (entry: Entry) => void): EmbeddingQueue {
  let steps: Step[] = [];
  let unembedded: Waiting[] = [];
  let running: Promise<Step[]> = Promise.resolve([]);

  async function embed(batch: Step[], entries: Waiting[]): Promise<Step[]> {
    const vectors = entries.length > 0 ? await model?.embed(entries.map(({ searchText }) => searchText)) : [];
    for (const [at, entry] of entries.entries()) entry.vector = vectors?.[at];
    return batch;
  }

  async function advance(): Promise<void> {
    const previous = running;
    // A hosted embedder gets one request at a time. A local model gets the next batch before it runs dry.
    if (!model?.local) await previous;
    running = embed(steps, unembedded);
    // Its failure is thrown by the next advance.
    running.catch(() => {});
    steps = [];
    unembedded = [];
    for (const step of await previous) {
      if (typeof step === 'function') await step();
      else store({ ...step, vector: step.vector });
    }
  }

  async function push(step: Step): Promise<void> {
    if (steps.push(step) >= MAX_STEPS || unembedded.length >= BATCH_SIZE) await advance();
  }

  return {
    add(entry: Waiting): Promise<void> {
      if (!entry.vector) unembedded.push(entry);
      return push(entry);
    },
    after: push,
    async finish(): Promise<void> {
      await advance();
      await advance();
    },
  };
}
