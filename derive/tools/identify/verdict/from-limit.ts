/** What the limit of small stress adds to a diagnosis that has left a collision unexplained. */
import type { Scheme } from '../../../scheme/scheme.ts';
import type { Diagnosis } from '../search/deviations.ts';
import type { Design } from '../writing/design.ts';
import type { Limit } from './limit.ts';
import type { Physics } from './physics.ts';

/** The same moment in another list of moments, or else the first of its group. */
function counterpart(from: Scheme, index: number, to: Scheme): number {
  const { polynomial, role, order } = from.moments[index];
  const same = to.moments.findIndex((other) => other.polynomial.equals(polynomial));
  return same >= 0 ? same : to.moments.findIndex((other) => other.role === role && other.order === order);
}

/** What was understood of the code, with the rates of its limit for the rest. */
export function inTheLimit(
  { candidate: { scheme, laws }, deviations }: Diagnosis,
  design: Design,
  limit: Limit,
): Design {
  const unknown = deviations.flatMap(({ index, status, pass }) =>
    status === 'unknown' && pass === 'unforced' ? index : [],
  );
  // Only the higher moments tell the frame and the equilibrium.
  const isTold = scheme.moments.some(
    ({ order }, index) => order > (scheme.carried ? 1 : 2) && !unknown.includes(index),
  );
  if (!isTold && unknown.length > 0) return { ...limit.design, terms: limit.design.terms.map(() => []) };
  const rates = design.rates.map((rate, index) =>
    unknown.includes(index) || laws?.get(index)?.kind === 'free'
      ? (limit.design.rates[counterpart(scheme, index, limit.design.candidate.scheme)] ?? 1)
      : rate,
  );
  const kept = [...(laws ?? [])].filter(([, { kind }]) => kind === 'eddy' || kind === 'limiter');
  return {
    ...design,
    candidate: { ...design.candidate, laws: new Map(kept) },
    rates,
    precision: limit.design.precision,
  };
}

/** By the index of the moment in `scheme`. */
export function faultsInLimit(
  { design, wrongFluxes }: Limit,
  { objection }: Physics,
  scheme: Scheme,
): Map<number, string> {
  const own = design.candidate.scheme;
  const main = own.moments.findIndex(({ role }) => role === 'shear');
  const omega = design.rates[main];
  const needed = own.carried ? 'flux that advection' : 'stress that Navier–Stokes';
  const faults = [...wrongFluxes].map((index): [number, string] => [
    index,
    `Its equilibrium is not the ${needed} needs.`,
  ]);
  if (omega < -0.01 || omega > 2.01)
    faults.push([main, `Under a small stress its rate is ${omega}, which is not between 0 and 2.`]);
  if (faults.length === 0 && objection && !own.carried) {
    const cause = design.terms.findIndex((terms) => terms.length > 0);
    faults.push([
      cause >= 0 ? cause : main,
      `The stress is not that of Navier–Stokes, even where it is small. ${objection}`,
    ]);
  }
  return new Map(faults.map(([index, fault]) => [counterpart(own, index, scheme), fault]));
}
