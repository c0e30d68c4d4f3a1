/** The lattice that a code really has: its order of the velocities, and its cs2. */
import { toNumber } from '../../../algebra/rational.ts';
import { symmetriesOf } from '../../../analysis/symmetry.ts';
import { createScheme } from '../../../frontend/create.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import { type Estimate, estimateOf, shortest, simplest } from '../cells/estimate.ts';
import { type Evidence, evidenceOf } from '../cells/evidence.ts';
import { combine, leastSquares, minus, rms, times } from '../cells/fit.ts';
import { FLOORS, gainIn, MARGIN, type Replies } from '../cells/replies.ts';
import { Sample } from '../cells/sample.ts';
import { areChosen, listedMoments } from '../search/candidates.ts';
import { orderOf } from './order.ts';

export interface CodeLattice {
  /** The scheme that was asked for, if the code agrees with it. */
  readonly scheme: Scheme;
  /** A mirrored order is the given one with axes reversed or exchanged. */
  readonly order: 'given' | 'mirrored' | 'other';
  /** The pressure at rest over the density. That of a flow may be one that its lattice cannot have. */
  readonly cs2: number;
  /** Whether the user has named the moments. */
  readonly isListed: boolean;
}

/** From what the trace of the second moments relaxes towards, if that is a multiple of the density and no mass is lost. */
function soundSpeedOf({ velocities, axes }: Scheme, evidence: Evidence): Estimate | undefined {
  const { column } = new Sample(velocities, evidence.cells('unforced'), 'incompressible');
  const rho = column('rho');
  if (rms(minus(column('mpost_0'), rho)) > FLOORS[1] + evidence.threshold) return undefined;
  const squares = new Set(velocities.map((velocity) => velocity.reduce((sum, speed) => sum + speed ** 2, 0)));
  if (squares.size === 1) return { value: [...squares][0] / axes.length, error: 1e-15 };
  const sum = (ofAxis: (axis: string) => Float64Array<ArrayBuffer>) =>
    combine(Array(axes.length).fill(1), axes.map(ofAxis));
  const [before, after] = ['m', 'mpost'].map((stem) => sum((axis) => column(`${stem}_${axis}${axis}`)));
  const energy = sum((axis) => times(column(`u${axis}`), column(`u${axis}`)));
  const energies = [energy, ...[0, 1].map((rest) => energy.map((value, x) => value / (rho[x] + rest)))];
  const fit = leastSquares([before, rho, ...energies], minus(after, before));
  const [slope, pull] = fit.coefficients;
  const size = Math.max(...squares);
  if (!(fit.residual <= evidence.threshold * size && slope < 0 && pull > 0)) return undefined;
  const { error } = estimateOf(fit, 1, MARGIN * Math.max(evidence.noise * size, fit.residual));
  // Every weight follows from it, so it is rounded less freely than a rate.
  return { value: pull / -slope / axes.length, error: error / -slope / axes.length / 4 };
}

/** Whether a code with higher speeds keeps Σ f e², as those for a gas with a temperature do. */
export function keepsEnergy({ velocities }: Scheme, { questions, cellsOf, noise }: Replies): boolean {
  const squares = velocities.map((velocity) => Math.hypot(...velocity) ** 2);
  const tolerance = Math.max(MARGIN * noise, FLOORS[0]) * Math.max(...squares);
  const hasHigherSpeeds = velocities.flat().some((speed) => Math.abs(speed) > 1) && new Set(squares).size > 1;
  return (
    hasHigherSpeeds && cellsOf(questions.wild.unforced).every((cell) => Math.abs(gainIn(cell, squares)) <= tolerance)
  );
}

/** Undefined if no order was found. */
export function latticeOf(replies: Replies): CodeLattice | undefined {
  const { asked } = replies;
  const order = orderOf(replies);
  if (!order) return undefined;
  const isListed = !areChosen(asked, listedMoments(asked));
  const carried = asked.carried || order.isScalar;
  const schemeWith = (cs2: string | number): Scheme =>
    createScheme({
      velocities: order.velocities,
      cs2,
      ...(carried && { conserves: 'mass' }),
      ...(isListed && listedMoments(asked)),
    });
  const isReordered = `${order.velocities}` !== `${asked.velocities}`;
  const scheme = isReordered || carried !== asked.carried ? schemeWith(asked.cs2.toFraction()) : asked;
  const isMirrored = symmetriesOf(asked).some((turn) => `${asked.velocities.map(turn)}` === `${order.velocities}`);
  const kind: CodeLattice['order'] = isReordered ? (isMirrored ? 'mirrored' : 'other') : 'given';
  const usual = { scheme, order: kind, isListed, cs2: toNumber(asked.cs2) };

  const estimate = soundSpeedOf(scheme, evidenceOf(scheme, replies, { departures: false, floor: FLOORS[0] }));
  if (!estimate || Math.abs(estimate.value - usual.cs2) <= FLOORS[1] + 4 * estimate.error) return usual;
  const own = schemeWith(simplest(estimate));
  // A scalar may have any. A flow needs weights that are isotropic to fourth order, which its physics will show.
  const isSound = carried || own.isotropy >= Math.min(4, asked.isotropy);
  return isSound ? { ...usual, scheme: own, cs2: toNumber(own.cs2) } : { ...usual, cs2: shortest(estimate) };
}
