/** The names that the scheme language gives a meaning to, beside those of a user. */
import { Polynomial } from '../algebra/polynomial.ts';
import { isThermal } from './moments.ts';
import { AXES, type Axis, subscripted } from './monomial.ts';
import { takesForce } from './options.ts';
import type { Outline } from './scheme.ts';

export const languageLimits = {
  name: 40,
  names: 500,
  degree: 4096,
  momentOrder: 12,
  depth: 150,
  scalars: 8,
  inputs: 16,
  fields: 16,
  populations: 255,
} as const;

/** They stand for one velocity, and so have a meaning in `equilibrium` and in a sum alone. */
export const OF_A_VELOCITY: readonly string[] = [...AXES, 'w'];

/** These have one in a sum alone. Each has the stem of its names in the derivation, as in `feq3`. */
export const OF_A_POPULATION: ReadonlyMap<string, string> = new Map([
  ['f', 'f'],
  ['feq', 'feq'],
  ['fneq_shear', 'fshear'],
]);

const MOMENT = /^(m|k|c|kpost|neq)_([xyz]+)$/;

/** Whether a name stands for a moment of the cell before the collision. */
export function isBeforeMoment(name: string): boolean {
  return /^((m|k|c|neq|strain)_[xyz]+|strain|f(shear)?\d+)$/.test(name);
}

/** Whether a name differs from cell to cell. */
export function isOfCell(name: string): boolean {
  return /^(rho|temperature|[uF][xyz]|feq\d+)$/.test(name) || MOMENT.test(name) || isBeforeMoment(name);
}

/** Why a user cannot have this name, if there is a reason. The list never grows: a user's name wins over a newer one. */
export function objectionTo(name: string): string | undefined {
  if (!/^[A-Za-z][A-Za-z0-9]*(_[A-Za-z0-9]+)*$/.test(name) || name.length > languageLimits.name) {
    return `a name has up to ${languageLimits.name} ASCII letters and digits, with single underscores between, and starts with a letter`;
  }
  const taken =
    /^(rho|[uF][xyz]|omega|cs2|[mkc]_[xyz]+|kpost_[xyz]+|sqrt|abs|min|max|pow|exp|log)$/.test(name) ||
    OF_A_VELOCITY.includes(name);
  return taken ? 'the language has this name already; choose another' : undefined;
}

/** A few of each kind, for suggestions. */
export function builtinNamesOf({ axes, monomials }: Outline): string[] {
  const moments = ['m', 'k', 'c', 'kpost'].flatMap((stem) => monomials.slice(1).map((term) => subscripted(stem, term)));
  return ['rho', 'omega', 'cs2', 'nu0', 'strain', ...axes.flatMap((axis) => [`u${axis}`, `F${axis}`]), ...moments];
}

/**
 * The meaning of a built-in name, the reason why it has none here, or nothing if it is not one. A model must fit any
 * lattice, so for a model whatever lies along a missing axis is 0.
 */
export function builtinMeaning(name: string, outline: Outline, inModel: boolean): Polynomial | string | undefined {
  const { axes, carried, compressible, cs2 } = outline;
  if (name === 'rho' || name === 'omega') return Polynomial.variable(name);
  if (name === 'temperature' && isThermal(outline)) return Polynomial.variable(name);
  if (name === 'cs2') return Polynomial.from(cs2);
  if (name === 'dimensions') return Polynomial.from(axes.length);
  if (name === 'inertia') return compressible ? Polynomial.variable('rho') : Polynomial.ONE;
  const [, stem, letters] = /^([uF])([xyz])$/.exec(name) ?? MOMENT.exec(name) ?? [];
  if (!stem) return undefined;
  const monomial = [...letters].sort().join('');
  const missing = [...monomial].find((axis) => !axes.includes(axis as Axis));
  if (missing) return inModel ? Polynomial.ZERO : `${name} has no meaning here, as the lattice has no ${missing} axis`;
  if (stem === 'u') return Polynomial.variable(name);
  if (stem === 'F') return takesForce(outline) ? Polynomial.variable(name) : Polynomial.ZERO;
  if (monomial.length > languageLimits.momentOrder)
    return `a moment may be of order ${languageLimits.momentOrder} at most`;
  if (stem === 'neq' && (monomial.length !== 2 || carried)) return `${name}: neq is for the second moments of a flow`;
  if (stem === 'c' && (monomial.length < 2 || carried || !compressible)) {
    return `${name}: cumulants start at second order, and need a velocity that is the momentum over rho`;
  }
  return Polynomial.variable(subscripted(stem, monomial));
}

/** The same for a name that stands for one velocity or its population. */
export function meaningAlong(name: string, direction: number, outline: Outline, inModel: boolean): Polynomial | string {
  const { velocities, spacing, weights } = outline;
  if (OF_A_POPULATION.has(name)) return Polynomial.variable(`${OF_A_POPULATION.get(name)}${direction}`);
  if (name === 'w') return Polynomial.from(weights[direction]);
  const axis = OF_A_VELOCITY.indexOf(name);
  if (axis < spacing.length) return Polynomial.from(spacing[axis].mul(velocities[direction][axis]));
  return inModel ? Polynomial.ZERO : `the lattice has no ${name} axis`;
}
