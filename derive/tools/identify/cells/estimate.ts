/** Numbers that are known only so well, and the simplest ways to write them. */
import { range } from '../../../../common/collections.ts';
import type { Fit } from './fit.ts';

export interface Estimate {
  readonly value: number;
  readonly error: number;
}

/** A coefficient is far better known than the residual in one cell, as the cells are many. */
export function estimateOf({ coefficients, leeways }: Fit, k: number, tolerance: number): Estimate {
  return { value: coefficients[k], error: (leeways[k] * tolerance) / 8 };
}

/** The shortest decimal that the estimate allows. */
export function shortest({ value, error }: Estimate): number {
  const decimals = range(16).map((places) => Number(value.toFixed(places)));
  return (decimals.find((decimal) => Math.abs(decimal - value) <= error) ?? value) + 0;
}

/** A fraction that is so simple that it cannot lie this close by chance. */
export function fractionOf({ value, error }: Estimate): [top: number, bottom: number] | undefined {
  const bottom = range(Math.min(2000, Math.ceil(Math.sqrt(0.02 / error))))
    .map((k) => k + 1)
    .find((k) => Math.abs(Math.round(value * k) / k - value) <= error);
  const top = bottom && Math.round(Math.abs(value) * bottom);
  return top ? [top, bottom] : undefined;
}

/** A positive number as a scheme file would have it. */
export function simplest(estimate: Estimate): string | number {
  const [decimal, fraction] = [shortest(estimate), fractionOf(estimate)?.join('/')];
  return fraction && fraction.length < String(decimal).length ? fraction : decimal;
}

/** Estimates that the noise cannot tell apart become the same number. */
export function settled(estimates: readonly Estimate[]): number[] {
  const sharpestFirst = estimates.toSorted((a, b) => a.error - b.error);
  return estimates.map((estimate) =>
    shortest(
      sharpestFirst.find(({ value, error }) => Math.abs(value - estimate.value) <= error + estimate.error) ?? estimate,
    ),
  );
}
