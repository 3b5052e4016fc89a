import { prepareChunking } from './chunk/divide.ts';
import { publicSource } from './crawl/address.ts';
import { modelForBuild } from './embed/choose.ts';
import type { Model } from './embed/model.ts';
import { embeddingQueue } from './embed/queue.ts';
import { gatherSources, pathsAmong } from './gather.ts';
import { READ_BY } from './read/readers.ts';
import { chooseTypes, findFiles, type Source } from './read/sources.ts';
import type { BuildResult } from './results.ts';
import { addGraph } from './store/graph.ts';
import { openPrevious, type PreviousIndex, type Recipe } from './store/previous.ts';
import { prepareReplacement } from './store/replace.ts';
import { createWriter, type Entry, type IndexWriter } from './store/writer.ts';
import type { BuildJob, Host } from './thread/protocol.ts';

interface Parts {
  model: Model | undefined;
  previous: PreviousIndex | undefined;
  writer: IndexWriter;
}

type Tally = Pick<BuildResult, 'chunks' | 'embedded' | 'skipped'> & { dimensions: number };

function recipeOf({ tags, chunking }: BuildJob, model: Model | undefined, { embedder }: Host): Recipe {
  return {
    vectors: JSON.stringify([model?.model, model?.revision, embedder !== undefined]),
    chunks: JSON.stringify([READ_BY, tags, chunking, embedder?.maxCharacters]),
  };
}

async function fill(files: Source[], job: BuildJob, host: Host, { model, previous, writer }: Parts): Promise<Tally> {
  const tally: Tally = { chunks: 0, embedded: 0, skipped: [], dimensions: previous?.dimensions ?? 0 };
  const divide = await prepareChunking(job.chunking, model, host.warn);
  const queue = embeddingQueue(model, (entry: Entry) => {
    tally.dimensions ||= entry.vector?.length ?? 0;
    if (entry.vector && entry.vector.length !== tally.dimensions) {
      throw new Error(
        `Index "${job.output}" holds vectors of ${tally.dimensions} numbers, but "${model?.model}" now gives ` +
          `${entry.vector.length}: give the changed model a new name, or delete the index.`,
      );
    }
    if (writer.add({ ...entry, familiarity: model?.familiarity(entry.content) })) tally.chunks++;
  });

  async function addFile({ filename, type, ...source }: Source): Promise<void> {
    const hash = source.hash();
    const unchanged = hash === undefined ? undefined : previous?.unchanged(filename, hash);
    if (unchanged) {
      if (unchanged.caveat) await host.warn(`Check "${filename}": ${unchanged.caveat}`);
      writer.record(unchanged);
      return queue.after(async () => {
        tally.chunks += writer.keep(filename);
      });
    }
    const document = await source.read().catch(async ({ code, message }: NodeJS.ErrnoException) => {
      const reason = code ? `it cannot be read (${code}). Check its permissions.` : message;
      tally.skipped.push({ filename, reason });
      await host.warn(`Skipped "${filename}": ${reason}`);
    });
    if (!document) return;
    if (document.caveat) await host.warn(`Check "${filename}": ${document.caveat}`);
    for (const chunk of await divide(document, filename)) {
      const vector = previous?.vectorOf(chunk.searchText);
      if (model && !vector) tally.embedded++;
      await queue.add({ ...chunk, filename, type, vector, tags: [...new Set([...job.tags, ...(chunk.tags ?? [])])] });
    }
    if (hash) writer.record({ filename, hash, caveat: document.caveat ?? null });
  }

  for (const [at, file] of files.entries()) {
    await addFile(file);
    const progress = { filename: file.filename, done: at + 1, total: files.length };
    await queue.after(() => host.progress({ ...progress, chunks: tally.chunks }));
  }
  await queue.finish();
  return tally;
}

/** The build pipeline, as it runs inside the worker: read, chunk, embed and store whatever is not stored already. */
export async function build(job: BuildJob, host: Host): Promise<BuildResult> {
  const onDisk = await findFiles(pathsAmong(job.sources), job);
  const replacement = prepareReplacement(job.output);
  let model: Model | undefined;
  let previous: PreviousIndex | undefined;
  let writer: IndexWriter | undefined;

  try {
    model = await modelForBuild(host);
    const { sources: files, crawls } = await gatherSources(onDisk, job, host);
    const recipe = recipeOf(job, model, host);
    previous = openPrevious(job.output, recipe);
    writer = createWriter(replacement.draft, previous);
    const { dimensions, ...tally } = await fill(files, job, host, { model, previous, writer });
    if (tally.chunks === 0) {
      const [first] = tally.skipped;
      throw new Error(`No file could be read, so no index was written. "${first?.filename}": ${first?.reason}`);
    }
    writer.finish({
      model: model && { name: model.model, dimensions, folder: model.folder, custom: host.embedder !== undefined },
      keywordsOnly: !model && host.model === false,
      recipe,
      crawls,
      sources: job.sources.map(publicSource),
      fileTypes: chooseTypes(job.fileTypes),
      languages: job.languages,
      queryStopwords: job.queryStopwords,
    });
    await addGraph(replacement.draft, host.gate, previous?.db).catch(({ message }: Error) =>
      host.warn(`"${job.output}" is large and will be slow to search, because ${message}`),
    );
    // Windows cannot replace a file that is open.
    previous?.db.close();
    replacement.commit();
    return {
      ...tally,
      output: job.output,
      files: files.length - tally.skipped.length,
      model: model?.model ?? null,
      mode: model ? 'hybrid' : 'keyword',
    };
  } finally {
    writer?.close();
    previous?.db.close();
    replacement.discard();
    await model?.close();
  }
}
