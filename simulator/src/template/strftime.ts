const DAY_MS = 86_400_000;

const COMPOSITES: Record<string, string> = {
  c: '%a %b %e %H:%M:%S %Y',
  D: '%m/%d/%y',
  F: '%Y-%m-%d',
  h: '%b',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  T: '%H:%M:%S',
  x: '%m/%d/%y',
  X: '%H:%M:%S',
};

/** C's `strftime` in an IANA zone, or undefined where there is no such zone. */
export function strftime(now: Date, timeZone: string, format: string): string | undefined {
  const partOf = (type: string, options: Intl.DateTimeFormatOptions): string =>
    new Intl.DateTimeFormat('en-US', { timeZone, ...options }).formatToParts(now).find((part) => part.type === type)
      ?.value ?? '';
  let offset: string;
  try {
    offset = partOf('timeZoneName', { timeZoneName: 'longOffset' }).replace(/GMT|:/g, '') || '+0000';
  } catch {
    return undefined;
  }
  const minutes = Number(offset.slice(0, 3)) * 60 + Number(offset[0] + offset.slice(3, 5));
  const wall = new Date(now.getTime() + minutes * 60_000);
  const [year, hour, weekday] = [wall.getUTCFullYear(), wall.getUTCHours(), wall.getUTCDay()];
  const dayOfYear = Math.floor((wall.getTime() - Date.UTC(year, 0, 1)) / DAY_MS);
  const thursday = new Date(wall.getTime() + (4 - (weekday || 7)) * DAY_MS);
  const [dayName, monthName] = [partOf('weekday', { weekday: 'long' }), partOf('month', { month: 'long' })];

  const words: Record<string, string> = {
    a: dayName.slice(0, 3),
    A: dayName,
    b: monthName.slice(0, 3),
    B: monthName,
    p: hour < 12 ? 'AM' : 'PM',
    P: hour < 12 ? 'am' : 'pm',
    z: offset,
    Z: partOf('timeZoneName', { timeZoneName: 'short' }),
    n: '\n',
    t: '\t',
    '%': '%',
  };
  const numbers: Record<string, [value: number, width: number, fill?: string]> = {
    C: [Math.floor(year / 100), 2],
    d: [wall.getUTCDate(), 2],
    e: [wall.getUTCDate(), 2, ' '],
    G: [thursday.getUTCFullYear(), 4],
    H: [hour, 2],
    I: [hour % 12 || 12, 2],
    j: [dayOfYear + 1, 3],
    k: [hour, 2, ' '],
    l: [hour % 12 || 12, 2, ' '],
    m: [wall.getUTCMonth() + 1, 2],
    M: [wall.getUTCMinutes(), 2],
    s: [Math.floor(now.getTime() / 1000), 1],
    S: [wall.getUTCSeconds(), 2],
    u: [weekday || 7, 1],
    U: [Math.floor((dayOfYear + 7 - weekday) / 7), 2],
    V: [Math.floor((thursday.getTime() - Date.UTC(thursday.getUTCFullYear(), 0, 1)) / (7 * DAY_MS)) + 1, 2],
    w: [weekday, 1],
    W: [Math.floor((dayOfYear + 8 - (weekday || 7)) / 7), 2],
    y: [year % 100, 2],
    Y: [year, 4],
  };
  const fill = (text: string): string =>
    text.replace(/%(-?)(.)/g, (whole, unpadded: string, letter: string) => {
      if (COMPOSITES[letter]) return fill(COMPOSITES[letter]);
      const number = numbers[letter];
      if (!number) return words[letter] ?? whole;
      return String(number[0]).padStart(unpadded ? 0 : number[1], number[2] ?? '0');
    });
  return fill(format);
}
