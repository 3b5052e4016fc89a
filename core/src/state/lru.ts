/** A map of at most `capacity` entries, which drops the one that has gone unused longest. */
export class Lru<K, V> {
  private readonly entries = new Map<K, V>();
  private readonly capacity: number;
  private readonly onDrop: ((value: V) => void) | undefined;

  constructor(capacity: number, onDrop?: (value: V) => void) {
    this.capacity = capacity;
    this.onDrop = onDrop;
  }

  /** The value under `key`; `make` supplies it when there is none. */
  obtain(key: K, make: () => V): V {
    const value = this.entries.has(key) ? (this.entries.get(key) as V) : make();
    this.entries.delete(key);
    this.entries.set(key, value);
    if (this.entries.size > this.capacity) this.drop(this.entries.keys().next().value as K);
    return value;
  }

  peek(key: K): V | undefined {
    return this.entries.get(key);
  }

  drop(key: K): void {
    if (!this.entries.has(key)) return;
    const value = this.entries.get(key) as V;
    this.entries.delete(key);
    this.onDrop?.(value);
  }

  clear(): void {
    for (const key of [...this.entries.keys()]) this.drop(key);
  }
}
