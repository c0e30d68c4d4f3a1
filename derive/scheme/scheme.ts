/** A scheme: the one input of the derivation, checked and with its defaults filled in. */
import type { RateRole } from '../../common/kernel.ts';
import type { Calculation } from '../algebra/calculation.ts';
import type { Polynomial } from '../algebra/polynomial.ts';
import type { Rational } from '../algebra/rational.ts';
import type { Lattice } from './lattice.ts';
import type { MomentSpace } from './moments.ts';
import type { Axis } from './monomial.ts';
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

/** A shear rate that is to be solved for. The rate and the viscosities are names of definitions. */
export interface ViscosityLaw {
  readonly rate: string;
  /** Each may use `strain`, and the one before it. The last is the fluid's. */
  readonly viscosities: readonly string[];
  /** The key that it comes from. */
  readonly place: string;
}

/** What a scheme's file and models write as formulas, for one set of populations. A user's names start with `$`. */
export interface Formulas {
  readonly parameters: ReadonlyMap<string, number>;
  /** The `let`s, and the parts of other formulas that are not polynomials. */
  readonly definitions: ReadonlyMap<string, Calculation>;
  /** These two go by the index of the moment. */
  readonly attractors: ReadonlyMap<number, Polynomial>;
  readonly sources: ReadonlyMap<number, Polynomial>;
  /** For each velocity. */
  readonly equilibrium?: readonly Polynomial[];
  readonly rates: readonly Rate[];
  readonly laws: readonly ViscosityLaw[];
}

/** A further set of populations. */
export interface Scalar {
  readonly name: string;
  /** What formulas call it. It stands for what the scalar has above its offset. */
  readonly symbol: string;
  readonly offset: Rational;
  /** Without one, it follows the populations of the first set. */
  readonly scheme?: Scheme;
  /** If it comes from another file: the parameter that stands for its `omega`, and for each of its own. */
  readonly aliases?: ReadonlyMap<string, string>;
  /** What is added in a step, by the midpoint rule. */
  readonly source?: Calculation;
}

/** Like a parameter, with a value for each cell. */
export interface Input {
  readonly name: string;
  readonly symbol: string;
  readonly value: number;
}

/** What a cell computes for its neighbours. */
export interface Field {
  readonly name: string;
  readonly formula: Calculation;
  /** Its value across a wall, if that is not the cell's own. */
  readonly wall?: Calculation;
}

export interface Derivative {
  readonly symbol: string;
  readonly field: number;
  /** Without an axis it is the Laplacian. */
  readonly along?: Axis;
}

/** All that lies beyond the collision of the first set. Its formulas are in the names of that set. */
export interface System {
  readonly scalars: readonly Scalar[];
  readonly inputs: readonly Input[];
  /** Added to the force that the kernel is given. */
  readonly force?: readonly Calculation[];
  /**
   * The true density, of a flow whose populations carry the velocity and add up to 1 + p/(cs2 density). Its own force is
   * an acceleration, and the force that it is given is divided by this.
   */
  readonly density?: Calculation;
  /** Its inverse takes the place of the shear rate that the kernel is given. */
  readonly relaxationTime?: Calculation;
  readonly fields: readonly Field[];
  readonly derivatives: readonly Derivative[];
  /** Whether `couple` has filled it in, which its signature tells even if nothing was added. */
  readonly isCoupled?: boolean;
  /** Quantities that a run can write. */
  readonly outputs: ReadonlyMap<string, Calculation>;
}

/** The powers of length, time and mass in a unit. They may hold parameters, as in `s^n`. */
export type Dimension = readonly [length: Polynomial, time: Polynomial, mass: Polynomial];

/** The first set of populations, with all that belongs to it. */
export interface Scheme extends Outline, Formulas {
  readonly system: System;
  /** Of the parameters and inputs that have one. */
  readonly units: ReadonlyMap<string, Dimension>;
  /** What its signature is taken from, where the derivation has added a solver to these formulas. */
  readonly signed?: Formulas;
  /** For each moment, what is added to its source to cancel errors. It is linear in `strain_xx`, …. */
  readonly corrections?: readonly Polynomial[];
  /** Of the fluid that an analysis is about. */
  readonly density: number;
  /** Likewise, by their symbols: its scalars, its inputs and its `temperature`, where those are not the defaults. */
  readonly state?: ReadonlyMap<string, number>;
  /** Says which formula is 0/0 in a fluid at rest, if one is. */
  readonly undefinedAtRest?: string;
  /** Doubts that only the reading of its file could raise. */
  readonly remarks: readonly string[];
}

/** Whether the state that it relaxes towards is its author's, and not the Maxwellian. */
export function hasOwnEquilibrium({ attractors, equilibrium }: Formulas): boolean {
  return attractors.size > 0 || equilibrium !== undefined;
}
