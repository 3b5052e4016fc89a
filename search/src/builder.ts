import type { BuildResult } from './build-index.ts';
import { prepareChunking } from './chunk/divide.ts';
import { modelForBuild } from './embed/choose.ts';
import type { Model } from './embed/model.ts';
import { embeddingQueue } from './embed/queue.ts';
import { readDocument } from './read/readers.ts';
import { findFiles } from './read/sources.ts';
import { prepareReplacement } from './store/replace.ts';
import { createWriter, type IndexWriter } from './store/writer.ts';
import type { BuildJob, Host } from './thread/protocol.ts';

/** The build pipeline, as it runs inside the worker: read, chunk, embed and store, one file at a time. */
export async function build(job: BuildJob, host: Host): Promise<BuildResult> {
  const { files, types } = await findFiles(job.sources, job);
  const replacement = prepareReplacement(job.output);
  const skipped: BuildResult['skipped'] = [];
  let model: Model | undefined;
  let writer: IndexWriter | undefined;
  let chunks = 0;
  let dimensions = 0;
  let familiarity = 0;

  try {
    model = await modelForBuild(host);
    const divide = await prepareChunking(job.chunking, model, host.warn);
    writer = createWriter(replacement.draft);
    const queue = embeddingQueue(model, (entry) => {
      if (!writer?.add(entry)) return;
      chunks++;
      dimensions = entry.vector?.length ?? 0;
      familiarity += model?.familiarity(entry.content) ?? 0;
    });
    for (const [at, { path, filename }] of files.entries()) {
      const document = await readDocument(path).catch(async ({ code, message }: NodeJS.ErrnoException) => {
        const reason = code ? `it cannot be read (${code}). Check its permissions.` : message;
        skipped.push({ filename, reason });
        await host.warn(`Skipped "${filename}": ${reason}`);
      });
      if (document?.caveat) await host.warn(`Check "${filename}": ${document.caveat}`);
      for (const chunk of document ? await divide(document, filename) : []) {
        await queue.add({ ...chunk, filename, tags: [...new Set([...job.tags, ...(chunk.tags ?? [])])] });
      }
      await queue.after(() => host.progress({ filename, done: at + 1, total: files.length, chunks }));
    }
    await queue.finish();
    if (chunks === 0) {
      const [first] = skipped;
      throw new Error(`No file could be read, so no index was written. "${first?.filename}": ${first?.reason}`);
    }
    writer.finish({
      model: model && { name: model.model, dimensions, folder: model.folder, custom: host.embedder !== undefined },
      familiarity: familiarity / chunks,
      sources: job.sources,
      fileTypes: types,
      languages: job.languages,
    });
    replacement.commit();
  } finally {
    writer?.close();
    replacement.discard();
    await model?.close();
  }

  return {
    output: job.output,
    chunks,
    files: files.length - skipped.length,
    model: model?.model ?? null,
    mode: model ? 'hybrid' : 'keyword',
    skipped,
  };
}
