import { resolve } from 'node:path';
import { familiarity } from './familiarity.ts';
import { fetchModel } from './hub.ts';
import { acrossCores } from './lanes.ts';
import { type LocalModel, ModelUnavailable } from './model.ts';
import type { ModelSource } from './model-source.ts';
import { checkRuntime, loadNetwork, type Network, weightsRevision } from './network.ts';
import { loadTokenizer, type Tokenizer } from './tokenizer.ts';

/** Bounds a chunk whose tokens are few, as when a whole unknown word counts as one. */
const MAX_CHARACTERS = 2000;
const UNKNOWN_OPERATOR = /No Op registered|not a registered function/;

/** The network loads in its process while this thread reads the tokenizer. */
async function loadParts(folder: string): Promise<[Tokenizer, Network]> {
  const network = loadNetwork(folder);
  try {
    return await Promise.all([loadTokenizer(folder), network]);
  } catch (error) {
    await (await network).close();
    throw error;
  }
}

/** Runs an ONNX sentence model on this machine. */
export async function loadModel(source: ModelSource, cores: 'one' | 'all' = 'one'): Promise<LocalModel> {
  checkRuntime();
  const folder = 'folder' in source ? source.folder : resolve(await fetchModel(source.repository));
  const [tokenizer, own] = await loadParts(folder).catch((error: Error) => {
    if (error instanceof ModelUnavailable) throw error;
    const problem = `"${folder}" did not load (${error.message}).`;
    if (UNKNOWN_OPERATOR.test(error.message)) {
      throw new ModelUnavailable(
        `the model in ${problem} It needs a newer ONNX Runtime. Get one with: ` +
          'npm pkg set overrides.onnxruntime-node=1.30.0 && npm update --ignore-scripts onnxruntime-node',
      );
    }
    throw 'folder' in source
      ? new Error(`Model folder ${problem} Check that its tokenizer and ONNX weights are there and whole.`)
      : new ModelUnavailable(`the model in ${problem} Delete that folder to download it again.`);
  });
  const network = cores === 'all' ? acrossCores(own, folder) : own;

  return {
    model: source.name,
    local: true,
    folder: 'folder' in source ? folder : undefined,
    revision: 'folder' in source ? weightsRevision(folder) : undefined,
    measure(text: string): number {
      const byLength = text.length / MAX_CHARACTERS;
      return byLength > 1 ? byLength : Math.max(byLength, tokenizer.tokenize(text).length / tokenizer.room);
    },
    familiarity: (text) => familiarity(text, tokenizer.tokenize, tokenizer.unknownToken),
    embed: (texts) => Promise.all(texts.map((text) => network.run(tokenizer.encode(text)))),
    async embedTokens(before, text, after) {
      const ids = tokenizer.encode(`${before} ${text}${after}`);
      const vectors = await own.runTokens(ids);
      // The model's own opening and closing tokens lie outside both.
      const [start, end] = [1 + tokenizer.tokenize(before).length, -1 - tokenizer.tokenize(after).length];
      const texts = tokenizer.tokenize(text);
      return ids
        .slice(start, end)
        .map((id, at) => ({ id, text: texts[at] ?? '', vector: vectors[start + at] as Float32Array }));
    },
    close: () => network.close(),
  };
}
