import { isPlain } from '../input/check.ts';
import { Lru } from '../state/lru.ts';
import type { LoadedSkill } from './loaded-skill.ts';

const CAPACITY = 256;

interface Entry {
  readonly loaded: LoadedSkill;
  /** Requests that are using the skill, plus one while it is in the cache. */
  holders: number;
}

/** Skills that requests added, kept set up for the next request that asks for the same. */
export class SkillCache {
  private readonly closing = new Set<Promise<void>>();
  private readonly entries = new Lru<string, Entry>(CAPACITY, (entry) => this.letGo(entry));
  private readonly identities = new WeakMap<object, number>();
  private nextIdentity = 0;

  /** The skill for `request`, made by `load` unless it is kept. It is not cleaned up before `release` is called. */
  lease(request: unknown, load: () => LoadedSkill): { loaded: LoadedSkill; release(): void } {
    const key = this.keyOf(request);
    if (this.entries.peek(key)?.loaded.status === 'failed') this.entries.drop(key);
    const entry = this.entries.obtain(key, () => ({ loaded: load(), holders: 1 }));
    entry.holders++;
    return { loaded: entry.loaded, release: () => this.letGo(entry) };
  }

  async clear(): Promise<void> {
    this.entries.clear();
    await Promise.all(this.closing);
  }

  private letGo(entry: Entry): void {
    if (--entry.holders > 0) return;
    const closed: Promise<void> = entry.loaded.stop().then(() => void this.closing.delete(closed));
    this.closing.add(closed);
  }

  /** Data counts by value. Functions and instances may hide a tenant's state, so they count by identity. */
  private keyOf(value: unknown): string {
    if (Array.isArray(value)) return `[${value.map((item) => this.keyOf(item))}]`;
    if (isPlain(value))
      return `{${Object.keys(value)
        .sort()
        .map((key) => `${JSON.stringify(key)}:${this.keyOf(value[key])}`)}}`;
    if (typeof value === 'string') return JSON.stringify(value);
    if (Object(value) !== value) return String(value);
    if (!this.identities.has(value as object)) this.identities.set(value as object, this.nextIdentity++);
    return `#${this.identities.get(value as object)}`;
  }
}
