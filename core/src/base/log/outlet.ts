import { writeSync } from 'node:fs';

/** Past this, lines are dropped rather than held for a collector that has stopped reading. */
const MAX_UNREAD = 8 * 1024 * 1024;
/** A pipe takes this many bytes whole or not at all, so no line is cut or mixed with another process's. */
const PIECE = 4096;
/** How long an exiting process waits for a collector that takes nothing. */
const EXIT_PATIENCE_MS = 5000;
const RETRY_MS = 5;

// Taken now, or a test that fakes its timers would lose lines.
const { setImmediate } = globalThis;

type Stream = NodeJS.WriteStream & { fd?: number };

/** Gives the line that says how many others found no room. */
type DroppedLine = (lines: number) => string;

const ignore = (): void => {};

// Standard output and standard error belong to the process, so their outlets do too.
const outlets = new Map<Stream, Outlet>();
let gathering = false;

/** Takes log lines to a stream in order, and sees that those it still holds are written when the process exits. */
export class Outlet {
  private readonly stream: Stream;
  /** Whole lines that the stream has not been given, in pieces. */
  private readonly pieces: string[] = [];
  private size = 0;
  /** The piece that the stream holds because its reader is behind. Node drops that at an exit. */
  private unsent: string | undefined;
  private dropped = 0;
  private readonly droppedLine: DroppedLine;
  private exiting = false;

  private constructor(stream: Stream, droppedLine: DroppedLine) {
    this.droppedLine = droppedLine;
    this.stream = stream;
    // A log collector that goes away must not take the calls with it, as an unhandled EPIPE would.
    stream.on('error', ignore);
    process.on('exit', () => this.finish());
  }

  static of(stream: Stream, droppedLine: DroppedLine): Outlet {
    if (!outlets.has(stream)) outlets.set(stream, new Outlet(stream, droppedLine));
    return outlets.get(stream) as Outlet;
  }

  write(line: string, mayWait: boolean): void {
    const { pieces } = this;
    if (this.size + this.stream.writableLength >= MAX_UNREAD) return void this.dropped++;
    const last = pieces.length - 1;
    if (last >= 0 && (pieces[last] as string).length + line.length <= PIECE) pieces[last] += line;
    else pieces.push(line);
    this.size += line.length;
    if (this.exiting) this.finish();
    else if (!(gathering && mayWait) || pieces.length > 1) this.flush();
  }

  flush(): void {
    const { stream, pieces } = this;
    while (this.unsent === undefined && pieces.length > 0) {
      this.admitDrops();
      const piece = pieces.shift() as string;
      const before = stream.writableLength;
      let waits = false;
      this.size -= piece.length;
      stream.write(piece, () => {
        if (!waits) return;
        this.unsent = undefined;
        this.flush();
      });
      // A worker's stream has no descriptor, and sees to its own end.
      waits = stream.writableLength > before && stream.fd !== undefined;
      if (waits) this.unsent = piece;
    }
  }

  private admitDrops(): void {
    if (this.dropped === 0) return;
    const line = this.droppedLine(this.dropped);
    this.pieces.push(line);
    this.size += line.length;
    this.dropped = 0;
  }

  /** No event loop runs at an exit, so this blocks. */
  private finish(): void {
    this.exiting = true;
    this.flush();
    if (this.unsent === undefined) return;
    this.admitDrops();
    // Part of a long piece may be out already, and what follows it must start a line.
    const start = Buffer.byteLength(this.unsent) > PIECE ? '\n' : '';
    writeAll(this.stream.fd as number, Buffer.from(start + this.unsent + this.pieces.splice(0).join('')));
    this.size = 0;
    this.unsent = '';
  }
}

function writeAll(fd: number, bytes: Buffer): void {
  const sleeper = new Int32Array(new SharedArrayBuffer(4));
  for (let done = 0, waited = 0; done < bytes.length && waited < EXIT_PATIENCE_MS; ) {
    try {
      done += writeSync(fd, bytes, done);
      waited = 0;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
      Atomics.wait(sleeper, 0, 0, RETRY_MS);
      waited += RETRY_MS;
    }
  }
}

/** Until the next turn of the event loop, routine lines are gathered, since a write costs as much as a small request. */
export function gatherLines(): void {
  if (gathering || outlets.size === 0) return;
  gathering = true;
  setImmediate(() => {
    gathering = false;
    for (const outlet of outlets.values()) outlet.flush();
  });
}
