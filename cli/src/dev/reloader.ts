import { EventEmitter } from 'node:events';
import { basename, dirname, extname, relative, resolve, sep } from 'node:path';
import { type FSWatcher, watch } from 'chokidar';
import { PROGRAM_EXTENSIONS } from '../load/import-program.ts';
import { type Launch, Runner, type Serving } from './runner-link.ts';

const SETTLE_MS = 100;
const DEPTH = 5;
const DATA = /\.(json|jsonl|ya?ml|csv|tsv|txt|md)$/i;
/** A process that ends sooner than this would end again, so it waits for a change. */
const STABLE_MS = 5000;

/** Keeps the last load of the file that worked, and tries a new one on each change. It emits `change`. */
export class Reloader extends EventEmitter {
  current: { runner: Runner; serving: Serving } | undefined;
  loads = 0;
  error: string | undefined;
  crashed = false;
  private readonly launch: Launch;
  private readonly prepare: (runner: Runner, serving: Serving) => Promise<void>;
  private readonly runners = new Set<Runner>();
  private readonly read = new Set<string>();
  private candidate: Runner | undefined;
  private watcher: FSWatcher | undefined;
  private timer: NodeJS.Timeout | undefined;

  /** `prepare` runs before a load takes over. Where it throws, the load counts as failed. */
  constructor(launch: Launch, prepare: Reloader['prepare']) {
    super();
    this.launch = launch;
    this.prepare = prepare;
  }

  get loading(): boolean {
    return this.candidate !== undefined;
  }

  async start(): Promise<void> {
    const file = resolve(this.launch.file);
    const root = dirname(file);
    for (const path of [file, resolve(this.launch.envFile ?? '.env')]) this.read.add(path);
    const ignored = (path: string): boolean =>
      !this.read.has(path) &&
      relative(root, path)
        .split(sep)
        .some((part) => /^(node_modules$|\.(?!\.$).)/.test(part));
    this.watcher = watch([root, ...this.read], { ignoreInitial: true, depth: DEPTH, ignored });
    this.watcher.on('error', () => {}).on('all', (_event, path) => this.changed(path));
    await new Promise<void>((ready) => this.watcher?.once('ready', ready));
    await this.load();
  }

  async stop(): Promise<void> {
    clearTimeout(this.timer);
    this.current = undefined;
    this.candidate = undefined;
    await this.watcher?.close();
    await Promise.all([...this.runners].map((runner) => runner.stop()));
  }

  private changed(path: string): void {
    const isCode = PROGRAM_EXTENSIONS.includes(extname(path)) && !/\.(test|spec)\.\w+$/.test(basename(path));
    // What a failed load lacked may be a file that it never got to read, such as an index or a package.
    const mayMend = this.error !== undefined && (DATA.test(path) || path.endsWith('.swsearch'));
    if (!isCode && !mayMend && !this.read.has(path)) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.load(), SETTLE_MS);
  }

  private async load(): Promise<void> {
    void this.candidate?.stop();
    const runner = new Runner(this.launch);
    this.candidate = runner;
    this.runners.add(runner);
    void runner.gone.then(() => this.runners.delete(runner));
    this.emit('change');
    const started = await runner.started;
    if (this.candidate !== runner) return;
    this.follow(started.files);
    const failure =
      'failure' in started
        ? started.failure
        : await this.prepare(runner, started).catch((error: Error) => error.message);
    if (this.candidate !== runner) return;
    this.candidate = undefined;
    this.error = failure ?? undefined;
    this.crashed = false;
    if (failure || 'failure' in started) void runner.stop();
    else this.adopt(runner, started);
    this.emit('change');
  }

  private follow(files: readonly string[]): void {
    const root = dirname(resolve(this.launch.file));
    const inProject = (path: string): boolean => !relative('.', path).startsWith('..') || path.startsWith(root + sep);
    const fresh = files.filter(
      (path) =>
        !this.read.has(path) && inProject(path) && (DATA.test(path) || PROGRAM_EXTENSIONS.includes(extname(path))),
    );
    for (const path of fresh) this.read.add(path);
    this.watcher?.add(fresh.filter((path) => !path.startsWith(root + sep)));
  }

  private adopt(runner: Runner, serving: Serving): void {
    const since = Date.now();
    this.current?.runner.retire();
    this.current = { runner, serving };
    this.loads++;
    void runner.gone.then((how) => {
      if (this.current?.runner !== runner) return;
      this.current = undefined;
      this.crashed = true;
      this.error = `The agent's process ended (${how}). Its output is in the terminal. Save the file to start it again.`;
      if (Date.now() - since > STABLE_MS) void this.load();
      else this.emit('change');
    });
  }
}
