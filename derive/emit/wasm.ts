/** The WebAssembly target: SIMD rows, printed as text and assembled by wabt. */
import type { Precision, Variant } from '../../common/kernel.ts';
import { toNumber } from '../algebra/rational.ts';
import type { Style } from '../collision.ts';
import type { Scheme } from '../scheme/scheme.ts';
import type { Line } from './listing.ts';
import { render } from './render.ts';
import { headerOf, type Routine, routineOf, routinesOf } from './routine.ts';
import type { Tree } from './statements.ts';

interface Machine {
  readonly precision: Precision;
  /** Whether to use relaxed SIMD's multiply-add. */
  readonly fused: boolean;
}

const SHAPES = {
  f32: { shape: 'f32x4', bytes: 4, splat: 'v128.load32_splat' },
  f64: { shape: 'f64x2', bytes: 8, splat: 'v128.load64_splat' },
} as const;

const INSTRUCTIONS = { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div' } as const;

function printTree(tree: Tree, machine: Machine): string {
  const { shape } = SHAPES[machine.precision];
  const apply = (name: string, ...operands: Tree[]): string =>
    `(${shape}.${name} ${operands.map((operand) => printTree(operand, machine)).join(' ')})`;
  if (tree.kind === 'name') return `(local.get $${tree.name})`;
  if (tree.kind === 'number') return `(${shape}.splat (${machine.precision}.const ${toNumber(tree.value)}))`;
  if (tree.kind === 'negate') return apply('neg', tree.operand);
  const { kind, left, right } = tree;
  if (machine.fused && kind === '+' && left.kind === '*') return apply('relaxed_madd', left.left, left.right, right);
  if (machine.fused && '+-'.includes(kind) && right.kind === '*') {
    return apply(kind === '+' ? 'relaxed_madd' : 'relaxed_nmadd', right.left, right.right, left);
  }
  return apply(INSTRUCTIONS[kind], left, right);
}

function printLines(lines: readonly Line[], q: number, machine: Machine): string {
  const { bytes, splat } = SHAPES[machine.precision];
  const address = (entry: number, offset: string): string =>
    `(i32.add (i32.load offset=${4 * entry} (local.get $at)) (local.get $${offset}))`;
  const printLine = (line: Line): string => {
    if (line.kind === 'comment') return `;; ${line.text}`;
    if (line.kind === 'store') return `(v128.store ${address(q + line.index, 'x')} ${printTree(line.tree, machine)})`;
    if (line.kind === 'define') return `(local.set $${line.name} ${printTree(line.tree, machine)})`;
    if (line.array === 'rates')
      return `(local.set $${line.name} (${splat} offset=${bytes * line.index} (local.get $rates)))`;
    const place = line.array === 'f' ? address(line.index, 'x') : address(2 * q + line.index, 'force_x');
    return `(local.set $${line.name} (v128.load ${place}))`;
  };
  return lines.map(printLine).join('\n');
}

function wasmText(
  scheme: Scheme,
  style: Style,
  routines: readonly Routine[],
  machine: Machine,
  shared: boolean,
): string {
  const q = scheme.velocities.length;
  return render('module.wat', {
    ...SHAPES[machine.precision],
    precision: machine.precision,
    header: headerOf(scheme, style, routines, ';;'),
    shared,
    routines: routines.map(({ name, summary, listing: { setup, body } }) => ({
      name,
      summary,
      locals: [...setup, ...body].flatMap((line) => ('name' in line ? line.name : [])),
      setup: printLines(setup, q, machine),
      body: printLines(body, q, machine),
    })),
  });
}

/** A module for other codes, with an export for each variant. */
export function wasmLibrary(scheme: Scheme, style: Style, precision: Precision): string {
  return wasmText(scheme, style, routinesOf(scheme, style, 'speed'), { precision, fused: false }, false);
}

/** The runtime's module, with the one export `row`. */
export function wasmKernel(scheme: Scheme, variant: Variant, style: Style, machine: Machine): string {
  return wasmText(scheme, style, [{ ...routineOf(scheme, variant, style, 'speed'), name: 'row' }], machine, true);
}

let assembler: ReturnType<typeof import('wabt')> | undefined;

export async function assemble(text: string): Promise<Uint8Array<ArrayBuffer>> {
  assembler ??= import('wabt').then(({ default: load }) => load());
  const module = (await assembler).parseWat('kernel.wat', text, { threads: true, relaxed_simd: true });
  try {
    return new Uint8Array(module.toBinary({}).buffer);
  } finally {
    module.destroy();
  }
}
