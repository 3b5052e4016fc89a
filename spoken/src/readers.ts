import { type Context, contextsOf, type Language } from './languages.ts';
import { onFirstUse } from './on-first-use.ts';
import { readCode as readCodeIn } from './readers/code.ts';
import { wantsToSkip as wantsToSkipIn } from './readers/skip.ts';
import type { AnswerKind, AnswerValue, KindOf, Reading, ReadOptions, ValueOf } from './reading.ts';
import { tooLong } from './words/limit.ts';
import { findNumbers } from './words/numbers.ts';
import type { Phrases } from './words/phrases.ts';
import { tokenize } from './words/tokens.ts';

/** What each file of `readers/` exports. It knows no language: its words come from `context.language`. */
interface Reader<Kind extends AnswerKind> {
  /** The most characters that it takes, if not 300. */
  LONGEST?: number;
  /**
   * For a reader whose value is made of the words that it does not know: the phrases that it does know. Of several
   * languages, the one that knows the most then decides alone, since the others keep its words in their values.
   */
  knownPhrases?(language: Language): Phrases<unknown>[];
  read(kind: Kind, said: string, context: Context): Reading<ValueOf<Kind>> | Promise<Reading<ValueOf<Kind>>>;
  /** The value as it is said back. `read` must give the same value for it. */
  word(kind: Kind, value: ValueOf<Kind>, context: Context): string | Promise<string>;
}

const READERS: { [Type in AnswerKind['type']]: () => Promise<Reader<KindOf<Type>>> } = {
  address: onFirstUse(() => import('./readers/address.ts')),
  choice: onFirstUse(() => import('./readers/choice.ts')),
  date: onFirstUse(() => import('./readers/date.ts')),
  email: onFirstUse(() => import('./readers/email.ts')),
  name: onFirstUse(() => import('./readers/name.ts')),
  number: onFirstUse(() => import('./readers/number.ts')),
  phone: onFirstUse(() => import('./readers/phone.ts')),
  rating: onFirstUse(() => import('./readers/rating.ts')),
  spelled: onFirstUse(() => import('./readers/spelled.ts')),
  text: onFirstUse(() => import('./readers/text.ts')),
  time: onFirstUse(() => import('./readers/time.ts')),
  yes_no: onFirstUse(() => import('./readers/yes-no.ts')),
};

function readerOf({ type }: AnswerKind): Promise<Reader<AnswerKind>> {
  if (Object.hasOwn(READERS, type)) return READERS[type]() as Promise<Reader<AnswerKind>>;
  throw new Error(`There is no type of answer "${type}": use one of ${Object.keys(READERS).join(', ')}.`);
}

/** A kind's own region and zone come before the call's. */
function contextsFor(kind: AnswerKind, options: ReadOptions): ReturnType<typeof contextsOf> {
  const { region = options.region, timeZone = options.timeZone } = kind as ReadOptions;
  return contextsOf({ ...options, region, timeZone });
}

/** How many of the words are everyday words or numbers of a language. */
function familiarity(said: string, { language }: Context, more: readonly Phrases<unknown>[] = []): number {
  const tokens = tokenize(said);
  const phrases = [language.conversation, ...more].flatMap((table) => table.find(tokens));
  const known = [...phrases, ...findNumbers(tokens, language.numbers)];
  return tokens.filter((_, at) => known.some(({ start, end }) => start <= at && at < end)).length;
}

export async function readAnswer(kind: AnswerKind, said: string, options: ReadOptions): Promise<Reading> {
  const [reader, contexts] = await Promise.all([readerOf(kind), contextsFor(kind, options)]);
  const refusal = tooLong(said, reader.LONGEST);
  if (refusal) return refusal;
  if (contexts.length === 1) return reader.read(kind, said, contexts[0]);

  const heard = await Promise.all(
    contexts.map(async (context) => ({
      reading: await reader.read(kind, said, context),
      known: familiarity(said, context, reader.knownPhrases?.(context.language)),
    })),
  );
  const most = Math.max(...heard.map(({ known }) => known));
  const deciding = reader.knownPhrases ? heard.filter(({ known }) => known === most) : heard;
  const values = new Set(deciding.flatMap(({ reading }) => ('value' in reading ? [reading.value] : [])));
  // English finds a 3 in "menos de 3". The refusal of a language that knows more of the words stands.
  const best = heard.reduce((a, b) =>
    b.known > a.known || (b.known === a.known && 'problem' in a.reading && 'value' in b.reading) ? b : a,
  );
  if (values.size < 2 || 'problem' in best.reading) return best.reading;
  return { problem: 'That means different things in the languages of this call. Ask for it in other words.' };
}

export async function wordAnswer(kind: AnswerKind, value: AnswerValue, options: ReadOptions): Promise<string> {
  const [reader, [context]] = await Promise.all([readerOf(kind), contextsFor(kind, options)]);
  return reader.word(kind, value, context);
}

export async function readCode(said: string, length: number, options: ReadOptions): Promise<string | undefined> {
  const contexts = await contextsOf(options);
  if (tooLong(said)) return undefined;
  const [code, other] = new Set(contexts.flatMap((context) => readCodeIn(said, length, context) ?? []));
  return other ? undefined : code;
}

export async function wantsToSkip(said: string, options: ReadOptions): Promise<boolean> {
  const contexts = await contextsOf(options);
  return !tooLong(said) && contexts.some((context) => wantsToSkipIn(said, context));
}
