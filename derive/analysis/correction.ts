/**
 * Cancels the errors in the stress that are made of the strain rate.
 *
 * Let S + E be what drives a second moment away from equilibrium, with E its error. If E is added to that moment's
 * source, the stress is made of S alone, and the moment lies S/omega + E/2 below its attractor. That is linear in the
 * strain rate, so the cell's own moments give the rate. In that last step alone, the velocity counts as 0. On
 * stretched cells it stays in the normal stresses, where sound is so slow that a wave would lose several percent without.
 */
import { range } from '../../common/collections.ts';
import { InputError } from '../../common/errors.ts';
import { type Calculation, combined } from '../algebra/calculation.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { HALF } from '../algebra/rational.ts';
import { excessOf } from '../method/meanings.ts';
import { relaxationsOf } from '../method/relaxation.ts';
import { indexed, inertiaOf, moment } from '../method/symbols.ts';
import { isStretched } from '../scheme/lattice.ts';
import { type Monomial, momentOf, monomialsIn, monomialsOfDegree, parityOf } from '../scheme/monomial.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { atRest, transportOf } from './transport.ts';

/** Keeps the symmetric part of each gradient of the velocity, and drops the rotation and the gradients of the density. */
function ofStrain(stress: Polynomial): Polynomial {
  return stress.substitute((name) => {
    const [, a, b] = /^du(.)_d(.)$/.exec(name) ?? [];
    return a ? moment('strain', [a, b].sort().join('')) : name.startsWith('drho_d') ? 0 : undefined;
  });
}

function determinant([first, ...rest]: readonly (readonly Polynomial[])[]): Polynomial {
  if (!first) return Polynomial.ONE;
  return Polynomial.sum(
    first.map((entry, column) =>
      entry.isZero ? 0 : entry.times(determinant(rest.map((row) => row.toSpliced(column, 1)))).times((-1) ** column),
    ),
  );
}

/** The equations and unknowns that are tied to one unknown. */
function systemOf(matrix: readonly (readonly Polynomial[])[], unknown: number): { rows: number[]; columns: number[] } {
  const [rows, columns] = [new Set<number>(), new Set([unknown])];
  for (const column of columns) {
    for (const row of range(matrix.length).filter((index) => !matrix[index][column].isZero)) {
      rows.add(row);
      for (const [other, entry] of matrix[row].entries()) if (!entry.isZero) columns.add(other);
    }
  }
  return { rows: [...rows].sort(), columns: [...columns].sort() };
}

export function corrected(scheme: Scheme): Scheme {
  const refuse = (reason: string): never => {
    throw new InputError(`the errors of the strain rate cannot be cancelled: ${reason}`);
  };
  if (scheme.carried) refuse('a scalar has no stress');
  if (scheme.moments.some(({ role, order }) => role === 'conserved' && order > 1))
    refuse('a second moment that is conserved shows none of it');
  const { atoms, strain, stressErrors } =
    transportOf(scheme) ?? refuse('the stress is not made of the moments up to second order');
  const errorOf = (monomial: Monomial): Polynomial =>
    ofStrain(stressErrors.find(({ component }) => component === monomial)?.error ?? Polynomial.ZERO);
  const table = relaxationsOf(scheme);
  const corrections = table.map(({ polynomial }) =>
    polynomial.degree === 2 ? momentOf(polynomial, errorOf) : Polynomial.ZERO,
  );

  const unknowns = monomialsOfDegree(2, scheme.axes).map((monomial) => `strain_${monomial}`);
  const stresses = range(table.length).filter((index) => table[index].polynomial.degree === 2);
  const perInertia = inertiaOf(scheme).pow(-1);
  const omegaOf = (index: number): Polynomial => indexed('omega', table[index].rate);
  const matrix = stresses.map((index) => {
    const whole = ofStrain(momentOf(table[index].polynomial, strain));
    const drive = whole.plus(corrections[index].times(omegaOf(index).times(HALF).minus(1)));
    const isNormal = monomialsIn(table[index].polynomial).every(([term]) => parityOf(term) === '');
    return unknowns.map((name) => {
      const isMoving = isStretched(scheme) && isNormal && name.at(-1) === name.at(-2);
      return (isMoving ? drive : atRest(atoms, drive)).derivative(name).times(perInertia);
    });
  });
  if ([...corrections, ...matrix.flat()].some(({ variables }) => variables.some((name) => atoms.has(name)))) {
    refuse('that takes an equilibrium with no functions in it, and no sums for divisors');
  }

  const definitions = new Map<string, Calculation>(scheme.definitions);
  for (const [unknown, name] of unknowns.entries()) {
    const { rows, columns } = systemOf(matrix, unknown);
    const square = rows.map((row) => columns.map((column) => matrix[row][column]));
    const divisor = rows.length === columns.length ? determinant(square) : Polynomial.ZERO;
    if (divisor.isZero && !corrections.some(({ variables }) => variables.includes(name))) continue;
    if (divisor.isZero) refuse('the second moments of this scheme do not show the strain rate');
    // By Cramer's rule. A factor that depends on the rates alone is worked out once for all cells.
    const terms = rows.map((row, place) => {
      const unit = square.map((entries, other) =>
        entries.with(columns.indexOf(unknown), Polynomial.from(-Number(other === place))),
      );
      const factor = combined('/', determinant(unit).times(omegaOf(stresses[row])), divisor);
      return combined('*', factor, excessOf(scheme, stresses[row]));
    });
    definitions.set(
      name,
      combined(
        '/',
        terms.reduce((sum, term) => combined('+', sum, term)),
        inertiaOf(scheme),
      ),
    );
  }
  return corrections.every(({ isZero }) => isZero) ? scheme : { ...scheme, definitions, corrections };
}
