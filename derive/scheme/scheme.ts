/** A scheme: the one input of the derivation, checked and with its defaults filled in. */
import type { RateRole } from '../../common/kernel.ts';
import type { Calculation } from '../algebra/calculation.ts';
import type { Polynomial } from '../algebra/polynomial.ts';
import type { Rational } from '../algebra/rational.ts';
import type { Lattice } from './lattice.ts';
import type { MomentSpace } from './moments.ts';
import type { Options } from './options.ts';

/** An entry in a list of rates: that of a moment, or of a part of the populations. Formulas call it `omega0`, …. */
export interface Rate {
  readonly role: RateRole;
  /** The names that it answers to, the most specific first. */
  readonly groups: readonly string[];
  /** A number, `omega`, or the name of a definition. */
  readonly formula: Polynomial;
  /** Whether a list of rates replaces the formula. One that follows the state of the cell stays. */
  readonly free: boolean;
}

/** All that comes before a user's formulas, which are read against it. */
export interface Outline extends Lattice, MomentSpace, Options {
  /** A user's text. It ends in any options that were overridden. */
  readonly name: string;
  /** The nominal basis T. */
  readonly basis: readonly Polynomial[];
  /** What multiplies each polynomial of the orthogonal basis after it is normalised. */
  readonly scale: readonly Rational[];
  readonly cs2: Rational;
  readonly weights: readonly Rational[];
  readonly isotropy: number;
  /** Whether it conserves mass alone. Its velocity is then an input, which takes the place of the force. */
  readonly carried: boolean;
  /** If not, the velocity is the momentum. */
  readonly compressible: boolean;
}

/** What a scheme's file and models write as formulas. A user's names start with `$`. */
export interface Formulas {
  readonly parameters: ReadonlyMap<string, number>;
  /** The `let`s, and the parts of other formulas that are not polynomials. */
  readonly definitions: ReadonlyMap<string, Calculation>;
  /** By the index of the moment. */
  readonly attractors: ReadonlyMap<number, Polynomial>;
  /** For each velocity. */
  readonly equilibrium?: readonly Polynomial[];
  readonly rates: readonly Rate[];
}

export interface Scheme extends Outline, Formulas {
  /** For each moment, what is added to its source to cancel errors. It is linear in `strain_xx`, …. */
  readonly corrections?: readonly Polynomial[];
  /** Of the fluid that an analysis is about. */
  readonly density: number;
  /** Doubts that only the reading of its file could raise. */
  readonly remarks: readonly string[];
}

/** Whether the state that it relaxes towards is its author's, and not the Maxwellian. */
export function hasOwnEquilibrium({ attractors, equilibrium }: Formulas): boolean {
  return attractors.size > 0 || equilibrium !== undefined;
}
