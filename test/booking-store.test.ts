import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openRecords } from 'swaigkit';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { bookingsIn, bookingsOf, clinic, NOW, overlapping, ownStore, ring, timesIn } from '#support/booking';
import { workspace } from '#support/cli';
import { eventually, startInstance, temporaryFolder } from '#support/instances';
import { postgresServer, testWithPostgres } from '#support/servers';
import { repository } from '#support/shared';
import { callTool, fetchDocument } from '#support/wire';

const postgres = postgresServer();
const command = workspace({});
const ANN = { from: '+12025550147' };
const TEN = '2027-03-04T10:00';
const isBooked = (reply) => /^(Booked|Moved)/.test(reply);

/** Moves the machine's clock on, by which writers wait for each other. */
function later(seconds) {
  const now = Date.now() + seconds * 1000;
  vi.useFakeTimers({ toFake: ['Date'], now, shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
}

test.each([
  ['has no zone', '2027-03-04T10:00', '2027-03-04T11:00'],
  ['ends before it starts', '2027-03-04T10:00Z', '2027-03-04T09:00Z'],
  ['is too long', '2027-03-04T10:00Z', '2027-06-04T10:00Z'],
])('a reservation that %s is refused, since it would hold no time', async (_, start, end) => {
  const { records } = clinic();
  const reserving = records.reserve({ callId: 'a' }, { kind: 'room' }, () => ({
    data: { status: 'booked', start, end },
  }));
  await expect(reserving).rejects.toThrow('at most 62 days');
  expect(await records.list({ kind: 'room' })).toEqual([]);
});

test('of ten callers on two instances, one gets the last slot, and nine hear other times', async () => {
  const records = join(temporaryFolder(), 'calls.db');
  const agents = [clinic({}, { records }), clinic({}, { records })];
  const callers = await Promise.all(Array.from({ length: 10 }, (_, at) => ring(agents[at % 2])));
  const replies = await Promise.all(callers.map(({ book }) => book('2027-03-04T14:00')));
  expect(replies.filter(isBooked)).toHaveLength(1);
  for (const reply of replies.filter((one) => !isBooked(one))) {
    expect([reply, timesIn(reply).length]).toEqual([expect.stringMatching(/taken/), 5]);
    expect(timesIn(reply)).not.toContain('2027-03-04T14:00');
  }
  expect(await bookingsIn(records)).toHaveLength(1);
});

describe('an instance that stalls before one of its writes, and goes on after another has acted', () => {
  // Booking is three writes: the day, the record and the day again. A move to another day is five.
  test.each([...[1, 2, 3].map((write) => ['books', write]), ...[1, 2, 3, 4, 5].map((write) => ['moves', write])])(
    '%s once, where write %i is held up',
    async (action, write) => {
      const rows = new Map();
      let [left, stalled, resume] = [Infinity, () => {}, () => {}];
      const hasStalled = new Promise((resolve) => (stalled = resolve));
      const resumed = new Promise((resolve) => (resume = resolve));
      const stall = () => --left === 0 && Promise.all([stalled(), resumed]);
      const ann = await ring(clinic({}, { records: ownStore(rows, stall) }));
      const other = clinic({}, { records: ownStore(rows) });
      const bo = await ring(other);
      if (action === 'moves') await ann.book('2027-03-05T10:00');
      left = write;
      const anns = action === 'moves' ? ann.move(TEN) : ann.book(TEN);
      await hasStalled;

      const isWritten = write > (action === 'moves' ? 3 : 1) + Number(action === 'books');
      expect((await bo.slots(TEN))[0] === TEN).toBe(!isWritten);
      if (action === 'moves') expect((await bo.slots('2027-03-05T10:00'))[0] === '2027-03-05T10:00').toBe(isWritten);
      later(3);
      expect(isBooked(await bo.book(TEN, { name: 'Bo' }))).toBe(!isWritten);
      resume();
      expect(isBooked(await anns)).toBe(isWritten);
      expect(overlapping(await bookingsOf(other))).toEqual([]);
      expect((await other.records.list()).map(({ kind }) => kind)).not.toContainEqual(expect.stringMatching(/^_/));
    },
  );

  test('a booking that was fenced off is made when it is asked for again', async () => {
    let isDown = true;
    const agent = clinic(
      {},
      { records: ownStore(new Map(), ({ kind }) => isDown && kind === 'booking' && Promise.reject(new Error('down'))) },
    );
    const { book, slots } = await ring(agent);
    expect(await book(TEN)).toMatch(/^Sorry/);
    isDown = false;
    later(100);
    expect(await slots(TEN)).toEqual([TEN]);
    expect(await book(TEN)).toBe(await book(TEN));
    expect(await bookingsOf(agent)).toMatchObject([{ status: 'booked', revision: 0 }]);
  });
});

describe('a booking is a record:', () => {
  test('listeners hear each version once, and nothing else', async () => {
    const heard = [];
    const agent = clinic().on(
      'record.complete',
      ({ record }) => void heard.push(`${record.kind} ${record.data.revision}`),
    );
    const { book, move, cancel } = await ring(agent);
    for (const [at, act] of [() => book(TEN), () => move('2027-03-05T10:00'), () => cancel()].entries()) {
      await Promise.all([act(), act()]);
      await eventually(() => expect(heard).toContain(`booking ${at}`));
    }
    await agent.stop();
    expect(heard).toEqual(['booking 0', 'booking 1', 'booking 2']);
  });

  test('it is encrypted, and still blocks its time under a new key', async () => {
    const [records, old, fresh] = [
      join(temporaryFolder(), 'calls.db'),
      ...[1, 2].map((byte) => Buffer.alloc(32, byte).toString('base64')),
    ];
    vi.stubEnv('SWAIGKIT_RECORDS_KEY', old);
    const agent = clinic({}, { records });
    await (await ring(agent, ANN)).book(TEN, { name: 'Annabel' });
    await agent.stop();
    expect(readFileSync(records, 'latin1')).not.toMatch(/Annabel|5550147|cleaning|2027-03|"held"/);
    vi.stubEnv('SWAIGKIT_RECORDS_KEY', `${fresh},${old}`);
    const archive = openRecords(records);
    await archive.rekey().finally(() => archive.close());
    vi.stubEnv('SWAIGKIT_RECORDS_KEY', fresh);
    expect(await (await ring(clinic({}, { records }))).book(TEN)).toMatch(/taken/);
  });

  test('erasing its caller frees its time', async () => {
    const agent = clinic();
    await (await ring(agent, ANN)).book(TEN);
    expect(await agent.records.erase(ANN.from)).toMatchObject({ records: 1 });
    const { slots, book } = await ring(agent);
    expect([await slots(TEN), await book(TEN)]).toEqual([[TEN], expect.stringMatching(/^Booked/)]);
  });

  test('retention counts from its end', async () => {
    const rows = new Map();
    const agent = clinic({}, { records: ownStore(rows) });
    await (await ring(agent)).book(TEN);
    expect(await agent.records.purge({ until: new Date('2027-03-04T16:30Z') })).toMatchObject({ records: 0 });
    expect(await (await ring(agent)).book(TEN)).toMatch(/taken/);
    expect(await agent.records.purge({ until: new Date('2099-01-01') })).toMatchObject({ records: 1 });
    expect(rows.size).toBe(0);
  });

  test('an imported one blocks its time, and a later version moves it', async () => {
    const [from, to] = ['from.db', 'to.db'].map((name) => join(command.folder, name));
    const ann = await ring(clinic({}, { records: from }), ANN);
    const bo = await ring(clinic({}, { records: to }));
    const copy = async () => {
      await command('swaigkit records export --store from.db --output all.json');
      await command('swaigkit records import all.json --store to.db');
      expect(JSON.parse(readFileSync(join(command.folder, 'all.json'), 'utf8'))).toHaveLength(1);
    };
    await ann.book(TEN);
    await copy();
    expect(await bo.slots(TEN)).not.toContain(TEN);
    await ann.move('2027-03-05T10:00');
    await copy();
    expect([await bo.slots(TEN), await bo.book('2027-03-05T10:00')]).toEqual([[TEN], expect.stringMatching(/taken/)]);
  });

  test("one that the owner's code saves blocks its time, for that agent alone", async () => {
    const records = ownStore();
    const agent = clinic({}, { records });
    const data = {
      service: 'cleaning',
      name: 'Walk-in',
      start: '2027-03-04T16:00:00Z',
      end: '2027-03-04T17:00:00Z',
      status: 'booked',
    };
    const { record } = await agent.records.save({ callId: 'desk' }, { kind: 'booking', data });
    expect(await (await ring(agent)).book(TEN)).toMatch(/taken/);
    const other = clinic({}, { records, name: 'other' });
    expect(await (await ring(other)).book(TEN)).toMatch(/^Booked/);
    const cancelled = { kind: 'booking', id: record.id, data: { ...data, status: 'cancelled' } };
    await expect(other.records.save({ callId: 'desk' }, cancelled)).rejects.toThrow(/has no "booking" record/);
    await agent.records.save({ callId: 'later' }, cancelled);
    expect(await (await ring(agent)).book(TEN)).toMatch(/^Booked/);
  });
});

/** A request is sent again where its instance is dead, or too busy. */
const persistently = (send) => vi.waitFor(send, { timeout: 90_000, interval: 200 });

/** Each caller wants one of a few times, and takes what is offered where that has gone. Every third then moves. */
async function raceThroughACrash(records, count) {
  const program = join(temporaryFolder(), 'clinic.mjs');
  writeFileSync(
    program,
    `import { AgentBase } from ${JSON.stringify(join(repository, 'dist/index.js'))};
    await new AgentBase({ name: 'clinic', host: '127.0.0.1', timeZone: 'America/Chicago', now: () => new Date(${NOW.getTime()}) })
      .addSkill('business_hours', { hours: { daily: '9am-5pm' } })
      .addSkill('booking', { services: [{ name: 'cleaning', minutes: 45 }] })
      .run();`,
  );
  const variables = {
    SWAIGKIT_RECORDS: records,
    SIGNALWIRE_SWAIG_SECRET: 'a secret that both instances have, 0123456789',
  };
  const instances = await Promise.all([1, 2].map(() => startInstance([program], variables)));
  const lost = new Set();
  let confirmed = 0;

  async function caller(at) {
    const [callId, name] = [`call-${at}`, `Caller ${at}`];
    const documents = await Promise.all(
      instances.map(({ url }) => persistently(() => fetchDocument(null, url, callId))),
    );
    await everyone(at);
    const ask = async (tool, args) => {
      const reply = await persistently(async () => {
        const sent = callTool(null, documents[lost.has(at) ? 1 : at % 2], tool, args, callId);
        const { status, json } = await sent.catch((error) => lost.add(at) && Promise.reject(error));
        expect(status).toBe(200);
        return json.response;
      });
      // On a busy machine a store can run out of patience. That promises nothing, and the caller asks again.
      return reply.startsWith('Sorry') ? ask(tool, args) : reply;
    };
    const timeOf = (n) => `2027-03-${10 + (n % 7)}T${10 + (n % 6)}:${['00', '15', '30', '45', '20'][n % 5]}`;
    let reply = await ask('book_appointment', { service: 'cleaning', name, start: timeOf(at) });
    if (!isBooked(reply))
      reply = await ask('book_appointment', { service: 'cleaning', name, start: timesIn(reply)[at % 5] });
    if (!isBooked(reply)) return [];
    if (++confirmed === 8) await instances[0].kill();
    const moved = at % 3 === 0 ? await ask('move_booking', { start: timeOf(at * 11 + 3) }) : '';
    return [[name, timesIn(isBooked(moved) ? moved : reply)[0]]];
  }
  let [waiting, go] = [count, () => {}];
  const start = new Promise((resolve) => (go = resolve));
  const everyone = () => (--waiting === 0 ? go() : start);
  const promised = (await Promise.all(Array.from({ length: count }, (_, at) => caller(at)))).flat();

  const bookings = await bookingsIn(records);
  const local = (start) =>
    new Date(start).toLocaleString('sv', { timeZone: 'America/Chicago' }).slice(0, 16).replace(' ', 'T');
  expect(overlapping(bookings)).toEqual([]);
  expect(bookings.map(({ name, start }) => [name, local(start)]).sort()).toEqual(promised.sort());
  expect(Math.min(lost.size, promised.length - 8)).toBeGreaterThan(0);

  // No time is left blocked without a booking.
  const agent = clinic({}, { records, hours: { daily: '9am-5pm' } });
  const { held } = await agent.records.reserved({ kind: 'booking', since: NOW, until: new Date('2027-04-01') });
  expect(held.map(({ start }) => new Date(start).toISOString()).sort()).toEqual(
    bookings.map(({ start }) => start).sort(),
  );
}

testWithPostgres()(
  '200 racing callers on two processes and PostgreSQL never overlap, while one process is killed',
  async () => {
    await raceThroughACrash(await (await postgres()).database(), 200);
  },
  120_000,
);

test('nor do 60 on one SQLite file', () => raceThroughACrash(join(temporaryFolder(), 'calls.db'), 60), 120_000);
