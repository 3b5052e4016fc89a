import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Runtime } from './network.ts';

export interface Tokenizer {
  /** The most tokens of text that the model reads. */
  room: number;
  unknownToken: string;
  tokenize(text: string): string[];
  /** The model's input: as much of the text as fits, between its opening and closing tokens. */
  encode(text: string): number[];
}

/** MiniLM's tokenizer allows 512, but sentence-transformers runs it on 256 at most. */
const MAX_TOKENS = 256;
/** [CLS] and [SEP]. */
const FRAME_TOKENS = 2;
const MAX_REMEMBERED_WORDS = 50_000;
const MAX_REMEMBERED_LENGTH = 40;

/** A build tokenizes each text several times, and most of its words have been met before. */
function wordByWord(tokenize: (text: string) => string[]): (text: string) => string[] {
  const known = new Map<string, string[]>();
  return (text) => {
    const all: string[] = [];
    for (const word of text.split(/[ \t\r\n]+/)) {
      let tokens = known.get(word);
      if (!tokens) {
        // A slice of a string keeps the whole document in memory; a clone does not.
        const copy = structuredClone(word);
        tokens = copy ? tokenize(copy) : [];
        if (known.size >= MAX_REMEMBERED_WORDS) known.clear();
        if (copy.length <= MAX_REMEMBERED_LENGTH) known.set(copy, tokens);
      }
      for (const token of tokens) all.push(token);
    }
    return all;
  };
}

export async function loadTokenizer({ AutoTokenizer }: Runtime, folder: string): Promise<Tokenizer> {
  const tokenizer = await AutoTokenizer.from_pretrained(folder, { local_files_only: true });
  const { pre_tokenizer: splitter } = JSON.parse(await readFile(join(folder, 'tokenizer.json'), 'utf8'));
  const room = Math.min(MAX_TOKENS, tokenizer.model_max_length) - FRAME_TOKENS;
  const frame = tokenizer.encode('');
  const whole = (text: string): string[] => (text ? tokenizer.tokenize(text) : []);
  // Only BERT's kind is known to treat a word the same wherever it stands.
  const isBert = splitter?.type === 'BertPreTokenizer' && frame.length === FRAME_TOKENS;
  const tokenize = isBert ? wordByWord(whole) : whole;

  return {
    room,
    unknownToken: tokenizer.unk_token,
    tokenize,
    encode(text: string): number[] {
      if (!isBert) return tokenizer.encode(text).slice(0, room + FRAME_TOKENS);
      return frame.toSpliced(1, 0, ...tokenizer.convert_tokens_to_ids(tokenize(text).slice(0, room)));
    },
  };
}
