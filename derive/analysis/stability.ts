/** Von Neumann stability: how fast a small wave on a uniform flow grows, and which wave grows fastest. */
import { groupBy } from '../../common/collections.ts';
import type { Omega } from '../../common/rates.ts';
import { perScheme } from '../method/cache.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { amplificationOf } from './amplification.ts';
import { climb, type Sample } from './climb.ts';
import { checkVector, type Vector } from './linearise.ts';
import { type Step, stepOf } from './step.ts';
import { carries, type Symmetry, symmetriesOf } from './symmetry.ts';
import { inFirstZone, wavevectorsToTry } from './wavevectors.ts';

export interface Conditions {
  readonly omega: Omega;
  /** Of the uniform flow. Default: at rest. */
  readonly velocity?: Vector;
}

export interface Wave {
  /** The factor by which the wave grows in one step. */
  readonly spectralRadius: number;
  /** In radians per cell. */
  readonly wavevector: Vector;
  readonly stable: boolean;
}

/** What a search may spend, in the units of `Amplification.cost`, and the most wavevectors that it starts from. */
const EFFORTS = {
  quick: { budget: 1.2e8, most: 1500 },
  thorough: { budget: 2.5e9, most: 40_000 },
} as const;

export type Effort = keyof typeof EFFORTS;

export interface Search {
  /** Default: `thorough`, which takes seconds. `quick` takes about a tenth of one. */
  readonly effort?: Effort;
  /** The cells along each axis of a periodic box. If it is given, only waves that fit the box count. */
  readonly size?: Vector;
}

/** A radius up to here counts as stable. Such a wave would take ten million steps to grow by e. */
export const NEUTRAL: number = 1 + 1e-7;

const FEWEST_SAMPLES = 24;
const MOVES = { each: 30, best: 150 } as const;

const latticeSymmetries = perScheme(symmetriesOf);

function waveOf({ at, value }: Sample): Wave {
  return { spectralRadius: value, wavevector: at, stable: value <= NEUTRAL };
}

/** How many steps an unstable wave takes to grow tenfold, to two digits. */
export function tenfoldSteps(spectralRadius: number): number {
  return Number((Math.LN10 / Math.log(spectralRadius)).toPrecision(2));
}

export function waveAt(scheme: Scheme, { omega, velocity }: Conditions, wavevector: Vector): Wave {
  checkVector('wavevector', wavevector, scheme);
  const { radius } = amplificationOf(stepOf(scheme, omega, velocity));
  return waveOf({ at: wavevector, value: radius(wavevector.map((k) => k % (2 * Math.PI))) });
}

/** The maps of wavevectors that keep the radius. Reversal always does, since the collision is real. */
function waveSymmetries(scheme: Scheme, step: Step, size?: Vector): Symmetry[] {
  const kept = latticeSymmetries(scheme).filter(
    (turn) => carries(scheme, turn, step, step) && (!size || turn(size).every((n, axis) => Math.abs(n) === size[axis])),
  );
  const reversed = kept.map(
    (turn): Symmetry =>
      (vector) =>
        turn(vector).map((value) => -value),
  );
  const probe = scheme.axes.map((_, axis) => axis + 1);
  return [...groupBy([...kept, ...reversed], (turn) => turn(probe).join()).values()].map(([turn]) => turn);
}

/** Positive if the wave grows. Long waves change slowly in any scheme, so this is the rate over k², like a viscosity. */
export function growthOf({ at, value }: Sample): number {
  return (value - NEUTRAL) / at.reduce((sum, k) => sum + k * k, 0);
}

/** The most promising sample from each of the most promising parts of the zone. */
function footholds(samples: readonly Sample[], count: number): Sample[] {
  const ranked = samples.toSorted(
    (a, b) => Math.max(b.value, NEUTRAL) - Math.max(a.value, NEUTRAL) || growthOf(b) - growthOf(a),
  );
  const parts = groupBy(ranked, ({ at }) => at.map((k) => Math.round((4 * Math.abs(k)) / Math.PI)).join());
  return [...parts.values()].slice(0, count).map(([best]) => best);
}

/** The first of the highest. A rise that is only rounding does not draw the answer away from a symmetric point. */
function highest(samples: readonly Sample[]): Sample {
  return samples.reduce((best, sample) => (sample.value > best.value + 1e-12 ? sample : best));
}

/** Moves each component to a simple fraction of π, if the peak is there for all that the climb could tell. */
function tidied(height: (wavevector: Vector) => number, peak: Sample): Sample {
  const grain = Math.PI / 12;
  return peak.at.reduce((best, k, axis) => {
    const at = best.at.with(axis, grain * Math.round(k / grain));
    return highest([{ at, value: height(at) }, best]);
  }, peak);
}

/** Samples the zone, and climbs from the best samples. It stops at the first radius above `enough`. */
function hunt(
  scheme: Scheme,
  { omega, velocity }: Conditions,
  { effort = 'thorough', size }: Search,
  enough: number,
): Sample {
  const step = stepOf(scheme, omega, velocity);
  const { cost, radius } = amplificationOf(step);
  const fitted = (wavevector: Vector): Vector =>
    size?.map((n, axis) => (2 * Math.PI * Math.round((n * wavevector[axis]) / (2 * Math.PI))) / n) ?? wavevector;
  const height = (wavevector: Vector): number => radius(fitted(wavevector));

  const dimensions = scheme.axes.length;
  const { budget, most } = EFFORTS[effort];
  const count = Math.max(FEWEST_SAMPLES, Math.min(budget / cost, most / 3 ** (3 - dimensions)));
  const samples: Sample[] = [];
  for (const at of wavevectorsToTry(dimensions, waveSymmetries(scheme, step, size), count)) {
    const sample = { at, value: height(at) };
    if (sample.value > enough) return sample;
    samples.push(sample);
  }
  const reach = count ** (-1 / dimensions);
  const peaks = footholds(samples, Math.sqrt(count) / 4).map((start) => climb(height, start, reach, MOVES.each));
  const worst = highest([...samples, ...peaks]);
  if (worst.value <= NEUTRAL) return samples[0];
  const summit = climb(height, worst, reach / 4, Math.min(MOVES.best, count));
  const { at, value } = tidied(height, highest([worst, summit]));
  return { at: inFirstZone(fitted(at)), value };
}

/** In a stable scheme it is the mean flow, at k = 0, whose radius is 1. */
export function worstWave(scheme: Scheme, conditions: Conditions, search: Search = {}): Wave {
  return waveOf(hunt(scheme, conditions, search, Number.POSITIVE_INFINITY));
}

/** Quicker than `worstWave` where the answer is no. */
export function isStable(scheme: Scheme, conditions: Conditions, search: Search = {}): boolean {
  return hunt(scheme, conditions, search, NEUTRAL).value <= NEUTRAL;
}
