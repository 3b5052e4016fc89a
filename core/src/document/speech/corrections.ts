import { isRecord, type JsonObject, needBoolean, needSnakeKeys, needString, needText } from '../../base/input/check.ts';

/** Corrects what speech recognition heard. */
export interface PatternHint {
  /** The word to listen for. */
  hint: string;
  /** A regular expression over the heard text. */
  pattern: string;
  replace: string;
  /** Default false. */
  ignoreCase?: boolean;
}

/** Changes how a word is spoken. */
export interface Pronunciation {
  replace: string;
  with: string;
  /** The platform's default is true. */
  ignoreCase?: boolean;
}

function parseRule(input: object, texts: readonly string[], replacement: string, what: string): JsonObject {
  const rule = needSnakeKeys(input, [...texts, replacement, 'ignore_case'], what);
  for (const key of texts) needText(rule[key], `${what}: ${key}`);
  needString(rule[replacement], `${what}: ${replacement}`);
  if ('ignore_case' in rule) needBoolean(rule.ignore_case, `${what}: ignoreCase`);
  return rule;
}

export function parseHint(hint: string | PatternHint): string | JsonObject {
  return isRecord(hint) ? parseRule(hint, ['hint', 'pattern'], 'replace', 'A pattern hint') : needText(hint, 'A hint');
}

export function parsePronunciation(rule: Pronunciation): JsonObject {
  return parseRule(rule, ['replace'], 'with', 'A pronunciation');
}
