import { type MessagePort, parentPort } from 'node:worker_threads';
import type { Matcher } from '../questions/matcher.ts';
import type { Searcher } from '../searcher.ts';
import { type Channel, openChannel } from './channel.ts';
import type { Host, ParentMethods, WorkerMethods, WorkerSetup } from './protocol.ts';

/** Serves one build, open index or list of questions. */
function serve(port: MessagePort, setup: WorkerSetup): void {
  let searcher: Searcher | undefined;
  let matcher: Matcher | undefined;

  const host: Host = {
    ...setup,
    embedder: setup.embedder && {
      ...setup.embedder,
      embed: async (texts) => (await parent.call('embed', texts)) ?? [],
    },
    warn: (message) => parent.call('warn', message),
    progress: (progress) => parent.call('progress', progress),
    reloaded: (stats) => parent.call('reloaded', stats),
  };

  const parent: Channel<ParentMethods> = openChannel(port, {
    async build(job) {
      const { build } = await import('../builder.ts');
      return build(job, host);
    },
    upload: async (job) => (await import('../pgvector/upload.ts')).upload(job),
    download: async (job) => (await import('../pgvector/download.ts')).download(job, host),
    async open(file) {
      if (typeof file !== 'string') {
        searcher = await (await import('../pgvector/searcher.ts')).openCollectionSearcher(file, host);
        return searcher.stats;
      }
      const { openSearcher } = await import('../searcher.ts');
      searcher = await openSearcher(file, host);
      return searcher.stats;
    },
    search: (query) => (searcher as Searcher).search(query),
    async openQuestions(entries) {
      matcher = await (await import('../questions/matcher.ts')).openMatcher(entries, host);
    },
    matchQuestion: (query) => (matcher as Matcher).match(query),
    close: async () => (searcher ?? matcher)?.close(),
  } satisfies WorkerMethods);
}

parentPort?.on('message', ({ port, setup }: { port: MessagePort; setup: WorkerSetup }) => serve(port, setup));
