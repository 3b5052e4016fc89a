import {
  type BigNumber,
  bignumberDependencies,
  create,
  type FactoryFunctionMap,
  type MathJsInstance,
  parseDependencies,
  unitDependencies,
} from 'mathjs';

// The build keeps only these factories. `evaluate`, `import` and `createUnit` are never reachable from a formula,
// because nothing compiles the parsed tree.
const factories = { bignumberDependencies, parseDependencies, unitDependencies } as FactoryFunctionMap;

export const math: Pick<MathJsInstance, 'bignumber' | 'parse' | 'unit'> = create(factories, {
  number: 'BigNumber',
  precision: 64,
});

/** Drops the last digits, where rounding errors collect, so that 1 / 3 * 3 is 1. */
export function settle(value: BigNumber): BigNumber {
  return value.toSignificantDigits(50);
}
