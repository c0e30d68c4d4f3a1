/** The worker's tasks on linear stability. The rates other than the shear rate are 1. */
import { range } from '../../../common/collections.ts';
import { memo } from '../../../common/memo.ts';
import { toNumber } from '../../../derive/algebra/rational.ts';
import { speedLimit, type Vector, type Wave, waveAt, worstWave } from '../../../derive/analysis/index.ts';
import { perScheme } from '../../../derive/method/cache.ts';
import { type Source, schemeOf, shearRateOf } from './scheme.ts';

interface Fluid {
  readonly source: Source;
  readonly viscosity: number;
}

export interface Stability {
  readonly omega: number;
  /** The highest stable speed, or null if the fluid is unstable at rest. */
  readonly limit: number | null;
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

export function findSpeedLimit({ source, viscosity }: Fluid): number | null {
  const scheme = schemeOf(source);
  return speedLimit(scheme, shearRateOf(toNumber(scheme.cs2), viscosity)).speed;
}

export function findStability({ source, viscosity, speed }: Fluid & { speed: number }): Stability {
  const scheme = schemeOf(source);
  const omega = shearRateOf(toNumber(scheme.cs2), viscosity);
  const { speed: limit, direction } = speedLimits(scheme)(omega);
  const conditions = { omega, velocity: scaled(direction, speed / Math.hypot(...direction)) };
  const worst = worstWave(scheme, conditions, { effort: 'quick' });

  const heading = worst.stable || !worst.wavevector.some(Boolean) ? direction : worst.wavevector;
  const edge = scaled(heading, Math.PI / Math.max(...heading.map(Math.abs)));
  const wavevectors = [...range(SPECTRUM_STEPS + 1).map((i) => scaled(edge, i / SPECTRUM_STEPS)), worst.wavevector];
  const spectrum = wavevectors
    .map((k) => [Math.hypot(...k), waveAt(scheme, conditions, k).spectralRadius] as const)
    .sort(([a], [b]) => a - b);
  return { omega, limit, direction, worst, spectrum };
}
