import { openSqlite } from '@swaigkit/core/for-search';
import { type CollectionAddress, checkAddress } from './pgvector/address.ts';

/** Enough of an index to tell what language it is in. */
export interface IndexSample {
  /** As its build recorded them. A build that was told none records `en`. */
  languages: string[];
  /** Up to 100 chunks, from all over it. */
  passages: string[];
}

const SIZE = 100;

const codes = (recorded: unknown): string[] => (Array.isArray(recorded) ? recorded.map(String) : []);

/** Ids at even steps up to `last`. Looking them up costs the same whatever the size of the index. */
const spread = (last: number): number[] => Array.from({ length: SIZE }, (_, at) => Math.ceil((last * (at + 1)) / SIZE));

async function fromFile(path: string): Promise<IndexSample> {
  const db = openSqlite(path, { readonly: true });
  try {
    const column = (sql: string, ...values: string[]): unknown[] =>
      db
        .prepare(sql)
        .pluck()
        .all(...values);
    const [recorded = '[]'] = column("SELECT value FROM config WHERE key = 'languages'");
    const ids = JSON.stringify(spread(Number(column('SELECT max(id) FROM chunks'))));
    const passages = column('SELECT content FROM chunks WHERE id IN (SELECT value FROM json_each(?))', ids);
    return { languages: codes(JSON.parse(String(recorded))), passages: passages.map(String) };
  } finally {
    db.close();
  }
}

async function fromCollection({ connectionString, collection }: CollectionAddress): Promise<IndexSample> {
  const [{ connect }, { readCatalog }] = await Promise.all([
    import('./pgvector/database.ts'),
    import('./pgvector/catalog.ts'),
  ]);
  const postgres = await connect(connectionString);
  try {
    return await postgres.transaction('read', async (sql) => {
      const { table, languages } = await readCatalog(sql, collection);
      const [range] = await sql<{ first: number; last: number }>(
        `SELECT min(id) AS first, max(id) AS last FROM ${table}`,
      );
      const before = Number(range?.first) - 1;
      const ids = spread(Number(range?.last) - before).map((step) => before + step);
      const rows = await sql<{ content: string }>(`SELECT content FROM ${table} WHERE id = ANY ($1)`, [ids]);
      return { languages: codes(languages), passages: rows.map(({ content }) => content) };
    });
  } finally {
    await postgres.close();
  }
}

/** Reads the languages that a `.swsearch` file or a collection records, and some of its text. It loads no model. */
export async function sampleIndex(source: string | CollectionAddress): Promise<IndexSample> {
  return typeof source === 'string' ? fromFile(source) : fromCollection(checkAddress(source));
}
