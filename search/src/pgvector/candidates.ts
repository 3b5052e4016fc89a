import type { Sql } from './database.ts';
import { storable, vectorText } from './rows.ts';

export interface Candidate {
  id: number;
  content: string;
  filename: string | null;
  section: string | null;
  tags: unknown;
  /** Null for a chunk without a vector, and NaN for one of zeros. */
  cosine: number | null;
}

export interface Wanted {
  /** The chunks that hold any of the query's terms, best first. */
  matches: number[];
  vector: Float32Array | undefined;
  tags: string[];
  /** How many to take by each signal. */
  limit: number;
}

const EXACT_SCAN_CHUNKS = 5000;
/** pgvector's most. An index scan yields no more rows than its breadth. */
const MAX_BREADTH = 1000;
/** Of the 100 lists in the IVFFlat index that older Python SDKs make. */
const PROBES = 30;

/** The best chunks by keyword and by meaning, each with its exact cosine. */
export async function fetchCandidates(sql: Sql, table: string, chunks: number, wanted: Wanted): Promise<Candidate[]> {
  const { matches, vector, tags, limit } = wanted;
  const tagged = tags.length > 0;
  // An index scan would filter by tag after its own cut, and so miss the chunks of a rare tag.
  const exact = tagged || chunks <= EXACT_SCAN_CHUNKS || limit * 2 > MAX_BREADTH;
  if (vector && !exact) await sql(`SET LOCAL hnsw.ef_search = ${limit * 2}; SET LOCAL ivfflat.probes = ${PROBES}`);
  const eligible = '(cardinality($2::text[]) = 0 OR tags ?| $2)';
  // No index can order by a sum, so adding 0 makes the scan exact.
  const nearest = `UNION (
    SELECT id FROM ${table} WHERE ${eligible} ORDER BY (embedding <=> $4::vector) ${exact ? '+ 0' : ''} LIMIT $3)`;
  return sql<Candidate>(
    `SELECT id, content, filename, section, tags, ${vector ? '1 - (embedding <=> $4::vector)' : 'NULL'} AS cosine
     FROM ${table} WHERE id = ANY (ARRAY(
       (SELECT id FROM unnest($1::int[]) WITH ORDINALITY AS matches (id, place) JOIN ${table} USING (id)
        WHERE ${eligible} ORDER BY place LIMIT $3)
       ${vector ? nearest : ''}))
     ORDER BY id`,
    [tagged ? matches : matches.slice(0, limit), tags.map(storable), limit, ...(vector ? [vectorText(vector)] : [])],
  );
}
