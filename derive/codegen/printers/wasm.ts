/** The WebAssembly target: SIMD rows, printed as text and assembled by wabt. */
import { range } from '../../../common/collections.ts';
import type { Precision, Variant } from '../../../common/kernel.ts';
import { toNumber } from '../../algebra/rational.ts';
import type { Style } from '../../compiler/collision.ts';
import type { Blueprint } from '../blueprint/blueprint.ts';
import { namesDefined } from './infix.ts';
import type { Line } from './listing.ts';
import { render } from './render.ts';
import { equilibriumOf, factsOf, headerOf, type Request, type Routine, routineOf, routinesOf } from './routine.ts';
import type { Tree } from './statements.ts';

export interface Machine {
  readonly precision: Precision;
  /** Whether to use relaxed SIMD's multiply-add. */
  readonly fused: boolean;
}

const SHAPES = {
  f32: { shape: 'f32x4', bytes: 4, splat: 'v128.load32_splat' },
  f64: { shape: 'f64x2', bytes: 8, splat: 'v128.load64_splat' },
} as const;

/** For the exponential and the logarithm, which WebAssembly lacks. ln 2 is split so that its first part multiplies exactly. */
const NUMBERS = {
  f32: {
    whole: 'i32x4',
    mantissa: 23,
    bias: 127,
    least: -104,
    most: 89,
    ln2: [0.693359375, -2.12194440054691e-4],
    terms: 8,
  },
  f64: {
    whole: 'i64x2',
    mantissa: 52,
    bias: 1023,
    least: -746,
    most: 710,
    ln2: [0.6931471803691238, 1.9082149292705877e-10],
    terms: 14,
  },
} as const;

function functionsFor(precision: Precision): string {
  const { mantissa, bias, ln2, terms, least, most, whole } = NUMBERS[precision];
  const splat = (value: number | string): string => `(${SHAPES[precision].shape}.splat (${precision}.const ${value}))`;
  const rounder = 1.5 * 2 ** mantissa;
  const constants = {
    least,
    most,
    rounder,
    biased: rounder + bias,
    high: ln2[0],
    low: ln2[1],
    log2e: Math.LOG2E,
    root: Math.SQRT1_2,
  };
  return render('functions.wat', {
    ...SHAPES[precision],
    ...Object.fromEntries(
      Object.entries({ ...constants, zero: 0, half: 0.5, one: 1, infinity: 'inf' }).map(([name, value]) => [
        name,
        splat(value),
      ]),
    ),
    whole,
    mantissa,
    exponential: range(terms).map((n) => splat(1 / (terms - n))),
    logarithm: range(terms - 3).map((n) => splat(2 / (2 * (terms - 4 - n) + 1))),
  });
}

const INSTRUCTIONS = { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div' } as const;

function printTree(tree: Tree, machine: Machine): string {
  const { shape } = SHAPES[machine.precision];
  const apply = (name: string, ...operands: Tree[]): string =>
    `(${shape}.${name} ${operands.map((operand) => printTree(operand, machine)).join(' ')})`;
  if (tree.kind === 'name') return `(local.get $${tree.name})`;
  if (tree.kind === 'number') return `(${shape}.splat (${machine.precision}.const ${toNumber(tree.value)}))`;
  if (tree.kind === 'negate') return apply('neg', tree.operand);
  if (tree.kind === 'call') {
    if (!/^(exp|log|pow)$/.test(tree.name)) return apply(tree.name, ...tree.operands);
    return `(call $${tree.name} ${tree.operands.map((operand) => printTree(operand, machine)).join(' ')})`;
  }
  const { kind, left, right } = tree;
  if (machine.fused && kind === '+' && left.kind === '*') return apply('relaxed_madd', left.left, left.right, right);
  if (machine.fused && '+-'.includes(kind) && right.kind === '*') {
    return apply(kind === '+' ? 'relaxed_madd' : 'relaxed_nmadd', right.left, right.right, left);
  }
  return apply(INSTRUCTIONS[kind], left, right);
}

/** `at` has the addresses of `q` arrays to read, as many to write, and then those of the drive. */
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

/** It takes the same table of addresses, with the density and then the velocity in the place of the first populations. */
function equilibriumRoutine(blueprint: Blueprint, request: Request): Pick<Routine, 'name' | 'summary' | 'listing'>[] {
  const lines = equilibriumOf(blueprint, request, true)?.lines;
  if (!lines) return [];
  const body: Line[] = [
    { kind: 'load', name: 'rho', array: 'f', index: 0 },
    ...lines.map(
      (line): Line =>
        line.kind === 'load' && line.array === 'u' ? { ...line, array: 'f', index: line.index + 1 } : line,
    ),
  ];
  const summary =
    'Writes the populations that the collision leaves alone. The first arrays to read hold rho, ux and so on.';
  return [{ name: 'equilibrium', summary, listing: { setup: [], body } }];
}

function wasmText(
  blueprint: Blueprint,
  request: Request,
  routines: readonly Routine[],
  machine: Machine,
  shared: boolean,
): string {
  const facts = factsOf(blueprint, request);
  const others = shared ? [] : equilibriumRoutine(blueprint, request);
  const printed = [...routines, ...others].map(({ name, summary, listing: { setup, body } }, index) => ({
    name,
    summary,
    checks: index < routines.length ? facts : { positive: facts.positive },
    locals: namesDefined([...setup, ...body]),
    setup: printLines(setup, facts.q, machine),
    body: printLines(body, facts.q, machine),
  }));
  const { velocities, weights } = blueprint.facts;
  const constants = velocities.map((e, index) => ({
    index,
    weight: weights[index],
    opposite: blueprint.opposites[index],
    e: blueprint.axes.map((axis, i) => ({ axis, step: e[i] })),
  }));
  return render('module.wat', {
    ...SHAPES[machine.precision],
    precision: machine.precision,
    header: headerOf(blueprint, request, routines, ';;'),
    shared,
    constants: facts.whole && !shared && constants,
    functions: printed.some(({ setup, body }) => (setup + body).includes('(call ')) && functionsFor(machine.precision),
    routines: printed,
  });
}

/** A module for other codes, with an export for each variant. */
export function wasmLibrary(blueprint: Blueprint, request: Request, precision: Precision): string {
  return wasmText(blueprint, request, routinesOf(blueprint, request, 'speed'), { precision, fused: false }, false);
}

/** The runtime's module, with the one export `row`. */
export function wasmKernel(blueprint: Blueprint, variant: Variant, style: Style, machine: Machine): string {
  return wasmText(blueprint, style, [{ ...routineOf(blueprint, variant, style, 'speed'), name: 'row' }], machine, true);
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
