import { checkKeys, checkModelOptions, type ModelOptions, stringList } from '../options.ts';
import { joinSearchThread } from '../thread/start.ts';
import type { QuestionEntry, QuestionMatch, QuestionQuery } from './question.ts';

export type { QuestionEntry, QuestionMatch, QuestionQuery };

/** A list of questions that is open for matching. */
export interface Questions {
  /** The few closest entries, best first. */
  match(query: QuestionQuery): Promise<QuestionMatch[]>;
  close(): Promise<void>;
}

const MAX_QUERY_LENGTH = 1000;

/** Only `wordings` is required. */
type GivenEntry = Pick<QuestionEntry, 'wordings'> & Partial<QuestionEntry>;

function checkEntry(entry: GivenEntry, at: number): QuestionEntry {
  checkKeys(`Entry ${at} of openQuestions`, entry, ['wordings', 'answer', 'keywords', 'categories']);
  const { answer = '' } = entry;
  const list = (key: Exclude<keyof QuestionEntry, 'answer'>): string[] =>
    stringList(`entries[${at}].${key}`, entry[key]);
  const wordings = list('wordings');
  if (wordings.length === 0) throw new TypeError(`"entries[${at}].wordings" is empty. Give at least one.`);
  if (typeof answer !== 'string') throw new TypeError(`"entries[${at}].answer" must be a string.`);
  return { wordings, answer, keywords: list('keywords'), categories: list('categories') };
}

/**
 * Prepares a list of questions for matching, in the thread that open indexes share.
 *
 * A query is compared with each wording, as a sentence and word by word, and with about the first 200 words of the
 * entry's `answer`. A word that nothing in the entry covers lowers the score, and so does a form that many questions
 * share, such as "Do you offer". A query that repeats a wording scores 1. A list of under 150 is judged a little more
 * leniently.
 *
 * @example
 * const questions = await openQuestions([{ wordings: ['When do you open?'] }, { wordings: ['Where are you?'] }]);
 * const [best] = await questions.match({ text: 'what are your hours' });
 */
export async function openQuestions(
  entries: readonly GivenEntry[],
  options: Omit<ModelOptions, 'embedder'> = {},
): Promise<Questions> {
  if (!Array.isArray(entries) || entries.length === 0)
    throw new TypeError('openQuestions needs a list of at least one entry.');
  checkKeys('openQuestions', options, ['model', 'onWarning']);
  checkModelOptions(options);
  const checked = entries.map(checkEntry);
  const thread = joinSearchThread(options);
  await thread.call('openQuestions', checked).catch(async (error: unknown) => {
    await thread.stop();
    throw error;
  });
  return {
    async match(query) {
      checkKeys('match', query, ['text', 'category']);
      const { text, category } = query;
      if (typeof text !== 'string') throw new TypeError('match needs "text": pass the question as a string.');
      return thread.call('matchQuestion', { text: text.slice(0, MAX_QUERY_LENGTH), category });
    },
    close: thread.stop,
  };
}
