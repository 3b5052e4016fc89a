import { AgentBase, MemoryStateStore } from 'swaigkit';
import { BookingSkill } from 'swaigkit/skills';
import { checkSkill } from 'swaigkit/testing';
import { describe, expect, test } from 'vitest';
import { bookingsOf, clinic, NOW, overlapping, ring, timesIn } from '#support/booking';

const services = [{ name: 'cleaning', minutes: 45 }];
const ANN = { from: '+12025550147' };
const bare = (options = {}) =>
  new AgentBase({ name: 'clinic', timeZone: 'America/Chicago', now: () => NOW, records: ':memory:', ...options });

test('with a tool_name, the tools speak of each other by the names that the model knows', () => {
  const agent = bare()
    .addSkill('business_hours', { hours: { daily: '9am-5pm' } })
    .addSkill('booking', { services, tool_name: 'spa' });
  expect(agent.renderSwml()).toContain('Its reference from spa_find_bookings.');
});

describe('find_slots', () => {
  test.each([
    ['tomorrow morning', '2027-03-04T09:00', /03-04T(09|10|11)/],
    ['after 3 on Friday', '2027-03-05T15:00', /03-05T1[56]/],
    ['Friday afternoon', '2027-03-05T12:00', /03-05T1[2-6]/],
    ['next week', '2027-03-08T09:00', /03-(08|09|10|11|12)/],
    ['as soon as possible', '2027-03-03T09:00', /03-0[34]/],
    ['', '2027-03-03T09:00', /03-0[34]/],
    ['any Tuesday', '2027-03-09T09:00', /03-(09|16|23|30)|04-06/],
    ['in April', '2027-04-01T09:00', /-04-/],
    ['between 2 and 4', '2027-03-03T14:00', /T1[45]/],
  ])('gives five for "%s", the earliest first', async (when, first, each) => {
    const slots = await (await ring(clinic())).slots(when);
    expect([slots.length, slots[0]]).toEqual([5, first]);
    for (const slot of slots) expect(slot).toMatch(each);
  });

  test('spreads them, and words each', async () => {
    const { say, slots } = await ring(clinic());
    expect((await slots('Friday')).map((slot) => slot.slice(11))).toEqual([
      '09:00',
      '11:00',
      '12:30',
      '14:00',
      '16:00',
    ]);
    expect(await say('find_slots', { service: 'cleaning', when: '2027-03-10T09:10' })).toBe(
      'Free for cleaning:\n- Wednesday, March 10 at 9:10 AM (2027-03-10T09:10)',
    );
  });

  test.each([
    ['Saturday', 'We are closed on Saturday, March 6.'],
    ['tomorrow at 7 pm', 'We are open from 9 AM to 5 PM on Thursday, March 4.'],
    ['yesterday', 'That is in the past.'],
    ['2029-03-07', 'That is too far ahead.'],
  ])('says why "%s" has none', async (when, why) => {
    expect(await (await ring(clinic())).say('find_slots', { service: 'cleaning', when })).toContain(why);
  });

  test('keeps the time of day among the nearest to a closed day', async () => {
    const slots = await (await ring(clinic())).slots('Saturday after 3');
    expect(slots.slice(2)).toEqual(['2027-03-08T09:00', '2027-03-08T15:00', '2027-03-09T15:00']);
  });

  test('takes hours past midnight for those of the evening before', async () => {
    const { say, slots } = await ring(clinic({}, { hours: { fri: '8pm-2am' } }));
    expect((await slots('Friday after 11')).at(-1)).toMatch('2027-03-06T01');
    expect(await say('book_appointment', { service: 'cleaning', start: '2027-03-06T01:45', name: 'Ann' })).toMatch(
      'past closing. We are open from 8 PM to 2 AM on Friday',
    );
  });

  test('reads a bare hour by the opening hours', async () => {
    const bakery = await ring(clinic({}, { hours: { daily: '4am-11am' } }));
    expect((await bakery.slots('tomorrow after 6'))[0]).toBe('2027-03-04T06:00');
    const bar = await ring(clinic({}, { hours: { daily: '6pm-2am' } }));
    expect((await bar.slots('tomorrow after 9'))[0]).toBe('2027-03-04T21:00');
    expect((await bar.slots('Friday night')).at(-1)).toMatch('2027-03-06T0');
  });

  test.each(['Sunday', 'Friday evening', '2026-01-05', '2029-01-05'])(
    'says that "%s" has none, and offers the nearest',
    async (when) => {
      const { say, book } = await ring(clinic());
      const reply = await say('find_slots', { service: 'cleaning', when });
      expect(reply).toMatch(/^Nothing is free/);
      expect(timesIn(reply)).toHaveLength(5);
      expect(await book(timesIn(reply)[0])).toMatch(/^Booked/);
    },
  );

  test('asks where it is unsure, and reads the language that it is given', async () => {
    const { say } = await ring(clinic());
    for (const when of ['not Friday', 'Friday the 10th of March', 'mañana'])
      expect(await say('find_slots', { service: 'cleaning', when })).toMatch(/^It is not clear/);
    expect((await (await ring(clinic({ language: 'es' }))).slots('mañana por la tarde'))[0]).toBe('2027-03-04T12:00');
  });

  test('a full diary says so, and offers a message', async () => {
    const { book, say } = await ring(
      clinic({ horizon_days: 0 }, { hours: { wed: '9am-10am' } }).addSkill('take_message'),
    );
    await book('2027-03-03T09:00');
    expect(await say('find_slots', { service: 'cleaning' })).toMatch(/^No time is free.*take a message/);
  });
});

describe('book_appointment', () => {
  test('stores one record, and confirms a repeat in the same words', async () => {
    const agent = clinic();
    const { book } = await ring(agent, ANN);
    const replies = await Promise.all([book('2027-03-10T09:10'), book('2027-03-10T09:10')]);
    const [record] = await agent.records.list();
    expect(new Set([...replies, await book('2027-03-10T09:10')]).size).toBe(1);
    expect(replies[0]).toMatch(/^Booked: cleaning for Ann on Wednesday, March 10 at 9:10 AM/);
    expect(await agent.records.list()).toEqual([record]);
    expect(record).toMatchObject({ kind: 'booking', caller: ANN.from, status: 'complete' });
    expect(record.data).toEqual({
      ...{ service: 'cleaning', name: 'Ann', start: '2027-03-10T15:10:00.000Z', end: '2027-03-10T15:55:00.000Z' },
      ...{ status: 'booked', time_zone: 'America/Chicago', revision: 0 },
    });
  });

  test.each([
    ['2027-03-02T10:00', /in the past/],
    ['2027-03-03T09:30', /too soon/],
    ['2027-03-06T10:00', /closed on Saturday/],
    ['2027-03-04T08:45', /outside the hours/],
    ['2027-03-04T16:16', /past closing/],
    ['2027-04-05T10:00', /too far ahead/],
    ['2027-03-14T02:30', /does not exist/],
  ])('refuses %s, and offers times that can be booked', async (start, reason) => {
    const agent = clinic({ notice_minutes: 120, horizon_days: 30 });
    const { book } = await ring(agent);
    const reply = await book(start);
    expect([reply, await bookingsOf(agent)]).toEqual([expect.stringMatching(reason), []]);
    expect(await book(timesIn(reply)[0])).toMatch(/^Booked/);
  });

  test.each(['tomorrow', '2027-02-30T10:00', '2027-03-10T10:00Z', '2027-03-10T24:00'])(
    'cannot read %s',
    async (start) => {
      expect(await (await ring(clinic())).book(start)).toMatch(/^"start" must be/);
    },
  );

  test.each([
    ['2027-03-07', '16'],
    ['2027-03-14', '15'],
    ['2027-11-07', '16'],
  ])('the first slot on Sunday %s is at 10:00, which is %s:00 UTC', async (date, hour) => {
    const agent = clinic({}, { hours: { sun: '10am-4pm' } });
    const { slots, book } = await ring(agent);
    const [first] = await slots(`the first slot on ${date}`);
    expect(first).toBe(`${date}T10:00`);
    await book(first);
    expect(await bookingsOf(agent)).toMatchObject([{ start: `${date}T${hour}:00:00.000Z` }]);
  });

  test('keeps a buffer after each booking, which may run past closing', async () => {
    const { book, slots } = await ring(clinic({ buffer_minutes: 10 }));
    await book('2027-03-04T10:00');
    for (const time of ['09:10', '10:50']) expect(await book(`2027-03-04T${time}`, { name: 'Bo' })).toMatch(/taken/);
    expect((await slots('tomorrow after 10'))[0]).toBe('2027-03-04T10:55');
    for (const time of ['09:05', '16:15']) expect(await book(`2027-03-04T${time}`)).toMatch(/^Booked/);
  });

  test('gives each resource its own hours, services and time', async () => {
    const agent = clinic({
      services: [...services, { name: 'filling', minutes: 30 }],
      resources: [
        { name: 'Dr Lee', hours: { thu: '7am-12pm' } },
        { name: 'Kim', services: ['cleaning'] },
      ],
    });
    const { book, slots } = await ring(agent);
    expect((await slots('', { service: 'filling' }))[0]).toBe('2027-03-04T09:00');
    expect(await book('2027-03-04T09:00', { service: 'filling', resource: 'Kim' })).toMatch(
      /no filling with Kim.*Dr Lee/,
    );
    expect(await book('2027-03-04T09:00')).toMatch(/with Dr Lee/);
    expect(await book('2027-03-04T09:00', { name: 'Bo' })).toMatch(/with Kim/);
    expect(await book('2027-03-04T09:00', { name: 'Cy' })).toMatch(/taken/);
    expect((await slots('tomorrow', { resource: 'Kim' }))[0]).toBe('2027-03-04T09:45');
  });

  test('limits one call, and one caller', async () => {
    const agent = clinic({ max_per_call: 2, max_per_caller: 3 });
    const [first, second] = [await ring(agent, ANN), await ring(agent, ANN)];
    const replies = [];
    for (const [at, { book }] of [first, first, first, second, second].entries())
      replies.push(await book(`2027-03-04T1${at}:00`));
    expect(replies.map((reply) => reply.startsWith('Booked'))).toEqual([true, true, false, true, false]);
  });
});

describe('moving and cancelling', () => {
  test('a booking does not clash with itself, stands where a move fails, and is one record for its life', async () => {
    const agent = clinic();
    await (await ring(agent, ANN)).book('2027-03-04T10:00');
    const [{ id, callId }] = await agent.records.list();
    const [ann, bo] = [await ring(agent, { from: '(202) 555-0147' }), await ring(agent)];
    await bo.book('2027-03-04T12:00', { name: 'Bo' });

    expect(await ann.move('2027-03-04T11:30')).toMatch(/taken. The booking stays on Thursday, March 4 at 10 AM/);
    expect(await bo.book('2027-03-04T09:45', { name: 'Bo' })).toMatch(/taken/);
    const moved = await ann.move('2027-03-04T10:30');
    expect(moved).toMatch(/^Moved/);
    expect(await ann.move('2027-03-04T10:30', { booking: '2027-03-04T10:00' })).toBe(moved);
    expect(await bo.book('2027-03-04T09:45', { name: 'Bo' })).toMatch(/^Booked/);
    expect(await ann.cancel()).toBe(await ann.cancel());
    expect(await bo.book('2027-03-04T10:30', { name: 'Bo' })).toMatch(/^Booked/);
    expect(await agent.records.list({ caller: ANN.from })).toMatchObject([
      { id, callId, data: { start: '2027-03-04T16:30:00.000Z', status: 'cancelled', revision: 2 } },
    ]);
  });

  test('of several, one must be named, and its own time is offered for a move', async () => {
    const { book, cancel, list, slots } = await ring(clinic());
    const [, reference] = /Reference: (\w+)/.exec(await book('2027-03-04T10:00'));
    await book('2027-03-05T10:00');
    expect(await cancel()).toMatch(/^Nothing was changed. Ask which/);
    expect((await slots('tomorrow after 10', { booking: reference }))[0]).toBe('2027-03-04T10:00');
    await cancel(reference);
    expect(timesIn(await list())).toEqual(['2027-03-05T10:00']);
    expect(await book('2027-03-04T10:00')).not.toContain(reference);
    expect(timesIn(await list())).toHaveLength(2);
  });

  test.each([
    [ANN, { from: '+12025550148' }],
    [{ from: 'anonymous' }, { from: 'anonymous' }],
    [{ from: '+7378742833' }, { from: '+7378742833' }],
    [
      { from: '+12025550100', to: '+12025550147', direction: 'outbound' },
      { from: '+12025550100', to: '+12025550148', direction: 'outbound' },
    ],
  ])('the booking of %o is hidden from %o', async (owner, other) => {
    const agent = clinic();
    const [ann, bo] = [await ring(agent, owner), await ring(agent, other)];
    const [, reference] = /Reference: (\w+)/.exec(await ann.book('2027-03-04T10:00'));
    const replies = [
      ...[await bo.list(), await bo.cancel(), await bo.cancel(reference), await bo.cancel('2027-03-04T10:00')],
      ...[await bo.move('2027-03-05T10:00', { booking: reference }), await bo.book('2027-03-04T10:00')],
    ];
    expect(replies.join()).not.toMatch(/Ann|T10:00|already has/);
    expect(await ann.move('2027-03-05T10:00')).toMatch(/^Moved/);
    expect(await bookingsOf(agent)).toMatchObject([{ status: 'booked', revision: 1 }]);
  });

  test('with require_verified, caller id counts for nothing', async () => {
    const agent = clinic({ require_verified: true });
    const verified = async (callId, from, number) => {
      const caller = await ring(agent, { callId, from });
      if (number) await agent.setVerifiedCaller(callId, { number });
      return caller;
    };
    await (await verified('a', ANN.from, ANN.from)).book('2027-03-04T10:00');
    const unproved = await verified('b', ANN.from, undefined);
    for (const reply of [await unproved.list(), await unproved.cancel(), await unproved.book('2027-03-05T10:00')])
      expect(reply).toMatch(/verif/i);
    expect(await unproved.slots('2027-03-04T10:00', { booking: '2027-03-04T10:00' })).not.toContain('2027-03-04T10:00');
    expect(await (await verified('c', ANN.from, '+12025550148')).cancel()).toMatch(/^No booking/);
    expect(await (await verified('d', 'anonymous', ANN.from)).cancel()).toMatch(/^Cancelled/);
  });
});

test('with the state store down, callers can book, but not look bookings up', async () => {
  const state = new MemoryStateStore();
  const { book, list } = await ring(clinic({}, { state }));
  state.get = () => Promise.reject(new Error('down'));
  expect(await book('2027-03-04T10:00')).toMatch(/^Booked/);
  expect(await list()).toMatch(/^Bookings cannot be looked up/);
});

test('confirm_by_text texts each change once, and says where it cannot', async () => {
  const agent = clinic({ confirm_by_text: true }).addSkill('send_sms', { from: '+12025550100', max_per_call: 5 });
  const { book, move, call } = await ring(agent, ANN);
  for (const _ of [1, 2]) await book('2027-03-04T10:00');
  for (const hour of [11, 10, 11]) await move(`2027-03-04T${hour}:00`);
  expect(
    call.sms.map(({ body }) => /^(\w+): cleaning on Thursday, March 4 at (\d+)/.exec(body).slice(1).join()),
  ).toEqual([...['Booked,10', 'Moved,11', 'Moved,10', 'Moved,11']]);
  expect(await (await ring(agent, { from: 'anonymous' })).book('2027-03-05T10:00')).toMatch(
    /^Booked.*No text could be sent/,
  );
});

describe('set-up', () => {
  test('passes checkSkill', () =>
    checkSkill(
      BookingSkill,
      { services },
      { prepare: (agent) => agent.addSkill('business_hours', { hours: { daily: '9-5' }, time_zone: 'UTC' }) },
    ));

  test.each([
    [() => bare().addSkill('booking', { services }), /"business_hours"/],
    [() => clinic({ confirm_by_text: true }), /needs the skill "send_sms"/],
    [() => clinic({}, { records: false }), /"records" cannot be false/],
    [() => clinic({ resources: [{ name: 'Kim', services: ['filling'] }] }), /"filling" is not one of/],
    [() => clinic({ services: [...services, ...services] }), /another has this name/],
  ])('fails at the start: %#', async (make, message) => {
    await expect((async () => make().ready())()).rejects.toThrow(message);
  });

  test('resources with hours need no business_hours', async () => {
    const agent = bare().addSkill('booking', { services, resources: [{ name: 'Kim', hours: { sat: '10am-2pm' } }] });
    expect((await (await ring(agent)).slots(''))[0]).toBe('2027-03-06T10:00');
  });

  test('tenants have a diary each, by name or else by query', async () => {
    const agent = bare().addSkill('business_hours', { hours: { daily: '9-5' } });
    agent.setDynamicConfigCallback((_query, _body, headers, copy) => {
      copy.addSkill('booking', { services, ...(headers['x-shop'] && { diary: headers['x-shop'] }) });
    });
    const tenants = [
      { query: { shop: 'a' } },
      { query: { shop: 'b' } },
      { headers: { 'x-shop': 'a' } },
      { headers: { 'x-shop': 'b' } },
    ];
    for (const tenant of tenants) {
      const { book, list } = await ring(agent, { ...ANN, ...tenant });
      expect([await list(), await book('2027-03-04T10:00')]).toEqual([
        expect.stringMatching(/^No booking/),
        expect.stringMatching(/^Booked/),
      ]);
      expect(await (await ring(agent, tenant)).book('2027-03-04T10:00')).toMatch(/taken/);
    }
    expect(await (await ring(agent)).book('2027-03-04T10:00')).toMatch(/^Sorry/);
  });
});

test.each([
  [1, 'America/Chicago', '2027-03-13', { daily: '10pm-4am' }],
  [2, 'America/Chicago', '2027-11-06', { daily: '24 hours' }],
  [3, 'Australia/Lord_Howe', '2027-04-03', { daily: '00:30-04:00, 9am-11am' }],
  [4, 'America/Havana', '2027-03-13', { daily: '9pm-3am' }],
])(
  'seed %i: in %s around %s, every offered slot can be booked and none overlap',
  async (seed, timeZone, date, hours) => {
    let state = seed;
    const pick = (list) => {
      state = (state * 48_271) % 2_147_483_647;
      return list[state % list.length];
    };
    const params = {
      services: [...services, { name: 'check', minutes: 20, buffer_minutes: 7 }, { name: 'crown', minutes: 130 }],
      resources: seed % 2 ? [{ name: 'Lee' }, { name: 'Kim', hours: { daily: '1am-10am' }, services: ['check'] }] : [],
      ...{ buffer_minutes: seed * 5, horizon_days: 3, max_per_call: 100, max_per_caller: 100 },
    };
    const agent = clinic(params, { timeZone, hours, now: () => new Date(`${date}T00:00:00Z`) });
    const { slots, book, move, cancel } = await ring(agent);
    const references = [];
    for (let turn = 0; turn < 45; turn++) {
      const service = pick(params.services).name;
      const when = pick(['', 'tonight', 'tomorrow', 'Sunday between 1 am and 4 am', 'Sunday at 2 am', 'after 11 pm']);
      const booking = pick([0, 0, 1]) && references.length ? pick(references) : undefined;
      const start = pick([...(await slots(when, { service, booking })), undefined].slice(0, 5));
      if (!start && booking) await cancel(references.splice(references.indexOf(booking), 1)[0]);
      if (!start) continue;
      const reply = await (booking ? move(start, { booking }) : book(start, { service, name: `Caller ${turn}` }));
      expect([reply, timesIn(reply)]).toEqual([expect.stringMatching(/^(Booked|Moved)/), [start]]);
      if (!booking) references.push(/Reference: (\w+)/.exec(reply)[1]);
    }
    const bookings = await bookingsOf(agent);
    expect(bookings.length).toBeGreaterThan(8);
    expect(overlapping(bookings)).toEqual([]);
  },
);
