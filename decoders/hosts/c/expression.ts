/** Works out C's constant expressions. What is unknown spreads, unless C would not look at it. */
import { type Evaluation, type SourceLine, type Unknown, unresolved } from '../source.ts';
import { unknownsOf } from './branches.ts';
import { bytesOf, type CNumber, numberOf } from './literals.ts';
import { isGroup, MAX_NESTING, type Node, spell, split } from './tree.ts';

export type Operand = CNumber | { readonly value: null; readonly unknowns: readonly Unknown[] };

/** Gives the value of a name, of a member such as `a.b`, or of a call, with its arguments. */
export type Resolver = (name: string, at: Node, args: Node[][] | null) => Evaluation | Operand;

const PRECEDENCE = new Map(
  ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'].flatMap((row, i) =>
    row.split(' ').map((operator) => [operator, i + 1] as const),
  ),
);
const TYPE_WORD = /^(?:const|unsigned|signed|char|short|int|long|float|double|bool|[su]\d+|\w+_t)$/;
const NARROW_UNSIGNED = /^(?:u(8|16|32)|uint(8|16|32)_t)$/;
const MAX_QUOTED_CHARACTERS = 60;

class NotConstant extends Error {}

/** `at` is blamed if there are no nodes. */
export function evaluate(nodes: readonly Node[], at: SourceLine, resolve: Resolver): Operand {
  try {
    return whole(nodes, resolve, 0);
  } catch (error) {
    if (!(error instanceof NotConstant)) throw error;
    const text = spell(nodes).slice(0, MAX_QUOTED_CHARACTERS);
    return operandOf(unresolved(nodes.at(0) ?? at, null, `"${text}" ${error.message}`));
  }
}

function whole(nodes: readonly Node[], resolve: Resolver, outerDepth: number): Operand {
  let next = 0;
  const take = (text: string): boolean => nodes.at(next)?.text === text && ++next > 0;
  const malformed = (): NotConstant => new NotConstant('is not a constant expression');

  function conditional(depth: number): Operand {
    const condition = binary(1, depth);
    if (!take('?')) return condition;
    const ifTrue = conditional(depth + 1);
    if (!take(':')) throw malformed();
    const ifFalse = conditional(depth + 1);
    return condition.value === null ? condition : condition.value ? ifTrue : ifFalse;
  }

  function binary(least: number, depth: number): Operand {
    let left = unary(depth);
    for (;;) {
      const operator = nodes.at(next)?.text ?? '';
      const precedence = PRECEDENCE.get(operator) ?? 0;
      if (precedence < least) return left;
      next++;
      left = applyBinary(operator, left, binary(precedence + 1, depth));
    }
  }

  function unary(depth: number): Operand {
    if (depth > MAX_NESTING) throw new NotConstant('nests too deeply');
    const node = nodes.at(next++);
    if (!node) throw malformed();
    if (isGroup(node, '(')) {
      const isCast = node.children.every(({ text }) => TYPE_WORD.test(text)) && next < nodes.length;
      if (isCast) return cast(node.children, unary(depth + 1));
      return whole(node.children, resolve, depth + 1);
    }
    if (/^[-+~!]$/.test(node.text)) return applyUnary(node.text, unary(depth + 1));
    if (node.text === 'static_cast' && take('<')) {
      const start = next;
      while (TYPE_WORD.test(nodes.at(next)?.text ?? '')) next++;
      const type = nodes.slice(start, next);
      if (take('>')) return cast(type, unary(depth + 1));
    }
    if (node.kind === 'name') return named(node);
    if (node.kind === 'character') return integer(bytesOf(node.text)[0]);
    const number = node.kind === 'number' ? numberOf(node.text) : null;
    if (!number) throw malformed();
    return number;
  }

  function named(first: Node): Operand {
    let name = first.text;
    for (;;) {
      const node = nodes.at(next);
      if (take('.') || take('->') || take('::')) name += `.${nodes.at(next++)?.text ?? ''}`;
      else if (isGroup(node, '[')) name += spell([nodes[next++]]);
      else break;
    }
    const call = nodes.at(next);
    const args = isGroup(call, '(') ? split(call.children, ',') : null;
    if (args) next++;
    if (first.rival) return { value: null, unknowns: unknownsOf(first.rival, name) };
    return operandOf(resolve(name, first, args));
  }

  const result = conditional(outerDepth);
  if (next < nodes.length) throw malformed();
  return result;
}

function operandOf(result: Evaluation | Operand): Operand {
  if (result.value === null) return result;
  return { isInteger: Number.isInteger(result.value), ...result };
}

function integer(value: number | bigint | boolean): CNumber {
  return { value: Math.trunc(Number(value)) + 0, isInteger: true };
}

function bits({ value }: CNumber): bigint {
  if (!Number.isInteger(value)) throw new NotConstant('takes the bits of a fraction');
  return BigInt(value);
}

function cast(type: readonly Node[], operand: Operand): Operand {
  if (operand.value === null) return operand;
  const name = type.at(-1)?.text ?? '';
  if (name === 'float' || name === 'double') return { value: operand.value, isInteger: false };
  if (name === 'bool') return integer(operand.value !== 0);
  const width = NARROW_UNSIGNED.exec(name)?.slice(1).join('');
  const truncated = integer(operand.value);
  return width ? integer(BigInt.asUintN(Number(width), bits(truncated))) : truncated;
}

function applyUnary(operator: string, operand: Operand): Operand {
  if (operand.value === null || operator === '+') return operand;
  if (operator === '-') return { ...operand, value: 0 - operand.value };
  return integer(operator === '!' ? operand.value === 0 : ~bits(operand));
}

/** No message lists more, and a long sum of unknowns would otherwise cost its square. */
const MAX_UNKNOWNS = 16;

function applyBinary(operator: string, left: Operand, right: Operand): Operand {
  if (operator === '&&' && (left.value === 0 || right.value === 0)) return integer(0);
  if (operator === '||' && (left.value || right.value)) return integer(1);
  if (left.value === null || right.value === null) {
    const unknowns = [left, right].flatMap((side) => (side.value === null ? side.unknowns : []));
    return { value: null, unknowns: unknowns.slice(0, MAX_UNKNOWNS) };
  }
  const result = OPERATIONS[operator](left, right);
  if (!Number.isFinite(result.value)) throw new NotConstant('divides by zero or overflows');
  return result;
}

type Operation = (a: CNumber, b: CNumber) => CNumber;

const arithmetic =
  (operate: (a: number, b: number) => number): Operation =>
  (a, b) => {
    const value = operate(a.value, b.value);
    return a.isInteger && b.isInteger ? integer(value) : { value, isInteger: false };
  };

const OPERATIONS: Record<string, Operation> = {
  '*': arithmetic((a, b) => a * b),
  '/': arithmetic((a, b) => a / b),
  '%': arithmetic((a, b) => a % b),
  '+': arithmetic((a, b) => a + b),
  '-': arithmetic((a, b) => a - b),
  '<<': (a, b) => integer(a.value * 2 ** b.value),
  '>>': (a, b) => integer(Math.floor(a.value / 2 ** b.value)),
  '<': (a, b) => integer(a.value < b.value),
  '>': (a, b) => integer(a.value > b.value),
  '<=': (a, b) => integer(a.value <= b.value),
  '>=': (a, b) => integer(a.value >= b.value),
  '==': (a, b) => integer(a.value === b.value),
  '!=': (a, b) => integer(a.value !== b.value),
  '&': (a, b) => integer(bits(a) & bits(b)),
  '^': (a, b) => integer(bits(a) ^ bits(b)),
  '|': (a, b) => integer(bits(a) | bits(b)),
  // The other cases are settled before the operands need be known.
  '&&': () => integer(1),
  '||': () => integer(0),
};
