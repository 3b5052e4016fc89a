import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadModel } from '../embed/local-model.ts';
import { findModel } from '../embed/model-source.ts';
import { chunkDocument } from './chunks.ts';

const chunk = (text, format = 'markdown', limit = 200) => [
  ...chunkDocument({ text, format }, (part) => part.length / limit),
];

test('Markdown divides at headings, but not at those in code or front matter', () => {
  const text = '---\ntitle: Help\n---\n# Help\n## *Re*funds\nSoon.\n```\n# comment\n```\n\nHours\n---\nNine.\n## Empty';
  expect(chunk(text).map(({ section, startLine, endLine }) => [section, startLine, endLine])).toEqual([
    ['Help > Refunds', 1, 9],
    ['Help > Hours', 11, 13],
    ['Help > Empty', 14, 14],
  ]);
});

test('a long paragraph is cut between sentences, with overlap, under its heading', () => {
  const sentences = Array.from({ length: 30 }, (_, at) => `This is sentence ${at}.`);
  const [first, second] = chunk(`# Terms\n${sentences.join(' ')}`);
  expect(second.searchText).toBe(`Terms\n${second.content}`);
  expect(second.content).toMatch(/^This is sentence \d+\..*\.$/);
  expect(first.content).toContain(second.content.match(/^[^.]+\./)[0]);
});

test('in plain text, a question stays with its answer', () => {
  const answer = 'It takes a while. '.repeat(15).trim();
  const pairs = [`Do you ship?\n\n${answer}`, `Do you refund?\n\n${answer}`];
  expect(chunk(pairs.join('\n\n'), 'text', 1000).map(({ content }) => content)).toEqual(pairs);
});

test('no text is lost, and no chunk is over the limit', () => {
  const glue = fc.constantFrom(' ', '', '', '. ', '\n', '\n\n', '\n# ', '\n### ', '\n```\n', '\n---\n', '。', '😀');
  fc.assert(
    fc.property(
      fc.array(fc.tuple(glue, fc.nat(150)), { maxLength: 40, size: 'max' }),
      fc.constantFrom('markdown', 'text'),
      (parts, format) => {
        // No ideograph is used twice, so each one must be found for itself.
        let next = 0x4e00;
        const run = (length) => Array.from({ length }, () => String.fromCodePoint(next++)).join('');
        const text = parts.map(([before, length]) => before + run(length)).join('');
        const chunks = chunk(text, format, 100);
        const kept = new Set(chunks.flatMap(({ content }) => [...content]));
        expect([...text].filter((character) => character.trim() && !kept.has(character))).toEqual([]);
        expect(chunks.filter(({ searchText }) => searchText.length > 100)).toEqual([]);
        expect(chunks.filter(({ content }) => !content.isWellFormed())).toEqual([]);
      },
    ),
    { seed: 1, numRuns: 200 },
  );
});

test('the real model reads each chunk to its last word', async () => {
  const model = await loadModel(findModel('mini'));
  const text = `# Parts\n${Array.from({ length: 150 }, (_, at) => `XQ-${at}/zk.v${at} 大 part`).join(' ')}`;
  const chunks = [...chunkDocument({ text, format: 'markdown' }, model.measure)];
  expect(chunks.length).toBeGreaterThan(4);
  for (const { searchText } of chunks) {
    const [whole, otherEnding] = await model.embed([searchText, searchText.replace(/\S+$/, 'banana')]);
    expect(otherEnding).not.toEqual(whole);
  }
  await model.close();
});
