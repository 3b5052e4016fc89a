// What holds for both drivers. Each Node tests the one that it gets.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { searchFolder } from '#support/search-folder';
import { writeTransaction } from './connection.ts';
import { openSqlite } from './open.ts';

const newPath = () => join(searchFolder().sources, 'test.db');

function open(path = ':memory:', options = {}) {
  const db = openSqlite(path, options);
  onTestFinished(() => db.close());
  return db;
}

const fails = (work, code) => expect(work).toThrow(expect.objectContaining({ code: expect.stringMatching(code) }));

test('rows are plain objects, arrays or single values, and blobs are Buffers', () => {
  const select = () => open().prepare("SELECT x'01ff' AS blob, 'é' AS text, NULL AS none, 9007199254740991 AS big");
  const row = { blob: Buffer.of(1, 255), text: 'é', none: null, big: Number.MAX_SAFE_INTEGER };
  expect(select().get()).toStrictEqual(row);
  expect(select().raw().all()).toStrictEqual([Object.values(row)]);
  expect([...select().pluck().iterate()]).toStrictEqual([row.blob]);
  expect(open().prepare('SELECT 1 WHERE 0').pluck().get()).toBeUndefined();
});

test('values are bound by place or by name', () => {
  const db = open();
  const type = db.prepare('SELECT typeof(?)').pluck();
  const empty = Buffer.from(new Uint32Array().buffer);
  const types = [1, '', empty, null, undefined].map((value) => type.get(value));
  expect(types).toEqual(['real', 'text', 'blob', 'null', 'null']);
  expect(() => type.get(true)).toThrow();
  const named = db.prepare('SELECT typeof(@empty), @none, CAST(@text AS BLOB)').raw();
  expect(named.get({ empty, none: undefined, text: 'a\0b', unused: 1 })).toEqual(['blob', null, Buffer.from('a\0b')]);
  expect(() => db.prepare('SELECT "text"')).toThrow('no such column');
});

test("faults carry SQLite's name for them", () => {
  const path = newPath();
  fails(() => open(path, { readonly: true }), /^SQLITE_CANTOPEN/);
  expect(existsSync(path)).toBe(false);

  const db = open(path);
  db.exec('CREATE TABLE t (a UNIQUE); INSERT INTO t VALUES (1); PRAGMA max_page_count = 4');
  fails(() => db.prepare('INSERT INTO t VALUES (?)').run(1), /^SQLITE_CONSTRAINT/);
  fails(() => db.exec('INSERT INTO t VALUES (zeroblob(99999))'), /^SQLITE_FULL/);
  fails(() => open(path, { readonly: true }).exec('DELETE FROM t'), /^SQLITE_READONLY/);

  const select = open(path, { timeout: 0 }).prepare('SELECT * FROM t');
  db.exec('BEGIN EXCLUSIVE');
  for (const read of [() => select.get(), () => select.all(), () => [...select.iterate()]]) fails(read, /^SQLITE_BUSY/);
  db.close();
  expect(db.open).toBe(false);
  expect(select.all()).toEqual([{ a: 1 }]);

  const junk = newPath();
  writeFileSync(junk, 'junk'.repeat(200));
  fails(() => open(junk).exec('SELECT * FROM sqlite_master'), /^SQLITE_NOTADB/);
});

test('a loop that is left early holds no lock', () => {
  const path = newPath();
  const db = open(path);
  db.exec('CREATE TABLE t AS VALUES (1), (2)');
  const [first] = db.prepare('SELECT * FROM t').pluck().iterate();
  expect(first).toBe(1);
  expect(open(path, { timeout: 0 }).prepare('DELETE FROM t').run().changes).toBe(2);
});

test('a transaction that fails leaves nothing, and its own fault is the one thrown', () => {
  const db = open();
  db.exec('CREATE TABLE t (a UNIQUE)');
  for (const second of ['INSERT', 'INSERT OR ROLLBACK']) {
    const work = () => db.exec(`INSERT INTO t VALUES (1); ${second} INTO t VALUES (1)`);
    fails(() => writeTransaction(db, work), /^SQLITE_CONSTRAINT/);
  }
  writeTransaction(db, () => db.exec('INSERT INTO t VALUES (2)'));
  expect(db.inTransaction).toBe(false);
  expect(db.prepare('SELECT a FROM t').pluck().all()).toEqual([2]);
});
