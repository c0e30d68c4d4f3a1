/** The rates of a case. A viscosity becomes a rate by the formula that its scheme really has. */
import { InputError, within } from '../../../common/errors.ts';
import type { Omega, Parameters } from '../../../common/rates.ts';
import { toNumber } from '../../../derive/algebra/rational.ts';
import { shearRateOf } from '../../../derive/analysis/operating-point.ts';
import { rateForViscosity, viscosityOf } from '../../../derive/analysis/viscosity.ts';
import type { Scheme } from '../../../derive/scheme/scheme.ts';
import { oneOf, type Scope } from '../expressions/scope.ts';
import type { CaseDocument } from '../file/schema.ts';
import { numbersOf } from './parameters.ts';

/** In lattice units. */
export interface Rates {
  readonly omega: Omega;
  readonly parameters?: Parameters;
  readonly shear: number;
  readonly viscosity: number;
  /** What checkpoints keep: the rates as given, or the usual one for the viscosity. */
  readonly nominal: Omega;
}

/** `scheme` has the `parameters` as its defaults. `least` is the least value of a viscosity that varies. */
export function readRates(
  document: CaseDocument,
  scope: Scope,
  scheme: Scheme,
  parameters?: Parameters,
  least?: number,
): Rates {
  oneOf('', document, ['omega', 'viscosity']);
  // A line has no shear, and a mixture has many viscosities. For those it is the usual one by convention, which is nu0.
  const [cs2, isUsual] = [toNumber(scheme.cs2), scheme.axes.length === 1 || scheme.system.density !== undefined];
  if (document.omega !== undefined) {
    const given = document.omega;
    const omega = typeof given === 'number' || Array.isArray(given) ? given : numbersOf('omega', given, scope);
    const shear = shearRateOf(scheme, omega);
    const [usual, derived] = [cs2 * (1 / shear - 0.5), isUsual ? Number.NaN : viscosityOf(scheme, omega)];
    return {
      omega,
      parameters,
      shear,
      viscosity: Math.abs(derived / usual - 1) > 1e-9 ? derived : usual,
      nominal: omega,
    };
  }
  if (document.viscosity === undefined)
    throw new InputError('omega: missing; give a rate between 0 and 2, or viscosity');
  const viscosity = least ?? scope.positive('viscosity', document.viscosity, scope.units.viscosity);
  const nominal = 1 / (viscosity / cs2 + 0.5);
  if (nominal >= 2) throw new InputError('viscosity: it is so small that omega rounds to 2; omega must stay below 2');
  const omega = isUsual ? nominal : within('viscosity', () => rateForViscosity(scheme, viscosity));
  return { omega, parameters, shear: omega, viscosity, nominal };
}
