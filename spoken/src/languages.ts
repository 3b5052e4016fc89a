import { onFirstUse } from './on-first-use.ts';
import type { ReadOptions } from './reading.ts';

/** A language's vocabulary, by topic. Every language's folder has the topics that the English one has. */
export type Language = typeof import('./en/index.ts');

/**
 * Each language, with the country that is assumed where none is named. To add one, copy the folder `es`, translate
 * each file and list it here. Then add its words for the digits to `core/src/call/scrub-codes.ts`, cases to the tests
 * in `readers`, and its code to `bench/fuzz/targets/answers.mjs`.
 */
const LANGUAGES: Record<string, { region: string; load: () => Promise<Language> }> = {
  de: { region: 'DE', load: onFirstUse(() => import('./de/index.ts')) },
  en: { region: 'US', load: onFirstUse(() => import('./en/index.ts')) },
  es: { region: 'ES', load: onFirstUse(() => import('./es/index.ts')) },
  fr: { region: 'FR', load: onFirstUse(() => import('./fr/index.ts')) },
};

/** The languages that answers can be read in. */
export const LANGUAGE_CODES: readonly string[] = Object.keys(LANGUAGES);

/** What a reader knows of the call, in one language. */
export interface Context {
  language: Language;
  /** The language's code, without a region: `es`. */
  code: string;
  /** ISO 3166, in capitals, as far as the program gave a valid one. */
  region: string;
  /** For `Intl`: `es-MX`. */
  locale: string;
  now: Date;
  /** An IANA name, unchecked. `undefined` stands for the machine's zone. */
  timeZone: string | undefined;
}

/** One context for each language of the options, in their order. */
export async function contextsOf({
  language = 'en',
  region,
  now = new Date(),
  timeZone,
}: ReadOptions): Promise<[Context, ...Context[]]> {
  const contextOf = async (tag: string): Promise<Context> => {
    const [code = '', ...subtags] = String(tag).toLowerCase().split(/[-_]/);
    const known = Object.hasOwn(LANGUAGES, code) ? LANGUAGES[code] : undefined;
    if (!known) {
      const codes = Object.keys(LANGUAGES).join(', ');
      throw new Error(
        `Answers cannot be read in the language "${tag}": use one of ${codes}, with or without a region, as in "es-MX".`,
      );
    }
    const isRegion = (subtag: string): boolean => /^(?:[a-z]{2}|\d{3})$/i.test(subtag);
    const country = (region ?? subtags.find(isRegion) ?? known.region).toUpperCase();
    const locale = isRegion(country) ? `${code}-${country}` : code;
    return { language: await known.load(), code, region: country, locale, now, timeZone };
  };
  const [first = '', ...others] = [language].flat();
  return Promise.all([contextOf(first), ...others.map(contextOf)]);
}
