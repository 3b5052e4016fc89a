/**
 * Loads a module when it is first needed, and never asks for it again. Under a loader hook, as tsx and tracing agents
 * install, each `import()` of a loaded module still waits for another thread.
 */
export function onFirstUse<Module>(load: () => Promise<Module>): () => Promise<Module> {
  let loaded: Module | undefined;
  return async () => {
    loaded ??= await load();
    return loaded;
  };
}
