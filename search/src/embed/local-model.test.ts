import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { Tokenizer } from '@huggingface/tokenizers';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { fetchModel, QUANTISED_WEIGHTS } from './hub.ts';
import { loadModel } from './local-model.ts';
import { findModel } from './model-source.ts';
import { loadTokenizer } from './tokenizer.ts';

const folder = await fetchModel('Xenova/all-MiniLM-L6-v2');

async function open(name, cores = undefined) {
  const model = await loadModel(findModel(name), cores);
  onTestFinished(() => model.close());
  return model;
}

test("word by word, a text gets the model's own tokens", async () => {
  const read = (file) => JSON.parse(readFileSync(join(folder, file), 'utf8'));
  const ours = await loadTokenizer(folder);
  const theirs = new Tokenizer(read('tokenizer.json'), read('tokenizer_config.json'));
  const parts = fc.oneof(
    fc.constantFrom(' ', '\n', '\t', 'Café', "don't", '大厦', '\u0301'),
    fc.string({ unit: 'binary' }),
  );
  fc.assert(
    fc.property(
      fc.array(parts),
      (text) => void expect(ours.encode(text.join(''))).toEqual(theirs.encode(text.join('')).ids),
    ),
    { seed: 1 },
  );
});

test('a text gets the same vector on any core', async () => {
  const model = await open('mini', 'all');
  const texts = ['We refund any order. '.repeat(30), 'Parking is free. '.repeat(30)];
  const alone = await model.embed(texts);
  const vectors = await model.embed(Array(100).fill(texts).flat());
  expect(vectors).toEqual(Array(100).fill(alone).flat());
});

test('weights in a newer version of the file format load', async () => {
  const copy = mkdtempSync(join(tmpdir(), 'swaigkit-model-'));
  onTestFinished(() => rmSync(copy, { recursive: true }));
  cpSync(folder, copy, { recursive: true });
  const weights = readFileSync(join(copy, QUANTISED_WEIGHTS));
  weights[1] = 10;
  writeFileSync(join(copy, QUANTISED_WEIGHTS), weights);
  const [newer, usual] = await Promise.all([open(copy), open('mini')]);
  expect(await newer.embed(['Parking is free.'])).toEqual(await usual.embed(['Parking is free.']));
});

test("the model's process outlasts a signal to stop, is replaced when killed, and ends on closing", async () => {
  const children = [];
  const note = (event) => children.push(event.process);
  subscribe('child_process', note);
  onTestFinished(() => void unsubscribe('child_process', note));
  const model = await open('mini');
  const embed = () => model.embed(['Parking is free.']);
  const vectors = await embed();
  children[0].kill('SIGTERM');
  children[0].kill('SIGINT');
  expect(await embed()).toEqual(vectors);
  expect(children).toHaveLength(1);

  children[0].kill('SIGKILL');
  await once(children[0], 'exit');
  await setImmediate();
  expect(await embed()).toEqual(vectors);
  await model.close();
  expect(children.map(({ signalCode }) => signalCode)).toEqual(['SIGKILL', 'SIGKILL']);
});
