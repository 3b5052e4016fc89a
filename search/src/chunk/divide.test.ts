import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { loadModel } from '../embed/local-model.ts';
import { findModel } from '../embed/model-source.ts';
import { fromPreparedChunks } from '../read/prepared-chunks.ts';
import { prepareChunking } from './divide.ts';
import { checkChunking, STRATEGIES } from './settings.ts';

const limitedTo = (limit) => ({
  measure: (text) => text.length / limit,
  embed: async (texts) => texts.map((text) => Float32Array.of(text.length % 2, 1 - (text.length % 2))),
});

async function divide(source, chunking, model = limitedTo(1e5), warn = async () => {}) {
  const document = typeof source === 'string' ? { text: source, format: 'text' } : source;
  return [...(await (await prepareChunking(checkChunking(chunking), model, warn))(document, 'a.txt'))];
}
const contents = async (...args) => (await divide(...args)).map(({ content }) => content);

const MARKS = ['. ', '? ', '。', '😀', '\n# ', '\n### ', '\n```\n', '\n---\n', '\nPage 2\n', '\nQ: ', ' Dr. '];
const glue = fc.constantFrom(' ', ' ', '', '\n', '\n\n', ...MARKS);

test.each(STRATEGIES)('%s loses no text, and no chunk is over the limit', async (strategy) => {
  const parts = fc.array(fc.tuple(glue, fc.nat(120)), { maxLength: 30, size: 'max' });
  await fc.assert(
    fc.asyncProperty(parts, fc.constantFrom('markdown', 'text', 'pages', 'chunks'), async (parts, format) => {
      // No letter is used twice, so each one must be found for itself.
      let next = 0xac00;
      const pieces = parts.map(
        ([before, length]) => before + String.fromCodePoint(...Array.from({ length }, () => next++)),
      );
      const text = pieces.join('');
      const pageStarts = format === 'pages' ? [0, pieces.slice(0, 5).join('').length] : undefined;
      const document =
        format === 'chunks'
          ? fromPreparedChunks({ chunks: pieces.map((content) => ({ content })) })
          : { text, format, pageStarts };
      const chunks = await divide(document, { strategy }, limitedTo(100));
      const covered = new Set(chunks.flatMap(({ content }) => [...content]));
      expect([...document.text].filter((character) => character.trim() && !covered.has(character))).toEqual([]);
      expect(chunks.filter(({ searchText }) => searchText.length > 100 || !searchText.isWellFormed())).toEqual([]);
    }),
    { seed: 1, numRuns: 100 },
  );
});

/** Each run begins with the last `overlap` units of the one before, and together they give every unit in order. */
function expectWindows(runs, units, size, overlap) {
  for (const [at, run] of runs.slice(0, -1).entries()) {
    expect(run).toHaveLength(size);
    expect(runs[at + 1].slice(0, overlap)).toEqual(run.slice(size - overlap));
  }
  expect(runs.at(-1).length).toBeLessThanOrEqual(size);
  expect(runs.at(-1).length).toBeGreaterThan(runs.length > 1 ? overlap : 0);
  expect(runs.flatMap((run, at) => run.slice(at && overlap))).toEqual(units);
}

const upTo = (max) => fc.integer({ min: 1, max });

test('sliding windows overlap by the words asked for', () =>
  fc.assert(
    fc.asyncProperty(upTo(120), upTo(30), fc.nat(), async (length, chunkSize, any) => {
      const words = Array.from({ length }, (_, at) => `w${at}`);
      const overlapSize = any % chunkSize;
      const runs = (await contents(words.join(' '), { chunkSize, overlapSize })).map((run) => run.split(' '));
      expectWindows(runs, words, chunkSize, overlapSize);
    }),
    { seed: 1 },
  ));

test('sentence chunks overlap by a quarter', () =>
  fc.assert(
    fc.asyncProperty(upTo(40), upTo(12), async (length, size) => {
      const sentences = Array.from({ length }, (_, at) => `Ask Dr. Lee about 3.${at} now.`);
      const runs = await contents(sentences.join(' '), { maxSentencesPerChunk: size });
      const overlap = size === 1 ? 0 : Math.max(1, size >> 2);
      expectWindows(
        runs.map((run) => run.split(/(?<=now\.) /)),
        sentences,
        size,
        overlap,
      );
    }),
    { seed: 1 },
  ));

test.each([
  [{ maxSentencesPerChunk: 1 }, 'a\nb\n\n1. c。d', ['a\nb', '1. c。', 'd']],
  [{ maxSentencesPerChunk: 1, splitNewlines: 1 }, 'a\nb', ['a', 'b']],
  [{ strategy: 'sliding', chunkSize: 3, overlapSize: 1 }, '门店在大厦', ['门店在', '在大厦']],
  [{ strategy: 'paragraph' }, 'a\nb\n\n\nc', ['a\nb', 'c']],
  [{ strategy: 'page' }, 'a\n---PAGE---\nb\nPage 3\nc', ['a', '---PAGE---\nb', 'Page 3\nc']],
  [
    { strategy: 'qa' },
    'Hello. Open? Or shut? Open. Q: Price\nA: Five.',
    ['Hello.', 'Open? Or shut? Open.', 'Q: Price\nA: Five.'],
  ],
  [
    { strategy: 'topic' },
    'Cats purr. Cats nap. Cats purr and nap. Tax is due.',
    ['Cats purr. Cats nap. Cats purr and nap.', 'Tax is due.'],
  ],
  [{ topicThreshold: 0 }, 'Cats purr. Cats nap. Tax is due.', ['Cats purr. Cats nap. Tax is due.']],
  [{ chunkSize: 4 }, 'We open at nine. We shut at five.', ['We open at nine.', 'We shut at five.']],
])('%j divides %j', async (chunking, text, expected) => expect(await contents(text, chunking)).toEqual(expected));

test('the rest of a long answer is searched under its question', async () => {
  const [, rest] = await divide(`Do you ship? ${'Yes. '.repeat(5)}By sea.`, { strategy: 'qa' });
  expect(rest).toMatchObject({ section: 'QA Section 2', searchText: 'Do you ship?\nBy sea.' });
});

test('markdown keeps code whole, and describes it', async () => {
  const code = '```ts\nopen();\n\n// Wait. Then close.\nclose();\n```';
  const chunks = await divide(
    `# A\n## B\nCall it like this, please.\n\n${code}`,
    { strategy: 'markdown' },
    limitedTo(70),
  );
  expect(chunks.map(({ metadata }) => metadata.has_code)).toEqual([false, true]);
  expect(chunks[1]).toMatchObject({
    content: code,
    metadata: { h1: 'A', h2: 'B', code_languages: ['ts'], tags: ['code', 'code:ts', 'depth:2'] },
  });
});

test('semantic divides where the real model hears a new subject', async () => {
  const model = await loadModel(findModel('mini'));
  const subjects = ['We refund any order. Refunds for orders take five days.', 'The dog barks. Our dog is barking.'];
  expect(await contents(subjects.join(' '), { strategy: 'semantic' }, model)).toEqual(subjects);
  expect(await contents(subjects.join(' '), { semanticThreshold: 1 }, model)).toHaveLength(4);
  await model.close();
});

test('json falls back to sentences, and says so', async () => {
  const warn = vi.fn();
  expect(await divide('Hello.', { strategy: 'json' }, undefined, warn)).toMatchObject([{ method: 'sentence' }]);
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('divided into sentences'));
});

test.each([
  [{ strategy: 'words' }, 'no chunking strategy "words"'],
  [{ size: 5 }, 'no setting "size"'],
  [{ chunkSize: '5' }, '"chunking.chunkSize" is "5"'],
  [{ strategy: 'page', chunkSize: 5 }, 'page strategy does not use "chunking.chunkSize"'],
  [{ chunkSize: 5, topicThreshold: 0.1 }, 'No chunking strategy uses'],
  [{ overlapSize: 50 }, 'less than the chunk size, 50'],
])('refuses %j', (chunking, message) => expect(() => checkChunking(chunking)).toThrow(message));
