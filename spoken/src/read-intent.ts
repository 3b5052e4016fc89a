// As in read.ts, the rules load on first use.

import { onFirstUse } from './on-first-use.ts';
import { readAnswer } from './read.ts';
import type { Gist, Intent, ReadOptions } from './reading.ts';

const intents = onFirstUse(() => import('./intent.ts'));
const calculations = onFirstUse(() => import('./calculation.ts'));

/**
 * What a caller wants, where all that they said steers the interview and gives no value.
 *
 * @example await readIntent('can we start over?') // 'start_over'
 */
export async function readIntent(said: string, options: ReadOptions = {}): Promise<Intent | undefined> {
  return (await intents()).readIntent(said, options);
}

/** A `yes` only for plain words of agreement, such as "yes, I agree". Any other word may be a condition. */
export async function readConsent(said: string, options: ReadOptions = {}): Promise<'yes' | 'no' | undefined> {
  const heard = await readAnswer({ type: 'yes_no', strict: true }, said, options);
  if ('problem' in heard) return undefined;
  if (heard.value === 'no') return 'no';
  return (await (await intents()).hasOnlyConsentWords(said, options)) ? 'yes' : undefined;
}

/** Whether a question, or a key such as `dateOfBirth`, speaks of a birth or of a person's name, in any of the languages. */
export async function readSubject(question: string): Promise<'birth' | 'name' | undefined> {
  return (await intents()).readSubject(question);
}

/** What is left of a message without its politeness and punctuation. Two wordings of one message have the same gist. */
export async function readGist(message: string, options: ReadOptions = {}): Promise<Gist> {
  return (await intents()).readGist(message, options);
}

/**
 * Writes a calculation's numbers with a decimal point and its words as signs. English words stay, for `wordsToDigits`.
 * `decimalMark` is the one that the figures were read with.
 *
 * @example await readCalculation('dos coma cinco por 1.000', { language: 'es' }) // { text: '2.5 * 1000', decimalMark: ',' }
 */
export async function readCalculation(
  said: string,
  options: ReadOptions = {},
): Promise<{ text: string; decimalMark: string }> {
  return (await calculations()).readCalculation(said, options);
}
