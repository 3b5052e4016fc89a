import { AutoTokenizer } from '@huggingface/transformers';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { fetchModel } from './hub.ts';
import { findModel } from './model-source.ts';
import { importRuntime } from './network.ts';
import { loadTokenizer } from './tokenizer.ts';
import { loadModel } from './transformers.ts';

const gate = new Int32Array(new SharedArrayBuffer(8));

test("word by word, a text gets the model's own tokens", async () => {
  const folder = await fetchModel('Xenova/all-MiniLM-L6-v2');
  const [ours, theirs] = [
    await loadTokenizer(await importRuntime(gate), folder),
    await AutoTokenizer.from_pretrained(folder),
  ];
  const parts = fc.oneof(
    fc.constantFrom(' ', '\n', '\t', 'Café', "don't", '大厦', '\u0301'),
    fc.string({ unit: 'binary' }),
  );
  fc.assert(
    fc.property(
      fc.array(parts),
      (text) => void expect(ours.encode(text.join(''))).toEqual(theirs.encode(text.join(''))),
    ),
    { seed: 1 },
  );
});

test('a text gets the same vector on any core', async () => {
  const model = await loadModel(findModel('mini'), gate, 'all');
  onTestFinished(() => model.close());
  const texts = ['We refund any order. '.repeat(30), 'Parking is free. '.repeat(30)];
  const alone = await model.embed(texts);
  const vectors = await model.embed(Array(100).fill(texts).flat());
  expect(vectors).toEqual(Array(100).fill(alone).flat());
});
