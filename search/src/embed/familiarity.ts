/** Letters per token: at or above the first a language counts as known, and at or below the second as foreign. */
const KNOWN = 3.8;
const FOREIGN = 2.8;
/** One of these is a syllable or a word, so a model that knows them has fewer to a token. Singly, they are foreign. */
const SYLLABLE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}가-힣]/gu;
const LETTERS_PER_SYLLABLE = 2.7;

function lettersIn(token: string): number {
  const bare = token.replace(/^##|^[▁Ġ]/, '');
  return bare.length + (bare.match(SYLLABLE)?.length ?? 0) * (LETTERS_PER_SYLLABLE - 1);
}

/**
 * How well a model knows a text's language, from 0 to 1. A vocabulary holds whole the words that the model was
 * trained on, and breaks other languages into scraps or unknown tokens.
 */
export function familiarity(text: string, tokenize: (text: string) => string[], unknownToken: string): number {
  const words = text.match(/[\p{L}\p{M}]+/gu) ?? [];
  const tokens = tokenize(words.join(' '));
  if (tokens.length === 0) return 0;
  const letters = tokens.reduce((sum, token) => sum + (token === unknownToken ? 0 : lettersIn(token)), 0);
  return Math.min(1, Math.max(0, (letters / tokens.length - FOREIGN) / (KNOWN - FOREIGN)));
}
