import type { Sqlite } from '@swaigkit/core/for-search';

/** For each key, the chunks that hold it, in order. A posting is 24 bits of position and 8 of count. */
export interface Postings {
  keys(): Iterable<string>;
  get(key: string): Uint32Array | undefined;
  /** Says that the lists given so far are done with, so that their memory can hold the next. */
  release?(): void;
}

const MAX_CHUNKS = 2 ** 24;
/** Postings held in memory before they go to disk. */
const SEGMENT_SIZE = 250_000;

export const positionOf = (posting: number): number => posting >>> 8;
export const countOf = (posting: number): number => posting & 255;

export function toPosting(position: number, count: number): number {
  if (position >= MAX_CHUNKS) throw new RangeError(`An index holds ${MAX_CHUNKS} chunks at most: build several.`);
  return position * 256 + Math.min(count, 255);
}

export function toBlob(values: Uint32Array | Float32Array): Buffer {
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength);
}

/** A copy, since a blob need not start on a four-byte boundary. */
export function fromBlob(blob: Uint8Array): ArrayBuffer {
  return new Uint8Array(blob).buffer;
}

export function addPostings(lists: Map<string, number[]>, position: number, counts: Map<string, number>): void {
  for (const [key, count] of counts) {
    const list = lists.get(key);
    if (list) list.push(toPosting(position, count));
    else lists.set(key, [toPosting(position, count)]);
  }
}

interface PostingsWriter {
  add(position: number, counts: Map<string, number>): void;
  addList(key: string, list: ArrayLike<number>): void;
  finish(): void;
}

/** Fills `swaigkit_postings` through a temporary table, so that memory does not grow with the index. */
export function postingsWriter(db: Sqlite): PostingsWriter {
  db.exec('CREATE TEMP TABLE segments (key TEXT, list BLOB)');
  const addSegment = db.prepare('INSERT INTO segments VALUES (?, ?)');
  const lists = new Map<string, number[]>();
  let held = 0;

  const addList = (key: string, list: ArrayLike<number>): void =>
    void addSegment.run(key, toBlob(Uint32Array.from(list)));
  function flush(): void {
    for (const [key, list] of lists) addList(key, list);
    lists.clear();
    held = 0;
  }

  return {
    addList,
    add(position: number, counts: Map<string, number>): void {
      addPostings(lists, position, counts);
      held += counts.size;
      if (held >= SEGMENT_SIZE) flush();
    },
    finish(): void {
      flush();
      db.aggregate('merged', {
        start: () => [],
        step: (parts, part) => {
          parts.push(part);
          return parts;
        },
        result: (parts) => toBlob(new Uint32Array(fromBlob(Buffer.concat(parts))).sort()),
      });
      db.exec('INSERT INTO swaigkit_postings SELECT key, merged(list) FROM segments GROUP BY key');
    },
  };
}
