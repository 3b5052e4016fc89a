import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { PreTrainedModel, PreTrainedTokenizer, Tensor } from '@huggingface/transformers';
import { type ExitGate, throughGate } from '../thread/exit-gate.ts';
import { familiarity } from './familiarity.ts';
import { fetchModel, QUANTISED_WEIGHTS } from './hub.ts';
import { type Model, ModelUnavailable, toUnitLength } from './model.ts';
import type { ModelSource } from './model-source.ts';

/** MiniLM's tokenizer allows 512, but sentence-transformers runs it on 256 at most. */
const MAX_TOKENS = 256;
/** [CLS] and [SEP]. */
const FRAME_TOKENS = 2;
/** Bounds a chunk whose tokens are few, as when a whole unknown word counts as one. */
const MAX_CHARACTERS = 2000;

async function importRuntime(): Promise<typeof import('@huggingface/transformers')> {
  try {
    return await import('@huggingface/transformers');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code?.endsWith('MODULE_NOT_FOUND') ? 'is not installed' : `did not load (${message.split('\n')[0]})`;
    throw new ModelUnavailable(
      `the optional package @huggingface/transformers ${cause}. ` +
        'Install it with: ONNXRUNTIME_NODE_INSTALL=skip npm install @huggingface/transformers@4',
    );
  }
}

/** The mean of the token vectors, at unit length. */
function pool({ data, dims }: Tensor): Float32Array {
  const width = dims.at(-1) as number;
  const sum = new Float32Array(width);
  for (let at = 0; at < data.length; at++) (sum[at % width] as number) += data[at] as number;
  return toUnitLength(sum);
}

/** Runs an ONNX sentence model through Transformers.js. With no `threads`, it uses every core. */
export async function loadModel(source: ModelSource, gate: ExitGate, threads?: number): Promise<Model> {
  const { AutoModel, AutoTokenizer } = await throughGate(gate, importRuntime);
  const folder = 'folder' in source ? source.folder : resolve(await fetchModel(source.repository));
  let tokenizer: PreTrainedTokenizer;
  let network: PreTrainedModel;
  try {
    tokenizer = await AutoTokenizer.from_pretrained(folder, { local_files_only: true });
    network = await throughGate(gate, () =>
      AutoModel.from_pretrained(folder, {
        local_files_only: true,
        dtype: existsSync(join(folder, QUANTISED_WEIGHTS)) ? 'q8' : 'fp32',
        session_options: threads ? { intraOpNumThreads: threads } : {},
      }),
    );
  } catch (error) {
    const problem = `"${folder}" did not load (${(error as Error).message}).`;
    throw 'folder' in source
      ? new Error(`Model folder ${problem} Check that its tokenizer and ONNX weights are there and whole.`)
      : new ModelUnavailable(`the model in ${problem} Delete that folder to download it again.`);
  }
  const maxTokens = Math.min(MAX_TOKENS, tokenizer.model_max_length);

  // Texts queue here, outside the gate, so that an exiting process waits for one of them at most.
  let queue: Promise<unknown> = Promise.resolve();
  function embedInTurn(text: string): Promise<Float32Array> {
    const vector = queue.then(async () => {
      const input = tokenizer(text, { truncation: true, max_length: maxTokens });
      const output = await throughGate<{ last_hidden_state: Tensor }>(gate, () => network(input));
      return pool(output.last_hidden_state);
    });
    queue = vector.catch(() => {});
    return vector;
  }

  return {
    model: source.name,
    folder: 'folder' in source ? folder : undefined,
    measure(text: string): number {
      const byLength = text.length / MAX_CHARACTERS;
      if (byLength > 1 || !text) return byLength;
      return Math.max(byLength, tokenizer.tokenize(text).length / (maxTokens - FRAME_TOKENS));
    },
    familiarity: (text) => familiarity(text, (word) => tokenizer.tokenize(word), tokenizer.unk_token),
    // One text at a time: quantised weights scale by the whole batch, so a vector would depend on its neighbours.
    embed: (texts) => Promise.all(texts.map(embedInTurn)),
    close: async () => void (await throughGate(gate, () => network.dispose())),
  };
}
