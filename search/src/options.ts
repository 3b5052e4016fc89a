import { createLogger } from '@swaigkit/core/for-search';
import type { Embedder } from './embed/embedder.ts';

/** What building and opening have in common. */
export interface ModelOptions {
  /**
   * `mini` (all-MiniLM-L6-v2), a Hugging Face name, a folder that holds an ONNX model, or `false` for keywords only.
   * A build defaults to `mini`, and an open index to the model that it was built with.
   *
   * `base` and `large` both mean all-mpnet-base-v2. When opening, pass it only to name the folder that holds the
   * index's model, or to turn that off. Another model is refused.
   */
  model?: string | false | undefined;
  /** Your own source of vectors, in place of `model`. */
  embedder?: Embedder | undefined;
  /** Hears of skipped files, guessed encodings and a missing model. By default they go to the log. */
  onWarning?: ((message: string) => void) | undefined;
}

export const MODEL_OPTIONS = ['model', 'embedder', 'onWarning'] as const;

export function checkKeys(caller: string, options: object, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null) {
    throw new TypeError(`${caller} takes an object of options: ${known.join(', ')}.`);
  }
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown) throw new TypeError(`${caller} has no option "${unknown}": use ${known.join(', ')}.`);
}

export function stringList(name: string, value: readonly string[] | undefined): string[] {
  if (value === undefined) return [];
  if (!Array.isArray(value) || value.some((item) => typeof item !== 'string')) {
    throw new TypeError(`"${name}" must be an array of strings.`);
  }
  return [...new Set(value.map((item) => item.trim()).filter(Boolean))];
}

export function checkModelOptions({ model, embedder }: ModelOptions): void {
  if (model !== undefined && model !== false && (typeof model !== 'string' || !model.trim())) {
    throw new TypeError('"model" must be a model\'s name, a folder, or false for keywords only.');
  }
  if (embedder === undefined) return;
  if (model !== undefined) throw new TypeError('Pass "model" or "embedder", not both.');
  if (typeof embedder?.model !== 'string' || !embedder.model || typeof embedder.embed !== 'function') {
    throw new TypeError('"embedder" needs a "model" name and an "embed(texts)" function.');
  }
  if (embedder.maxCharacters !== undefined && !(embedder.maxCharacters >= 100)) {
    throw new RangeError(`The embedder's "maxCharacters" is ${embedder.maxCharacters}: use 100 or more.`);
  }
}

export function warningSink({ onWarning }: ModelOptions): (message: string) => void {
  return onWarning ?? createLogger('search').warn;
}
