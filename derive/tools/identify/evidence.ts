/** What the answers show by themselves, before any scheme is held against them. */
import { range } from '../../../common/collections.ts';
import { memo } from '../../../common/memo.ts';
import type { Polynomial } from '../../algebra/polynomial.ts';
import { toNumber } from '../../algebra/rational.ts';
import { tabulate } from '../../scheme/monomial.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { type Column, combine, rms } from './fit.ts';
import { type Question, questionsOf } from './questions.ts';
import { type Cell, type Fluid, Sample } from './sample.ts';

/** The collision is judged without a force first, and then what the force adds. */
export type Pass = 'unforced' | 'forced';

export interface Evidence {
  /** Whether the numbers are read as f − w. */
  readonly departures: boolean;
  readonly takesForce: boolean;
  /** The rounding in a sum of the populations. */
  readonly noise: number;
  /** A residual below this, in a moment of size 1, is no fault. */
  readonly threshold: number;
  /** The largest value of a moment's polynomial on the lattice, by which its noise grows. */
  sizeOf(polynomial: Polynomial): number;
  sample(fluid: Fluid, pass: Pass): Sample;
  /** The turn of the lattice, if there is one, with which the collision does not commute in this moment. */
  asymmetry(polynomial: Polynomial, moving: boolean, fluid: Fluid, pass: Pass): string | undefined;
  /** The most that a population of the fluid at rest moves, as a part of itself: at density 1, and away from it. */
  readonly unrest: { readonly atOne: number; readonly away: number };
  /** Smagorinsky's constant, and each cell's shear rate over that of the fluid at rest. */
  readonly eddy?: { readonly Cs: number; pace(sample: Sample): Column };
}

/** A residual may be this many times the noise. */
export const MARGIN = 8;

/** Our own sums round too. */
const LEAST_NOISE = 4e-15;

/** The highest difference along a line leaves nothing of a smooth function, and independent errors grow by a known factor. */
function noiseAlong(line: readonly Cell[]): number {
  const signs = line.reduce(
    (row, _, k) => (k === 0 ? row : range(k + 1).map((j) => (row[j] ?? 0) - (row[j - 1] ?? 0))),
    [1],
  );
  const difference = combine(
    signs,
    line.map(({ post }) => Float64Array.from(post)),
  );
  return Math.hypot(...difference) / Math.hypot(...signs);
}

/** `answers` are in the order of the questions. Faults below `floor` are put down to rounded constants. */
export function evidenceOf(
  scheme: Scheme,
  answers: readonly (readonly number[])[],
  { departures, floor }: { departures: boolean; floor: number },
): Evidence {
  const questions = questionsOf(scheme);
  const replies = new Map(questions.all.map((question, index) => [question, answers[index]]));
  const offsets = scheme.weights.map((weight) => (departures ? toNumber(weight) : 0));
  const whole = (values: readonly number[]): number[] => values.map((value, i) => value + offsets[i]);
  const cellOf = (question: Question): Cell => ({
    f: whole(question.f),
    force: question.force,
    post: whole(replies.get(question) as number[]),
  });
  const cells = { unforced: questions.unforced.map(cellOf), forced: questions.forced.map(cellOf) };

  // The median passes over a line that crosses the kink of a limiter.
  const noises = questions.lines.map((line) => noiseAlong(line.map(cellOf))).sort((a, b) => a - b);
  const noise = Math.max(noises[Math.floor(noises.length / 2)], LEAST_NOISE);
  const threshold = Math.max(MARGIN * noise, floor);
  const sizeOf = memo((polynomial: Polynomial) =>
    Math.max(...tabulate(polynomial, scheme).map((value) => Math.abs(toNumber(value)))),
  );
  const unrestOf = ({ f, post }: Cell): number =>
    Math.max(...f.map((value, i) => (Math.abs(post[i] - value) > threshold ? Math.abs(post[i] / value - 1) : 0)));
  const [atOne, ...away] = questions.resting.map(cellOf).map(unrestOf);

  // A scalar has a velocity in place of the force, and is nothing without it.
  const passFor = (fluid: Fluid, pass: Pass): Pass => (fluid === 'scalar' ? 'forced' : pass);
  const samples = memo((fluid: Fluid) => memo((pass: Pass) => new Sample(scheme.velocities, cells[pass], fluid)));
  const images = memo((fluid: Fluid) =>
    memo((pass: Pass) =>
      questions.symmetries.map(({ name, directions, [pass]: turned }) => {
        const sample = new Sample(scheme.velocities, turned.map(cellOf), fluid);
        const gaps = sample.after.map((column, i) =>
          column.map((value, x) => value - cells[pass][x].post[directions[i]]),
        );
        return { name, raw: sample.momentsOf(gaps, false), central: sample.momentsOf(gaps, true) };
      }),
    ),
  );
  return {
    departures,
    takesForce: cells.forced.some(({ post }, x) =>
      post.some((value, i) => Math.abs(value - cells.unforced[x].post[i]) > threshold),
    ),
    noise,
    threshold,
    sizeOf,
    sample: (fluid, pass) => samples(fluid)(passFor(fluid, pass)),
    asymmetry: (polynomial, moving, fluid, pass) =>
      images(fluid)(passFor(fluid, pass)).find(
        ({ raw, central }) => rms((moving ? central : raw)(polynomial)) > threshold * sizeOf(polynomial),
      )?.name,
    unrest: { atOne, away: Math.max(...away) },
  };
}
