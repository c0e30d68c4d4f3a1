/** Holds a candidate's table against the answers: for each moment, change = rate · excess, if the candidate is right. */
import { memo } from '../../../../common/memo.ts';
import type { Calculation } from '../../../algebra/calculation.ts';
import { Polynomial } from '../../../algebra/polynomial.ts';
import { perScheme } from '../../../method/cache.ts';
import { relaxationsOf } from '../../../method/relaxation.ts';
import { force, moment } from '../../../method/symbols.ts';
import { momentOf } from '../../../scheme/monomial.ts';
import { methodOf } from '../../../scheme/options.ts';
import type { Evidence, Pass } from '../cells/evidence.ts';
import { type Column, combine, dot, rms } from '../cells/fit.ts';
import type { MomentsOf, Sample } from '../cells/sample.ts';
import type { Candidate } from './candidates.ts';
import type { Balance } from './law.ts';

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

const known = new WeakMap<Sample, (populations: readonly Calculation[]) => (moving: boolean) => MomentsOf>();

/** Many candidates share an equilibrium or a source. */
function momentsIn(sample: Sample, populations: readonly Calculation[], moving: boolean): MomentsOf {
  const cache =
    known.get(sample) ??
    memo((formulas: readonly Calculation[]) => {
      const columns = formulas.map((formula) => sample.calculate(formula));
      return memo((frame: boolean) => sample.momentsOf(columns, frame));
    });
  known.set(sample, cache);
  return cache(populations)(moving);
}

/** As if every rate were the same in all cells. */
export function plainBalance(evidence: Evidence, candidate: Candidate, index: number, pass: Pass): Balance {
  const { scheme, fluid, equilibrium, guo } = candidate;
  const sample = evidence.sample(fluid, pass);
  const row = rowsOf(scheme)[index];
  if (!row.pre) return { change: sample.evaluate(row.change) };
  const column = (populations: readonly Calculation[] | undefined, formula: Polynomial): Column =>
    populations
      ? momentsIn(sample, populations, methodOf(scheme).moving ?? false)(scheme.moments[index].polynomial)
      : sample.evaluate(formula);
  const source = column(guo, row.source);
  return {
    change: combine([1, -1], [sample.evaluate(row.change), source]),
    excess: combine([1, -1, -0.5], [column(equilibrium?.populations, row.before), sample.evaluate(row.pre), source]),
  };
}

/** The rate of a moment in each cell, if it has a law. */
export function ratesByLaw(evidence: Evidence, candidate: Candidate, index: number, pass: Pass): Column | undefined {
  return candidate.laws
    ?.get(index)
    ?.rate(evidence.sample(candidate.fluid, pass), (other) => plainBalance(evidence, candidate, other, pass));
}

/** Where a rate has a law, the excess is scaled so that the nominal rate fits. */
export function balanceOf(evidence: Evidence, candidate: Candidate, index: number, pass: Pass): Balance {
  const { change, excess } = plainBalance(evidence, candidate, index, pass);
  const [rates, nominal = 1] = [ratesByLaw(evidence, candidate, index, pass), candidate.laws?.get(index)?.nominal];
  return { change, excess: rates ? excess?.map((value, x) => (value * rates[x]) / nominal) : excess };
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
