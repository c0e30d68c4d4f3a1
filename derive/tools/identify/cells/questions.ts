/**
 * The cells that a user's code is asked to collide. They are one fixed batch, so that the answers may come by hand.
 * Users keep their answers, so cells may be added at the end, but none may change.
 */
import { range } from '../../../../common/collections.ts';
import { seededRandom } from '../../../../common/random.ts';
import { toNumber } from '../../../algebra/rational.ts';
import { perScheme } from '../../../method/cache.ts';
import { indexOfVelocity } from '../../../scheme/lattice.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import { type Probes, probesOf } from './probes.ts';
import type { Question } from './sample.ts';

/** The same populations, without a force and with one. */
export interface Batch {
  readonly unforced: readonly Question[];
  readonly forced: readonly Question[];
}

/** A reflection or an exchange of axes that maps the lattice to itself, with the images of the first few wild cells. */
export interface Symmetry extends Batch {
  /** In words. */
  readonly name: string;
  /** Where each population goes. */
  readonly directions: readonly number[];
}

export interface Questions {
  /** Far from equilibrium, fast and of many densities, so that no two terms look alike. */
  readonly wild: Batch;
  readonly symmetries: readonly Symmetry[];
  /** Evenly spaced cells, along which all that is not smooth is noise. */
  readonly lines: readonly (readonly Question[])[];
  /** The weights, times 1 and then times other densities. */
  readonly resting: readonly Question[];
  /** From near the state at rest to half-way to the wild cells. No clamp acts on the first. */
  readonly graded: Batch;
  /** With populations that are all about the same, and so slow in whatever order the code has them. */
  readonly level: Batch;
  readonly probes: Probes;
  /** In the order in which they are asked. */
  readonly all: readonly Question[];
  /** How many there are up to the last of the resting ones. Answers to those alone are read too. */
  readonly basic: number;
}

const COUNTS = { cells: 240, images: 12, lines: 9, alongLine: 11, graded: 64, level: 20 } as const;

type Turn = (vector: readonly number[]) => number[];

/** Between them they make every symmetry of a cube. */
function turnsOf({ axes }: Scheme): [name: string, turn: Turn][] {
  return axes.flatMap((axis, a): [string, Turn][] => [
    [`reversing ${axis}`, (vector) => vector.with(a, 0 - vector[a])],
    ...range(a).map((b): [string, Turn] => [
      `exchanging ${axes[b]} and ${axis}`,
      (vector) => vector.with(a, vector[b]).with(b, vector[a]),
    ]),
  ]);
}

export const questionsOf: (scheme: Scheme) => Questions = perScheme((scheme) => {
  const { velocities, axes } = scheme;
  const weights = scheme.weights.map(toNumber);
  const random = seededRandom(1);
  const within = (size: number): number => size * (2 * random() - 1);
  // Short decimals are the same on every machine, and a line of them is exactly straight.
  const short = (value: number): number => Number(value.toFixed(10));
  const fastest = Math.max(...velocities.flat().map(Math.abs));

  const forced = range(COUNTS.cells).map((): Question => {
    const drift = axes.map(() => within(0.9 / fastest));
    const shape = velocities.map((velocity, i) => {
      const tilt = velocity.reduce((sum, speed, axis) => sum + speed * drift[axis], within(0.6));
      return Math.max(Math.abs(weights[i]), 1e-4) * Math.exp(tilt);
    });
    const scale = (1.1 + within(0.5)) / shape.reduce((sum, value) => sum + value);
    return { f: shape.map((value) => short(scale * value)), force: axes.map(() => short(within(0.1))) };
  });
  const still = axes.map(() => 0);
  const batchOf = (cells: readonly Question[]): Batch => ({
    unforced: cells.map(({ f }) => ({ f, force: still })),
    forced: cells,
  });
  const wild = batchOf(forced);

  const symmetries = turnsOf(scheme).flatMap(([name, turn]) => {
    const directions = velocities.map((velocity) => indexOfVelocity(velocities, turn(velocity)));
    // Each turn is its own inverse.
    const images = (cells: readonly Question[]): Question[] =>
      cells.slice(0, COUNTS.images).map(({ f, force }) => ({ f: directions.map((i) => f[i]), force: turn(force) }));
    return directions.includes(-1) ? [] : { name, directions, unforced: images(wild.unforced), forced: images(forced) };
  });
  const lines = forced.slice(0, COUNTS.lines).map(({ f, force }) => {
    const steps = f.map((value) => short(value * within(0.005)));
    return range(COUNTS.alongLine).map((k) => ({ f: f.map((value, i) => short(value + k * steps[i])), force }));
  });
  // The rounding keeps them off the very equilibrium, where an entropic collision divides 0 by 0.
  const resting = [1, 0.75, 1.25].map((rho) => ({ f: weights.map((weight) => short(rho * weight)), force: still }));

  const graded = batchOf(
    forced.slice(0, COUNTS.graded).map(({ f, force }, k) => {
      const share = 25 ** (k / COUNTS.graded) / 50;
      return {
        f: f.map((value, i) => short(weights[i] + share * (value - weights[i]))),
        force: force.map((value) => short(share * value)),
      };
    }),
  );
  const level = batchOf(
    range(velocities.length + COUNTS.level).map(() => ({
      f: weights.map(() => short((1 + within(0.1)) / weights.length)),
      force: axes.map(() => short(within(0.02))),
    })),
  );
  const probes = probesOf(scheme);

  const inTurn = (...batches: readonly Batch[]): Question[] =>
    batches.flatMap((batch) => [...batch.unforced, ...batch.forced]);
  const basic = [...inTurn(wild, ...symmetries), ...lines.flat(), ...resting];
  const all = [...basic, ...inTurn(graded, level), ...probes.all];
  return { wild, symmetries, lines, resting, graded, level, probes, all, basic: basic.length };
});

/** A line for each cell: its populations, and then its force. */
export const questionsFor: (scheme: Scheme) => string = perScheme((scheme) =>
  questionsOf(scheme)
    .all.map(({ f, force }) => `${[...f, ...force].join(' ')}\n`)
    .join(''),
);
