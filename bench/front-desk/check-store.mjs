import { deepStrictEqual, ok } from 'node:assert';
import { openRecords } from 'swaigkit';

const local = new Intl.DateTimeFormat('sv', { timeZone: 'America/Chicago', dateStyle: 'short', timeStyle: 'short' });
const AS_TOLD = {
  form: ({ answers }) => answers,
  booking: ({ start, resource }) => ({ start: local.format(new Date(start)).replace(' ', 'T'), room: resource }),
  transcript: ({ turns }) => turns.length,
};

/** Throws unless the records made `since` are exactly those that were confirmed, and no room is booked twice. */
export async function checkStore(location, since, confirmed) {
  const archive = openRecords(location);
  try {
    const records = await archive.list({ since, status: 'complete' });
    for (const [kind, asTold] of Object.entries(AS_TOLD)) {
      const stored = records.filter((one) => one.kind === kind).map(({ callId, data }) => [callId, asTold(data)]);
      ok(
        stored.length === confirmed[kind].size,
        `${confirmed[kind].size} of "${kind}" confirmed, ${stored.length} stored`,
      );
      deepStrictEqual(new Map(stored), confirmed[kind]);
    }
    const bookings = await archive.list({ kind: 'booking', since: new Date(since - 16 * 86_400_000) });
    const freeFrom = new Map();
    for (const { start, end, resource } of bookings
      .map(({ data }) => data)
      .sort((a, b) => a.start.localeCompare(b.start))) {
      ok(start >= (freeFrom.get(resource) ?? ''), `${resource} is booked twice at ${start}`);
      freeFrom.set(resource, end);
    }
  } finally {
    await archive.close();
  }
}
