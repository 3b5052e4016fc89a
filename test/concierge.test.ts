import { AgentBase } from 'swaigkit';
import { ConciergeAgent, createConciergeAgent, ReceptionistAgent } from 'swaigkit/prefabs';
import { simulateCall } from 'swaigkit/testing';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { testWithShared } from './support/shared.ts';
import { schemaErrors } from './support/swml-schema.ts';
import { AUTH, aiOf, callTool, fetchDocument, toolOf } from './support/wire.ts';

// A Monday: 10 AM in Los Angeles, and 2 AM on Tuesday in Tokyo.
beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'], now: new Date('2026-06-01T17:00Z') }));
afterEach(() => vi.useRealTimers());

const venue = (more = {}) =>
  createConciergeAgent({
    venue_name: 'Harbour Hotel',
    services: ['Spa', 'Room Service'],
    amenities: { 'Swimming Pool': { Location: 'On the roof' }, gym: { hours: '24 hours' }, bar: 'In the lobby' },
    hours_of_operation: { 'mon-sat': '9 AM - 5 PM' },
    time_zone: 'America/Los_Angeles',
    records: ':memory:',
    ...more,
  });

const ask = async (agent, tool, args = {}) => (await (await simulateCall(agent)).tool(tool, args)).response;
const slot = { service: 'spa', date: '2026-06-02', time: '14:00' };

describe('the venue desk', () => {
  test('serves the shipped shape', async () => {
    const agent = venue({
      hours_of_operation: undefined,
      time_zone: undefined,
      welcome_message: 'Welcome.',
      special_instructions: ['Mention the terrace.'],
    });
    const call = await simulateCall(agent);
    const ai = aiOf(call.document);
    expect([agent.name, agent.route, call.spoken]).toEqual(['concierge', '/concierge', ['Welcome.']]);
    expect(call.tools).toEqual(['check_availability', 'get_directions']);
    expect(Object.keys(call.globalData)).toEqual(['venue_name', 'services', 'amenities', 'hours']);
    expect(call.globalData.hours).toEqual({ default: '9 AM - 5 PM' });
    expect(ai.params).toMatchObject({ local_tz: 'America/New_York', static_greeting_no_barge: true, ai_volume: 5 });
    expect(ai.hints).toEqual(['Harbour Hotel', 'Spa', 'Room Service', 'Swimming Pool', 'gym', 'bar']);
    expect(ai.SWAIG.native_functions).toEqual(['check_time']);
    expect(ai.post_prompt.text).toMatch(/topic.*service_requested.*questions_answered.*follow_up_needed/s);
    expect(JSON.stringify(ai.prompt)).toMatch(/Mention the terrace.*1 PM on Monday, June 1 \(2026-06-01\)/);
  });

  test('asks the callback with clean values, and keeps the request', async () => {
    const checkAvailability = vi.fn(async () => true);
    const agent = venue({ checkAvailability });
    expect(await ask(agent, 'check_availability', { ...slot, time: '2 pm' })).toBe(
      'Spa on Tuesday, June 2 at 2 PM is available. Nothing has been booked.',
    );
    const asked = { ...slot, service: 'Spa' };
    expect(checkAvailability.mock.calls[0][0]).toEqual({ ...asked, startsAt: new Date('2026-06-02T21:00Z') });
    expect(await agent.records.list()).toMatchObject([{ kind: 'availability', data: { ...asked, available: true } }]);
  });

  test.each([
    ['no callback', undefined, /cannot confirm/],
    ['a throw', () => Promise.reject(new Error('The diary is down.')), /^You cannot confirm(?!.*diary)/],
    ['a word', () => 'no', /cannot confirm/],
    ['nothing', () => undefined, /cannot confirm/],
    ['false', () => false, /is not available\.$/],
    ['a note', () => ({ available: false, note: 'Try 3 PM.' }), /not available\. Try 3 PM\.$/],
  ])('%s is not "available"', async (_, checkAvailability, reply) => {
    expect(await ask(venue({ checkAvailability }), 'check_availability', slot)).toMatch(reply);
  });

  test.each([
    [{ service: 'golf' }, {}, /services are: Spa, Room Service/],
    [{ date: '2026-06-31' }, {}, /real date.*2026-06-01/],
    [{ time: '25:00' }, {}, /"time" must be/],
    [{ time: '7' }, {}, /"time" must be/],
    [{ date: '2026-06-01', time: '09:30' }, {}, /has passed/],
    [{ date: '2026-06-01' }, { time_zone: 'Asia/Tokyo' }, /has passed.*Tuesday/],
    [{ time: '17:00' }, {}, /outside opening hours.*from 9 AM to 5 PM/],
    [{ date: '2026-06-07' }, {}, /closed on Sunday, June 7/],
    [{ date: '2027-03-14', time: '02:30' }, { hours_of_operation: { daily: '24 hours' } }, /clocks go forward/],
  ])('refuses %j before the callback', async (args, options, reply) => {
    const checkAvailability = vi.fn(() => true);
    expect(await ask(venue({ checkAvailability, ...options }), 'check_availability', { ...slot, ...args })).toMatch(
      reply,
    );
    expect(checkAvailability).not.toHaveBeenCalled();
  });

  test.each([undefined, {}, { daily: 'dawn to dusk' }, { lobby: '9-5' }, { daily: '9-5', spa: '9am-10pm' }])(
    'the hours %j leave an evening to the callback',
    async (hours_of_operation) => {
      const agent = venue({ hours_of_operation, checkAvailability: () => true });
      expect(await ask(agent, 'check_availability', { ...slot, time: '20:00' })).toContain('is available');
    },
  );

  test('tells the hours, and claims nothing from those it cannot read', async () => {
    expect(await ask(venue(), 'get_opening_hours')).toMatch(/^Harbour Hotel is open now, and closes today at 5 PM/);
    expect(await ask(venue(), 'get_opening_hours', { date: '2026-06-07' })).toBe(
      'Harbour Hotel is closed on Sunday, June 7.',
    );
    const vague = await ask(venue({ hours_of_operation: { summer: 'dawn to dusk' } }), 'get_opening_hours');
    expect(vague).toMatch(/^(?!.*\b(open|closed)\b).*summer: dawn to dusk/);
  });

  test.each([
    ['SWIMMING POOL', /On the roof/],
    ['the pool', /On the roof/],
    ['the cocktail bar', /In the lobby/],
    ['Bar', /In the lobby/],
    ['gym', /No location is listed/],
    ['pool table', /no directions.*Swimming Pool, gym, bar/],
    ['constructor', /no directions/],
  ])('directions to %s', async (location, reply) => {
    expect(await ask(venue(), 'get_directions', { location })).toMatch(reply);
  });
});

describe('the router', () => {
  const basicAuth = ['billing', 'open-sesame'];
  const url = `https://${basicAuth.join(':')}@agents.example.com/billing`;
  const routing_map = { billing: { url, criteria: ['invoice', 'refund'] } };
  const router = (more = {}) => new ConciergeAgent({ routing_map, greeting: 'Hello.', records: ':memory:', ...more });
  const known = { route: 'billing', reason: 'a refund', caller_name: 'Ana' };

  test('moves the call with what is known, and shows the model no URL', async () => {
    const fetches = [];
    const billing = new AgentBase({ name: 'billing', route: '/billing', basicAuth })
      .setPrompt('Help with ${global_data.handoff.reason}.')
      .setDynamicConfigCallback((_query, body) => void fetches.push({ ...body.params.handoff }));
    const call = await simulateCall(router(), { fetch: (request) => billing.fetch(request) });
    const served = JSON.stringify(call.document);
    expect([call.tools, call.spoken, aiOf(call.document).hints]).toEqual([
      ['route_call'],
      ['Hello.'],
      ['billing', 'invoice', 'refund'],
    ]);
    expect(toolOf(call.document, 'route_call').parameters.properties.route.enum).toEqual(['billing']);

    const { response } = await call.tool('route_call', { ...known, url: 'https://other.example.com/' });
    expect(call.transferredTo).toBe('https://agents.example.com/billing');
    expect([fetches, call.globalData]).toEqual([[known], { handoff: known }]);
    expect(JSON.stringify(call.log)).toContain('Help with a refund.');
    expect(served + response).not.toMatch(/open-sesame|agents\.example/);
  });

  test("a receptionist is told what is known, and a caller's template stays text", async () => {
    const departments = [{ name: 'accounts', description: 'Refunds', number: '+15550100' }];
    const desk = new ReceptionistAgent({ route: '/billing', basicAuth, departments, records: ':memory:' });
    const call = await simulateCall(router(), { fetch: (request) => desk.fetch(request) });
    await call.tool('route_call', { ...known, details: '${call.from}' });
    expect(aiOf(call.document).prompt.pom.at(-1).bullets).toEqual([
      'Name: "Ana"',
      'Reason for calling: "a refund"',
      'Details: "$ {call.from}"',
    ]);
    expect([call.globalData.handoff.details, call.warnings]).toEqual(['$ {call.from}', []]);
  });

  test('an unknown route goes nowhere, and a venue can route too', async () => {
    const call = await simulateCall(venue({ routing_map, welcome_message: 'Welcome.', greeting: 'How can I help?' }));
    expect(await call.tool('route_call', { route: url })).toEqual({
      response: expect.stringContaining('must be billing'),
      actions: [],
    });
    expect([call.tools.length, call.spoken]).toEqual([4, ['Welcome. How can I help?']]);
  });

  test('a tool call that is delivered twice is stored and reported once', async () => {
    const onComplete = vi.fn();
    const agent = router({ onComplete, basicAuth: AUTH });
    const document = await fetchDocument(agent, '/concierge');
    const [first, second] = await Promise.all([1, 2].map(() => callTool(agent, document, 'route_call', known)));
    expect(second.json).toEqual(first.json);
    expect(onComplete.mock.calls.map(([answers]) => answers)).toEqual([known]);
    expect(await agent.records.list()).toMatchObject([{ kind: 'handoff', data: known }]);
  });

  testWithShared()("the document and the transfer pass SignalWire's schema", async () => {
    const agent = venue({ routing_map, basicAuth: AUTH });
    const document = await fetchDocument(agent, '/concierge');
    const { json } = await callTool(agent, document, 'route_call', known);
    expect([schemaErrors(document), schemaErrors(json.action[1].SWML)]).toEqual([[], []]);
  });
});
