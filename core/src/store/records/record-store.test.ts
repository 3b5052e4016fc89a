// The contract of a RecordStore, on every back end.
import { randomBytes } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { postgresServer, query, testWithPostgres } from '#support/servers';
import { AgentBase } from '../../agent/agent-base.ts';
import { openRecords, VAULT } from './archive.ts';
import { recordStoreAt } from './location.ts';

const postgres = postgresServer();
const times = (count, work) => Promise.all(Array.from({ length: count }, (_, n) => work(n)));
const filesIn = (folder) => Buffer.concat(readdirSync(folder).map((name) => readFileSync(join(folder, name))));

async function inSqlite() {
  const folder = mkdtempSync(join(tmpdir(), 'swaigkit-contract-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return { location: join(folder, 'calls.db'), bytes: async () => filesIn(folder) };
}

async function inPostgres() {
  const server = await postgres();
  const [{ server_version_num: version }] = await query(server.urlOf('postgres'), 'SHOW server_version_num');
  // A language's order, as most databases have, differs from that of bytes.
  const location = await server.database(
    version >= 150_000 ? "TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'en'" : '',
  );
  async function bytes() {
    await query(location, 'ANALYZE');
    await query(location, 'CHECKPOINT');
    const [{ oid }] = await query(location, 'SELECT oid FROM pg_database WHERE datname = current_database()');
    return filesIn(join(server.data, 'base', String(oid)));
  }
  return { location, bytes };
}

const row = (id, more) => ({
  ...{ id, kind: 'note', agent: 'desk', callId: 'c1', status: 'partial', revision: 1, dueAt: 0, attempts: 0 },
  ...{
    createdAt: 1_800_000_000_000,
    updatedAt: 1_800_000_000_001,
    callerKey: '',
    ownerKey: '',
    keyId: '',
    body: '{}',
    ...more,
  },
});
const entry = (seq, more) => ({
  ...{ seq, at: 1_800_000_000_000 + seq, agent: 'desk', event: '{}', commitment: 'c', link: 'l' },
  ...{ callerKey: 'k', ownerKey: '', keyId: '', body: 'b', ...more },
});

describe.each([
  ['SQLite', test, inSqlite],
  ['PostgreSQL', testWithPostgres(), inPostgres],
])('%s', (_, test, place) => {
  /** Two instances' stores, and their agents' records. */
  async function open() {
    const { location, bytes } = await place();
    const stores = [recordStoreAt(location), recordStoreAt(location)];
    for (const store of stores) onTestFinished(() => store.close());
    const records = stores.map((store) => new AgentBase({ name: 'desk', records: store }).records);
    return { stores, store: stores[0], records, location, bytes };
  }

  test('a new store is empty, and works again after it is closed', async () => {
    const { store } = await open();
    expect([await store.get('a'), await store.lastAudit()]).toEqual([undefined, undefined]);
    expect([await store.list({ limit: 9 }), await store.keyIds()]).toEqual([[], []]);
    await store.wipe(true);
    await store.check();
    await Promise.all([store.put(row('a')), store.close()]);
    expect(await store.get('a')).toEqual(row('a'));
  });

  test('of the writes of one revision, one is stored', async () => {
    const { stores, store } = await open();
    for (const revision of [1, 2]) {
      const stored = await times(12, (n) => stores[n % 2].put(row('a', { revision, body: `${n}` })));
      expect(stored.filter(Boolean)).toHaveLength(1);
      expect(await store.get('a')).toEqual(row('a', { revision, body: `${stored.indexOf(true)}` }));
    }
    expect([await store.put(row('a', { revision: 4 })), await store.put(row('b', { revision: 2 }))]).toEqual([
      false,
      false,
    ]);
    expect([await store.remove([]), await store.remove(['a', 'b']), await store.get('a')]).toEqual([0, 1, undefined]);
  });

  test('of many reads and writes at once, each has its own result', async () => {
    const { store, stores } = await open();
    await store.put(row('r7', { body: 'first' }));
    expect(await times(150, (n) => store.put(row(`r${n}`)))).toEqual(await times(150, (n) => n !== 7));
    const ids = ['r7', 'none', 'r\0', '\ud800', ...(await times(150, (n) => `r${149 - n}`))];
    const found = await Promise.all(ids.map((id) => stores[1].get(id)));
    expect(found.map((one) => one?.id)).toEqual(['r7', undefined, undefined, undefined, ...ids.slice(4)]);
    expect(found[0].body).toBe('first');
  });

  test('a write that fails leaves the others of its moment stored, or says that they are not', async () => {
    const { store } = await open();
    await store.put(row('a'));
    const rows = [row('b'), row('a', { revision: 2, attempts: Number.NaN }), row('c')];
    const outcomes = await Promise.allSettled(rows.map((one) => store.put(one)));
    expect(outcomes[1].status).toBe('rejected');
    for (const [at, { value = false }] of outcomes.entries())
      expect((await store.get(rows[at].id))?.revision === rows[at].revision).toBe(value);
    expect(await store.put(row('d'))).toBe(true);
  });

  test('lists by time, then by the bytes of the id, under every condition', async () => {
    const { store } = await open();
    const odd = {
      kind: 'order',
      agent: 'shop',
      callId: "?'$1",
      status: 'complete',
      callerKey: 'k',
      ownerKey: '',
      keyId: 'k1',
    };
    for (const id of ['b', 'é', 'B', '_', 'a-2', 'a1']) await store.put(row(id));
    await store.put(row('z', { ...odd, createdAt: 5, dueAt: 1_800_000_000_000 }));
    const ids = async (conditions) => (await store.list({ limit: 9, ...conditions })).map(({ id }) => id).join(' ');
    expect(await ids({})).toBe('z B _ a-2 a1 b é');
    expect(await ids({ after: row('_'), limit: 2 })).toBe('a-2 a1');
    expect(await ids({ since: 6, limit: 1 })).toBe('B');
    const exact = ['kind', 'agent', 'callId', 'status'].map((key) => ({ [key]: odd[key] }));
    for (const conditions of [...exact, { callerKeys: ['j', 'k'] }, { until: 6 }, { dueBy: 1_800_000_000_000 }])
      expect(await ids(conditions)).toBe('z');
    for (const conditions of [{ callerKeys: [] }, { until: 5 }, { dueBy: 9 }, { callId: 'c1\0' }])
      expect(await ids(conditions)).toBe('');
    expect(await store.keyIds()).toEqual(['k1']);
  });

  test('an audit number is taken once, and an erased entry stays erased', async () => {
    const { store } = await open();
    const appended = [];
    for (const next of [entry(1), entry(1, { link: 'other' }), entry(2), entry(3, { agent: 'shop', callerKey: 'j' })])
      appended.push(await store.appendAudit(next));
    expect(appended).toEqual([true, false, true, true]);
    await store.resealAudit([1], { callerKey: '', ownerKey: '', keyId: '', body: '' });
    await store.resealAudit([1, 3], { callerKey: 'j', ownerKey: '', keyId: 'k2', body: 'new' });
    expect(await store.lastAudit()).toEqual(
      entry(3, { agent: 'shop', callerKey: 'j', ownerKey: '', keyId: 'k2', body: 'new' }),
    );
    const seqs = async (conditions) => (await store.listAudit({ limit: 9, ...conditions })).map(({ seq }) => seq);
    const queries = [{ unerased: true }, { afterSeq: 1, limit: 1 }, { agent: 'shop' }, { callerKeys: ['k'] }];
    expect(await Promise.all([...queries, { until: entry(2).at }].map(seqs))).toEqual([[2, 3], [2], [3], [2], [1]]);
    expect(await store.keyIds()).toEqual(['k2']);
  });

  test.each(['plain', 'encrypted'])(
    'any text in %s data comes back, and a call id that would not is refused',
    async (how) => {
      if (how === 'encrypted') vi.stubEnv('SWAIGKIT_RECORDS_KEY', randomBytes(32).toString('base64'));
      const { records, store } = await open();
      const text = 'a\0b \ud83d 🙂 \\u0000 \' " ?';
      await records[0].save({ callId: 'zoë 🙂', caller: text }, { kind: 'note', key: text, data: { text } });
      for (const bad of ['a\0b', 'a\ud83d']) {
        await expect(records[0].save({ callId: bad }, { kind: 'note', data: {} })).rejects.toThrow(/callId has a NUL/);
        await expect(store.put(row('a', { body: bad }))).rejects.toThrow(/body has a NUL/);
      }
      expect(await records[1].list()).toMatchObject([{ callId: 'zoë 🙂', caller: text, data: { text } }]);
      expect(await records[1].list({ caller: text })).toHaveLength(1);
    },
  );

  test("two instances' updates all count, and one of them completes the record", async () => {
    const { records } = await open();
    const add = (current) => ({ data: { count: (current?.data.count ?? 0) + 1 } });
    const saved = await times(30, (n) => records[n % 2].update({ callId: 'c1' }, { kind: 'tally' }, add));
    expect(saved.filter(({ completed }) => completed)).toHaveLength(1);
    expect(await records[0].list()).toMatchObject([{ data: { count: 30 } }]);
  });

  test('pages through rows of one moment, and purges them', async () => {
    const { store, location } = await open();
    const ids = await times(520, (n) => `id${n}`);
    for (let at = 0; at < ids.length; at += 40) await times(40, (n) => store.put(row(ids[at + n])));
    const archive = openRecords(location);
    onTestFinished(() => archive.close());
    expect((await archive.list()).map(({ id }) => id)).toEqual(ids.sort());
    expect(await archive.purge({ until: new Date(1_800_000_000_001) })).toMatchObject({ records: 520 });
    expect(await archive.list()).toEqual([]);
  });

  test("two instances' audit entries make one chain, which outlasts an erasure from the files", async () => {
    vi.stubEnv('SWAIGKIT_AUDIT_KEY', randomBytes(32).toString('base64'));
    const { records, bytes } = await open();
    const callers = ['+15555550111', '+15555550122'];
    await times(40, async (n) => {
      const [caller, said] = [callers[n % 4 < 2 ? 0 : 1], n % 4 < 2 ? 'marmalade' : 'porridge'];
      await records[n % 2].save({ callId: `c${n}`, caller }, { kind: 'note', data: { said } });
      await records[n % 2][VAULT].audit.append({ type: 'tool.called' }, { caller, said });
    });
    const found = async () => {
      const all = await bytes();
      return [callers[0], 'marmalade', 'porridge'].map((text) => all.includes(text));
    };
    expect(await records[0].verifyAudit()).toMatchObject({ valid: true, checkpoint: { seq: 40 } });
    expect(await found()).toEqual([true, true, true]);
    expect(await records[0].erase(callers[0])).toEqual({ records: 20, auditEntries: 20 });
    expect(await found()).toEqual([false, false, true]);
    expect(await records[1].list()).toHaveLength(20);
    expect(await records[1].verifyAudit()).toMatchObject({ valid: true });
  });
});
