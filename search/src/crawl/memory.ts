import { gunzipSync, gzipSync } from 'node:zlib';
import { openSqlite, type Sqlite } from '@swaigkit/core/for-search';
import { readMeta } from '../store/layout.ts';
import type { Page } from './page.ts';

/**
 * What a crawl leaves for the next. It has the pages' text, because what repeats is decided over all pages, and a page
 * that the site cannot serve for a moment must outlast a change of model or chunking.
 */
export interface Memory {
  /** The settings that decide how many pages are found. */
  reach: string;
  /** How many were indexed. */
  indexed: number;
  pages: Page[];
}

// A row of `swaigkit_meta`, which older releases pass over and a PostgreSQL collection carries along.
const keyOf = (start: string): string => `crawl 1 ${start}`;

export function packMemory(start: string, memory: Memory): Record<string, string> {
  return { [keyOf(start)]: gzipSync(JSON.stringify(memory)).toString('base64') };
}

/** None if the index is missing, damaged or of other sources. */
export function recall(index: string, start: string): Memory | undefined {
  let db: Sqlite | undefined;
  try {
    db = openSqlite(index, { readonly: true });
    return JSON.parse(gunzipSync(Buffer.from(readMeta(db, keyOf(start)) as string, 'base64')).toString());
  } catch {
    return undefined;
  } finally {
    db?.close();
  }
}
