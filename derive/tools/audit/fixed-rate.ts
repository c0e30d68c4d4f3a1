/** Finds the rate that a formula has built in: a number such as 1, or the `omega` that a code shares among its moments. */
import { groupBy } from '../../../common/collections.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { isZero, rational } from '../../algebra/rational.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { exactCellOf } from './identities.ts';
import type { Sides } from './verdict.ts';
import { vocabularyOf } from './vocabulary.ts';

export interface FixedRate {
  /** Such as `omega9`. */
  readonly name: string;
  readonly value: Polynomial;
}

/** The rates that the written formula may have been meant for, the likeliest first. */
export function fixedRates(scheme: Scheme, { written, derived }: Sides): FixedRate[] {
  const [name, ...others] = derived.variables.filter((variable) => /^omega\d+$/.test(variable));
  if (!name || others.length > 0 || written.variables.includes(name)) return [];
  if (written.variables.includes('omega')) return [{ name, value: Polynomial.variable('omega') }];
  if (written.variables.some((variable) => variable.startsWith('omega'))) return [];

  const inForces = (side: Polynomial): Polynomial =>
    side.substitute((variable) => (/^sigma_.$/.test(variable) ? vocabularyOf(scheme).get(variable) : undefined));
  const relaxed = inForces(derived.derivative(name));
  const added = inForces(written.minus(derived.substitute((variable) => (variable === name ? 0 : undefined))));
  // A formula with a typo still has most terms in one ratio, and a right one has it in value, whatever its names.
  const coefficients = new Map(added.terms.map(({ powers, coefficient }) => [`${powers}`, coefficient]));
  const ratios = relaxed.terms.flatMap(
    ({ powers, coefficient }) => coefficients.get(`${powers}`)?.div(coefficient) ?? [],
  );
  const [commonest = []] = [...groupBy(ratios, (ratio) => ratio.toFraction()).values()].sort(
    (a, b) => b.length - a.length,
  );
  const [top, bottom] = [added, relaxed].map((side) => side.evaluate(exactCellOf(scheme)));
  const inValue = isZero(bottom) ? [] : [top.div(bottom)].filter(({ d }) => d < 10n ** 7n);
  // A formula of the other sign is still shown at its rate.
  return [...commonest.slice(0, 1), ...inValue]
    .map((rate) => rate.abs())
    .filter((rate) => rate.gt(0) && rate.lt(2))
    .flatMap((rate) => {
      // A factor such as 0.0833333 gives a rate that is all but a round one.
      const round = rate.round(2);
      return round.sub(rate).abs().lt(rational(1, 500)) && round.gt(0) && round.lt(2) ? [round, rate] : [rate];
    })
    .map((rate) => ({ name, value: Polynomial.from(rate) }));
}
