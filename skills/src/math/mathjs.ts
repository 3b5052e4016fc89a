import { type BigNumber, create, type FactoryFunctionMap, factory, type MathJsInstance } from 'mathjs';
import * as factories from './mathjs-factories.ts';

// The kept factories ask for these, but call them only to compile trees, handle matrices or print units. The real
// ones bring in most of mathjs, and take several times as long to set up as everything that is used.
const LEFT_OUT = ['abs', 'equal', 'fix', 'format', 'identity', 'inv', 'matrix', 'multiply', 'round', 'size', 'subset'];

const leftOut = LEFT_OUT.map((name) =>
  factory(name, [], () => () => {
    throw new Error(`mathjs called "${name}", which the math skill leaves out: add it to mathjs-factories.ts.`);
  }),
);

export const math: Pick<MathJsInstance, 'bignumber' | 'parse' | 'unit'> = create(
  { ...factories, ...leftOut } as unknown as FactoryFunctionMap,
  { number: 'BigNumber', precision: 64 },
);

/** Drops the last digits, where rounding errors collect, so that 1 / 3 * 3 is 1. */
export function settle(value: BigNumber): BigNumber {
  return value.toSignificantDigits(50);
}
