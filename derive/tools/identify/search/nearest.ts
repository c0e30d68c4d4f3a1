/** Chooses the candidate that is nearest to a user's code. */
import { cheapest, groupBy } from '../../../../common/collections.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import type { Evidence } from '../cells/evidence.ts';
import { combine, rms } from '../cells/fit.ts';
import { MARGIN } from '../cells/replies.ts';
import { balanceOf, gapOf, type Inquiry, misfitOf, rateOf, ratesByLaw } from './balance.ts';
import { type Candidate, groupsFor, withForces } from './candidates.ts';
import { errataIn, mayHaveErrata } from './cascade.ts';
import { explain } from './explain.ts';
import { type Force, forcesFitting, GUO } from './forces.ts';
import { withLaws } from './laws.ts';
import { frameFamily } from './terms.ts';

export interface Choice {
  readonly evidence: Evidence;
  readonly candidate: Candidate;
}

interface Forced extends Choice {
  /** It is 0 if the candidate's force explains every moment that is right without one. */
  readonly cost: number;
}

export interface Nearest extends Forced {
  /** The orders in which some candidate, if not this one, explains every moment without a force. */
  readonly usualOrders: ReadonlySet<number>;
}

interface Trial extends Choice {
  /** The moments that it does not explain without a force, the earliest first. */
  readonly wrong: readonly number[];
  readonly cost: number;
  /** Over all moments. */
  readonly misfit: number;
}

/** How many candidates that are equally wrong are told apart by the length of what they lack, and how long that may be. */
const TIES = { candidates: 16, terms: 10 } as const;

/** A typo spoils the orders above it, so orders count first and moments second. */
function costOf({ scheme }: Candidate, wrong: readonly number[]): number {
  return 1000 * new Set(wrong.map((index) => scheme.moments[index].order)).size + wrong.length;
}

function trialOf(evidence: Evidence, plain: Candidate): Trial {
  const candidate = withLaws(evidence, plain);
  const misfits = candidate.scheme.moments.map((_, index) => {
    const balance = balanceOf(evidence, candidate, index, 'unforced');
    return misfitOf(evidence, candidate, index, gapOf(balance, rateOf(balance)));
  });
  const wrong = candidate.scheme.sequence.filter((index) => !(misfits[index] <= evidence.threshold));
  return { evidence, candidate, wrong, cost: costOf(candidate, wrong), misfit: Math.hypot(...misfits) };
}

/** The force schemes that give the code's shear stress. None does if the law of its rate is not known. */
export function forcesOf({ evidence, candidate }: Choice): Force[] {
  const { scheme, fluid, laws } = candidate;
  const index = scheme.moments.findIndex(({ role }) => role === 'shear');
  if (laws?.get(index)?.kind === 'free') return [];
  const rates =
    ratesByLaw(evidence, candidate, index, 'forced') ??
    new Float64Array(evidence.cells('forced').length).fill(rateOf(balanceOf(evidence, candidate, index, 'unforced')));
  return forcesFitting(scheme, evidence, fluid, rates);
}

/** The force that explains most of the moments that are right without one. */
function withForce({ evidence, candidate, wrong }: Trial): Forced {
  if (!evidence.takesForce || candidate.fluid === 'scalar') return { evidence, candidate, cost: 0 };
  const right = candidate.scheme.sequence.filter((index) => !wrong.includes(index));
  const rates = right.map((index) => rateOf(balanceOf(evidence, candidate, index, 'unforced')));
  let best = { evidence, candidate, cost: Number.POSITIVE_INFINITY };
  for (const forced of withForces(candidate)) {
    const misfits = right.map((index, k) =>
      misfitOf(evidence, forced, index, gapOf(balanceOf(evidence, forced, index, 'forced'), rates[k])),
    );
    const cost = costOf(
      forced,
      right.filter((_, k) => misfits[k] > evidence.threshold),
    );
    if (cost < best.cost) best = { evidence, candidate: forced, cost };
    if (cost === 0) break;
  }
  return best;
}

/** For each axis, whether the momentum is kept where there is no force. */
function keepsMomentum(evidence: Evidence, { axes }: Scheme): boolean[] {
  const { column } = evidence.sample('compressible', 'unforced');
  return axes.map(
    (axis) => rms(combine([1, -1], [column(`mpost_${axis}`), column(`m_${axis}`)])) <= 4 * evidence.threshold,
  );
}

function inquiriesOf({ evidence, candidate, wrong }: Trial): Inquiry[] {
  const { scheme, fluid } = candidate;
  return wrong
    .filter((index) => scheme.moments[index].role !== 'conserved')
    .map((index) => ({
      candidate,
      index,
      sample: evidence.sample(fluid, 'unforced'),
      balance: balanceOf(evidence, candidate, index, 'unforced'),
      tolerance: MARGIN * evidence.noise * evidence.sizeOf(scheme.moments[index].polynomial),
    }));
}

/** Of candidates that are wrong in as many moments: that with the most errata, or else that which lacks the fewest terms. */
function simplest(ties: readonly Trial[]): Trial {
  const errata = ties.map((trial) => (mayHaveErrata(trial.candidate) ? inquiriesOf(trial).filter(errataIn).length : 0));
  if (Math.max(...errata) > 0) return ties[errata.indexOf(Math.max(...errata))];
  // Where a typo spoils every moment, the equilibrium and the frame show only in how much is left.
  const byMoments = [...groupBy(ties, ({ candidate }) => candidate.file).values()];
  const isSpoiled = ties[0].wrong.length > ties[0].candidate.scheme.moments.length / 2;
  const ranked = isSpoiled ? byMoments.flatMap((group) => group.toSorted((a, b) => a.misfit - b.misfit)) : ties;
  let [best, least] = [ranked[0], Number.POSITIVE_INFINITY];
  // Many candidates differ only in other moments.
  const seen = new Set<string>();
  for (const trial of ranked) {
    const [first] = inquiriesOf({ ...trial, wrong: trial.wrong.slice(0, trial.candidate.scheme.axes.length + 2) });
    const key = first && `${first.index} ${rms(gapOf(first.balance, rateOf(first.balance))).toPrecision(6)}`;
    if (!key || seen.has(key)) continue;
    seen.add(key);
    const length = explain(first, frameFamily(trial.candidate.scheme), TIES.terms)?.terms.length ?? least;
    if (length < least) [best, least] = [trial, length];
    if (least === 1 || seen.size === TIES.candidates) break;
  }
  return best;
}

/** How well the best moment of shear, or of diffusion, fits under any of the usual equilibria. */
function shearMisfit(evidence: Evidence, candidates: readonly Candidate[]): number {
  const misfits = candidates
    .map((candidate) => withLaws(evidence, candidate))
    .flatMap((candidate) =>
      candidate.scheme.moments.flatMap(({ role }, index) => {
        if (role !== 'shear') return [];
        const balance = balanceOf(evidence, candidate, index, 'unforced');
        return misfitOf(evidence, candidate, index, gapOf(balance, rateOf(balance)));
      }),
    );
  return Math.max(evidence.threshold, Math.min(...misfits));
}

/** No candidate has a force that puts other terms into the stress than Guo's does, so there is no need to look on. */
const isOtherForce = (forces: readonly Force[]): boolean => forces.length > 0 && !forces.includes(GUO);

/** The answers may be whole populations, or departures from rest. */
export function nearest(scheme: Scheme, [whole, departures]: readonly Evidence[]): Nearest {
  // A code that keeps no momentum at all may be that of a scalar.
  const kinds = keepsMomentum(whole, scheme).includes(true) ? [false] : scheme.carried ? [true] : [false, true];
  const usual = kinds
    .flatMap((carried) => groupsFor(scheme, carried)[0]())
    .filter(({ scheme: { collision }, equilibrium }) => collision === 'raw' && (equilibrium?.isTextbook ?? true));
  const evidence = shearMisfit(departures, usual) < shearMisfit(whole, usual) / 2 ? departures : whole;
  const trials: Trial[] = [];
  for (const group of kinds.flatMap((carried) => groupsFor(scheme, carried))) {
    for (const candidate of group()) {
      const trial = trialOf(evidence, candidate);
      const forced = trial.cost === 0 && withForce(trial);
      if (forced && (forced.cost === 0 || isOtherForce(forcesOf(forced)))) return { ...forced, usualOrders: new Set() };
      if (trial.cost === 0 || !candidate.mustFit) trials.push(trial);
    }
  }
  const least = Math.min(...trials.map(({ cost }) => cost));
  const best = trials.filter(({ cost }) => cost === least);
  const ties = best.every(({ candidate }) => candidate.mustFit)
    ? best
    : best.filter(({ candidate }) => !candidate.mustFit);
  const choice = least === 0 ? cheapest(ties.map(withForce), ({ cost }) => cost) : withForce(simplest(ties));
  const usualOrders = trials
    .filter(({ candidate }) => candidate.fluid === choice.candidate.fluid)
    .flatMap(
      ({
        candidate: {
          scheme: { moments },
        },
        wrong,
      }) => moments.map(({ order }) => order).filter((order) => wrong.every((index) => moments[index].order !== order)),
    );
  return { ...choice, usualOrders: new Set(usualOrders) };
}
