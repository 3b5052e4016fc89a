import { isUtf8 } from 'node:buffer';
import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { COLOUR_CODES, CONTROLS, clean } from './clean.ts';
import { Refusal } from './reader.ts';

// UTF-32LE comes before UTF-16LE, whose mark is the start of its own.
const BYTE_ORDER_MARKS = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

const SAMPLE_BYTES = 65_536;
const LATIN_CODE_PAGE = /^(windows-125[024]|ISO-8859-[129])$/;
/** Files that look like the first of a pair are nearly always the second, its Windows superset. */
const SUPERSETS: Record<string, string> = { 'ISO-8859-1': 'windows-1252', 'ISO-8859-9': 'windows-1254' };
/** A confidence that chardet reaches only with enough text. */
const SURE = 50;
/** Where each encoding keeps its everyday characters, and the share of a text that falls there. Narrowest first. */
const COMMON_PAIRS = [
  ['Shift_JIS', /[\x81-\x98][\x40-\xfc]/, 0.8],
  ['EUC-KR', /[\xb0-\xc8][\xa1-\xfe]/, 0.95],
  ['GB18030', /[\xa1\xa3\xb0-\xd7][\xa1-\xfe]/, 0.95],
  ['EUC-JP', /[\xa1-\xa5\xb0-\xcf][\xa1-\xfe]/, 0.95],
  ['Big5', /[\xa1-\xc6][\x40-\x7e\xa1-\xfe]/, 0.95],
] as const;
const TWO_KANJI = /[\x81-\x98][\x80-\xfc][\x81-\x98][\x40-\xfc]|[\x81-\x98][\x40-\xfc][\x81-\x98][\x80-\xfc]/;
/** Matched against bytes held as Latin-1 characters. */
const UTF8_OR_STRAY_BYTE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Without a mark, UTF-16 shows in its spaces and line ends: their zero bytes all fall on one side. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  let little = 0;
  let big = 0;
  for (let at = 0; at + 1 < Math.min(bytes.length, SAMPLE_BYTES); at += 2) {
    if (bytes[at] && !bytes[at + 1]) little++;
    if (!bytes[at] && bytes[at + 1]) big++;
  }
  const enough = Math.max(2, Math.min(bytes.length, SAMPLE_BYTES) / 200);
  if (little >= enough && little > big * 4) return 'utf-16le';
  if (big >= enough && big > little * 4) return 'utf-16be';
  return undefined;
}

/** UTF-8 into which a few Windows-1252 characters were pasted. */
function mendUtf8(bytes: Buffer): string | undefined {
  let sound = 0;
  let stray = 0;
  const text = bytes.toString('latin1').replace(UTF8_OR_STRAY_BYTE, (match) => {
    if (match.length > 1) sound++;
    else stray++;
    return iconv.decode(Buffer.from(match, 'latin1'), match.length > 1 ? 'utf-8' : 'windows-1252');
  });
  return sound >= stray * 2 ? text : undefined;
}

function decodesWhole(sample: Buffer, name: string): boolean {
  if (/^(UTF|ASCII)/.test(name) || !iconv.encodingExists(name)) return false;
  // The sample may end in the middle of a character.
  return !iconv.decode(sample, name).slice(0, -1).includes('\ufffd');
}

/** chardet needs a few sentences to tell Asian encodings apart, and a list of names has none. */
function byCommonPairs(sample: Buffer): string | undefined {
  const pairs = sample.toString('latin1').match(/[\x80-\xff][\s\S]/g) ?? [];
  return COMMON_PAIRS.find(
    ([name, common, share]) =>
      pairs.filter((pair) => common.test(pair)).length >= pairs.length * share && decodesWhole(sample, name),
  )?.[0];
}

function guessCodePage(bytes: Buffer): string {
  const firstHigh = bytes.findIndex((byte) => byte > 0x7f);
  const sample = bytes.subarray(Math.max(0, firstHigh - 1024)).subarray(0, SAMPLE_BYTES);
  const source = sample.toString('latin1');
  // Latin text has its accents in ones and twos. On short samples chardet mistakes those for Asian encodings.
  const latin = !/[\x80-\xff]{4}|(?:[\x81-\x9f][\x40-\xfc]){4}/.test(source);
  if (latin && TWO_KANJI.test(source) && byCommonPairs(sample) === 'Shift_JIS') return 'Shift_JIS';
  const highBytesIn = (runs: RegExp): number => source.match(runs)?.join('').length ?? 0;
  const otherScript = highBytesIn(/[\x80-\xff]{4,}/g) > highBytesIn(/[\x80-\xff]+/g) / 2;
  const guess = analyse(sample).find(({ name }) =>
    LATIN_CODE_PAGE.test(name) ? !otherScript : !latin && decodesWhole(sample, name),
  );
  const asian = latin || (guess?.confidence ?? 0) >= SURE ? undefined : byCommonPairs(sample);
  const name = asian ?? guess?.name ?? (otherScript ? 'windows-1251' : 'windows-1252');
  return SUPERSETS[name] ?? name;
}

/** The text as it was written, for files in which every character counts. `declared` is the file's own claim. */
export function toUnicode(bytes: Buffer, declared?: string): { text: string; guessed?: string } {
  const start = bytes.toString('hex', 0, 4);
  const wide = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1] ?? unmarkedUtf16(bytes);
  if (wide) return { text: iconv.decode(bytes, wide) };
  if (isUtf8(bytes)) return { text: bytes.toString('utf8') };
  // A file that is converted keeps its old declaration, so marks and sound UTF-8 come first.
  if (declared && !/^(utf|ucs|(us-)?ascii)/i.test(declared) && iconv.encodingExists(declared)) {
    return { text: iconv.decode(bytes, SUPERSETS[declared.toUpperCase()] ?? declared) };
  }
  const mended = mendUtf8(bytes);
  if (mended !== undefined) return { text: mended, guessed: 'UTF-8 mixed with windows-1252' };
  const guessed = guessCodePage(bytes);
  return { text: iconv.decode(bytes.subarray(start.startsWith('efbbbf') ? 3 : 0), guessed), guessed };
}

export function guessCaveat(guessed: string | undefined): string | undefined {
  return guessed && `it is not UTF-8, and was read as ${guessed}. If its text looks wrong, save it as UTF-8.`;
}

/** Turns a text file, however it was saved, into NFC text with `\n` line ends and no invisible debris. */
export function decode(bytes: Buffer, declared?: string): { text: string; caveat: string | undefined } {
  const { text: decoded, guessed } = toUnicode(bytes, declared);
  const text = decoded.replace(COLOUR_CODES, '');
  const sample = text.slice(0, SAMPLE_BYTES).replace(/(?<!\0)\0+$/, '');
  if ((sample.match(CONTROLS)?.length ?? 0) > Math.max(2, sample.length / 25)) {
    throw new Refusal('it is binary data, not text. Save it as UTF-8 text.');
  }
  return {
    text: clean(text),
    caveat: guessCaveat(guessed),
  };
}
