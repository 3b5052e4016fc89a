import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Sqlite } from '@swaigkit/core/for-search';
import { type Postings, positionOf } from './postings.ts';
import type { Part, Spool } from './spool.ts';

const KEYS_PER_BATCH = 250;

// An index may have a million keys, and most have a posting or two. So SQLite joins the lists of a batch.
const BATCH = `
  SELECT max(id), json_group_array(key), json_group_array(length(list)), CAST(group_concat(list, '') AS BLOB)
  FROM (SELECT rowid AS id, key, list FROM swaigkit_postings WHERE rowid > ? ORDER BY rowid LIMIT ${KEYS_PER_BATCH})
  HAVING count(*) > 0`;

function check(blob: Buffer, chunks: number): void {
  const postings = new Uint32Array(blob.buffer, blob.byteOffset, blob.length / 4);
  for (let at = 0; at < postings.length; at++) {
    if (positionOf(postings[at] as number) >= chunks) throw new Error('a keyword points to no chunk');
  }
}

/** Checks the keyword index of a file of so many `chunks`, and gives its lists to `put`. */
export async function readPostings(db: Sqlite, chunks: number, put: Spool['put']): Promise<Postings> {
  const select = db.prepare<[number, string, string, Buffer]>(BATCH).raw();
  const numbers = new Map<string, number>();
  const parts: Part[] = [];
  // Where each key's list starts, in bytes, if all were end to end.
  const starts = [0];
  for (let batch = select.get(0); batch; batch = select.get(batch[0])) {
    const [, keys, sizes, blob] = batch;
    for (const [at, key] of (JSON.parse(keys) as string[]).entries()) numbers.set(key, starts.length - 1 + at);
    for (const size of JSON.parse(sizes) as number[]) {
      if (size % 4 !== 0) throw new Error('a keyword has a broken list');
      starts.push((starts.at(-1) as number) + size);
    }
    check(blob, chunks);
    parts.push(put(blob));
    await nextTurn();
  }

  let room = new Uint32Array();
  let used = 0;
  return {
    keys: () => numbers.keys(),
    get(key) {
      const at = numbers.get(key);
      if (at === undefined) return undefined;
      const start = starts[at] as number;
      const length = ((starts[at + 1] as number) - start) / 4;
      if (used + length > room.length) room = new Uint32Array(2 * (used + length));
      const list = room.subarray(used, used + length);
      used += length;
      (parts[Math.floor(at / KEYS_PER_BATCH)] as Part)(start - (starts[at - (at % KEYS_PER_BATCH)] as number), list);
      return list;
    },
    release(): void {
      used = 0;
    },
  };
}
