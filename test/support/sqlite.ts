import { openSqlite } from '../../core/src/store/sqlite/open.ts';
import { testNeeding } from './shared.ts';

// Tests take the product's driver, because a second copy of SQLite in the process would not see its locks.
export { writeTransaction } from '../../core/src/store/sqlite/connection.ts';
export { openSqlite };

/** A Node that has `node:sqlite`. */
export const NEWER_NODE = process.env.SWAIGKIT_TEST_NODE;
export const testWithNewerNode = () => testNeeding('Node 22.16 or later, named by SWAIGKIT_TEST_NODE', NEWER_NODE);

/** Changes a file as another program would. */
export function runSql(path, sql) {
  const db = openSqlite(path);
  try {
    db.exec(sql);
  } finally {
    db.close();
  }
}
