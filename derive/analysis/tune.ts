/**
 * Searches the free rates for the widest range of stable speeds, at a given viscosity.
 *
 * A search over all waves is too slow to judge each guess by. So we keep the waves that have been seen to grow, change
 * the rates at random until those are damped, and only then look for another. When none is left, the speed goes up.
 */
import { InputError } from '../../common/errors.ts';
import { memo } from '../../common/memo.ts';
import { seededRandom } from '../../common/random.ts';
import type { Omega } from '../../common/rates.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { amplificationOf } from './amplification.ts';
import type { Vector } from './linearise.ts';
import { freeGroups, type RateGroup, rateList } from './operating-point.ts';
import { directionsOf, SLOWER, type SpeedLimit, speedLimit, velocityAlong } from './speed-limit.ts';
import { growthOf, worstWave } from './stability.ts';
import { stepOf } from './step.ts';

export interface Tuning {
  /** One rate for each moment, as `omega` takes them. */
  readonly omega: readonly number[];
  readonly groups: readonly RateGroup[];
  readonly before: SpeedLimit;
  readonly after: SpeedLimit;
}

type Progress = (speed: number) => void;

/** A wave that once grew. `flow` is its background, for a speed of 1. */
interface Suspect {
  readonly flow: Vector;
  readonly wavevector: Vector;
}

interface Hunt {
  readonly scheme: Scheme;
  readonly groups: readonly RateGroup[];
  readonly flows: readonly Vector[];
  /** The one that last ruled out a guess comes first. */
  readonly suspects: Suspect[];
  readonly random: () => number;
}

/** Rates nearer to 0 or 2 than this leave their moments ringing for too long to be of use. */
const RATES = { least: 0.1, most: 1.99 } as const;
const STRIDES = { first: 0.08, last: 0.005 } as const;
const GUESSES_PER_GROUP = 25;
const MOST_ROUNDS = 12;

/** Of the worst suspect. It gives up as soon as that passes `ceiling`. */
function worstGrowth({ scheme, suspects }: Hunt, omega: Omega, speed: number, ceiling: number): number {
  const amplification = memo((flow: Vector) => {
    const velocity = flow.map((value) => value * speed);
    return amplificationOf(stepOf(scheme, omega, velocity));
  });
  let worst = Number.NEGATIVE_INFINITY;
  for (const [index, { flow, wavevector }] of suspects.entries()) {
    worst = Math.max(worst, growthOf({ at: wavevector, value: amplification(flow).radius(wavevector) }));
    if (worst < ceiling) continue;
    suspects.unshift(...suspects.splice(index, 1));
    break;
  }
  return worst;
}

/** Three decimals make a rate easy to copy. */
function allowed(rate: number): number {
  return Number(Math.min(RATES.most, Math.max(RATES.least, rate)).toFixed(3));
}

/** Moves one group or several, by a step of any size from 0.01 to 1. */
function guess({ groups, random }: Hunt, rates: readonly number[]): number[] {
  const [step, chosen, others] = [100 ** -random(), Math.floor(random() * groups.length), random() ** 2];
  const next = [...rates];
  for (const [place, { indices }] of groups.entries()) {
    if (place !== chosen && random() > others) continue;
    const rate = allowed(rates[indices[0]] + step * (2 * random() - 1));
    for (const index of indices) next[index] = rate;
  }
  return next;
}

function dampSuspects(
  hunt: Hunt,
  start: readonly number[],
  speed: number,
): { rates: readonly number[]; growth: number } {
  let best = { rates: start, growth: worstGrowth(hunt, start, speed, Number.POSITIVE_INFINITY) };
  for (let tries = GUESSES_PER_GROUP * hunt.groups.length; tries > 0 && hunt.suspects.length > 0; tries--) {
    const rates = guess(hunt, best.rates);
    const growth = worstGrowth(hunt, rates, speed, best.growth);
    if (growth < best.growth) best = { rates, growth };
  }
  return best;
}

function findSuspect({ scheme, flows }: Hunt, omega: Omega, speed: number): Suspect | undefined {
  for (const flow of speed > 0 ? flows : flows.slice(0, 1)) {
    const velocity = flow.map((value) => value * speed);
    const { stable, wavevector } = worstWave(scheme, { omega, velocity }, { effort: 'quick' });
    if (!stable) return { flow, wavevector };
  }
  return undefined;
}

/** Rates that are stable up to this speed, if any are found. */
function stabilise(hunt: Hunt, start: readonly number[], speed: number): readonly number[] | undefined {
  let best = { rates: start, growth: Number.POSITIVE_INFINITY };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const before = best.growth;
    best = dampSuspects(hunt, best.rates, speed);
    if (best.growth > 0) {
      // It is worth going on only while the growth falls fast.
      if (before > 0 && best.growth > before / 2) return undefined;
      continue;
    }
    const suspect = findSuspect(hunt, best.rates, speed);
    if (!suspect) return best.rates;
    hunt.suspects.unshift(suspect);
  }
  return undefined;
}

/** Every direction at full speed, the first and the last at less, and the fluid at rest. */
function flowsToTry(directions: readonly Vector[]): Vector[] {
  const [axis, oblique] = [directions[0], directions[directions.length - 1]];
  return [
    ...directions.map((direction) => velocityAlong(direction, 1)),
    ...SLOWER.flatMap((share) => [velocityAlong(axis, share), velocityAlong(oblique, share)]),
    velocityAlong(axis, 0),
  ];
}

/** Raises the speed from `floor`, by strides that halve whenever no rates are found for one. */
function ascend(hunt: Hunt, start: readonly number[], floor: number, onProgress?: Progress): readonly number[] {
  let [rates, speed] = [start, floor];
  for (let stride: number = STRIDES.first; stride >= STRIDES.last; ) {
    const better = stabilise(hunt, rates, speed + stride);
    if (better) {
      [rates, speed] = [better, speed + stride];
      onProgress?.(speed);
    } else {
      stride /= 2;
    }
  }
  return rates;
}

/** It starts from `omega`, keeps its shear rates, and is the same on every run. `onProgress` hears of each gain. */
export function tune(scheme: Scheme, omega: Omega, onProgress?: Progress): Tuning {
  const groups = freeGroups(scheme);
  if (groups.length === 0) {
    throw new InputError(`there is nothing to tune: ${scheme.name} has no rate but the one that sets the viscosity`);
  }
  const directions = directionsOf(scheme, omega);
  const hunt: Hunt = { scheme, groups, flows: flowsToTry(directions), suspects: [], random: seededRandom(1) };
  // The rates get fitted to what a quick search sees, so a thorough one has the last word.
  const limitOf = (rates: Omega): SpeedLimit => speedLimit(scheme, rates, { directions, effort: 'thorough' });

  const [given, before] = [rateList(scheme, omega), limitOf(omega)];
  const start = before.speed === null ? stabilise(hunt, given, 0) : given;
  const rates = start ? ascend(hunt, start, before.speed ?? 0, onProgress) : given;
  const after = rates === given ? before : limitOf(rates);
  const isGain = (after.speed ?? -1) > (before.speed ?? -1);
  return isGain ? { omega: rates, groups, before, after } : { omega: given, groups, before, after: before };
}
