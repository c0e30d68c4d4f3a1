/** From what the sliders say to what a scheme takes: its parameters, and the rate that gives a viscosity. */
import { InputError } from '../../../common/errors.ts';
import type { Parameters } from '../../../common/rates.ts';
import { toNumber } from '../../../derive/algebra/rational.ts';
import { inNamedState, inState } from '../../../derive/analysis/operating-point.ts';
import { rateForViscosity, viscosityOf } from '../../../derive/analysis/viscosity.ts';
import type { Scheme } from '../../../derive/scheme/scheme.ts';
import { latestOf } from './latest.ts';
import { type Source, schemeOf } from './scheme.ts';

export interface Fluid {
  readonly source: Source;
  /** Or the diffusivity of a scalar. */
  readonly viscosity: number;
  readonly parameters: Parameters;
  /** Default: that of the scheme. */
  readonly state?: Parameters;
}

export interface Tuned {
  /** With these parameters as its defaults. */
  readonly scheme: Scheme;
  readonly omega: number;
  /** That which was asked for, unless the scheme cannot have it. */
  readonly viscosity: number;
  /** Why it cannot. */
  readonly remark?: string;
}

const withParameters = latestOf((source: Source, parameters: Parameters, state: Parameters) =>
  inNamedState(inState(schemeOf(source), parameters), state),
);

const tunedTo = latestOf((source: Source, parameters: Parameters, state: Parameters, viscosity: number): Tuned => {
  const scheme = withParameters(source, parameters, state);
  try {
    return { scheme, omega: rateForViscosity(scheme, viscosity), viscosity };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The page has no other way to give omega, so the slider sets it as it would for an ordinary scheme.
    const omega = 1 / (viscosity / toNumber(scheme.cs2) + 1 / 2);
    const remark = `${error.message.replace(/; give omega.*/, '')}, so the slider only sets omega, to ${omega.toFixed(4)}`;
    return { scheme, omega, viscosity: viscosityOf(scheme, omega), remark };
  }
});

export function tuned({ source, parameters, state = {}, viscosity }: Fluid): Tuned {
  return tunedTo(source, parameters, state, viscosity);
}
