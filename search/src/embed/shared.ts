import { loadModel } from './local-model.ts';
import type { LocalModel } from './model.ts';
import type { ModelSource } from './model-source.ts';
import { weightsRevision } from './network.ts';

const loaded = new Map<string, { model: Promise<LocalModel>; users: number }>();

/** One copy of a model for all the indexes in this thread. It is freed when the last of them closes it. */
export async function shareModel(source: ModelSource): Promise<LocalModel> {
  const key = JSON.stringify([source, 'folder' in source && weightsRevision(source.folder)]);
  const entry = loaded.get(key) ?? { model: loadModel(source), users: 0 };
  loaded.set(key, entry);
  entry.users++;
  const model = await entry.model.catch((error: unknown) => {
    loaded.delete(key);
    throw error;
  });
  return {
    ...model,
    async close(): Promise<void> {
      if (--entry.users > 0) return;
      loaded.delete(key);
      await model.close();
    },
  };
}
