import type { BigNumber } from 'mathjs';
import { LIMITS, Refusal } from './limits.ts';
import { math, settle } from './mathjs.ts';
import {
  add,
  align,
  bare,
  convert,
  divide,
  divisionByZero,
  multiply,
  negate,
  plain,
  type Quantity,
  raiseUnits,
  simplify,
} from './quantity.ts';
import { MEASURES, type Measure } from './units.ts';

interface Operation {
  /** The fewest and the most arguments. */
  arity: [number, number];
  isSlow?: boolean;
  run(first: Quantity, ...rest: Quantity[]): Quantity;
}

export const E = math.bignumber(1).exp();

const RADIANS = new Map([[MEASURES.get('_radian') as Measure, 1]]);
const big = (value: number): BigNumber => math.bignumber(value);

function wholeNumber(quantity: Quantity, what: string, least: number, most: number): number {
  const value = settle(bare(quantity));
  if (value.isInteger() && value.gte(least) && value.lte(most)) return value.toNumber();
  throw new Refusal(`${what} must be a whole number from ${least} to ${most}.`);
}

function power(base: Quantity, exponent: Quantity): Quantity {
  const by = settle(bare(exponent));
  if (by.abs().gt(LIMITS.exponent))
    throw new Refusal(`That is too large: an exponent can be at most ${LIMITS.exponent}.`);
  if (base.value.isZero() && by.lt(0)) throw divisionByZero();
  const { value, units } = simplify(base);
  return { value: value.pow(by.isInteger() ? by : bare(exponent)), units: raiseUnits(units, by.toNumber()) };
}

function root(quantity: Quantity, degree: number): Quantity {
  if (quantity.value.lt(0) && degree % 2 === 1) return negate(root(negate(quantity), degree));
  return power(quantity, plain(big(1).div(degree)));
}

/** The remainder takes the divisor's sign. */
function remainder(left: Quantity, right: Quantity): Quantity {
  const [a, b, units] = align(left, right);
  if (b.isZero()) throw divisionByZero();
  if (a.div(b).abs().gte('1e40')) throw new Refusal('That is too large for an exact remainder.');
  return { value: settle(a).minus(settle(b).times(settle(a.div(b)).floor())), units };
}

function factorial(quantity: Quantity): Quantity {
  let product = big(1);
  for (let n = wholeNumber(quantity, "A factorial's number", 0, LIMITS.factorial); n > 1; n--)
    product = product.times(n);
  return plain(product);
}

function logarithm(quantity: Quantity, base?: BigNumber): Quantity {
  const value = bare(quantity);
  if (value.lte(0) || base?.lte(0) || base?.eq(1)) {
    throw new Refusal('A logarithm needs a positive number, and a positive base other than 1.');
  }
  return plain(base ? value.ln().div(base.ln()) : value.ln());
}

function trigonometric(name: 'sin' | 'cos', angle: Quantity): Quantity {
  const radians = angle.units.size ? convert(angle, RADIANS).value : angle.value;
  if (radians.abs().gt(1e6)) throw new Refusal('That is too large: an angle can be at most a million radians.');
  // Pi has no exact decimal form, so its sine is merely tiny until it is rounded.
  return plain(radians[name]().toDecimalPlaces(55));
}

// Doubles are ample here, and the decimal series for these converges very slowly near 1.
const inverse = (name: 'asin' | 'acos' | 'atan'): Operation => unary((x) => plain(big(Math[name](bare(x).toNumber()))));

function sorted(...items: Quantity[]): Quantity[] {
  return items.sort((left, right) => {
    const [a, b] = align(left, right);
    return a.cmp(b);
  });
}

function mean(...items: Quantity[]): Quantity {
  return divide(items.reduce(add), plain(big(items.length)));
}

function median(...items: Quantity[]): Quantity {
  return mean(...sorted(...items).slice(Math.ceil(items.length / 2) - 1, Math.floor(items.length / 2) + 1));
}

function onValue(quantity: Quantity, change: (value: BigNumber) => BigNumber): Quantity {
  const { value, units } = simplify(quantity);
  return { value: change(settle(value)), units };
}

function round(quantity: Quantity, places?: Quantity): Quantity {
  const scale = big(10).pow(places ? wholeNumber(places, 'The number of decimal places', -20, 20) : 0);
  return onValue(quantity, (value) => value.times(scale).round().div(scale));
}

const unary = (run: Operation['run']): Operation => ({ arity: [1, 1], run });
const binary = (run: Operation['run']): Operation => ({ arity: [2, 2], run });
const list = (run: Operation['run']): Operation => ({ arity: [1, Infinity], run });
const slow = (operation: Operation): Operation => ({ ...operation, isSlow: true });

const sum = list((...items) => items.reduce(add));
const min = list((...items) => sorted(...items)[0] as Quantity);
const max = list((...items) => sorted(...items).at(-1) as Quantity);

/** Every operator and function that a formula may use. Operators go by mathjs's names for them. */
export const OPERATIONS: ReadonlyMap<string, Operation> = new Map(
  Object.entries<Operation>({
    add: binary(add),
    subtract: binary((a, b) => add(a, negate(b))),
    multiply: binary(multiply),
    divide: binary(divide),
    unaryMinus: unary(negate),
    unaryPlus: unary((x) => x),
    mod: binary(remainder),
    pow: slow(binary(power)),
    factorial: slow(unary(factorial)),
    sqrt: slow(unary((x) => root(x, 2))),
    cbrt: slow(unary((x) => root(x, 3))),
    nthroot: slow(binary((x, degree) => root(x, wholeNumber(degree, "A root's degree", 1, 1000)))),
    exp: slow(unary((x) => power(plain(E), x))),
    ln: slow(unary((x) => logarithm(x))),
    log: slow({ arity: [1, 2], run: (x, base?: Quantity) => logarithm(x, base && bare(base)) }),
    log2: slow(unary((x) => logarithm(x, big(2)))),
    log10: slow(unary((x) => logarithm(x, big(10)))),
    sin: slow(unary((x) => trigonometric('sin', x))),
    cos: slow(unary((x) => trigonometric('cos', x))),
    tan: slow(unary((x) => divide(trigonometric('sin', x), trigonometric('cos', x)))),
    asin: inverse('asin'),
    acos: inverse('acos'),
    atan: inverse('atan'),
    abs: unary((x) => onValue(x, (value) => value.abs())),
    floor: unary((x) => onValue(x, (value) => value.floor())),
    ceil: unary((x) => onValue(x, (value) => value.ceil())),
    round: { arity: [1, 2], run: round },
    sum,
    total: sum,
    min,
    minimum: min,
    max,
    maximum: max,
    mean: list(mean),
    average: list(mean),
    avg: list(mean),
    median: list(median),
  }),
);
