/** Chooses the candidate that is nearest to a user's code. */
import { cheapest } from '../../../common/collections.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { balanceOf, gapOf, type Inquiry, misfitOf, rateOf } from './balance.ts';
import { type Candidate, groupsFor, withForces } from './candidates.ts';
import { errataIn, mayHaveErrata } from './cascade.ts';
import { type Evidence, MARGIN } from './evidence.ts';
import { explain } from './explain.ts';
import { combine, rms } from './fit.ts';
import { frameFamily } from './terms.ts';

export interface Choice {
  readonly evidence: Evidence;
  readonly candidate: Candidate;
}

interface Trial extends Choice {
  /** The moments that it does not explain without a force, the earliest first. */
  readonly wrong: readonly number[];
  readonly cost: number;
}

/** How many candidates that are equally wrong are told apart by the length of what they lack, and how long that may be. */
const TIES = { candidates: 16, terms: 10 } as const;

/** A typo spoils the orders above it, so orders count first and moments second. */
function costOf({ scheme }: Candidate, wrong: readonly number[]): number {
  return 1000 * new Set(wrong.map((index) => scheme.moments[index].order)).size + wrong.length;
}

function trialOf(evidence: Evidence, candidate: Candidate): Trial {
  const wrong = candidate.scheme.sequence.filter((index) => {
    const balance = balanceOf(evidence, candidate, index, 'unforced');
    return !(misfitOf(evidence, candidate, index, gapOf(balance, rateOf(balance))) <= evidence.threshold);
  });
  return { evidence, candidate, wrong, cost: costOf(candidate, wrong) };
}

/** The force that explains most of the moments that are right without one. */
function withForce({ evidence, candidate, wrong }: Trial): Choice & { cost: number } {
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
export function keepsMomentum(evidence: Evidence, { axes }: Scheme): boolean[] {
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
  let [best, least] = [ties[0], Number.POSITIVE_INFINITY];
  // Many candidates differ only in other moments.
  const seen = new Set<string>();
  for (const trial of ties) {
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
  const misfits = candidates.flatMap((candidate) =>
    candidate.scheme.moments.flatMap(({ role }, index) => {
      if (role !== 'shear') return [];
      const balance = balanceOf(evidence, candidate, index, 'unforced');
      return misfitOf(evidence, candidate, index, gapOf(balance, rateOf(balance)));
    }),
  );
  return Math.max(evidence.threshold, Math.min(...misfits));
}

/** The answers may be whole populations, or departures from rest. */
export function nearest(scheme: Scheme, [whole, departures]: readonly Evidence[]): Choice {
  // A code that keeps no momentum at all may be that of a scalar.
  const kinds = keepsMomentum(whole, scheme).includes(true) ? [false] : scheme.carried ? [true] : [false, true];
  const usual = kinds
    .flatMap((carried) => groupsFor(scheme, carried)[0]())
    .filter((one) => one.scheme.collision === 'raw');
  const evidence = shearMisfit(departures, usual) < shearMisfit(whole, usual) / 2 ? departures : whole;
  const trials: Trial[] = [];
  for (const group of kinds.flatMap((carried) => groupsFor(scheme, carried))) {
    for (const candidate of group()) {
      const trial = trialOf(evidence, candidate);
      const forced = trial.cost === 0 && withForce(trial);
      if (forced && forced.cost === 0) return forced;
      if (trial.cost === 0 || !candidate.mustFit) trials.push(trial);
    }
  }
  const least = Math.min(...trials.map(({ cost }) => cost));
  const best = trials.filter(({ cost }) => cost === least);
  const ties = best.every(({ candidate }) => candidate.mustFit)
    ? best
    : best.filter(({ candidate }) => !candidate.mustFit);
  return least === 0 ? cheapest(ties.map(withForce), ({ cost }) => cost) : withForce(simplest(ties));
}
