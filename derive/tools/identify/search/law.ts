/** A rate that follows the state of the cell. */
import type { Column } from '../cells/fit.ts';
import type { Sample } from '../cells/sample.ts';

/** For one moment: change = rate · excess, if a candidate is right. */
export interface Balance {
  /** What the collision adds to the moment, beyond its source. */
  readonly change: Column;
  /** How far the moment is from its attractor, unless it is conserved. */
  readonly excess?: Column;
}

/** Smagorinsky's model, as a code has it. */
export interface Eddy {
  readonly Cs: number;
  /** The `let`s that lead from `omega` to the relaxation time `tau`. */
  readonly formulas: Readonly<Record<string, string>>;
  /** Whether the built-in model may be the same. */
  readonly isUsual: boolean;
  /** In words. */
  readonly shortCuts: readonly string[];
}

export type Law = {
  /** Where the stress is small. */
  readonly nominal: number;
  /** In each cell. `balanceOf` is that of any moment in the same cells. */
  rate(sample: Sample, balanceOf: (index: number) => Balance): Column;
} & (
  | { readonly kind: 'eddy'; readonly eddy: Eddy }
  // Its 1/rate − 1/2 times that of shear is `product`.
  | { readonly kind: 'magic'; readonly product: number }
  // Geier's, which draws the rate towards 1 as the moment passes `size`, or that times the density.
  | { readonly kind: 'limiter'; readonly size: number; readonly perDensity: boolean }
  // KBC's, which leaves the most entropy.
  | { readonly kind: 'entropic' }
  // Several moments share it, and no more is known.
  | { readonly kind: 'free' }
);
