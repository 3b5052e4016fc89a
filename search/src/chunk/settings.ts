/** How documents are divided. Each setting belongs to some strategies, and is refused with the others. */
export interface Chunking {
  /** Default: the one that the other settings belong to, or `auto`, which follows each document's own structure. */
  strategy?: Strategy | undefined;
  /** In words. For `sliding`, the window (default 50). For `auto` and `markdown`, the most in a chunk. */
  chunkSize?: number | undefined;
  /** For `markdown`: a section of fewer words joins the next. Default 0. */
  minChunkSize?: number | undefined;
  /** For `sliding`: the words that a window repeats. Default 10, or a fifth of a window under 50 words. */
  overlapSize?: number | undefined;
  /** For `sentence`. Default 5. */
  maxSentencesPerChunk?: number | undefined;
  /** For `sentence`: this many line ends in a row also end a sentence. Default 2. */
  splitNewlines?: number | undefined;
  /** For `semantic`: divides where the cosine of neighbouring sentences is lower. Default 0.5. */
  semanticThreshold?: number | undefined;
  /** For `topic`: divides where the keyword overlap of a sentence and the passage so far is lower. Default 0.3. */
  topicThreshold?: number | undefined;
}

/**
 * Where a document is divided. No strategy loses text: a passage that is longer than the model reads (256 tokens, or
 * 1,000 characters with no model) is cut between paragraphs or sentences, repeating up to a fifth of a chunk.
 *
 * - `auto`: at headings, pages, slides, rows or objects, whichever the file has.
 * - `sentence`: every few sentences, repeating a quarter of them.
 * - `sliding`: into windows of words. A Chinese or Japanese character counts as a word.
 * - `paragraph`: at blank lines.
 * - `page`: at pages, slides, form feeds, and `---PAGE---` or `Page N` lines, or else about every 500 words.
 * - `semantic`: where neighbouring sentences differ in meaning. It needs a model.
 * - `topic`: after two sentences or more, where the keywords change.
 * - `qa`: before questions, and after five sentences of an answer.
 * - `markdown`: at headings. Code stays whole if it fits.
 * - `json`: as prepared in a file of chunks. Any other file divides into sentences, with a warning.
 */
export type Strategy =
  'auto' | 'sentence' | 'sliding' | 'paragraph' | 'page' | 'semantic' | 'topic' | 'qa' | 'markdown' | 'json';

type Setting = Exclude<keyof Chunking, 'strategy'>;

export const DEFAULT_WINDOW = 50;

const USES: Record<Strategy, Setting[]> = {
  auto: ['chunkSize'],
  sentence: ['maxSentencesPerChunk', 'splitNewlines'],
  sliding: ['chunkSize', 'overlapSize'],
  paragraph: [],
  page: [],
  semantic: ['semanticThreshold'],
  topic: ['topicThreshold'],
  qa: [],
  markdown: ['chunkSize', 'minChunkSize'],
  json: [],
};

export const STRATEGIES = Object.keys(USES) as Strategy[];

type Range = [allows: (value: number) => boolean, description: string];
const wholeFrom = (least: number): Range => [
  (value) => Number.isSafeInteger(value) && value >= least,
  `a whole number, ${least} or more`,
];
const SHARE: Range = [(value) => value >= 0 && value <= 1, 'a number from 0 to 1'];
const RANGES: Record<Setting, Range> = {
  chunkSize: wholeFrom(1),
  minChunkSize: wholeFrom(0),
  overlapSize: wholeFrom(0),
  maxSentencesPerChunk: wholeFrom(1),
  splitNewlines: wholeFrom(1),
  semanticThreshold: SHARE,
  topicThreshold: SHARE,
};

/** The same settings with the strategy filled in and the keys in one order. `label` spells a setting in messages. */
export function checkChunking(
  chunking: Chunking = {},
  label: (setting: string) => string = (setting) => `"chunking.${setting}"`,
): Chunking & { strategy: Strategy } {
  const known = ['strategy', ...Object.keys(RANGES)];
  if (typeof chunking !== 'object' || chunking === null) {
    throw new TypeError(`"chunking" must be an object, such as { strategy: 'paragraph' }.`);
  }
  const unknown = Object.keys(chunking).find((key) => !known.includes(key));
  if (unknown) throw new TypeError(`"chunking" has no setting "${unknown}": use ${known.join(', ')}.`);

  const given = (Object.keys(RANGES) as Setting[]).filter((setting) => chunking[setting] !== undefined);
  for (const setting of given) {
    const [allows, description] = RANGES[setting];
    const value = chunking[setting];
    if (typeof value !== 'number' || !allows(value)) {
      throw new RangeError(`${label(setting)} is ${JSON.stringify(value)}: use ${description}.`);
    }
  }
  const fitting = STRATEGIES.find((name) => given.every((setting) => USES[name].includes(setting)));
  const strategy = chunking.strategy ?? fitting;
  if (strategy === undefined) {
    throw new TypeError(`No chunking strategy uses ${given.map(label).join(' with ')}: give those of one strategy.`);
  }
  if (!STRATEGIES.includes(strategy)) {
    throw new TypeError(`There is no chunking strategy "${strategy}": use ${STRATEGIES.join(', ')}.`);
  }
  const stray = given.find((setting) => !USES[strategy].includes(setting));
  if (stray) {
    const owners = STRATEGIES.filter((name) => USES[name].includes(stray)).join(' or ');
    throw new TypeError(`The ${strategy} strategy does not use ${label(stray)}: leave it out, or choose ${owners}.`);
  }
  const { chunkSize = DEFAULT_WINDOW, overlapSize = 0 } = chunking;
  if (overlapSize >= chunkSize) {
    throw new RangeError(`${label('overlapSize')} is ${overlapSize}: use less than the chunk size, ${chunkSize}.`);
  }
  if ((chunking.minChunkSize ?? 0) > (chunking.chunkSize ?? Infinity)) {
    throw new RangeError(
      `${label('minChunkSize')} is ${chunking.minChunkSize}: use at most the chunk size, ${chunkSize}.`,
    );
  }
  return { strategy, ...Object.fromEntries(given.map((setting) => [setting, chunking[setting]])) };
}
