/** Finds a force that is built into a code, and takes it out of the answers. */
import { cheapest } from '../../../../common/collections.ts';
import { toNumber } from '../../../algebra/rational.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import { estimateOf, shortest } from './estimate.ts';
import { leastSquares, rms } from './fit.ts';
import { FLOORS, gainIn, MARGIN, type Replies } from './replies.ts';
import type { Cell } from './sample.ts';

export interface Gravity {
  /** For each axis, as a scheme file has it. */
  readonly formulas: readonly (string | number)[];
  /** Whether it is added as w e·F / cs2, and so puts nothing into the stress. */
  readonly isSimple: boolean;
  /** As they would be without it. */
  readonly replies: Replies;
  /** What may be left of it in them. */
  readonly trace: number;
}

/** No flow is driven so hard, and a typo in the momentum is mostly far larger. */
const STRONGEST = 0.01;

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);
const inner = (left: readonly number[], right: readonly number[]): number =>
  total(left.map((value, a) => value * right[a]));

/** How far the answers are from the symmetry of the lattice, which a force that has not been taken out breaks. */
function asymmetryOf({ questions, cellsOf }: Replies): number {
  const gaps = questions.symmetries.flatMap((symmetry) =>
    (['unforced', 'forced'] as const).flatMap((pass) => {
      const originals = cellsOf(questions.wild[pass].slice(0, symmetry[pass].length));
      return cellsOf(symmetry[pass]).map(({ post }, x) =>
        Math.hypot(...post.map((value, i) => value - originals[x].post[symmetry.directions[i]])),
      );
    }),
  );
  return Math.max(0, ...gaps);
}

/** Every cell without a force gains the same momentum, or the same velocity, and no mass. */
export function gravityOf(scheme: Scheme, replies: Replies): Gravity | undefined {
  const { velocities, axes } = scheme;
  const [weights, cs2] = [scheme.weights.map(toNumber), toNumber(scheme.cs2)];
  const cells = replies.cellsOf(replies.questions.wild.unforced);
  const gains = (factors: readonly number[]) => Float64Array.from(cells, (cell) => gainIn(cell, factors));
  const threshold = Math.max(MARGIN * replies.noise, FLOORS[0]);
  const momenta = axes.map((_, a) => velocities.map((velocity) => velocity[a]));
  if (rms(gains(weights.map(() => 1))) > threshold || momenta.every((factors) => rms(gains(factors)) <= threshold))
    return undefined;

  // Where the populations are departures from rest, the density is 1 more than their sum.
  const kinds = [
    { name: '', of: (): number => 1 },
    { name: '*rho', of: ({ f }: Cell): number => total(f) },
    { name: '*rho', of: ({ f }: Cell): number => total(f) + 1 },
  ].map((kind) => ({
    ...kind,
    fits: momenta.map((factors) => leastSquares([Float64Array.from(cells, kind.of)], gains(factors))),
  }));
  const kind = cheapest(kinds, ({ fits }) => Math.max(...fits.map(({ residual }) => residual)));
  const strengths = kind.fits.map((fit) =>
    shortest(estimateOf(fit, 0, MARGIN * Math.max(fit.residual, replies.noise))),
  );
  const size = Math.hypot(...strengths);
  if (size > STRONGEST || kind.fits.some(({ residual }) => residual > threshold)) return undefined;

  // To first order in the force, every usual scheme adds one of these two.
  const without = (isSimple: boolean): Replies => ({
    ...replies,
    cellsOf: (questions) =>
      replies.cellsOf(questions).map((cell) => {
        const force = strengths.map((strength) => strength * kind.of(cell));
        const u = momenta.map((factors) => (isSimple ? 0 : inner(factors, cell.f) / total(cell.f)));
        const source = (e: readonly number[]): number =>
          (inner(e, force) * (1 + inner(e, u) / cs2) - inner(u, force)) / cs2;
        return { ...cell, post: cell.post.map((value, i) => value - weights[i] * source(velocities[i])) };
      }),
  });
  const hasImages = `${replies.asked.velocities}` === `${velocities}`;
  const trials = [false, true].map((isSimple) => ({
    isSimple,
    replies: without(isSimple),
    trace: hasImages ? 4 * asymmetryOf(without(isSimple)) : Number.POSITIVE_INFINITY,
  }));
  const best = cheapest(trials, ({ trace }) => trace);
  const formulas = strengths.map((strength) => (strength !== 0 && kind.name ? strength + kind.name : strength));
  return { ...best, formulas, trace: Math.min(best.trace, 4 * size) };
}
