import { existsSync, readFileSync } from 'node:fs';
import { basename, isAbsolute, join, resolve } from 'node:path';

/** `name` is what the index records: for the usual models, the name by which the Python SDK loads them. */
export type ModelSource = { name: string; repository: string } | { name: string; folder: string };

export const DEFAULT_MODEL = 'sentence-transformers/all-MiniLM-L6-v2';

const ALIASES = new Map([
  ['mini', DEFAULT_MODEL],
  ['base', 'sentence-transformers/all-mpnet-base-v2'],
  ['large', 'sentence-transformers/all-mpnet-base-v2'],
]);
const HUB_NAME = /^\w[\w.-]*\/\w[\w.-]*$/;
/** Xenova publishes the ONNX conversions of these sentence-transformers models, under the same names. */
const CONVERTED = /^(?:sentence-transformers\/|Xenova\/)?((?:all|paraphrase|multi-qa)-[\w.-]+)$/;

function nameInFolder(folder: string): string {
  try {
    const { _name_or_path: name } = JSON.parse(readFileSync(join(folder, 'config.json'), 'utf8'));
    return typeof name === 'string' && HUB_NAME.test(name) ? name : basename(folder);
  } catch (error) {
    throw new Error(
      `Model folder "${folder}" has no readable config.json (${(error as Error).message}). ` +
        'It needs config.json, tokenizer.json, tokenizer_config.json and onnx/model_quantized.onnx or onnx/model.onnx.',
    );
  }
}

export function hubSource(model: string): ModelSource | undefined {
  const name = ALIASES.get(model) ?? model;
  const converted = CONVERTED.exec(name)?.[1];
  if (converted) return { name: `sentence-transformers/${converted}`, repository: `Xenova/${converted}` };
  return HUB_NAME.test(name) ? { name, repository: name } : undefined;
}

export function findModel(model: string): ModelSource {
  const isPath = isAbsolute(model) || model.startsWith('.');
  if (isPath || (!ALIASES.has(model) && existsSync(join(model, 'config.json')))) {
    return { name: nameInFolder(resolve(model)), folder: resolve(model) };
  }
  const source = hubSource(model);
  if (source) return source;
  throw new Error(`Model "${model}" is unknown: use mini, base, a Hugging Face name (owner/model) or a folder.`);
}
