import { createHash } from 'node:crypto';

/** Choices that depend only on the seed and the case's number, so that a run can be repeated. */
export function seeded(seed, number) {
  let state = createHash('sha256').update(`${seed}:${number}`).digest().readUInt32LE() || 1;
  const below = (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
  return {
    below,
    chance: (share) => below(1e6) < share * 1e6,
    pick: (list) => list[below(list.length)],
    some: (most, make) => Array.from({ length: 1 + below(most) }, make),
    digits: (count) => Array.from({ length: count }, () => below(10)).join(''),
  };
}

export const list = (text) => text.trim().split(/\s+/);

const AWKWARD = [
  ...' \t\n\r\0\\"\'.,-+/:=#%(){}[]09é€ßİ½²٣😀\u00a0\u0301\u200b\u2028\ufeff\ufdfa',
  ...['\ud800', '__proto__', 'constructor', '9'.repeat(25), '9'.repeat(320), '1e999', 'NaN'],
];

/** A few edits of `text`. One in a hundred repeats a piece up to the longest input, to show time that is not linear. */
export function mutate(text, { words, longest, sample }, random) {
  const piece = () => (random.chance(0.75) ? random.pick(words) + random.pick(['', ' ', ' ']) : random.pick(AWKWARD));
  let changed = text;
  const place = () => {
    const at = random.below(changed.length + 1);
    return random.chance(0.6) ? changed.indexOf(' ', at) + 1 : at;
  };
  const splice = (at, cut, put) => {
    changed = changed.slice(0, at) + put + changed.slice(at + cut);
  };
  const edits = [
    (at) => splice(at, 0, piece()),
    (at) => splice(at, 0, piece() + piece()),
    (at) => splice(at, 1, piece()),
    (at) => splice(at, 1 + random.below(8), ''),
    (at) => splice(place(), 0, changed.slice(at, place())),
    (at) => splice(at, changed.length, sample(random).text.slice(random.below(10))),
  ];
  random.some(4, () => random.pick(edits)(place()));
  if (random.chance(0.01)) {
    const at = place();
    const unit = (random.chance(0.3) && changed.slice(at, at + 1 + random.below(12))) || random.some(2, piece).join('');
    splice(at, 0, unit.repeat(Math.max(0, longest - changed.length) / unit.length));
  }
  return changed;
}

const SMALL = list(`zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen
  sixteen seventeen eighteen nineteen`);
const TENS = list('twenty thirty forty fifty sixty seventy eighty ninety');
const SCALES = Object.entries({ billion: 1e9, million: 1e6, thousand: 1e3, hundred: 100 });

/** A whole number in English words. */
export function inWords(number, random) {
  if (number < 20) return SMALL[number];
  if (number < 100) return TENS[Math.floor(number / 10) - 2] + (number % 10 ? ` ${SMALL[number % 10]}` : '');
  const [name, size] = SCALES.find(([, each]) => number >= each);
  const rest = number % size;
  const joint = rest < 100 && random.chance(0.5) ? ' and ' : ' ';
  return `${inWords(Math.floor(number / size), random)} ${name}${rest ? joint + inWords(rest, random) : ''}`;
}

export const NUMBER_WORDS = [...SMALL, ...TENS, ...list('hundred thousand million trillion dozen point and a half oh')];
