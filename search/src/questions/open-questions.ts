import type { ModelOptions } from '../options.ts';
import { joinSearchThread } from '../thread/start.ts';

/** One thing that people ask, in all its known wordings. */
export interface QuestionEntry {
  wordings: string[];
  answer: string;
  /** Words or phrases that point to this entry wherever they stand in a query. */
  keywords: string[];
  categories: string[];
}

export interface QuestionQuery {
  text: string;
  /** Entries in it go ahead of others that score about the same. */
  category?: string | undefined;
}

export interface QuestionMatch {
  /** Of the entry in the list. */
  position: number;
  /** From 0 to 1. From 0.5 up, the query is likely to be this question. */
  score: number;
}

export interface Questions {
  /** The few closest entries, best first. */
  match(query: QuestionQuery): Promise<QuestionMatch[]>;
  close(): Promise<void>;
}

const MAX_QUERY_LENGTH = 1000;

/** Prepares a list of questions for matching, in the thread that open indexes share. */
export async function openQuestions(
  entries: QuestionEntry[],
  options: Omit<ModelOptions, 'embedder'>,
): Promise<Questions> {
  const thread = joinSearchThread(options);
  await thread.call('openQuestions', entries).catch(async (error: unknown) => {
    await thread.stop();
    throw error;
  });
  return {
    match: ({ text, category }) => thread.call('matchQuestion', { text: text.slice(0, MAX_QUERY_LENGTH), category }),
    close: thread.stop,
  };
}
