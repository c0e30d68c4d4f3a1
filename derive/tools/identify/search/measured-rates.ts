/** Turns the rates that were measured into those of a scheme, and finds the ones that cannot be meant. */
import { groupBy } from '../../../../common/collections.ts';
import { listOf } from '../../../../common/text.ts';
import { format } from '../../../algebra/format.ts';
import { exponentsOf, monomialsIn } from '../../../scheme/monomial.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import { settled } from '../cells/estimate.ts';
import type { Diagnosis } from './deviations.ts';

export interface Rates {
  /** For each moment, that of the code. Rates that the noise cannot tell apart are the same number. */
  readonly measured: readonly number[];
  /** The same, with any that is wrong replaced. */
  readonly sound: readonly number[];
  readonly faults: ReadonlyMap<number, string>;
  readonly warnings: readonly string[];
}

/** The sets of moments that must share a rate: those of shear, and those that a turn of the lattice mixes. */
function familiesOf({ moments, sequence }: Scheme): number[][] {
  const keyOf = (index: number): string => {
    const { polynomial, role, order } = moments[index];
    const leading = monomialsIn(polynomial).filter(([monomial]) => monomial.length === order);
    const shapes = new Set(leading.map(([monomial]) => exponentsOf(monomial).sort().join()));
    const isDifference = new Set(leading.map(([, factor]) => factor.s)).size > 1;
    return role === 'shear' ? role : `${[...shapes].sort()} ${isDifference}`;
  };
  return [
    ...groupBy(
      sequence.filter((index) => moments[index].role !== 'conserved'),
      keyOf,
    ).values(),
  ];
}

export function ratesOf({ candidate: { scheme, laws }, rates, deviations }: Diagnosis): Rates {
  const isDoubtful = (index: number): boolean =>
    deviations.some((other) => other.index === index && other.pass === 'unforced' && other.status !== 'own');
  const measured = settled(rates.map(({ value, error }) => ({ value, error: Math.min(Math.max(error, 1e-13), 0.05) })));
  const sound = [...measured];
  const faults = new Map<number, string>();
  const needsViscosity = (index: number): boolean => scheme.moments[index].role === 'shear' && !laws?.has(index);
  // A limiter draws any rate towards 1 before its moment can grow.
  const isPossible = (index: number): boolean =>
    laws?.get(index)?.kind === 'limiter' ||
    (measured[index] > 0 && (measured[index] < 2 || (measured[index] === 2 && !needsViscosity(index))));
  const uneven: number[][][] = [];
  for (const family of familiesOf(scheme)) {
    const trusted = family.filter((index) => isPossible(index) && !isDoubtful(index));
    const camps = [...groupBy(trusted, (index) => measured[index]).values()].sort((a, b) => b.length - a.length);
    if (camps.length > 1) uneven.push(camps);
    // A wrong moment takes the rate of its fellows, or if all are wrong that which is known best.
    const [sharpest] = family.filter(isPossible).sort((a, b) => rates[a].error - rates[b].error);
    for (const index of family.filter((member) => !trusted.includes(member))) {
      const isOwn = camps.length > 1 && isPossible(index);
      sound[index] = measured[isOwn ? index : (camps[0]?.[0] ?? sharpest)] ?? 1;
      if (!isDoubtful(index)) faults.set(index, `Its rate is ${measured[index]}, which is not between 0 and 2.`);
    }
  }
  // One moment out of step is a typo. Many are a code with every rate free.
  const [[many, few, ...others] = []] = uneven;
  if (uneven.length === 1 && others.length === 0 && many.length > 1 && few.length === 1) {
    const [own, usual] = [measured[few[0]], measured[many[0]]];
    faults.set(
      few[0],
      `Its rate is ${own}, where the moments like it have ${usual}, which breaks the symmetry of the lattice.`,
    );
    sound[few[0]] = usual;
    return { measured, sound, faults, warnings: [] };
  }
  // What uneven rates of shear do is for the physics to say.
  const warnings = uneven
    .filter((camps) => scheme.moments[camps[0][0]].role !== 'shear')
    .map((camps) => camps.map(([index]) => format(scheme.moments[index].polynomial)))
    .map((names) => `The rates of ${listOf(names, 'and')} differ, so some axes are favoured.`);
  return { measured, sound, faults, warnings };
}
