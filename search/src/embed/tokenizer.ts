import { readFile } from 'node:fs/promises';
import { join } from 'node:path';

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

export async function loadTokenizer(folder: string): Promise<Tokenizer> {
  const read = async (file: string) => JSON.parse(await readFile(join(folder, file), 'utf8'));
  const [definition, config] = await Promise.all([read('tokenizer.json'), read('tokenizer_config.json')]);
  const tokenizer = new (await import('@huggingface/tokenizers')).Tokenizer(definition, config);
  const room = Math.min(MAX_TOKENS, config.model_max_length ?? MAX_TOKENS) - FRAME_TOKENS;
  const frame = tokenizer.encode('').ids;
  const whole = (text: string): string[] => (text ? tokenizer.tokenize(text) : []);
  // Only BERT's kind is known to treat a word the same wherever it stands.
  const isBert = definition.pre_tokenizer?.type === 'BertPreTokenizer' && frame.length === FRAME_TOKENS;
  const tokenize = isBert ? wordByWord(whole) : whole;

  return {
    room,
    unknownToken: config.unk_token?.content ?? config.unk_token,
    tokenize,
    encode(text: string): number[] {
      if (!isBert) return tokenizer.encode(text).ids.slice(0, room + FRAME_TOKENS);
      const tokens = tokenize(text).slice(0, room);
      return frame.toSpliced(1, 0, ...tokens.map((token) => tokenizer.token_to_id(token) as number));
    },
  };
}
