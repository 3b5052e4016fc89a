import { openSqlite } from '../../core/src/store/sqlite/open.ts';

// Tests take the product's driver, because a second copy of SQLite in the process would not see its locks.
export { writeTransaction } from '../../core/src/store/sqlite/connection.ts';
export { openSqlite };

/** Changes a file as another program would. */
export function runSql(path, sql) {
  const db = openSqlite(path);
  try {
    db.exec(sql);
  } finally {
    db.close();
  }
}
