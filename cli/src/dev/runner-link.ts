import { type ChildProcess, fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export interface Launch {
  file: string;
  envFile: string | undefined;
  /** For an agent that has none, and the same over every reload. */
  password: string;
}

export interface Serving {
  /** The loopback port that this load answers on. */
  inner: number;
  /** The port that the program itself would have taken. */
  wanted: number;
  routes: string[];
  /** Set where the agent uses the password that it was lent. */
  user: string | undefined;
}

export type Started = { files: string[] } & (Serving | { failure: string });
export interface Question {
  id: number;
  method: string;
  given: unknown;
}
export interface Answer {
  id: number;
  value?: unknown;
  error?: string;
}

export interface Crash {
  crash: string;
}

const KILL_AFTER_MS = 8000;

/** The process that holds one load of the agent. */
export class Runner {
  readonly started: Promise<Started>;
  /** Resolves when the process has gone, with how. */
  readonly gone: Promise<string>;
  private readonly child: ChildProcess;
  private readonly waiting = new Map<number, (answer: Answer) => void>();
  private crash: string | undefined;
  private asked = 0;
  /** Requests and questions that it has not answered yet. */
  private busy = 0;
  private retired = false;

  constructor(launch: Launch) {
    const entry = fileURLToPath(new URL('./dev-runner.js', import.meta.url));
    const env = { ...process.env, SWAIGKIT_DEV_LAUNCH: JSON.stringify(launch) };
    this.child = fork(entry, [], { env, stdio: ['ignore', 'inherit', 'inherit', 'ipc'] });
    this.gone = new Promise((resolve) => {
      // Its last message may be read just after it has gone.
      this.child.once('exit', (code, signal) => setImmediate(() => resolve(this.crash ?? signal ?? `status ${code}`)));
      this.child.on('error', (error) => this.child.pid === undefined && resolve(error.message));
    });
    this.started = new Promise((resolve) => {
      this.child.on('message', (message: Started | Answer | Crash) => {
        if (typeof message !== 'object' || message === null) return;
        if ('files' in message) resolve(message);
        else if ('crash' in message) this.crash = message.crash;
        else this.waiting.get(message.id)?.(message);
      });
      void this.gone.then((how) => {
        resolve({
          files: [],
          failure: `The agent's process ended (${how}) before it was ready. Its output is in the terminal.`,
        });
        for (const [id, answer] of this.waiting) answer({ id, error: `The agent's process ended (${how}).` });
      });
    });
  }

  async ask(method: string, given?: unknown): Promise<unknown> {
    if (!this.child.connected) throw new Error("The agent's process has ended.");
    const id = ++this.asked;
    const release = this.hold();
    const { value, error } = await new Promise<Answer>((resolve) => {
      this.waiting.set(id, resolve);
      this.child.send({ id, method, given });
    });
    this.waiting.delete(id);
    release();
    if (error !== undefined) throw new Error(error);
    return value;
  }

  /** Keeps a retired process until the returned function is called. */
  hold(): () => void {
    this.busy++;
    return () => {
      if (--this.busy === 0 && this.retired) void this.stop();
    };
  }

  /** Stops it once it has answered what it was asked. */
  retire(): void {
    this.retired = true;
    if (this.busy === 0) void this.stop();
  }

  async stop(): Promise<void> {
    if (this.child.connected) this.child.disconnect();
    // A program that is stuck in a loop never hears of it.
    const timer = setTimeout(() => this.child.kill('SIGKILL'), KILL_AFTER_MS);
    await this.gone;
    clearTimeout(timer);
  }
}
