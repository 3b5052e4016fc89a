import { type Catalog, countChunks, readCatalog } from './catalog.ts';
import { inBatches, type Sql } from './database.ts';
import { createTermCounter, type Postings, unpack } from './postings.ts';

/** What a searcher holds of one revision of a collection. */
export interface Edition extends Catalog {
  chunks: number;
  files: number;
  /** Some of the text, to tell its language by. Empty if the collection records how well the model knows it. */
  sample: string;
  /** Each position's id. */
  ids: number[];
  postings(sql: Sql, stems: string[]): Promise<Map<string, Postings>>;
}

const SAMPLE_CHUNKS = 100;
const SAMPLE_CHARACTERS = 500;

function stored({ name }: Catalog, chunks: number): Pick<Edition, 'ids' | 'postings'> {
  return {
    ids: Array.from({ length: chunks }, (_, position) => position + 1),
    async postings(sql, stems) {
      const rows = await sql<{ term: string; postings: Buffer }>(
        'SELECT term, postings FROM swaigkit_postings WHERE collection_name = $1 AND term = ANY ($2)',
        [name, stems],
      );
      return new Map(rows.map(({ term, postings }) => [term, unpack(postings)]));
    },
  };
}

/** Another writer stores no postings, so its text is counted here. That needs no right to write. */
async function counted(sql: Sql, { table }: Catalog): Promise<Pick<Edition, 'ids' | 'postings'>> {
  // Searches may still be using it when a newer edition arrives, so the garbage collector closes it.
  const counter = createTermCounter();
  const ids: number[] = [];
  const query = `SELECT id, filename, content FROM ${table} ORDER BY id`;
  for await (const rows of inBatches<{ id: number; filename: string | null; content: string }>(sql, query)) {
    for (const { id, filename, content } of rows) {
      ids.push(id);
      counter.add(filename ?? '', content);
    }
  }
  return { ids, postings: async (_, stems) => new Map(stems.map((stem) => [stem, counter.postings(stem)])) };
}

export async function readEdition(sql: Sql, collection: string): Promise<Edition> {
  const catalog = await readCatalog(sql, collection);
  const { table, stamp } = catalog;
  const counts = await countChunks(sql, table);
  const sample = stamp?.built
    ? []
    : await sql<{ text: string }>(
        `SELECT left(content, ${SAMPLE_CHARACTERS}) AS text FROM ${table} ORDER BY hashint4(id) LIMIT ${SAMPLE_CHUNKS}`,
      );
  return {
    ...catalog,
    ...counts,
    ...(stamp ? stored(catalog, stamp.chunks) : await counted(sql, catalog)),
    sample: sample.map(({ text }) => text).join('\n'),
  };
}
