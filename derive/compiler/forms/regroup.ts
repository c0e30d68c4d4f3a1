/** Moments that share a rate may be traded for any combinations of themselves. These are the simplest. */
import { groupBy } from '../../../common/collections.ts';
import { reducedEchelon } from '../../algebra/linear.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { rational, ZERO } from '../../algebra/rational.ts';
import { type Relaxation, relaxationsOf } from '../../method/relaxation.ts';
import { compareMonomials, monomialsIn } from '../../scheme/monomial.ts';
import type { Scheme } from '../../scheme/scheme.ts';

function simplest(group: readonly Relaxation[]): Relaxation[] {
  const rows = group.map(({ polynomial }) => new Map(monomialsIn(polynomial)));
  const columns = [...new Set(rows.flatMap((row) => [...row.keys()]))].sort(
    (a, b) => b.length - a.length || compareMonomials(a, b),
  );
  // The unit matrix on the right records which combination each new row is.
  const augmented = rows.map((row, index) => [
    ...columns.map((monomial) => row.get(monomial) ?? ZERO),
    ...rows.map((_, other) => rational(Number(other === index))),
  ]);
  return reducedEchelon(augmented).map((row) => {
    const combine = (field: Exclude<keyof Relaxation, 'rate'>): Polynomial =>
      Polynomial.combination(
        row.slice(columns.length),
        group.map((member) => member[field]),
      );
    return {
      rate: group[0].rate,
      polynomial: combine('polynomial'),
      before: combine('before'),
      after: combine('after'),
      source: combine('source'),
      surplus: combine('surplus'),
    };
  });
}

export function regroupedRelaxations(scheme: Scheme, shearOnly: boolean): readonly Relaxation[] {
  const relaxations = relaxationsOf(scheme);
  if (!shearOnly) return relaxations;
  const nameOf = (formula: Polynomial): string => formula.variables[0] ?? formula.constant?.toFraction();
  const groups = groupBy(
    relaxations,
    ({ rate }) => `${scheme.moments[rate].role} ${scheme.moments[rate].order} ${nameOf(scheme.rates[rate].formula)}`,
  );
  return [...groups.values()].flatMap(simplest);
}
