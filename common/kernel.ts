/** The contract between derive/, which makes kernels, and runtime/, which runs them. Types only. */

export type Precision = 'f32' | 'f64';
export type Reals = Float32Array | Float64Array;

/** One of the four specialisations of a collision. */
export interface Variant {
  /** There is one rate, `omega`, and the scheme makes the others from it. Otherwise there is an entry for each rate. */
  readonly shearOnly: boolean;
  readonly forced: boolean;
}

/** What an entry in a list of rates relaxes. The entries of conserved moments are never read. */
export type RateRole = 'conserved' | 'shear' | 'other';

/**
 * Collides `count` neighbouring cells, as departures from rest, and says whether every density was finite and positive.
 *
 * `at` holds 2Q + D offsets into `memory`. Cell x reads population i from `at[i] + x`, writes it to `at[Q + i] + x`,
 * and takes the force along axis a from `at[2Q + a] + x * forceStep`. A cell reads all before it writes any. `rates` has
 * the rates and then the parameters.
 */
export type RowFunction = (
  memory: Reals,
  at: Uint32Array,
  count: number,
  rates: Float64Array,
  forceStep: 0 | 1,
) => boolean;

/**
 * Fills `f` with the departures that a flow starts from. `u` has the velocity, then any scalars, and for a thermal
 * kernel the temperature, which is 1 if it is left out. `rates` has `omega` and then the parameters.
 */
export type Equilibrium = (
  f: Float64Array,
  rho: number,
  u: ArrayLike<number>,
  force: ArrayLike<number>,
  rates?: ArrayLike<number>,
) => void;

/** The populations that add up to one quantity: the density of the flow, or a scalar. */
export interface Species {
  /** Of a scalar, which may be any finite number. A density must also be positive. */
  readonly scalar?: string;
  readonly first: number;
  readonly count: number;
  /** What the quantity is where they are all 0. Default: 1. */
  readonly offset?: number;
  /** Default: the kernel's. */
  readonly cs2?: number;
  /**
   * Whether it follows the flow's own populations f. It then has the flow's velocities in their order, and a uniform
   * scalar c has the populations (c − offset) f, with f whole. So they add up to the density times c − offset.
   */
  readonly follows?: boolean;
  /** Of a flow: whether its populations add up to a pressure, which may be any finite number. */
  readonly signed?: boolean;
}

/** Σ weights[i] (a(x + eᵢ) − a(x)) over the flow's velocities, where a is one of the fields. */
export interface Derivative {
  readonly name: string;
  readonly field: number;
  readonly weights: readonly number[];
}

/** What a collision needs of its neighbours. Every cell computes its fields before any cell collides. */
export interface Neighbours {
  readonly fields: readonly string[];
  /** The fields that change across a wall. Their values one cell length into it, along its normal, are in this order. */
  readonly walled: readonly number[];
  /** A cell is given these after the force and the inputs. */
  readonly derivatives: readonly Derivative[];
}

/**
 * What a kernel may compute beside its collision. `fields`, `walls` and `outputs` take the collision's `at`, with the
 * offsets of their results after it. `derivatives` takes those of each field along each of the flow's velocities and in
 * the cell itself, and then those of its results. Derivatives are arrays, whatever `forceStep` is.
 */
export type Part = 'fields' | 'walls' | 'derivatives' | 'outputs';

/**
 * A collision, ready to run. The code for each target is a `RowFunction` in that target's terms. The vector targets
 * round `count` up to whole vectors, and with `forceStep` 0 read one vector of equal forces.
 *
 * Users keep the kernel modules that they have generated, so whatever is added here must be optional.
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
  /** With their defaults, in the order in which they follow the rates. */
  readonly parameters?: Readonly<Record<string, number>>;
  /** The entries in a list of rates that each name, such as `bulk`, stands for. */
  readonly rateGroups?: Readonly<Record<string, readonly number[]>>;
  /** The list of rates that does the same as `omega` alone. It takes that and the parameters. Default: 1 but for shear. */
  defaultRates?(rates: ArrayLike<number>): ArrayLike<number>;
  /** The length of a cell along each axis. Default: 1. */
  readonly spacing?: readonly number[];
  /** If so, the velocity is the momentum. */
  readonly incompressible?: boolean;
  /** Whether it conserves energy, and so has a temperature in each cell. */
  readonly thermal?: boolean;
  /** Default: the flow alone. A scalar that stands alone takes its velocity in the place of the force. */
  readonly species?: readonly Species[];
  /** The names of the values that each cell is given after the components of the force. */
  readonly inputs?: readonly string[];
  /** For the inputs that a flow leaves out. Default: 0. */
  readonly inputDefaults?: Readonly<Record<string, number>>;
  readonly neighbours?: Neighbours;
  /** The names of further quantities that it can compute for each cell, to be written. */
  readonly outputs?: readonly string[];
  /** Whether the collision adds a force of its own making, as it does for buoyancy. */
  readonly ownForce?: boolean;
  /** Why moving walls and inlets, or outlets, cannot serve this collision. */
  readonly unfit?: { readonly moving?: string; readonly outlet?: string };

  ts(variant: Variant): RowFunction;
  /** The other targets have them beside the collision: as `fields` in WebAssembly, `fields_of` in WGSL and `fields_rows` in C. */
  parts?(variant: Variant): Readonly<Partial<Record<Part, RowFunction>>>;
  /**
   * A module that imports the shared memory `env.memory` and exports `row(at, count, rates, forceStep, first)`. `at`
   * is the address of 32-bit addresses, `rates` that of reals, and `first` the first cell. `fused` allows relaxed SIMD's
   * multiply-add.
   */
  wasm(variant: Variant, precision: Precision, fused: boolean): Promise<Uint8Array<ArrayBuffer>>;
  /**
   * The complete compute shader. All that comes before its line `const Q` defines `collide(&f, rates, force)`, which
   * gives the velocity and the density, and which the runtime also uses in shaders of its own.
   */
  wgsl(variant: Variant): string;
  /**
   * C that defines the types `real` and `Rows` and, for several rows at a time,
   * `static int collide_rows(real *const *at, Rows rows, const real *rates, int64_t force_step)`.
   * It is `float` unless `MOMENTFORGE_F64` is defined. Kernels built for a browser have none. If it has the macros
   * `MF_ENTER`, `MF_RESUME` and `MF_LEAVE`, the runtime may redefine those, `MF_AT` and `MF_OUT`, to apply walls in the loop.
   */
  c?(variant: Variant): string;
}
