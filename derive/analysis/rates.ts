/** The rates of a scheme: the shear rate, which sets the viscosity, and the groups of others that are free. */
import { groupBy } from '../../common/collections.ts';
import { type Omega, type Relaxation, relaxationOf } from '../../common/rates.ts';
import { format } from '../algebra/format.ts';
import { isZero, toNumber, total } from '../algebra/rational.ts';
import { rateRoles } from '../method/symbols.ts';
import type { Moment } from '../scheme/moments.ts';
import { exponentsOf, monomialsIn } from '../scheme/monomial.ts';
import type { Scheme } from '../scheme/scheme.ts';

/** Rates that must be equal if the collision is to treat the axes alike. */
export interface RateGroup {
  /** Its first moment, or `odd` for TRT. */
  readonly name: string;
  /** Places in a list of rates. */
  readonly indices: readonly number[];
}

export function relaxationFor(scheme: Scheme, omega: Omega): Relaxation {
  return relaxationOf({ name: scheme.name, rates: rateRoles(scheme) }, omega);
}

/** One rate for each moment, with 0 for the conserved ones. */
export function rateList(scheme: Scheme, omega: Omega): number[] {
  const { shearOnly, rates } = relaxationFor(scheme, omega);
  return shearOnly ? rateRoles(scheme).map((role) => ({ conserved: 0, shear: rates[0], other: 1 })[role]) : [...rates];
}

/** The first, should a list have several. */
export function shearRateOf(scheme: Scheme, omega: Omega): number {
  return rateList(scheme, omega)[rateRoles(scheme).indexOf('shear')] ?? 1;
}

export function nominalViscosity(scheme: Scheme, omega: Omega): number {
  return toNumber(scheme.cs2) * (1 / shearRateOf(scheme, omega) - 1 / 2);
}

/** The shear rates that give this viscosity, with the other rates as in `omega`. */
export function withViscosity(scheme: Scheme, omega: Omega, viscosity: number): Omega {
  const shear = 1 / (viscosity / toNumber(scheme.cs2) + 1 / 2);
  const roles = rateRoles(scheme);
  return typeof omega === 'number' ? shear : omega.map((rate, index) => (roles[index] === 'shear' ? shear : rate));
}

/** The same for moments that differ by a change of axes. It tells the sums of like terms from their differences. */
function familyOf({ polynomial, order }: Moment): string {
  const leading = monomialsIn(polynomial).filter(([monomial]) => monomial.length === order);
  const shapes = new Set(leading.map(([monomial]) => exponentsOf(monomial).sort().join()));
  return `${[...shapes].sort().join(' ')} ${isZero(total(leading.map(([, factor]) => factor)))}`;
}

export function freeGroups(scheme: Scheme): RateGroup[] {
  const free = rateRoles(scheme).flatMap((role, index) => (role === 'other' ? index : []));
  if (scheme.collision === 'trt') return [{ name: 'odd', indices: free }];
  const families = groupBy(free, (index) => familyOf(scheme.moments[index]));
  return [...families.values()].map((indices) => ({ name: format(scheme.moments[indices[0]].polynomial), indices }));
}
