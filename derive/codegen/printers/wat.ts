/** Expressions in WebAssembly's text format, and the functions that it lacks. */
import type { Precision } from '../../../common/kernel.ts';
import { toNumber } from '../../algebra/rational.ts';
import { FORMATS, vectorFunctions } from './elementary.ts';
import { inSingle } from './infix.ts';
import type { Tree } from './statements.ts';

export interface Machine {
  readonly precision: Precision;
  /** Whether to use relaxed SIMD's multiply-add. */
  readonly fused: boolean;
}

export const SHAPES = {
  f32: { shape: 'f32x4', whole: 'i32x4', bytes: 4, splat: 'v128.load32_splat' },
  f64: { shape: 'f64x2', whole: 'i64x2', bytes: 8, splat: 'v128.load64_splat' },
} as const;

const INSTRUCTIONS = { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div' } as const;

function printCall(name: string, operands: readonly string[], precision: Precision): string {
  const { shape, whole } = SHAPES[precision];
  const { mantissa, width } = FORMATS[precision];
  const [a, b, yes, no] = operands;
  const instructions: Record<string, string> = {
    sqrt: `${shape}.sqrt ${a}`,
    abs: `${shape}.abs ${a}`,
    // These are one instruction of a processor, where `min` and `max` are eight.
    min: `${shape}.pmin ${a} ${b}`,
    max: `${shape}.pmax ${a} ${b}`,
    if_less: `v128.bitselect ${yes} ${no} (${shape}.lt ${a} ${b})`,
    if_equal: `v128.bitselect ${yes} ${no} (${shape}.eq ${a} ${b})`,
    bit_and: `v128.and ${a} ${b}`,
    bit_xor: `v128.xor ${a} ${b}`,
    bit_add: `${whole}.add ${a} ${b}`,
    bit_subtract: `${whole}.sub ${a} ${b}`,
    to_exponent: `${whole}.shl ${a} (i32.const ${mantissa})`,
    to_top: `${whole}.shl ${a} (i32.const ${width - 2})`,
    from_exponent: `${whole}.shr_u ${a} (i32.const ${mantissa})`,
  };
  return `(${instructions[name] ?? `call $${name} ${operands.join(' ')}`})`;
}

export function printTree(tree: Tree, machine: Machine): string {
  const { precision } = machine;
  const { shape } = SHAPES[precision];
  const print = (operand: Tree): string => printTree(operand, machine);
  const apply = (name: string, ...operands: Tree[]): string => `(${shape}.${name} ${operands.map(print).join(' ')})`;
  const all = (value: number | string): string => `(${shape}.splat (${precision}.const ${value}))`;
  if (tree.kind === 'name') return /^(inf|nan)$/.test(tree.name) ? all(tree.name) : `(local.get $${tree.name})`;
  if (tree.kind === 'number') return all(precision === 'f32' ? inSingle(toNumber(tree.value)) : toNumber(tree.value));
  if (tree.kind === 'negate') return apply('neg', tree.operand);
  if (tree.kind === 'call') return printCall(tree.name, tree.operands.map(print), precision);
  const { kind, left, right } = tree;
  if (machine.fused && kind === '+' && left.kind === '*') return apply('relaxed_madd', left.left, left.right, right);
  if (machine.fused && '+-'.includes(kind) && right.kind === '*') {
    return apply(kind === '+' ? 'relaxed_madd' : 'relaxed_nmadd', right.left, right.right, left);
  }
  return apply(INSTRUCTIONS[kind], left, right);
}

/** The definitions of the functions that this code calls. */
export function functionsFor(code: string, machine: Machine): string {
  return vectorFunctions(machine.precision, (name) => code.includes(`(call $${name} `))
    .map(({ name, about, operands, lines }) =>
      [
        `;; ${about}`,
        `(func $${name} ${operands.map((operand) => `(param $${operand} v128)`).join(' ')} (result v128)`,
        `  ${lines.map((line) => `(local $${line.name} v128)`).join(' ')}`,
        ...lines.map((line) => `  (local.set $${line.name} ${printTree(line.tree, machine)})`),
        '  (local.get $result))',
      ].join('\n'),
    )
    .join('\n\n');
}
