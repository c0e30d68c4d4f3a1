/** The worker's tasks on linear stability. */
import { range } from '../../../common/collections.ts';
import { memo } from '../../../common/memo.ts';
import {
  speedLimit,
  takesVelocity,
  type Vector,
  type Wave,
  waveAt,
  worstWave,
} from '../../../derive/analysis/index.ts';
import { perScheme } from '../../../derive/method/cache.ts';
import { type Fluid, tuned } from './fluid.ts';

export interface Stability {
  readonly omega: number;
  /** Why the scheme cannot have the viscosity. */
  readonly remark?: string;
  /** The highest stable speed, or null if the fluid is unstable at rest. A system that takes no velocity has none. */
  readonly limit?: number | null;
  /** Of the flow. It is the one that turns unstable first. */
  readonly direction: Vector;
  readonly worst: Wave;
  /** The spectral radius against |k|, towards the worst wave, or along the flow if none grows. */
  readonly spectrum: readonly (readonly [wavenumber: number, radius: number])[];
}

const SPECTRUM_STEPS = 96;

const scaled = (vector: Vector, factor: number): Vector => vector.map((component) => factor * component);

/** It takes far longer than the rest, and stays the same while only the speed changes. */
const speedLimits = perScheme((scheme) => memo((omega: number) => speedLimit(scheme, omega)));

/** Undefined if the scheme cannot have this viscosity. */
export function findSpeedLimit(fluid: Fluid): number | null | undefined {
  const { scheme, omega, remark } = tuned(fluid);
  return remark ? undefined : speedLimit(scheme, omega).speed;
}

export function findStability({ speed, ...fluid }: Fluid & { speed: number }): Stability {
  const { scheme, omega, remark } = tuned(fluid);
  const { speed: limit, direction } = takesVelocity(scheme)
    ? speedLimits(scheme)(omega)
    : { speed: undefined, direction: scheme.axes.map((axis) => Number(axis === 'x')) };
  const conditions = { omega, velocity: scaled(direction, limit === undefined ? 0 : speed / Math.hypot(...direction)) };
  const worst = worstWave(scheme, conditions, { effort: 'quick' });

  const heading = worst.stable || !worst.wavevector.some(Boolean) ? direction : worst.wavevector;
  const edge = scaled(heading, Math.PI / Math.max(...heading.map(Math.abs)));
  const wavevectors = [...range(SPECTRUM_STEPS + 1).map((i) => scaled(edge, i / SPECTRUM_STEPS)), worst.wavevector];
  const spectrum = wavevectors
    .map((k) => [Math.hypot(...k), waveAt(scheme, conditions, k).spectralRadius] as const)
    .sort(([a], [b]) => a - b);
  return { omega, remark, limit, direction, worst, spectrum };
}
