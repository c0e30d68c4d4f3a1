/** From the rate that a user gives to the viscosity that the scheme has, or a scalar's diffusivity, and back. */
import { InputError } from '../../common/errors.ts';
import type { Omega } from '../../common/rates.ts';
import { toNumber } from '../algebra/rational.ts';
import { namesUsedBy } from '../method/meanings.ts';
import { rateRoles } from '../method/symbols.ts';
import { OMEGA } from '../scheme/default-rates.ts';
import { isBeforeMoment } from '../scheme/names.ts';
import type { Rate, Scheme } from '../scheme/scheme.ts';
import { coefficientsOf } from './coefficients.ts';
import { ratesInFlow, uniformFlow } from './linearise.ts';
import { dampingAt } from './long-waves.ts';
import { rateList, shearRateOf, variantOf } from './operating-point.ts';
import { seesShearOfNeighbours } from './reach.ts';
import { transportOf, valueOfViscosity } from './transport.ts';

function isModelled(scheme: Scheme, { formula, role }: Rate): boolean {
  return role === 'shear' && (scheme.laws.length > 0 || [...namesUsedBy(scheme, [formula])].some(isBeforeMoment));
}

const withoutModel = variantOf((scheme) => ({
  ...scheme,
  rates: scheme.rates.map((rate) => (isModelled(scheme, rate) ? { ...rate, formula: OMEGA, free: true } : rate)),
  system: { ...scheme.system, relaxationTime: undefined },
}));

/** In a fluid at rest. Where a model makes the rate follow the strain, this is the ν₀ that the model starts from. */
export function viscosityOf(scheme: Scheme, omega: Omega): number {
  const whole = seesShearOfNeighbours(scheme) ? coefficientsOf(withoutModel(scheme), omega) : undefined;
  if (whole?.shearViscosity !== undefined) return whole.shearViscosity;
  const given = shearRateOf(scheme, omega);
  const rates = ratesInFlow(scheme, omega).map((rate, index) =>
    isModelled(scheme, scheme.rates[index]) ? given : rate,
  );
  const flow = uniformFlow(scheme, given, [], rates);
  if (scheme.axes.length > 1 || scheme.carried) return dampingAt(scheme, flow);
  // One dimension has no shear wave.
  const transport = transportOf(scheme);
  return transport ? valueOfViscosity(transport, transport.shearViscosity, flow) : Number.NaN;
}

const EDGE = 1e-9;

/** The `omega` that gives this viscosity. It is refused with the reason if there is none. */
export function rateForViscosity(scheme: Scheme, viscosity: number): number {
  const miss = (omega: number): number => viscosityOf(scheme, omega) - viscosity;
  const usual = 1 / (viscosity / toNumber(scheme.cs2) + 1 / 2);
  if (usual >= 2 || Math.abs(miss(usual)) <= 1e-13 + 1e-11 * viscosity) return usual;
  let [low, high] = [1e-3, 2 - EDGE];
  const [first, last] = [miss(low), miss(high)];
  if (!(first * last < 0)) {
    const what = scheme.carried ? 'diffusivity' : 'viscosity';
    const [least, most] = [first, last]
      .map((value) => Number((value + viscosity).toPrecision(4)))
      .sort((a, b) => a - b);
    const reason = Number.isNaN(first + last)
      ? 'has no finite value, as when a moment that it needs has the rate 0'
      : least === most
        ? `does not depend on omega: it is ${least}`
        : `lies between ${least} and ${most}`;
    throw new InputError(`the ${what} of ${scheme.name} in lattice units ${reason}; give omega instead`);
  }
  for (let middle = 1; middle > low && middle < high; middle = (low + high) / 2) {
    if (miss(middle) * first > 0) low = middle;
    else high = middle;
  }
  return low;
}

/** The shear rates that give this viscosity, with the other rates as in `omega`. */
export function withViscosity(scheme: Scheme, omega: Omega, viscosity: number): Omega {
  const shear = rateForViscosity(scheme, viscosity);
  const roles = rateRoles(scheme);
  return typeof omega === 'number'
    ? shear
    : rateList(scheme, omega).map((rate, index) => (roles[index] === 'shear' ? shear : rate));
}
