import { existsSync } from 'node:fs';
import type { StoredModel } from '../store/layout.ts';
import type { Host } from '../thread/protocol.ts';
import { NotOnHub } from './hub.ts';
import { loadModel } from './local-model.ts';
import { adoptEmbedder, type LocalModel, type Model, ModelUnavailable } from './model.ts';
import { DEFAULT_MODEL, findModel, hubSource, type ModelSource } from './model-source.ts';
import { shareModel } from './shared.ts';

/**
 * The model for a new index, or none if keywords must do. They do only for the default model: a mirror or a proxy has
 * many ways to say that a name is wrong, and offline there is no way to tell.
 */
export async function modelForBuild(host: Host): Promise<Model | undefined> {
  if (host.embedder) return adoptEmbedder(host.embedder);
  if (host.model === false) return undefined;
  const source = findModel(host.model ?? DEFAULT_MODEL);
  try {
    return await loadModel(source, 'all');
  } catch (error) {
    if (!(error instanceof ModelUnavailable)) throw error;
    if ('folder' in source || source.name !== DEFAULT_MODEL) {
      const message = `Model "${host.model}" cannot be used, because ${error.message}`;
      throw Object.assign(new Error(message), { code: 'MODEL_UNAVAILABLE' });
    }
    await host.warn(`KEYWORD SEARCH ONLY: this index is being built without embeddings, because ${error.message}`);
    return undefined;
  }
}

/** The model for a list of questions, or none if keywords must do. */
export async function modelForQuestions(host: Host): Promise<LocalModel | undefined> {
  if (host.model === false) return undefined;
  const source = findModel(host.model ?? DEFAULT_MODEL);
  try {
    return await shareModel(source);
  } catch (error) {
    const misnamed = error instanceof NotOnHub && source.name !== DEFAULT_MODEL;
    if (misnamed || !(error instanceof ModelUnavailable)) throw error;
    await host.warn(`KEYWORD SEARCH ONLY: questions are being matched without embeddings, because ${error.message}`);
    return undefined;
  }
}

function ownSource({ name, folder, custom, python }: StoredModel): ModelSource {
  if (python && name !== DEFAULT_MODEL) {
    throw new ModelUnavailable(
      `the Python SDK built it with "${name}". Build it again with sw-search, or pass that model as "model".`,
    );
  }
  if (custom) throw new ModelUnavailable(`it was built with the embedder "${name}". Pass that as "embedder".`);
  if (folder && existsSync(folder)) return { name, folder };
  const source = hubSource(name);
  if (source) return source;
  throw new ModelUnavailable(`its model "${name}" is no longer in "${folder}". Pass the folder that holds it now.`);
}

/**
 * The model that made an index's vectors, or none if keywords must do. Any other model is refused. `config` is the
 * index's table of that name.
 */
export async function modelForSearch(
  file: string,
  stored: StoredModel | undefined,
  config: Record<string, string | undefined>,
  host: Host,
): Promise<Model | undefined> {
  if (host.model === false) return undefined;
  const keywordsOnly = (cause: string): Promise<void> =>
    host.warn(`KEYWORD SEARCH ONLY: "${file}" is being searched without embeddings, because ${cause}`);
  if (!stored) {
    // Whoever chose keywords needs no warning, unless this search asks for a model.
    if (config.keywords_only && host.model === undefined && !host.embedder) return undefined;
    await keywordsOnly('it was built without a model. Build it again with one: sw-search <sources> --output <file>');
    return undefined;
  }
  const asked = host.model === undefined ? undefined : findModel(host.model);
  const name = host.embedder?.model ?? asked?.name ?? stored.name;
  if (name !== stored.name) {
    throw new Error(
      `Index "${file}" was built with "${stored.name}" and cannot be searched with "${name}": ` +
        'use its own model, or build it again.',
    );
  }
  if (host.embedder) return adoptEmbedder(host.embedder);
  try {
    return await shareModel(asked ?? ownSource(stored));
  } catch (error) {
    if (!(error instanceof ModelUnavailable)) throw error;
    await keywordsOnly(error.message);
    return undefined;
  }
}
