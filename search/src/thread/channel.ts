type Methods = Record<string, (input: never) => unknown>;
type Message =
  | { id: number; method: string; input: unknown }
  | { id: number; output: unknown }
  | { id: number; error: Error; code: string | undefined };

interface Port {
  on(event: 'message', listener: (message: Message) => void): unknown;
  postMessage(message: Message): void;
}

export interface Channel<Remote extends Methods> {
  call<Name extends keyof Remote & string>(
    method: Name,
    input: Parameters<Remote[Name]>[0],
  ): Promise<Awaited<ReturnType<Remote[Name]>>>;
  /** Whether a call awaits its answer. */
  busy(): boolean;
  /** Rejects every waiting and later call. */
  fail(error: Error): void;
}

/** Errors from native addons lose their message when cloned, and any error may hold a cause that cannot be. */
function cloneable(thrown: unknown): Error {
  if (!(thrown instanceof Error)) return new Error(String(thrown));
  return Object.assign(new Error(thrown.message), { stack: thrown.stack });
}

/** Lets two threads or processes call each other: `local` answers the other side, and `call` reaches its methods. */
export function openChannel<Remote extends Methods>(port: Port, local: Methods): Channel<Remote> {
  const waiting = new Map<number, { resolve(output: never): void; reject(error: unknown): void }>();
  let lastId = 0;
  let failure: Error | undefined;

  port.on('message', async (message: Message) => {
    const { id } = message;
    if ('method' in message) {
      try {
        port.postMessage({ id, output: await local[message.method]?.(message.input as never) });
      } catch (error) {
        port.postMessage({
          id,
          error: cloneable(error),
          code: (error as NodeJS.ErrnoException | undefined)?.code?.toString(),
        });
      }
      return;
    }
    if ('error' in message)
      waiting.get(id)?.reject(Object.assign(message.error, message.code && { code: message.code }));
    else waiting.get(id)?.resolve(message.output as never);
    waiting.delete(id);
  });

  return {
    call: (method, input) =>
      new Promise((resolve, reject) => {
        if (failure) throw failure;
        port.postMessage({ id: ++lastId, method, input });
        waiting.set(lastId, { resolve, reject });
      }),
    busy: () => waiting.size > 0,
    fail(error: Error): void {
      failure ??= error;
      for (const { reject } of waiting.values()) reject(failure);
      waiting.clear();
    },
  };
}
