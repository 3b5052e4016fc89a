import Database from 'better-sqlite3';
import { keyCounter } from '../rank/stems.ts';
import { keywordText } from '../store/layout.ts';

/** The chunks that hold a term, each with BM25's factor for the term's frequency there. */
export type Postings = [position: number, frequency: number][];

/**
 * PostgreSQL's text search has no BM25, and stems by other rules. So terms are stemmed and counted here, as in
 * a file, and a collection stores the result.
 */
export interface TermCounter {
  /** Chunks take their positions, from 0, in the order that they are added. */
  add(filename: string, text: string): void;
  postings(stem: string): Postings;
  stems(): string[];
  close(): void;
}

const K1 = 1.2;
const B = 0.75;
/** Longer than any word, and well inside what a PostgreSQL index can hold. */
const MAX_STEM_LENGTH = 200;
const TABLES = `
  CREATE VIRTUAL TABLE texts USING fts5 (terms, content = '', tokenize = "ascii tokenchars '*'");
  CREATE VIRTUAL TABLE uses USING fts5vocab (texts, instance);
  CREATE VIRTUAL TABLE stems USING fts5vocab (texts, row);`;

export function createTermCounter(): TermCounter {
  // With no name, SQLite spills to a temporary file, which it removes itself.
  const db = new Database('');
  db.exec(`${TABLES} BEGIN`);
  const insert = db.prepare('INSERT INTO texts (rowid, terms) VALUES (?, ?)');
  const uses = db.prepare<[string], [number, number]>('SELECT doc, count(*) FROM uses WHERE term = ? GROUP BY doc');
  const lengths: number[] = [];
  const countKeys = keyCounter();
  let total = 0;

  return {
    add(filename: string, text: string): void {
      const { counts, length } = countKeys(keywordText(filename, text));
      insert.run(BigInt(lengths.length), Array.from(counts, ([key, count]) => `${key} `.repeat(count)).join(''));
      lengths.push(length);
      total += length;
    },
    postings: (stem) =>
      uses
        .raw()
        .all(stem)
        .map(([position, count]) => {
          const relativeLength = ((lengths[position] as number) * lengths.length) / total;
          return [position, (count * (K1 + 1)) / (count + K1 * (1 - B + B * relativeLength))];
        }),
    stems: () =>
      db.prepare<[number], string>('SELECT term FROM stems WHERE length(term) <= ?').pluck().all(MAX_STEM_LENGTH),
    close: () => void db.close(),
  };
}

/** Eight bytes a chunk, little-endian: its position as an integer, then the frequency as a float. */
export function pack(postings: Postings): Buffer {
  const bytes = Buffer.alloc(postings.length * 8);
  for (const [at, [position, frequency]] of postings.entries()) {
    bytes.writeUInt32LE(position, at * 8);
    bytes.writeFloatLE(frequency, at * 8 + 4);
  }
  return bytes;
}

export function unpack(bytes: Buffer): Postings {
  return Array.from({ length: bytes.length / 8 }, (_, at) => [
    bytes.readUInt32LE(at * 8),
    bytes.readFloatLE(at * 8 + 4),
  ]);
}
