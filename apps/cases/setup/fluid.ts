/** The viscosity that a fluid really has. It is measured on its kernel, so it holds however a model is written. */
import { range } from '../../../common/collections.ts';
import type { Kernel } from '../../../common/kernel.ts';
import { type Parameters, relaxationOf } from '../../../common/rates.ts';
import { flowVelocities, scalarsOf } from '../../../common/species.ts';
import type { Scheme } from '../../../derive/scheme/scheme.ts';
import { referenceDensity } from '../../../runtime/boundaries/faces.ts';
import { variantOf } from '../../../runtime/simulation/create.ts';
import { driveOf } from '../../../runtime/simulation/drive.ts';
import type { Flow } from '../../../runtime/simulation/flow.ts';
import type { Rates } from './viscosity.ts';

/** The shear stress, over the density, against the strain rate |S|. Both are in lattice units. */
export class FlowCurve {
  private readonly stresses: readonly number[];
  private readonly strains: readonly number[];

  /** From points that rise in both. Beyond the first and the last, the viscosity stays as it is there. */
  constructor(stresses: readonly number[], viscosities: readonly number[]) {
    this.stresses = stresses;
    this.strains = stresses.map((stress, i) => stress / viscosities[i]);
  }

  strainAt(stress: number): number {
    return stress * ratioAt(stress, this.stresses, this.strains);
  }

  viscosityAt(strain: number): number {
    return ratioAt(strain, this.strains, this.stresses);
  }
}

/** y / x, with a power law between two points. */
function ratioAt(x: number, xs: readonly number[], ys: readonly number[]): number {
  let [low, high] = [0, xs.length - 1];
  if (x <= xs[low]) return ys[low] / xs[low];
  if (x >= xs[high]) return ys[high] / xs[high];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    [low, high] = xs[middle] <= x ? [middle, high] : [low, middle];
  }
  return (ys[low] / x) * (ys[high] / ys[low]) ** (Math.log(x / xs[low]) / Math.log(xs[high] / xs[low]));
}

export interface Fluid {
  /** If the viscosity follows the strain rate: its curve in the first cell at the start. */
  readonly curve?: FlowCurve;
  /** The same without the bounds on it, if its model has any. */
  readonly unbounded?: FlowCurve;
  /** Whether the viscosity follows anything else, such as a scalar or the place. */
  readonly isMixed: boolean;
  /** Where nothing else is known of it. */
  readonly viscosity: number;
}

/** The parameters by which a model bounds its viscosity, and values that do not. */
const NO_BOUNDS: Parameters = { nu_min: 1e-9, nu_max: 1e9 };

/** The second moments that are tried, from 1e-10 to 0.1. */
const MOMENTS = range(9 * 32 + 1).map((i) => 10 ** (i / 32 - 10));

/** Two viscosities that differ by less are one, as the smallest moments leave only so many digits. */
const ALIKE = 1e-3;

/**
 * Collides cells at rest that have each of the moments as their xy, and sees how much of it is left. `nudge` is added to
 * their scalars and inputs.
 */
function shear(kernel: Kernel, flow: Flow, { viscosity, shear: omega }: Rates, nudge: number = 0): number[][] {
  const { brief, rates } = relaxationOf(kernel, flow.omega, flow.parameters);
  const [density, rest] = [referenceDensity(flow), flow.size.map(() => 0)];
  const inputs = driveOf(kernel, { ...flow, force: undefined }).over({ from: [0, 0, 0], to: [1, 1, 1] }, 0);
  const drive = Array.from(inputs, (value, i) => (i < rest.length ? 0 : value + nudge));
  const f = new Float64Array(kernel.velocities.length);
  kernel.equilibrium(f, density, [...rest, ...scalarsOf(kernel).map(({ offset = 1 }) => offset + nudge)], drive, brief);
  const xy = flowVelocities(kernel).map(([x, y]) => x * y);
  const norm = xy.reduce((sum, value, i) => sum + kernel.weights[i] * value ** 2, 0);
  const moments = [0, ...MOMENTS];
  const columns = [...f, ...drive, ...(kernel.neighbours?.derivatives.map(() => 0) ?? [])];
  const memory = Float64Array.from(
    columns.flatMap((value, i) =>
      moments.map((moment) => value + (i < xy.length ? (kernel.weights[i] * xy[i] * moment) / norm : 0)),
    ),
  );
  const at = Uint32Array.from([...range(f.length), ...range(columns.length)], (i) => i * moments.length);
  kernel.ts(variantOf(kernel, flow))(memory, at, moments.length, rates, 1);
  const after = MOMENTS.map((_, k) =>
    xy.reduce((sum, value, i) => sum + value * (memory[at[i] + k + 1] - memory[at[i]]), 0),
  );
  const inertia = kernel.incompressible ? 1 : density;
  return [
    MOMENTS.map((moment, k) => (moment + after[k]) / 2 / inertia),
    MOMENTS.map((moment, k) => (viscosity * (moment / (moment - after[k]) - 1 / 2)) / (1 / omega - 1 / 2)),
  ];
}

/** `varies` says whether the case gives a viscosity that is not one number. */
export function fluidOf(scheme: Scheme, kernel: Kernel, flow: Flow, rates: Rates, varies: boolean): Fluid {
  const plain = { isMixed: varies, viscosity: rates.viscosity };
  if (scheme.rates.every(({ role, free }) => free || role !== 'shear')) return plain;
  // A line has no shear to measure.
  if (flow.size.length === 1) return { ...plain, isMixed: true };
  const [[stresses, viscosities], [, nudged]] = [0, 0.37].map((nudge) => shear(kernel, flow, rates, nudge));
  const agree = (a: number, b: number): boolean => Math.abs(a / b - 1) < ALIKE;
  const isMixed = varies || !viscosities.every((viscosity, k) => agree(viscosity, nudged[k]));
  if (!viscosities.every((viscosity) => viscosity > 0 && viscosity < Infinity)) return { ...plain, isMixed: true };
  const lifted = Object.entries(NO_BOUNDS).filter(([name]) => Object.hasOwn(kernel.parameters ?? {}, name));
  // Where it is one number, only a bound can make it another than the analysis of the scheme has found.
  const flat = isMixed || lifted.length === 0 ? viscosities[0] : rates.viscosity;
  if (viscosities.every((viscosity) => agree(viscosity, flat))) return { ...plain, isMixed };
  const parameters = { ...flow.parameters, ...Object.fromEntries(lifted) };
  const free = lifted.length > 0 && shear(kernel, { ...flow, parameters }, rates);
  return {
    ...plain,
    isMixed,
    curve: new FlowCurve(stresses, viscosities),
    unbounded: free ? new FlowCurve(free[0], free[1]) : undefined,
  };
}

/** Whether the given viscosity is the fluid's own at rest, to which a model at most adds that of eddies. */
export function keepsViscosity({ curve, viscosity }: Fluid): boolean {
  return !curve || (Math.abs(curve.viscosityAt(0) / viscosity - 1) < 0.01 && curve.viscosityAt(1) >= viscosity);
}
