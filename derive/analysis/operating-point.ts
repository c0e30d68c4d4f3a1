/** Where a scheme is analysed: at which parameters, density and rates, and which groups of rates are free. */
import { groupBy } from '../../common/collections.ts';
import { InputError } from '../../common/errors.ts';
import { type Omega, parametersOf, type RateFacts, relaxationOf } from '../../common/rates.ts';
import { REAL } from '../algebra/arithmetic.ts';
import { format } from '../algebra/format.ts';
import { isZero, total } from '../algebra/rational.ts';
import { ratesForm } from '../compiler/forms/rate-formulas.ts';
import { evaluate, outputsOf } from '../compiler/graph/evaluate.ts';
import { perScheme } from '../method/cache.ts';
import { rateRoles } from '../method/symbols.ts';
import type { Moment } from '../scheme/moments.ts';
import { exponentsOf, monomialsIn } from '../scheme/monomial.ts';
import { methodOf } from '../scheme/options.ts';
import type { Scheme } from '../scheme/scheme.ts';

/** Rates that must be equal if the collision is to treat the axes alike. */
export interface RateGroup {
  /** Its first moment, or `odd` for TRT. */
  readonly name: string;
  /** Places in a list of rates. */
  readonly indices: readonly number[];
}

/** What it takes to read a user's `omega` and parameters. */
export const rateFactsOf: (scheme: Scheme) => Required<RateFacts> = perScheme((scheme) => {
  const names = [...scheme.parameters.keys()];
  const list = ratesForm(scheme, { shearOnly: true, forced: false }, true);
  const rateGroups: Record<string, number[]> = {};
  for (const [index, { groups, role, free }] of scheme.rates.entries()) {
    for (const group of free || role === 'shear' ? groups : [])
      rateGroups[group] = [...(rateGroups[group] ?? []), index];
  }
  return {
    name: scheme.name,
    rates: rateRoles(scheme),
    rateGroups,
    parameters: Object.fromEntries([...scheme.parameters].map(([name, value]) => [name.slice(1), value])),
    defaultRates: (given) => outputsOf(evaluate(list, REAL, (name) => given[names.indexOf(name) + 1])),
  };
});

/** The scheme with other defaults for its parameters, in a fluid of this density. */
export function inState(
  scheme: Scheme,
  parameters?: Readonly<Record<string, number>>,
  density: number = scheme.density,
): Scheme {
  if (!(density > 0 && Number.isFinite(density))) throw new InputError(`density: must be more than 0, not ${density}`);
  const values = parametersOf(rateFactsOf(scheme), parameters);
  const isSame =
    density === scheme.density && [...scheme.parameters.values()].every((value, index) => value === values[index]);
  if (isSame) return scheme;
  return {
    ...scheme,
    density,
    parameters: new Map([...scheme.parameters.keys()].map((name, index) => [name, values[index]])),
  };
}

/** One rate for each moment, with 0 for the conserved ones. A rate that follows the cell has a placeholder. */
export function rateList(scheme: Scheme, omega: Omega): number[] {
  const facts = rateFactsOf(scheme);
  const { shearOnly, rates } = relaxationOf(facts, omega);
  return shearOnly ? Array.from(facts.defaultRates(rates)) : Array.from(rates.subarray(0, scheme.rates.length));
}

/** The first, should a list have several. */
export function shearRateOf(scheme: Scheme, omega: Omega): number {
  return rateList(scheme, omega)[rateRoles(scheme).indexOf('shear')] ?? 1;
}

/** The same for moments that differ by a change of axes. It tells the sums of like terms from their differences. */
function familyOf({ polynomial, order }: Moment): string {
  const leading = monomialsIn(polynomial).filter(([monomial]) => monomial.length === order);
  const shapes = new Set(leading.map(([monomial]) => exponentsOf(monomial).sort().join()));
  return `${[...shapes].sort().join(' ')} ${isZero(total(leading.map(([, factor]) => factor)))}`;
}

export function freeGroups(scheme: Scheme): RateGroup[] {
  const free = scheme.rates.flatMap(({ role, free }, index) => (role === 'other' && free ? index : []));
  if (methodOf(scheme).parts) return free.map((index) => ({ name: scheme.rates[index].groups[0], indices: [index] }));
  const families = groupBy(free, (index) => familyOf(scheme.moments[index]));
  return [...families.values()].map((indices) => ({ name: format(scheme.moments[indices[0]].polynomial), indices }));
}
