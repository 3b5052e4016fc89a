/** The chunks that a query may return. */
export interface Scope {
  positions: Uint32Array;
  /** 1 at each of `positions`. Absent when that is every chunk. */
  mask?: Uint8Array;
}

const MAX_REMEMBERED = 32;

/** Finds the chunks that have one of some tags. An agent asks for the same few again and again. */
export function scopes(chunks: readonly { tags: string[] }[]): (tags: string[]) => Scope {
  const all = Uint32Array.from(chunks.keys());
  const known = new Map<string, Scope>();
  return (tags) => {
    if (tags.length === 0) return { positions: all };
    const key = JSON.stringify(tags);
    let scope = known.get(key);
    if (!scope) {
      const wanted = new Set(tags);
      const mask = Uint8Array.from(chunks, (chunk) => Number(chunk.tags.some((tag) => wanted.has(tag))));
      scope = { mask, positions: all.filter((position) => mask[position]) };
      if (known.size >= MAX_REMEMBERED) known.clear();
      known.set(key, scope);
    }
    return scope;
  };
}
