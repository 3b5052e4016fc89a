import { inWords, list, NUMBER_WORDS } from '../generate.mjs';
import { holds, noDebris, same, source } from '../oracle.mjs';

const { calculate } = await source('skills/src/math/calculate');

export const longest = 500;
export const slowMs = 300;
export const words = [
  ...NUMBER_WORDS,
  ...list(`+ - * / ^ ! % ( ) , $ 0 1e308 1e-300 170 sqrt( round( tan( log( max( mod nthroot( pow( of to in per percent
    miles km feet celsius hours squared third cents off pi`),
];

const SEEDS = [
  '15% of 80',
  '5 feet 3 inches in cm',
  'round(2/3, 2)',
  'average of 1, 2 and 3',
  '$20 with 15% tip',
  '2^10',
];
const answer = (text) => calculate(text).split(' = ')[1];

export function sample(random) {
  if (random.chance(0.3)) return { text: random.pick(SEEDS) };
  const number = () => BigInt(random.digits(1 + random.below(9)).replace(/[1-3]/g, '0'));
  const say = (value) => (random.chance(0.6) ? inWords(Number(value), random) : String(value));
  if (random.chance(0.2)) {
    const scale = random.pick(['hundred', 'thousand', 'million']);
    const text = [0, 1].map(() => `${inWords(1 + random.below(9))} ${scale}`).join(' ');
    return { text, verify: () => same('two numbers in a row are joined', answer(text), undefined) };
  }
  const [a, b] = [number(), number()];
  const [sign, value] = random.pick(Object.entries({ plus: a + b, minus: a - b, times: a * b, '*': a * b }));
  const text = `${say(a)} ${sign} ${say(b)}`;
  return { text, verify: () => same('is wrong', answer(text), String(value)) };
}

export function check(text, random) {
  const reply = calculate(text, random.pick([undefined, 0, 2]));
  holds('the reply is too long', reply.length < 1000, reply.length);
  noDebris(reply, text);
  const number = / = (-?[\d.]+)(?: \(rounded\))?$/.exec(reply)?.[1];
  if (number) holds('does not read back', Number.parseFloat(answer(number)) === Number(number), reply);
}
