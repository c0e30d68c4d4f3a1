/** What the answers show by themselves, before any scheme is compared with them. */
import { memo } from '../../../../common/memo.ts';
import type { Polynomial } from '../../../algebra/polynomial.ts';
import { toNumber } from '../../../algebra/rational.ts';
import { tabulate } from '../../../scheme/monomial.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import { clampedAmong } from './clamps.ts';
import { rms } from './fit.ts';
import { MARGIN, type Replies } from './replies.ts';
import type { Question } from './sample.ts';
import { type Cell, type Fluid, Sample } from './sample.ts';

/** The collision is judged without a force first, and then what the force adds. */
export type Pass = 'unforced' | 'forced';

export interface Evidence {
  /** Whether the numbers are read as f − w. */
  readonly departures: boolean;
  readonly takesForce: boolean;
  readonly noise: number;
  /** A residual below this, in a moment of size 1, is no fault. */
  readonly threshold: number;
  /** The largest value of a moment's polynomial on the lattice, by which its noise grows. */
  sizeOf(polynomial: Polynomial): number;
  /** Without those in which a clamp has acted. */
  cells(pass: Pass): readonly Cell[];
  readonly clamped: readonly Cell[];
  sample(fluid: Fluid, pass: Pass): Sample;
  /** Whether the cells were made for the code's order. If not, they show nothing of its symmetry. */
  readonly hasImages: boolean;
  /** The turns of the lattice with which the collision does not commute in this moment. */
  asymmetries(polynomial: Polynomial, moving: boolean, fluid: Fluid, pass: Pass): string[];
  /** The most that a population of the fluid at rest moves, as a part of itself: at density 1, and away from it. */
  readonly unrest: { readonly atOne: number; readonly away: number };
}

/** `scheme` has the code's order and weights. Faults below `floor` are put down to rounded constants. */
export function evidenceOf(
  scheme: Scheme,
  replies: Replies,
  { departures, floor }: { departures: boolean; floor: number },
): Evidence {
  const { asked, questions, noise } = replies;
  const threshold = Math.max(MARGIN * noise, floor);
  const offsets = scheme.weights.map((weight) => (departures ? toNumber(weight) : 0));
  const whole = (values: readonly number[]): number[] => values.map((value, i) => value + offsets[i]);
  const cellsOf = (wanted: readonly Question[]): Cell[] =>
    replies.cellsOf(wanted).map(({ f, force, post }) => ({ f: whole(f), force, post: whole(post) }));
  const wild = memo((pass: Pass) => cellsOf(questions.wild[pass]));
  const sorted = memo((pass: Pass) => {
    const graded = cellsOf(questions.graded[pass]);
    const all = [...graded, ...wild(pass)];
    const clamped = graded.length > 0 ? clampedAmong(all, scheme, threshold) : new Set<Cell>();
    return { clamped, kept: clamped.size > 0 ? all.filter((cell) => !clamped.has(cell)) : wild(pass) };
  });

  const sizeOf = memo((polynomial: Polynomial) =>
    Math.max(...tabulate(polynomial, scheme).map((value) => Math.abs(toNumber(value)))),
  );
  const unrestOf = ({ f, post }: Cell): number =>
    Math.max(...f.map((value, i) => (Math.abs(post[i] - value) > threshold ? Math.abs(post[i] / value - 1) : 0)));
  const [atOne = 0, ...away] = questions.resting.map((cell) =>
    Math.max(0, ...(asked === scheme ? cellsOf([cell]) : []).map(unrestOf)),
  );

  // A scalar has a velocity in place of the force, and is nothing without it.
  const passFor = (fluid: Fluid, pass: Pass): Pass => (fluid === 'scalar' ? 'forced' : pass);
  const samples = memo((fluid: Fluid) => memo((pass: Pass) => new Sample(scheme.velocities, sorted(pass).kept, fluid)));
  const hasImages = `${asked.velocities}` === `${scheme.velocities}`;
  const images = memo((fluid: Fluid) =>
    memo((pass: Pass) =>
      (hasImages ? questions.symmetries : []).map(({ name, directions, [pass]: turned }) => {
        const sample = new Sample(scheme.velocities, cellsOf(turned), fluid);
        const gaps = sample.after.map((column, i) =>
          column.map((value, x) => value - wild(pass)[x].post[directions[i]]),
        );
        return { name, raw: sample.momentsOf(gaps, false), central: sample.momentsOf(gaps, true) };
      }),
    ),
  );
  return {
    departures,
    takesForce: wild('forced').some(({ post }, x) =>
      post.some((value, i) => Math.abs(value - wild('unforced')[x].post[i]) > threshold),
    ),
    noise,
    threshold,
    sizeOf,
    cells: (pass) => sorted(pass).kept,
    clamped: [...sorted('unforced').clamped, ...sorted('forced').clamped],
    sample: (fluid, pass) => samples(fluid)(passFor(fluid, pass)),
    hasImages,
    asymmetries: (polynomial, moving, fluid, pass) =>
      images(fluid)(passFor(fluid, pass))
        .filter(({ raw, central }) => rms((moving ? central : raw)(polynomial)) > threshold * sizeOf(polynomial))
        .map(({ name }) => name),
    unrest: { atOne, away: Math.max(...away) },
  };
}
