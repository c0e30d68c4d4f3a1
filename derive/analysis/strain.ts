/** The strain rate of a cell, from its own moments, as its lattice and its equilibrium make it. */
import { InputError } from '../../common/errors.ts';
import { type Calculation, called, combined } from '../algebra/calculation.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { temperatureIn } from '../method/matching.ts';
import { inertiaOf, moment } from '../method/symbols.ts';
import { isStretched } from '../scheme/lattice.ts';
import { monomialsOfDegree } from '../scheme/monomial.ts';
import { hasOwnEquilibrium, type Scheme } from '../scheme/scheme.ts';
import { transportOf } from './transport.ts';

/** 2 A:A, for the symmetric tensor whose components are `stem_xy` and so on. */
function twiceSquared({ axes }: Scheme, stem: string): Calculation {
  const squares = monomialsOfDegree(2, axes).map((pair) =>
    moment(stem, pair)
      .pow(2)
      .times(pair[0] === pair[1] ? 2 : 4),
  );
  return Polynomial.sum(squares);
}

/** The c in ν = c (1/ω − 1/2). An equilibrium of one's own may make it depend on the density, and it follows any temperature. */
export function viscosityPerTime(scheme: Scheme): Polynomial {
  const transport = hasOwnEquilibrium(scheme) ? transportOf(scheme) : undefined;
  const factor = Polynomial.sum(transport?.shearViscosity.map((part) => part.factor) ?? []);
  return factor.isZero || factor.variables.some((name) => transport?.atoms.has(name))
    ? Polynomial.from(scheme.cs2).times(temperatureIn(scheme))
    : factor;
}

/** On square cells this is 2 c τ times the strain rate. */
export function stressOf(scheme: Scheme): Calculation {
  return combined('/', called('sqrt', [twiceSquared(scheme, 'neq')]), inertiaOf(scheme));
}

/** On stretched cells it is no multiple of that, and comes from the components that the correction has solved for. */
export function strainSquaredOf(scheme: Scheme): Calculation | undefined {
  if (!isStretched(scheme) || !scheme.corrections) return undefined;
  if (monomialsOfDegree(2, scheme.axes).every((pair) => scheme.definitions.has(`strain_${pair}`)))
    return twiceSquared(scheme, 'strain');
  throw new InputError('the second moments of this scheme do not show the strain rate');
}
