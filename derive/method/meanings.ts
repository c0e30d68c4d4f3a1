/** What the names in the table stand for, where they are neither inputs nor plain moments. */
import { memo } from '../../common/memo.ts';
import { REAL } from '../algebra/arithmetic.ts';
import { type Calculation, calculate, namesBehind, namesIn } from '../algebra/calculation.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { HALF, isZero } from '../algebra/rational.ts';
import type { Monomial } from '../scheme/monomial.ts';
import { shiftsEquilibrium } from '../scheme/options.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { cellMoment } from './attractors.ts';
import { perScheme } from './cache.ts';
import { changeOfVelocity } from './forcing.ts';
import { correctionsOf, temperatureIn } from './matching.ts';
import { relaxationsOf } from './relaxation.ts';
import { moment, RHO } from './symbols.ts';

/** How far a moment of the table is from its attractor, half-way through the force. */
export function excessOf(scheme: Scheme, index: number): Polynomial {
  const { polynomial, before, source } = relaxationsOf(scheme)[index];
  return cellMoment(scheme, polynomial)
    .minus(before)
    .plus(source.minus(correctionsOf(scheme)[index]).times(HALF));
}

function nonEquilibrium(scheme: Scheme, monomial: Monomial): Polynomial {
  const isRelaxed = (index: number): boolean => scheme.moments[index].role !== 'conserved';
  return Polynomial.sum(
    scheme
      .inMoments(monomial)
      .map((factor, index) => (isZero(factor) || !isRelaxed(index) ? 0 : excessOf(scheme, index).times(factor))),
  );
}

/** The central moments are about a velocity with half of the force in it, so this has half of its work. */
function temperatureOfCell({ axes, cs2 }: Scheme): Polynomial {
  return Polynomial.sum(axes.map((axis) => moment('k', axis + axis))).times(RHO.times(cs2.mul(axes.length)).pow(-1));
}

/** For a user's names, `temperature`, `neq_xy` and `strain_xy`, and for `omega4` as it is when the user gives one rate. */
export const meaningsOf: (scheme: Scheme) => (name: string) => Calculation | undefined = perScheme((scheme) =>
  memo((name: string) => {
    if (name === 'temperature') return temperatureOfCell(scheme);
    if (name.startsWith('neq_')) return nonEquilibrium(scheme, name.slice('neq_'.length));
    return /^omega\d+$/.test(name)
      ? scheme.rates[Number(name.slice('omega'.length))].formula
      : (scheme.definitions.get(name) ?? changeOfVelocity(scheme, name));
  }),
);

/** Every name that these formulas come to use. */
export function namesUsedBy(scheme: Scheme, formulas: readonly Polynomial[]): Set<string> {
  const names = new Set(formulas.flatMap(({ variables }) => variables));
  return namesBehind(Polynomial.sum([...names].map((name) => Polynomial.variable(name))), meaningsOf(scheme));
}

/** Those that the scheme's author brought in, and its corrections. */
export const ownNamesOf: (scheme: Scheme) => ReadonlySet<string> = perScheme((scheme) =>
  namesUsedBy(scheme, [
    temperatureIn(scheme),
    ...scheme.attractors.values(),
    ...scheme.sources.values(),
    ...(shiftsEquilibrium(scheme) ? relaxationsOf(scheme).map(({ surplus }) => surplus) : []),
    ...(scheme.equilibrium ?? []),
    ...scheme.rates.map(({ formula }) => formula),
    ...(scheme.corrections ?? []),
  ]),
);

/** The definitions that the collision uses, or that lead to other `names`, each after those that it needs. */
export function definitionsIn(
  scheme: Scheme,
  names: ReadonlySet<string> = ownNamesOf(scheme),
): [name: string, value: Calculation][] {
  const ordered = new Map<string, Calculation>();
  const visit = memo((name: string): void => {
    const meaning = meaningsOf(scheme)(name);
    for (const inner of meaning ? namesIn(meaning) : []) visit(inner);
    if (meaning && !name.startsWith('omega')) ordered.set(name, meaning);
  });
  for (const name of [...scheme.definitions.keys(), ...names]) if (names.has(name)) visit(name);
  return [...ordered];
}

/** The value of a formula that comes to one number, whatever the cell, the rates and the parameters are. */
export function fixedValueOf(scheme: Scheme, formula: Polynomial): number | undefined {
  const lookUp: (name: string) => number = memo((name: string) => {
    const meaning = scheme.definitions.get(name);
    return meaning ? calculate(meaning, REAL, lookUp) : Number.NaN;
  });
  const value = calculate(formula, REAL, lookUp);
  return Number.isNaN(value) ? undefined : value;
}
