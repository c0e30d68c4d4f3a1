/** The contract between derive/, which makes kernels, and runtime/, which runs them. Types only. */

export type Precision = 'f32' | 'f64';
export type Reals = Float32Array | Float64Array;

/** One of the four specialisations of a collision. */
export interface Variant {
  /** The shear rates are all `rates[0]`, and the other rates are 1. Otherwise there is an entry for each rate. */
  readonly shearOnly: boolean;
  readonly forced: boolean;
}

/** What an entry in a list of rates relaxes. The entries of conserved moments are never read. */
export type RateRole = 'conserved' | 'shear' | 'other';

/**
 * Collides `count` neighbouring cells, as departures from rest, and says whether every density was finite and positive.
 *
 * `at` holds 2Q + D offsets into `memory`. Cell x reads population i from `at[i] + x`, writes it to `at[Q + i] + x`,
 * and takes the force along axis a from `at[2Q + a] + x * forceStep`. A cell reads all before it writes any.
 */
export type RowFunction = (
  memory: Reals,
  at: Uint32Array,
  count: number,
  rates: Float64Array,
  forceStep: 0 | 1,
) => boolean;

/** Fills `f` with the departures whose central moments about `u` are the Maxwellian's, with −F/2 at first order. */
export type Equilibrium = (f: Float64Array, rho: number, u: ArrayLike<number>, force: ArrayLike<number>) => void;

/**
 * A collision, ready to run. The code for each target is a `RowFunction` in that target's terms. The vector targets
 * round `count` up to whole vectors, and with `forceStep` 0 read one vector of equal forces.
 */
export interface Kernel {
  readonly name: string;
  /** The same for two kernels of the same collision, however their files spell it. Checkpoints keep it. */
  readonly signature: string;
  readonly velocities: readonly (readonly number[])[];
  /** The populations of a fluid at rest with density 1. */
  readonly weights: readonly number[];
  readonly cs2: number;
  readonly rates: readonly RateRole[];
  /** False if the scheme has `forcing: none`, and so no forced variants. */
  readonly takesForce: boolean;
  readonly equilibrium: Equilibrium;

  ts(variant: Variant): RowFunction;
  /**
   * A module that imports the shared memory `env.memory` and exports `row(at, count, rates, forceStep, first)`. `at`
   * is the address of 32-bit addresses, `rates` that of reals, and `first` the first cell. `fused` allows relaxed SIMD's
   * multiply-add.
   */
  wasm(variant: Variant, precision: Precision, fused: boolean): Promise<Uint8Array<ArrayBuffer>>;
  /** The complete compute shader. */
  wgsl(variant: Variant): string;
  /**
   * C that defines the types `real` and `Rows` and, for several rows at a time,
   * `static int collide_rows(real *const *at, Rows rows, const real *rates, int64_t force_step)`.
   * It is `float` unless `MOMENTFORGE_F64` is defined. Kernels built for a browser have none.
   */
  c?(variant: Variant): string;
}
