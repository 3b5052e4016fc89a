import { expect, test } from 'vitest';
import { listLine } from './text.ts';

const AT = '2027-03-09T14:00:00.000Z';
const contentOf = (kind, data) =>
  listLine({ id: 'r', createdAt: AT, updatedAt: AT, kind, status: 'complete', data }).split(/ {2,}/)[4];

const visit = { service: 'bath', name: 'Ann Lee', start: '2027-03-10T01:00:00Z', end: '2027-03-10T02:00:00Z' };

test.each([
  [{ time_zone: 'America/Chicago', resource: 'Sam' }, '2027-03-09 19:00 America/Chicago, bath: Ann Lee, with Sam'],
  [{ time_zone: 'Nowhere', status: 'cancelled' }, 'cancelled, 2027-03-10 01:00 UTC, bath: Ann Lee'],
])("a booking is listed by its time on the business's clock: %j", (more, content) => {
  expect(contentOf('booking', { ...visit, ...more })).toBe(content);
});

test('what only keeps messages apart is not listed', () => {
  expect(contentOf('caller', { message_key: 'e3b0', drafts: {}, name: 'Ann' })).toBe('name: Ann');
  expect(contentOf('essay', { drafts: 2 })).toBe('drafts: 2');
});
