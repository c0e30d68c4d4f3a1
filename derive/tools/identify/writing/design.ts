/** All that has been learnt of a collision, from which its scheme file is written. */
import { groupBy } from '../../../../common/collections.ts';
import { format } from '../../../algebra/format.ts';
import { defaultRates } from '../../../scheme/default-rates.ts';
import { oppositesOf } from '../../../scheme/lattice.ts';
import { methodOf } from '../../../scheme/options.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import type { Candidate } from '../search/candidates.ts';
import type { Force } from '../search/forces.ts';
import type { FittedTerm } from '../search/terms.ts';

export interface Design {
  readonly candidate: Candidate;
  /** For each moment, and how well they are known. */
  readonly rates: readonly number[];
  readonly precision: number;
  /** For each moment, what the collision adds to it beyond the candidate. */
  readonly terms: readonly (readonly FittedTerm[])[];
  /** `named` is the forcing of the candidate's scheme. */
  readonly force: Force | 'named' | 'none';
}

/** The rate of the first moment of shear, or of diffusion. */
export function mainRate({ moments }: Scheme, rates: readonly number[]): number {
  return rates[moments.findIndex(({ role }) => role === 'shear')] ?? 1;
}

/** The rates by group, or by moment where a group has several. */
export function namedRates<T>(scheme: Scheme, rates: readonly T[]): [name: string, rate: T, indices: number[]][] {
  const defaults = defaultRates({ ...scheme, collision: 'raw' });
  const relaxed = scheme.sequence.filter((index) => defaults[index].role !== 'conserved');
  return [...groupBy(relaxed, (index) => defaults[index].groups[0])].flatMap(
    ([group, members]): [string, T, number[]][] =>
      members.every((index) => rates[index] === rates[members[0]])
        ? [[group, rates[members[0]], members]]
        : members.map((index) => [format(scheme.moments[index].polynomial), rates[index], [index]]),
  );
}

/** The rates of the even and the odd parts of the populations, if the collision needs no moments. */
export function ratesOfParts<T>(scheme: Scheme, rates: readonly T[]): [even: T, odd: T] | undefined {
  const [even, odd] = [0, 1].map((parity) => [
    ...new Set(
      scheme.moments.flatMap(({ role, order }, index) =>
        role !== 'conserved' && order % 2 === parity ? rates[index] : [],
      ),
    ),
  ]);
  const parts: [T, T] = [even[0] ?? odd[0], odd[0] ?? even[0]];
  if (even.length > 1 || odd.length > 1 || methodOf(scheme).cumulants) return undefined;
  const isPaired = !methodOf(scheme).moving && !oppositesOf(scheme).includes(-1);
  return parts[0] === parts[1] || isPaired ? parts : undefined;
}

/** The same with no force, and with each rate as it is under a small stress. */
export function linearPart(design: Design): Design {
  const terms = design.terms.map((all) =>
    all.filter(({ product }) => !product.variables.some((name) => name[0] === 'F')),
  );
  // Only the rates of second order count for the transport, and a file takes none that is out of range.
  const { moments } = design.candidate.scheme;
  const rates = design.rates.map((rate, index) => (moments[index].order > 2 && !(rate > 0 && rate <= 2) ? 1 : rate));
  return { ...design, candidate: { ...design.candidate, laws: undefined }, rates, terms, force: 'none' };
}
