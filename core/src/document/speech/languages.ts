import { copyJson, isRecord, type JsonObject, needSnakeKeys, needText, needTexts } from '../../base/input/check.ts';
import type { Fillers } from './fillers.ts';

/** A language that the agent understands and speaks. */
export interface Language {
  /** How the prompt refers to it, such as `English`. */
  name: string;
  /** The speech recognition code, such as `en-US`; up to three; or `multi`. */
  code: string | readonly string[];
  /** `engine.voice` or `engine.voice:model`, such as `rime.spore`. */
  voice: string;
  /** Put before a `voice` that names no engine. */
  engine?: string;
  model?: string;
  /** Spoken in pauses of the conversation. */
  speechFillers?: Fillers;
  /** Spoken while a tool runs. */
  functionFillers?: Fillers | Readonly<Record<string, Fillers>>;
  /** An older name for `functionFillers`. */
  fillers?: Fillers;
  turnFillers?: Fillers;
  autoEmotion?: boolean;
  autoSpeed?: boolean;
  pronounce?: readonly JsonObject[];
  /** Tuning for the speech engine, such as ElevenLabs' `stability`. */
  params?: JsonObject;
}

const FILLER_KEYS = ['speech_fillers', 'function_fillers', 'turn_fillers'];
const KEYS = ['name', 'code', 'voice', 'engine', 'model', 'auto_emotion', 'auto_speed', 'pronounce', 'params'];
const ALL_KEYS = [...KEYS, ...FILLER_KEYS, 'fillers', 'listen_language'];

const primary = (code: string): string | undefined => /^([a-z]{2})(-\w+)?$/.exec(code)?.[1];

/** A language's fillers are one list on the wire. Of a map by tool, category or code, all but other languages count. */
function phrasesOf(fillers: unknown, codes: readonly string[], what: string): string[] {
  if (!isRecord(fillers)) return needTexts(fillers, what);
  const own = Object.entries(fillers).filter(
    ([key]) => !primary(key) || codes.some((code) => code === 'multi' || primary(code) === primary(key)),
  );
  return [...new Set(own.flatMap(([, inner]) => phrasesOf(inner, codes, what)))];
}

/** A language as the platform takes it. Deprecated spellings are accepted and never emitted. */
export function parseLanguage(input: Language): JsonObject {
  const what = `Language${typeof input?.name === 'string' ? ` "${input.name}"` : ''}`;
  const { engine, fillers, listen_language, ...language } = needSnakeKeys(input, ALL_KEYS, what);
  needText(language.name, `${what}: name`);
  language.code ??= listen_language;
  if (!Array.isArray(language.code)) needText(language.code, `${what}: code`);
  else if (![1, 2, 3].includes(needTexts(language.code, `${what}: code`).length)) {
    throw new RangeError(`${what}: code takes one to three language codes.`);
  }
  const voice = needText(language.voice, `${what}: voice (such as "rime.spore")`);
  if (engine !== undefined && !voice.startsWith(`${needText(engine, `${what}: engine`)}.`)) {
    language.voice = `${engine}.${voice}`;
  }
  language.function_fillers ??= fillers;
  for (const key of FILLER_KEYS) {
    if (language[key] !== undefined)
      language[key] = phrasesOf(language[key], [language.code as string].flat(), `${what}: ${key}`);
  }
  return copyJson(language, what);
}

/** A language takes the place of one with the same name and code. */
export function withLanguage(languages: readonly JsonObject[], added: JsonObject): JsonObject[] {
  const twin = languages.findIndex(({ name, code }) => name === added.name && String(code) === String(added.code));
  return twin < 0 ? [...languages, added] : languages.with(twin, added);
}

/** The languages that an agent speaks. Those of `multilingual` take the place of the list. */
export function languagesIn(content: {
  readonly languages: readonly JsonObject[];
  readonly multilingual?: JsonObject | undefined;
}): { name: string; code: string }[] {
  const { languages, multilingual } = content;
  if (!multilingual) return languages.map(({ name, code }) => ({ name: String(name), code: String(code) }));
  const listed = (multilingual.languages as JsonObject[]).map(({ language }) => language);
  const allowed = [multilingual.allowed ?? []].flat();
  return (allowed.length > 0 ? allowed : listed).map((code) => ({ name: String(code), code: String(code) }));
}
