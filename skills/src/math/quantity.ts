import type { BigNumber, Unit } from 'mathjs';
import { Refusal } from './limits.ts';
import { math } from './mathjs.ts';
import { MEASURES, type Measure } from './units.ts';

/** Each unit with its power: miles per hour is mile 1, hour -1. */
export type Units = ReadonlyMap<Measure, number>;

export interface Quantity {
  value: BigNumber;
  units: Units;
  /** Written as a percentage, so adding it to an amount adds that share of the amount. */
  isShare?: boolean;
}

const NONE: Units = new Map();
const MAX_UNIT_POWER = 6;

const UNITS_BY_SIZE = new Map([...MEASURES.values()].map(({ size }) => [size, math.unit(size)]));
const unitOf = (size: string): Unit => UNITS_BY_SIZE.get(size) as Unit;

export function plain(value: BigNumber): Quantity {
  return { value, units: NONE };
}

export function divisionByZero(): Refusal {
  return new Refusal('That divides by zero, which has no answer.');
}

function dimensionOf(units: Iterable<readonly [Measure, number]>): string {
  const total: number[] = [];
  for (const [{ size }, power] of units) {
    unitOf(size).dimensions.forEach((exponent, index) => {
      total[index] = (total[index] ?? 0) + exponent * power;
    });
  }
  return total.some(Boolean) ? total.join() : '';
}

function sizeOf(units: Units): BigNumber {
  let product = math.bignumber(1);
  for (const [{ size }, power] of units) product = product.times(math.bignumber(unitOf(size).value).pow(power));
  return product;
}

function temperatureScale(units: Units): string | undefined {
  const [first] = units;
  return units.size === 1 && first?.[1] === 1 ? /^1 (deg[CF]|K)$/.exec(first[0].size)?.[1] : undefined;
}

/** The units in words, such as "square feet" or "miles per hour". */
export function nameUnits(units: Units, isOne = false): string {
  const name = (word: string, power: number): string =>
    [word, `square ${word}`, `cubic ${word}`][power - 1] ?? `${word} to the power of ${power}`;
  const above = [...units].filter(([, power]) => power > 0);
  const below = [...units].filter(([, power]) => power < 0);
  return [
    ...above.map(([{ one, many }, power], index) => name(isOne || index < above.length - 1 ? one : many, power)),
    ...below.map(([{ one }, power]) => `per ${name(one, -power)}`),
  ].join(' ');
}

export function convert({ value, units }: Quantity, target: Units): Quantity {
  if (dimensionOf(units) !== dimensionOf(target)) {
    const [from, to] = [units, target].map((each) => nameUnits(each) || 'a plain number');
    const hint = [from, to].includes('ounces') ? ' For a volume, say fluid ounces.' : '';
    throw new Refusal(`The units do not match: ${from} cannot be turned into ${to}.${hint}`);
  }
  const [from, to] = [temperatureScale(units), temperatureScale(target)];
  if (from && to) {
    // Near a scale's zero, the offset leaves noise that significant digits would keep.
    return { value: (math.unit(value, from).toNumeric(to) as BigNumber).toDecimalPlaces(40), units: target };
  }
  return { value: value.times(sizeOf(units)).div(sizeOf(target)), units: target };
}

function combine(entries: Iterable<readonly [Measure, number]>): Units {
  const units = new Map<Measure, number>();
  for (const [measure, power] of entries) units.set(measure, (units.get(measure) ?? 0) + power);
  for (const [measure, power] of units) {
    if (power === 0) units.delete(measure);
    if (!Number.isInteger(power) || Math.abs(power) > MAX_UNIT_POWER) {
      throw new Refusal(`A unit's power must be a whole number up to ${MAX_UNIT_POWER}.`);
    }
  }
  return units;
}

export function raiseUnits(units: Units, exponent: number): Units {
  return combine([...units].map(([measure, power]) => [measure, power * exponent]));
}

/** Merges units of one kind. It is left until last, so that hours per week times weeks comes out in hours. */
export function simplify(quantity: Quantity): Quantity {
  if (quantity.units.size < 2) return quantity;
  if (!dimensionOf(quantity.units)) return convert(quantity, NONE);
  const firstOfKind = new Map<string, Measure>();
  const merged = [...quantity.units].map(([measure, power]) => {
    const kind = dimensionOf([[measure, 1]]);
    if (!firstOfKind.has(kind)) firstOfKind.set(kind, measure);
    return [firstOfKind.get(kind) ?? measure, power] as const;
  });
  return convert(quantity, combine(merged));
}

/** Both values in the same units. A bare number takes the other's, as in "5 miles plus 3". */
export function align(left: Quantity, right: Quantity): [BigNumber, BigNumber, Units] {
  const [a, b] = [simplify(left), simplify(right)];
  if (!a.units.size || !b.units.size) return [a.value, b.value, a.units.size ? a.units : b.units];
  if (temperatureScale(a.units) !== temperatureScale(b.units) && dimensionOf(a.units) === dimensionOf(b.units)) {
    throw new Refusal('Those temperatures are on different scales. Convert one of them first.');
  }
  return [a.value, convert(b, a.units).value, a.units];
}

export function add(left: Quantity, right: Quantity): Quantity {
  if (right.isShare && !left.isShare) return { ...left, value: left.value.times(right.value.plus(1)) };
  const [a, b, units] = align(left, right);
  const sum = a.plus(b);
  const isNoise = sum.abs().lt(a.abs().times('1e-58'));
  return { value: isNoise ? math.bignumber(0) : sum, units, isShare: left.isShare === true && right.isShare === true };
}

export function negate(quantity: Quantity): Quantity {
  return { ...quantity, value: quantity.value.neg() };
}

export function multiply(left: Quantity, right: Quantity): Quantity {
  return { value: left.value.times(right.value), units: combine([...left.units, ...right.units]) };
}

export function divide(left: Quantity, right: Quantity): Quantity {
  if (right.value.isZero()) throw divisionByZero();
  return { value: left.value.div(right.value), units: combine([...left.units, ...raiseUnits(right.units, -1)]) };
}

/** The value of a quantity that must have no units. */
export function bare(quantity: Quantity): BigNumber {
  return convert(quantity, NONE).value;
}
