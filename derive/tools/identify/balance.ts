/** Holds a candidate's table against the answers: for each moment, change = rate · excess, if the candidate is right. */
import { memo } from '../../../common/memo.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { perScheme } from '../../method/cache.ts';
import { relaxationsOf } from '../../method/relaxation.ts';
import { force, moment } from '../../method/symbols.ts';
import { momentOf } from '../../scheme/monomial.ts';
import { methodOf } from '../../scheme/options.ts';
import type { Candidate } from './candidates.ts';
import type { Evidence, Pass } from './evidence.ts';
import { type Column, combine, dot, rms } from './fit.ts';
import type { MomentsOf, Sample } from './sample.ts';

export interface Balance {
  /** What the collision adds to the moment, beyond its source. */
  readonly change: Column;
  /** How far the moment is from its attractor, unless it is conserved. */
  readonly excess?: Column;
}

/** One moment of a candidate, in one batch of cells. */
export interface Inquiry {
  readonly candidate: Candidate;
  readonly index: number;
  readonly sample: Sample;
  readonly balance: Balance;
  /** The residual that counts as none. */
  readonly tolerance: number;
}

/** Attractors are taken from the lower moments as the code left them, so that a fault there does not spread. */
const rowsOf = perScheme((scheme) =>
  relaxationsOf(scheme).map(({ polynomial, before, after, source, surplus }, index) => {
    const { role, order } = scheme.moments[index];
    const stem = methodOf(scheme).moving && role !== 'conserved' ? 'k' : 'm';
    const [pre, post] = [stem, `${stem}post`].map((name) => momentOf(polynomial, (term) => moment(name, term)));
    if (role !== 'conserved')
      return { pre, before, source, change: post.minus(Polynomial.sum([pre, after, surplus])).plus(before) };
    return {
      change: post
        .minus(pre)
        .minus(order === 1 ? force(scheme.axes.find((axis) => polynomial.variables[0] === axis) ?? 'x') : 0),
    };
  }),
);

const known = new WeakMap<Sample, (populations: readonly Polynomial[]) => (moving: boolean) => MomentsOf>();

/** Many candidates share an equilibrium or a source. */
function momentsIn(sample: Sample, populations: readonly Polynomial[], moving: boolean): MomentsOf {
  const cache =
    known.get(sample) ??
    memo((formulas: readonly Polynomial[]) =>
      memo((frame: boolean) => sample.momentsOf(formulas.map(sample.evaluate), frame)),
    );
  known.set(sample, cache);
  return cache(populations)(moving);
}

function plainBalance(evidence: Evidence, candidate: Candidate, index: number, pass: Pass): Balance {
  const { scheme, fluid, equilibrium, guo } = candidate;
  const sample = evidence.sample(fluid, pass);
  const row = rowsOf(scheme)[index];
  if (!row.pre) return { change: sample.evaluate(row.change) };
  const column = (populations: readonly Polynomial[] | undefined, formula: Polynomial): Column =>
    populations
      ? momentsIn(sample, populations, methodOf(scheme).moving ?? false)(scheme.moments[index].polynomial)
      : sample.evaluate(formula);
  const source = column(guo, row.source);
  return {
    change: combine([1, -1], [sample.evaluate(row.change), source]),
    excess: combine([1, -1, -0.5], [column(equilibrium?.populations, row.before), sample.evaluate(row.pre), source]),
  };
}

function paced({ change, excess }: Balance, pace: Column): Balance {
  return { change, excess: excess?.map((value, x) => value * pace[x]) };
}

/** Whether the rate of a moment varies from cell to cell with the eddy viscosity. */
export function followsEddies(evidence: Evidence, candidate: Candidate, index: number): boolean {
  if (!evidence.eddy) return false;
  const plain = plainBalance(evidence, candidate, index, 'unforced');
  const other = paced(plain, evidence.eddy.pace(evidence.sample(candidate.fluid, 'unforced')));
  return rms(gapOf(other, rateOf(other))) < rms(gapOf(plain, rateOf(plain)));
}

export function balanceOf(evidence: Evidence, candidate: Candidate, index: number, pass: Pass): Balance {
  const plain = plainBalance(evidence, candidate, index, pass);
  if (!evidence.eddy || !followsEddies(evidence, candidate, index)) return plain;
  return paced(plain, evidence.eddy.pace(evidence.sample(candidate.fluid, pass)));
}

/** The rate that fits best. */
export function rateOf({ change, excess }: Balance): number {
  return excess ? dot(change, excess) / dot(excess, excess) || 0 : 0;
}

/** What a rate leaves unexplained. */
export function gapOf({ change, excess }: Balance, rate: number): Column {
  return excess ? combine([1, -rate], [change, excess]) : change;
}

/** The size of the gap, as if the moment were of size 1. */
export function misfitOf(evidence: Evidence, { scheme }: Candidate, index: number, gap: Column): number {
  return rms(gap) / evidence.sizeOf(scheme.moments[index].polynomial);
}
