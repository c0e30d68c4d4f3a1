/** The functions of every formula that a user writes, in a case or in a scheme. */
import { InputError } from './errors.ts';
import { closest, listOf, quote } from './text.ts';

/** Those that a kernel is printed with, in every target. */
export const PRIMITIVES = ['sqrt', 'abs', 'min', 'max', 'pow', 'exp', 'log', 'sin', 'cos', 'step'] as const;
export type Primitive = (typeof PRIMITIVES)[number];

export interface MathFunction {
  /** It has as many parameters as the function has operands. */
  readonly value: (a: number, b: number) => number;
  /** Whether it takes further operands too, by folding. */
  readonly folds?: boolean;
  /** How a kernel computes it from the primitives, with `a` for the operand. Signatures depend on these formulas. */
  readonly formula?: string;
}

export const FUNCTIONS: Readonly<Record<string, MathFunction>> = {
  sqrt: { value: Math.sqrt },
  pow: { value: Math.pow },
  exp: { value: Math.exp },
  log: { value: Math.log },
  ln: { value: Math.log, formula: 'log(a)' },
  log10: { value: Math.log10, formula: 'log(a)/log(10)' },
  hypot: { value: Math.hypot, folds: true },
  sin: { value: Math.sin },
  cos: { value: Math.cos },
  tan: { value: Math.tan, formula: 'sin(a)/cos(a)' },
  asin: { value: Math.asin },
  acos: { value: Math.acos },
  atan: { value: Math.atan },
  atan2: { value: Math.atan2 },
  sinh: { value: Math.sinh, formula: '(exp(a) - exp(-a))/2' },
  cosh: { value: Math.cosh, formula: '(exp(a) + exp(-a))/2' },
  // The bound keeps the exponential finite in f32.
  tanh: { value: Math.tanh, formula: '1 - 2/(1 + exp(2*min(a, 20)))' },
  abs: { value: Math.abs },
  sign: { value: Math.sign, formula: 'step(a) - step(-a)' },
  floor: { value: Math.floor },
  ceil: { value: Math.ceil },
  round: { value: Math.round },
  min: { value: Math.min, folds: true },
  max: { value: Math.max, folds: true },
  mod: { value: (a, b) => ((a % b) + b) % b },
  step: { value: (a) => (a < 0 ? 0 : 1) },
};

export function isPrimitive(name: string): name is Primitive {
  return PRIMITIVES.includes(name as Primitive);
}

/** Those that can take what a kernel computes. `hypot` is written out as a root. */
export const KERNEL_FUNCTIONS: readonly string[] = Object.keys(FUNCTIONS).filter(
  (name) => isPrimitive(name) || FUNCTIONS[name].formula || name === 'hypot',
);

/** Refuses an unknown function, or a wrong number of operands. */
export function functionFor(name: string, operands: number): MathFunction {
  if (!Object.hasOwn(FUNCTIONS, name)) {
    const known = Object.keys(FUNCTIONS);
    const guess = name.length > 2 ? closest(name, known) : undefined;
    const advice = guess ? `did you mean "${guess}"?` : `the functions are ${listOf(known, 'and')}`;
    throw new InputError(`unknown function ${quote(name)}; ${advice}`);
  }
  const { value, folds } = FUNCTIONS[name];
  if (operands === value.length || (folds && operands > value.length)) return FUNCTIONS[name];
  const hint = operands > value.length ? '; if that is a decimal comma, write a point' : '';
  throw new InputError(`${name} takes ${value.length === 1 ? '1 value' : '2 values'}, not ${operands}${hint}`);
}
