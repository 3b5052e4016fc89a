import type { ConstantNode, FunctionNode, MathNode, OperatorNode, ParenthesisNode, SymbolNode } from 'mathjs';
import { E, OPERATIONS } from './functions.ts';
import { LIMITS, Refusal } from './limits.ts';
import { math } from './mathjs.ts';
import { bare, convert, multiply, plain, type Quantity, simplify } from './quantity.ts';
import { MEASURES } from './units.ts';

interface Answer extends Quantity {
  /** Asked for as a percentage; `value` is then in hundredths. */
  asPercent?: boolean;
}

const CONSTANTS = new Map([
  ['pi', math.bignumber(-1).acos()],
  ['e', E],
  ['percent', math.bignumber('0.01')],
]);

const LARGEST = math.bignumber(10).pow(LIMITS.magnitude);

function unreadable(): Refusal {
  return new Refusal('That could not be read as a calculation. Use digits and operators, such as (12.5 + 3) * 4.');
}

function unknown(name: string): Refusal {
  const word = MEASURES.get(name)?.one ?? name.slice(0, 40);
  return new Refusal(`The calculator does not know "${word}" there. Use digits, operators and common units.`);
}

function outOfRange(size: 'large' | 'small'): Refusal {
  return new Refusal(`That is too ${size}: numbers can range from 1e-${LIMITS.magnitude} to 1e${LIMITS.magnitude}.`);
}

function parse(formula: string): MathNode {
  // Keeps out strings, matrices, assignments, comments and the like before the parser sees them.
  if (!/^[\w +\-*/^!().,]+$/.test(formula)) throw unreadable();
  // mathjs would read "0x1f" as hexadecimal, and multiply out slips such as "5 miles 3" and "200 300 miles".
  if (/\b0[box]|\) [\d.]|[\d.] \([\d.e]+ (?:_|percent)/.test(formula)) throw unreadable();
  // An exponent can be so far below zero that the number is read as 0.
  if (/[\d.]e-0*[1-9]\d{3}/.test(formula)) throw outOfRange('small');
  let depth = 0;
  for (const character of formula) {
    depth += Number(character === '(') - Number(character === ')');
    if (depth > LIMITS.nesting) throw new Refusal(`Brackets can be nested at most ${LIMITS.nesting} deep.`);
  }
  try {
    return math.parse(formula);
  } catch {
    throw unreadable();
  }
}

function bounded<T extends Quantity>(quantity: T): T {
  const { value } = quantity;
  if (value.isNaN()) throw new Refusal('That has no answer among the real numbers.');
  if (!value.isFinite() || value.e < -LIMITS.magnitude || value.abs().gt(LARGEST)) {
    throw outOfRange(value.abs().gt(1) ? 'large' : 'small');
  }
  return quantity;
}

function symbol(name: string): Quantity {
  const constant = CONSTANTS.get(name);
  if (constant) return plain(constant);
  const measure = MEASURES.get(name);
  if (!measure) throw unknown(name);
  return { value: math.bignumber(1), units: new Map([[measure, 1]]) };
}

const isPercent = (node: MathNode | undefined): boolean => (node as SymbolNode | undefined)?.name === 'percent';

/**
 * Works out a formula in mathjs's syntax. The tree is never compiled: this walk is the allow list, and any kind of
 * node, operator, function or name that it does not know is refused.
 */
export function evaluate(formula: string): Answer {
  let slowSteps = 0;

  const apply = (name: string, args: MathNode[]): Quantity => {
    const operation = OPERATIONS.get(name);
    if (!operation) throw unknown(name);
    const [fewest, most] = operation.arity;
    if (args.length < fewest || args.length > most) throw new Refusal(`"${name}" has the wrong number of arguments.`);
    if (operation.isSlow && ++slowSteps > LIMITS.slowSteps) {
      throw new Refusal(`Use at most ${LIMITS.slowSteps} powers, roots and scientific functions in one calculation.`);
    }
    return operation.run(...(args.map(walk) as [Quantity]));
  };

  const operate = ({ fn, args, implicit }: OperatorNode): Answer => {
    const [left, right] = args as [MathNode, MathNode];
    if (fn === 'to') {
      const source = walk(left);
      if (isPercent(right)) return { ...plain(bare(source).times(100)), asPercent: true };
      const target = walk(right);
      if (!target.units.size || !target.value.eq(1)) throw unreadable();
      return convert(source, target.units);
    }
    if (!implicit) return apply(fn, args);
    const [a, b] = [walk(left), walk(right)];
    // Units side by side mean that a word between them was lost, not that they multiply.
    if (a.units.size && b.units.size) throw unreadable();
    return isPercent(right) ? { ...multiply(a, b), isShare: true } : multiply(a, b);
  };

  const visit = (node: MathNode): Answer => {
    switch (node.type) {
      case 'ConstantNode': {
        const { value } = node as ConstantNode;
        if (typeof value !== 'object' || value === null) throw unreadable();
        return plain(value);
      }
      case 'SymbolNode':
        return symbol((node as SymbolNode).name);
      case 'ParenthesisNode':
        return walk((node as ParenthesisNode).content);
      case 'OperatorNode':
        return operate(node as OperatorNode);
      case 'FunctionNode': {
        const { fn, args } = node as FunctionNode;
        if (fn.type !== 'SymbolNode') throw unreadable();
        return apply(fn.name, args);
      }
      default:
        throw unreadable();
    }
  };

  const walk = (node: MathNode): Answer => bounded(visit(node));

  const tree = parse(formula);
  const answer = walk(tree);
  // A conversion's units are the ones asked for, even "hours per week".
  return (tree as OperatorNode).fn === 'to' ? answer : bounded(simplify(answer));
}
