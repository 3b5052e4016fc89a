/** Entries are written this many at a time, which costs little more than one. */
const BATCH = 16;

/**
 * The latest entries of a stream that is seldom read. They are kept as bytes, since objects that outlive their request
 * make the heap grow. About the last `bytes` of them are there, and a batch of entries must be far smaller than that.
 */
export class Backlog<T> {
  private readonly bytes: number;
  private older: Buffer | undefined;
  private newer: Buffer | undefined;
  private used = 0;
  private newest: T[] = [];

  constructor(bytes: number) {
    this.bytes = bytes;
  }

  add(entry: T): void {
    if (this.newest.push(entry) >= BATCH) this.pack();
  }

  private pack(): void {
    const text = `,${JSON.stringify(this.newest).slice(1, -1)}`;
    this.newest = [];
    this.newer ??= Buffer.allocUnsafeSlow(this.bytes);
    // A UTF-16 unit takes three bytes at most.
    if (this.used + text.length * 3 > this.bytes)
      [this.older, this.used] = [Buffer.from(this.newer.subarray(0, this.used)), 0];
    this.used += this.newer.write(text, this.used);
  }

  /** Gives the entries, oldest first, and forgets them. */
  take(): T[] {
    if (this.newest.length > 0) this.pack();
    if (this.used === 0) return [];
    const text = `${this.older ?? ''}${this.newer?.toString('utf8', 0, this.used)}`;
    [this.older, this.used] = [undefined, 0];
    return JSON.parse(`[${text.slice(1)}]`);
  }
}
