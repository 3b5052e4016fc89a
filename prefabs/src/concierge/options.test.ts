import { expect, test } from 'vitest';
import { ConciergeAgent } from './agent.ts';

const billing = { url: 'https://agents.example.com/billing' };

test.each([
  [{}, /needs "venueName".*"routingMap"/],
  [{ routing_map: {} }, /"routing_map": give at least one/],
  [{ routingMap: { billing: { url: '/billing' } } }, /"routingMap.billing.url": expected a whole/],
  [{ routingMap: { billing: { url: 'https://example.com/${args.route}' } } }, /cannot hold a template/],
  [{ routingMap: { billing: { ...billing, critera: [] } } }, /"routingMap.billing.critera".*"criteria"/],
  [{ routingMap: { billing, Billing: billing } }, /"routingMap.Billing": another route/],
  [{ routingMap: { billing }, services: ['spa'] }, /needs "venueName"/],
  [{ venueName: 'Inn', timeZone: 'Paris' }, /"timeZone": expected an IANA/],
  [{ venueName: 'Inn', checkAvailability: () => true }, /"checkAvailability": list the "services"/],
  [{ venueName: 'Inn', onComplete() {} }, /"onComplete".*"routingMap"/],
])('refuses %j by name', (options, message) => {
  expect(() => new ConciergeAgent({ records: ':memory:', ...options })).toThrow(message);
});

test("a bad URL's credentials stay out of the error", () => {
  const routingMap = { billing: { url: 'ftp://user:open-sesame@example.com' } };
  expect(() => new ConciergeAgent({ routingMap })).toThrow(/^(?!.*open-sesame).*billing\.url/);
});
