/** Refuses a force, a field or an output that cannot be computed from what a cell knows by then. */
import { InputError, within } from '../../../common/errors.ts';
import { type Arithmetic, REAL } from '../../algebra/arithmetic.ts';
import { type Calculation, calculate, namesBehind, namesIn } from '../../algebra/calculation.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { valuesAtRest } from '../../analysis/at-rest.ts';
import { meaningsOf } from '../../method/meanings.ts';
import { acrossSets, DEGREE, degreeInVelocity } from '../../method/system.ts';
import { languageLimits } from '../../scheme/names.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { originOf, setsOf } from '../../scheme/system.ts';
import type { Places } from './formulas.ts';

interface Entry {
  readonly set: number;
  readonly place: string;
  readonly formula: Calculation;
}

/** Every formula that the kernel computes for its own sake. */
function entriesOf(scheme: Scheme, places: readonly Places[]): Entry[] {
  const { force = [], outputs, fields } = scheme.system;
  const keyed = setsOf(scheme).map(({ scheme: own }): (readonly [string, Calculation])[] => [
    ...[...(own?.attractors ?? [])].map(([index, formula]) => [`attractor${index}`, formula] as const),
    ...[...(own?.sources ?? [])].map(([index, formula]) => [`source${index}`, formula] as const),
    ...(own?.equilibrium ?? []).map((formula) => ['equilibrium', formula] as const),
    ...(own?.rates ?? []).map(({ formula }, index) => [`omega${index}`, formula] as const),
  ]);
  keyed[0].push(
    ...force.map((formula) => ['force', formula] as const),
    ...[...outputs].map(([name, formula]) => [`output ${name}`, formula] as const),
    ...fields.flatMap(({ formula, wall }, index) =>
      [formula, wall ?? []].flat().map((part) => [`field${index}`, part] as const),
    ),
  );
  return keyed.flatMap((entries, set) =>
    entries.map(([key, formula]) => ({ set, place: places[set].get(key) ?? key, formula })),
  );
}

/** Tells whether a formula of the first set comes to use a name of some kind. */
function reaches(scheme: Scheme, isWanted: (set: number, name: string) => boolean): (formula: Calculation) => boolean {
  const lookUp = acrossSets(scheme, DEGREE, (set, name) => Number(isWanted(set, name)));
  return (formula) => calculate(formula, DEGREE, (name) => lookUp(0, name)) > 0;
}

export function checkSystem(scheme: Scheme, places: readonly Places[]): void {
  const { force = [], fields, derivatives, outputs } = scheme.system;
  const sets = setsOf(scheme);
  const populations = sets.reduce((sum, { velocities }) => sum + velocities.length, 0);
  if (populations > languageLimits.populations)
    throw new InputError(
      `scalars: they come to ${populations} populations, and ${languageLimits.populations} is the limit`,
    );
  if (fields.length > languageLimits.fields)
    throw new InputError(
      `${places[0].get('field0')}: derivatives may be taken of ${languageLimits.fields} fields at most, not of ${fields.length}`,
    );

  // A set gives the others what it has before its collision.
  const early = acrossSets(scheme, DEGREE, (_, name) => Number(name.startsWith('kpost_')));
  const own = new Set([...force, ...outputs.values(), ...fields.flatMap(({ formula, wall }) => [formula, wall])]);
  for (const { set, place, formula } of entriesOf(scheme, places)) {
    const meaningOf = meaningsOf(sets[set].scheme ?? scheme);
    const names = [...namesBehind(formula, meaningOf)];
    const shared = own.has(formula) ? names : names.filter((name) => !meaningOf(name) && originOf(scheme, set, name));
    if (within(place, () => shared.some((name) => early(set, name) > 0)))
      throw new InputError(
        `${place}: it uses a moment after the collision, which is not known yet; only an attractor of the same set may`,
      );
  }

  if (force.some((formula) => calculate(formula, DEGREE, (name) => degreeInVelocity(scheme)(0, name)) > 1)) {
    throw new InputError(
      `${places[0].get('force') ?? 'force'}: it cannot be solved for the velocity, which has half of the force in it. It may be linear in ` +
        `ux, uy and uz, and cannot use Fx, central moments, feq or the strain rate; m_x/rho is the velocity before the force`,
    );
  }

  const isDerivative = (_: number, name: string): boolean => derivatives.some(({ symbol }) => symbol === name);
  const needsNeighbours = reaches(scheme, isDerivative);
  const needsForce = reaches(scheme, (set, name) => degreeInVelocity(scheme)(set, name) > 0);
  const { density } = scheme.system;
  if (density && (needsForce(density) || needsNeighbours(density)))
    throw new InputError(`${places[0].get('output rho')}: it cannot use the velocity, the force or a derivative`);
  for (const [index, { formula, wall }] of fields.entries()) {
    const parts = wall ? [formula, wall] : [formula];
    const cause = parts.some(needsNeighbours)
      ? 'it takes a derivative of a derivative, and a cell sees only its nearest neighbours; use laplacian for a second derivative'
      : force.some(needsNeighbours) &&
        parts.some(needsForce) &&
        'it takes a derivative of a derivative: the velocity has half of the force in it, and the force needs neighbours; m_x/rho is the velocity before the force';
    if (cause) throw new InputError(`${places[0].get(`field${index}`)}: ${cause}`);
  }
}

/** What cancels but for rounding is 0. */
const snapped = (sum: number, left: number): number => (Math.abs(sum) < 1e-13 * Math.abs(left) ? 0 : sum);
const CANCELLING: Arithmetic<number> = {
  ...REAL,
  add: (left, right) => snapped(left + right, left),
  subtract: (left, right) => snapped(left - right, left),
};

/** Names the formula, if one has no value in a uniform fluid at rest because it divides 0 by 0. */
export function undefinedAtRest(scheme: Scheme, places: readonly Places[]): string | undefined {
  let dividesZeroByZero = false;
  const multiply = (left: number, right: number): number => {
    dividesZeroByZero ||= Number.isNaN(left * right) && !Number.isNaN(left + right);
    return left * right;
  };
  const arithmetic = { ...CANCELLING, multiply };
  const value = valuesAtRest(scheme, 1.37, arithmetic);
  const isUndefined = (set: number, formula: Calculation): boolean =>
    Number.isNaN(calculate(formula, arithmetic, (name) => value(set, name)));
  const entry = entriesOf(scheme, places).find(({ set, formula }) => isUndefined(set, formula));
  if (!entry || !dividesZeroByZero) return undefined;
  const innermost = (set: number, formula: Calculation, place: string): string => {
    const name = namesIn(formula).find((inner) => Number.isNaN(value(set, inner)));
    if (!name) return place;
    const meaning = meaningsOf(setsOf(scheme)[set].scheme as Scheme)(name);
    const [from, inner] = originOf(scheme, set, name) ?? [];
    if (meaning) return innermost(set, meaning, places[set].get(name) ?? place);
    return inner ? innermost(from as number, Polynomial.variable(inner), place) : place;
  };
  return `${innermost(entry.set, entry.formula, entry.place)}: it is 0/0 in a fluid at rest, and so has no value there; add a small number to its divisor`;
}
