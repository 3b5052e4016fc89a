import { dateFormat } from './date-format.ts';

/** An IANA name or a fixed offset. `undefined` stands for the machine's zone. */
export type Zone = string | undefined;

const DAY = 86_400_000;
const OFFSET = /(?:^|GMT)([+-])(\d\d):?(\d\d)?:?(\d\d)?$/;
const MOST_OFFSETS = 5000;

/** Each search for a free time asks about the same midnights and opening hours, a hundred times or so. */
const offsets = new Map<string, number>();

function lookUp(instant: number, timeZone: string): number {
  // Intl takes a fixed offset only from Node 22 on.
  const isFixed = /^(?:Z|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?|)$/.test(timeZone);
  const text = isFixed ? timeZone : dateFormat('en-US', { timeZone, timeZoneName: 'longOffset' }).format(instant);
  const [, sign, hours = 0, minutes = 0, seconds = 0] = OFFSET.exec(text) ?? [];
  return (sign === '-' ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

/** How many milliseconds a zone's clocks are ahead of UTC. It throws a RangeError for a zone that does not exist. */
export function offsetAt(instant: number, zone: Zone): number {
  if (zone === undefined) return -new Date(instant).getTimezoneOffset() * 60_000;
  const key = `${instant} ${zone}`;
  let offset = offsets.get(key);
  if (offset === undefined) {
    offset = lookUp(instant, zone);
    if (offsets.size >= MOST_OFFSETS) offsets.clear();
    offsets.set(key, offset);
  }
  return offset;
}

/** When a zone's clocks show a time, given as if it were UTC: never as they go forward, and twice as they go back. */
export function instantsShowing(shown: number, zone: Zone): number[] {
  const nearby = new Set([offsetAt(shown - DAY, zone), offsetAt(shown + DAY, zone)]);
  return [...nearby].map((offset) => shown - offset).filter((instant) => instant + offsetAt(instant, zone) === shown);
}
