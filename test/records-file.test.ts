// What is in a SQLite store's files, and what happens when they are taken away.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AgentBase } from 'swaigkit';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { run } from '#support/installed';
import { testWithPrograms } from '#support/servers';
import { repository } from '#support/shared';
import { openSqlite, runSql, writeTransaction } from '#support/sqlite';

function place() {
  const root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'swaigkit-file-')));
  onTestFinished(() => fs.rmSync(root, { recursive: true }));
  const folder = join(root, 'data');
  const path = join(folder, 'calls.db');
  const open = (records = path) => {
    const agent = new AgentBase({ name: 'desk', records });
    onTestFinished(() => agent.stop());
    return agent.records;
  };
  // Reading the files in this process would drop its locks on them.
  const onDisk = () =>
    execFileSync('cat', fs.readdirSync(folder), { cwd: folder, encoding: 'latin1', maxBuffer: 1 << 28 });
  return { root, folder, path, open, onDisk };
}
const note = (records, callId, caller, data = {}) => records.save({ callId, caller }, { kind: 'note', data });
const node = (code, ...args) => [process.execPath, '--input-type=module', '-e', code, ...args];

/** The call ids that another process finds, once it has found the file sound. */
async function storedAt(path) {
  const code = `import { createJiti } from 'jiti';
    const { openSqlite } = await createJiti(process.cwd()).import('${repository}/test/support/sqlite.ts');
    const db = openSqlite(process.argv[1]);
    const calls = db.prepare('SELECT call_id FROM swaigkit_records ORDER BY 1').pluck().all();
    console.log(db.prepare('PRAGMA integrity_check').pluck().get(), calls.join(' '));`;
  const { stdout, stderr } = await run(repository, ...node(code, path));
  expect(stdout, stderr).toMatch(/^ok /);
  return stdout.slice(3).trim();
}

/** Adds `count` plain records in one transaction. Their callers and sizes are mixed, so that pages split and merge. */
function addMany(path, count, callerOf) {
  const db = openSqlite(path);
  db.exec('PRAGMA secure_delete = ON');
  const add = db.prepare(
    "INSERT INTO swaigkit_records VALUES (?, ?, 'desk', ?, 'complete', 1, ?, 1, 0, 0, ?, '', '', ?)",
  );
  writeTransaction(db, () => {
    for (let n = 0; n < count; n++) {
      const caller = callerOf(n);
      const body = JSON.stringify({
        caller,
        query: {},
        data: { said: `said-by${caller} `.repeat(1 + ((n * 7) % 23)) },
      });
      add.run(`id${(n * 7919) % 100_003}`, n % 2500 === 2499 ? 'rare' : 'note', `c${n}`, 1000 + (n >> 2), caller, body);
    }
  });
  db.close();
}

testWithPrograms('strace')('each write is synced to the disk before it is acknowledged', async () => {
  const { root, path } = place();
  const code = `import { writeSync } from 'node:fs';
    import { AgentBase } from 'swaigkit';
    const { records } = new AgentBase({ name: 'desk', records: process.argv[1] });
    for (const callId of 'abcd') {
      await records.save({ callId }, { kind: 'note', data: {} });
      writeSync(1, 'acknowledged');
    }`;
  const trace = join(root, 'trace');
  const traced = ['-y', '-o', trace, '-e', 'trace=fsync,fdatasync,write,pwrite64'];
  expect(await run(repository, 'strace', ...traced, ...node(code, path))).toMatchObject({ status: 0 });
  const before = fs.readFileSync(trace, 'utf8').split('"acknowledged"').slice(0, -1);
  const lastOnLog = before.map((calls) => calls.match(/\w+(?=\(\d+<[^>]*-wal>)/g).at(-1));
  expect(lastOnLog).toEqual(Array(4).fill(expect.stringMatching(/^f(data)?sync$/)));
});

describe('erasure', () => {
  const callerOf = (n) => `+1202555${1000 + ((n * 7919) % 9000)}`;

  /** Callers whose number is on the disk more often than in their record and its index, since SQLite moved them. */
  function copiedCallers(bytes, records) {
    const counts = new Map();
    for (const [caller] of bytes.matchAll(/\+1202555\d{4}/g)) counts.set(caller, (counts.get(caller) ?? 0) + 1);
    return records
      .filter(({ caller, data }) => caller && counts.get(caller) > data.said.split(caller).length + 2)
      .map(({ caller }) => caller);
  }

  test.each([
    ['as it was made', ''],
    ['that another program has edited', "UPDATE swaigkit_records SET body = body || ' ' WHERE rowid % 3 = 0"],
    ['with auto_vacuum', 'PRAGMA auto_vacuum = FULL; VACUUM; DELETE FROM swaigkit_records WHERE rowid % 3 > 0'],
  ])('leaves no copy in the unused space of a store %s, while others write', async (_, change) => {
    const { path, open, onDisk } = place();
    const [records, other] = [open(), open()];
    await note(records, 'first');
    addMany(path, 3000, callerOf);
    runSql(path, `${change}; PRAGMA wal_checkpoint(TRUNCATE)`);
    const all = await other.list();
    const copied = copiedCallers(onDisk(), all).slice(0, 6);
    expect(copied).not.toEqual([]);
    for (const [n, caller] of copied.entries()) {
      await Promise.all([records.erase(caller), note(other, `during${n}`, '+13035550100')]);
      expect(onDisk().includes(caller), caller).toBe(false);
    }
    // A connection's cached pages must not bring anything back.
    const kept = all.filter(({ caller }) => !copied.includes(caller));
    for (let n = 0; n < 30; n++) await note(n % 2 ? records : other, `after${n}`, kept[n * 30].caller);
    const bytes = onDisk();
    expect(copied.filter((caller) => bytes.includes(caller))).toEqual([]);
    expect((await storedAt(path)).split(' ')).toHaveLength(all.length + 30);
  });

  test('rekeying leaves no plain copy', async () => {
    const { path, open, onDisk } = place();
    await note(open(), 'first');
    addMany(path, 600, callerOf);
    vi.stubEnv('SWAIGKIT_RECORDS_KEY', randomBytes(32).toString('base64'));
    expect(await open().rekey()).toBe(601);
    expect(/said-by|\+1202555/.test(onDisk())).toBe(false);
  });
});

describe('a large store', () => {
  const HEAVY = '+12025550100';
  async function large() {
    const { path, open } = place();
    const records = open();
    await note(records, 'first');
    addMany(path, 10_000, (n) => (n % 2 ? HEAVY : `+1303555${1000 + (n % 5000)}`));
    return records;
  }

  test('is searched in steps that miss nothing', async () => {
    const records = await large();
    const all = await records.list();
    expect(new Set(all.map(({ id }) => id)).size).toBe(10_001);
    const [since, until] = [new Date(1700), new Date(3400)];
    const isBetween = ({ createdAt }) => new Date(createdAt) >= since && new Date(createdAt) < until;
    for (const [filter, wanted] of [
      [{ kind: 'rare' }, ({ kind }) => kind === 'rare'],
      [{ kind: 'rare', since, until }, (record) => record.kind === 'rare' && isBetween(record)],
      [{ agent: 'desk', since, until }, isBetween],
      [{ caller: HEAVY }, ({ caller }) => caller === HEAVY],
      [{ caller: '+13035551002' }, ({ caller }) => caller === '+13035551002'],
    ]) {
      const ids = all.filter(wanted).map(({ id }) => id);
      expect(ids.length).toBeGreaterThan(1);
      expect((await records.list(filter)).map(({ id }) => id)).toEqual(ids);
    }
  });

  test.each([
    ['a scan', (records) => records.list()],
    ['an erasure', (records) => records.erase(HEAVY)],
    ['a purge', (records) => records.purge({ until: new Date(9000) })],
  ])('takes a write in the middle of %s', async (_, work) => {
    const records = await large();
    const write = new Promise(setImmediate).then(() => note(records, 'meanwhile')).then(() => 'the write');
    const working = work(records);
    expect(await Promise.race([write, working.then(() => 'the work')])).toBe('the write');
    await working;
  });
});

describe('files that are taken away', () => {
  async function inUse() {
    const made = place();
    const backup = join(made.root, 'backup.db');
    const saved = made.open(backup);
    await note(saved, 'backed-up', undefined, { text: 'long '.repeat(9000) });
    await saved.close();
    const both = [made.open(), made.open()];
    for (const records of both) await note(records, 'before');
    return { ...made, backup, both };
  }
  const remove = (path, ...ends) => ends.map((end) => fs.rmSync(path + end));

  test.each([
    ['the file is deleted', ({ path }) => remove(path, ''), ''],
    ['all three files are deleted', ({ path }) => remove(path, '', '-wal', '-shm'), ''],
    ['the folder is deleted', ({ folder }) => fs.rmSync(folder, { recursive: true }), ''],
    ['the -wal is deleted', ({ path }) => remove(path, '-wal'), ' before'],
    ['the -shm is deleted', ({ path }) => remove(path, '-shm'), ' before'],
    ['a backup is moved into its place', ({ path, backup }) => fs.renameSync(backup, path), ' backed-up'],
  ])('after %s, what is acknowledged is in the store, and the log says so', async (_, happen, rest) => {
    const made = await inUse();
    happen(made);
    vi.stubEnv('SIGNALWIRE_LOG_MODE', 'stderr');
    const logged = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    for (const n of [0, 1, 2]) await note(made.both[n % 2], `after${n}`);
    expect(await storedAt(made.path)).toBe(`after0 after1 after2${rest}`);
    expect(fs.statSync(made.path).mode & 0o777).toBe(0o600);
    expect(logged.mock.calls.join()).toMatch(/deleted or replaced.*calls\.db/);
  });

  test('a file that is moved away takes its newest records with it', async () => {
    const { root, path, both } = await inUse();
    fs.renameSync(path, join(root, 'moved.db'));
    await note(both[0], 'after');
    expect([await storedAt(join(root, 'moved.db')), await storedAt(path)]).toEqual(['before', 'after']);
  });

  test('a backup that is moved in before a stop is left sound', async () => {
    const { path, backup, both } = await inUse();
    fs.renameSync(backup, path);
    for (const records of both) await records.close();
    expect(await storedAt(path)).toBe('backed-up');
  });

  test('where the store cannot be made again, writes are refused', async () => {
    const { folder, both } = await inUse();
    fs.rmSync(folder, { recursive: true });
    fs.writeFileSync(folder, '');
    await expect(note(both[0], 'after')).rejects.toThrow(/calls\.db.*No file can be written there/);
  });

  test('after a backup is copied over the open file, writes are refused; after a touch, they are not', async () => {
    const { path, backup, both } = await inUse();
    fs.utimesSync(path, 1, 1);
    await note(both[1], 'touched');
    execFileSync('cp', [backup, path]);
    await expect(note(both[1], 'after')).rejects.toThrow(/overwritten while it was open.*copy the backup again/);
  });
});

test('a caller is erased from a file of release 0.1.0, which stays sound', async () => {
  vi.stubEnv('SWAIGKIT_RECORDS_KEY', Buffer.alloc(32, 7).toString('base64'));
  vi.stubEnv('SWAIGKIT_AUDIT_KEY', 'audit key of the fixtures');
  const { path, open, onDisk } = place();
  fs.cpSync(join(import.meta.dirname, 'fixtures/release-0.1.0/records.db'), path);
  expect(onDisk()).toContain('2025550101');
  const records = open();
  await records.erase('+12025550101');
  expect(onDisk().includes('2025550101')).toBe(false);
  expect(await storedAt(path)).toContain('encrypted');
  expect(await records.verifyAudit()).toMatchObject({ valid: true });
});
