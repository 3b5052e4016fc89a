/** Scripts that do not put spaces between words, and Korean, which joins particles on to them. */
const UNSPACED =
  /((?:[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]\p{M}*)+)/u;

/** English words that say nothing of a question's subject. Those of other languages weigh little by being common. */
export const STOP_WORDS = new Set(
  `a about am an and any are as at be been being but by can could did do does for from had has have he her his how i
  if im in into is it its me my of on or our please she should so some tell than that the their them then there these
  they this those to us was we were what when where which who whom whose why will with would you your`.split(/\s+/),
);

/** Lower-case words, free of the accents and vowel points that people leave out when they type. */
export function words(text: string): string[] {
  const folded = text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f\u0591-\u05bd\u064b-\u065f]|\u0640|\p{Variation_Selector}/gu, '')
    .normalize('NFC')
    .replaceAll('ß', 'ss')
    .replace(/(?<=\p{L})['’](?:s|re|ve|ll|d|m)(?!\p{L})|(?<=n)['’](?=t(?!\p{L}))/gu, '');
  return folded.match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu) ?? [];
}

/** The same for texts that differ only in case, accents, spacing or punctuation. */
export const folded = (text: string): string => words(text).join(' ');

/** Unspaced text becomes its characters and their pairs, which finds a word without a dictionary. */
export function indexTerms(text: string): string[] {
  return words(text).flatMap((word) =>
    word.split(UNSPACED).flatMap((part, at) => {
      if (at % 2 === 0) return part ? [part] : [];
      const characters = part.match(/.\p{M}*/gu) ?? [];
      return [...characters, ...characters.slice(1).map((character, before) => characters[before] + character)];
    }),
  );
}

/** The distinct terms to look for. They hold only letters, digits and marks, so none can be query syntax. */
export function queryTerms(text: string): string[] {
  const terms = [...new Set(indexTerms(text))];
  const telling = terms.filter((term) => !STOP_WORDS.has(term));
  return telling.length > 0 ? telling : terms;
}
