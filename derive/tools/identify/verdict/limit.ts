/** Measures a collision in the limit of a small stress, where even one that nothing explains has rates and an equilibrium. */
import { Polynomial } from '../../../algebra/polynomial.ts';
import { toNumber } from '../../../algebra/rational.ts';
import { RHO, velocity } from '../../../method/symbols.ts';
import { tabulate } from '../../../scheme/monomial.ts';
import { type Estimate, settled, shortest } from '../cells/estimate.ts';
import type { Evidence } from '../cells/evidence.ts';
import { DRIFT, type Pair, type State } from '../cells/probes.ts';
import { gainIn, type Replies } from '../cells/replies.ts';
import type { Question } from '../cells/sample.ts';
import { groupsFor } from '../search/candidates.ts';
import type { FittedTerm } from '../search/terms.ts';
import { type Design, namedRates } from '../writing/design.ts';

/** How the rate of a group moves. Each list is empty if it does not. */
export interface Trend {
  readonly group: string;
  readonly density: readonly { readonly rho: number; readonly rate: number }[];
  /** The stress is √(Π:Π / 2), for the second moments Π that are off equilibrium. */
  readonly stress: readonly { readonly stress: number; readonly rate: number }[];
}

export interface Limit {
  /** In words, if it is one of the usual ones. */
  readonly equilibrium?: string;
  /** The linear collision that does the same near rest. */
  readonly design: Design;
  readonly trends: readonly Trend[];
  /** Whether its pressure at rest is that of the weights. */
  readonly hasUsualPressure: boolean;
  /** The moments of the stress, or of a scalar's flux, whose equilibrium is wrong. */
  readonly wrongFluxes: readonly number[];
}

/** A coefficient that is off by less may be a term of a higher order in the speed. */
const LEAST_ERROR = 0.02;

/** Undefined if the answers lack these cells. They must have been made for the code's own lattice. */
export function limitOf(replies: Replies, evidence: Evidence): Limit | undefined {
  const { asked: scheme, questions, cellsOf, noise } = replies;
  const { moments, axes, carried } = scheme;
  const { calm, strained, equilibria, drifts, driftOffRest } = questions.probes;
  const values = moments.map(({ polynomial }) => tabulate(polynomial, scheme).map(toNumber));
  const sizeOf = (index: number): number => evidence.sizeOf(moments[index].polynomial);
  const gainOf = (question: Question, index: number): number =>
    cellsOf([question]).map((cell) => gainIn(cell, values[index]))[0] ?? Number.NaN;

  function rateIn({ pairs }: State, index: number): Estimate {
    const [plus, minus] = pairs.get(index) as Pair;
    const step = plus.f.reduce((sum, value, i) => sum + values[index][i] * (value - minus.f[i]), 0);
    return {
      value: (gainOf(minus, index) - gainOf(plus, index)) / step,
      error: (4 * noise * sizeOf(index)) / step + 1e-5,
    };
  }

  const main = moments.findIndex(({ role }) => role === 'shear');
  const isFine = rateIn(calm[0][0], main).error < 1e-3;
  const states = calm[isFine ? 0 : 1];
  const [rest] = states;
  // The coarse cells are a little strained themselves, by a third of what the next step up adds.
  const bias = isFine ? 0 : Math.abs(rateIn(strained[0], main).value - rateIn(rest, main).value) / 2;
  const estimates = moments.map((_, index) => {
    const { value, error } = rest.pairs.has(index) ? rateIn(rest, index) : { value: 0, error: 0 };
    return { value, error: rest.pairs.has(index) ? error + bias : 0 };
  });
  if (!estimates.every(({ value }) => Number.isFinite(value))) return undefined;
  const rates = settled(estimates);

  const offset = Number(evidence.departures);
  const trends = namedRates(
    scheme,
    moments.map(() => 0),
  ).map(([group, , members]): Trend => {
    const index = members.find((member) => strained[0].pairs.has(member)) ?? members[0];
    const trendIn = (others: readonly State[]): (State & { rate: number })[] => {
      const seen = others.filter(({ pairs }) => pairs.has(index)).map((state) => ({ state, ...rateIn(state, index) }));
      const moves = seen.some(
        ({ value, error }) => Math.abs(value - estimates[index].value) > 2 * (error + estimates[index].error),
      );
      return moves
        ? seen.map(({ state, ...rate }) => ({ ...state, rate: state === rest ? rates[index] : shortest(rate) }))
        : [];
    };
    return {
      group,
      density: trendIn([states[1], rest, states[2]]).map(({ rho, rate }) => ({ rho: rho + offset, rate })),
      stress: trendIn([rest, ...strained]).map(({ stress, rate }) => ({ stress, rate })),
    };
  });

  const isLeftAlone = (question: Question): boolean =>
    cellsOf([question]).every(({ f, post }) => f.every((value, i) => Math.abs(post[i] - value) <= evidence.threshold));
  const own = equilibria.find(({ cells }) => cellsOf(cells).length > 0 && cells.every(isLeftAlone));
  const raw = groupsFor(scheme, carried)[0]().filter((one) => one.scheme.collision === 'raw');
  const candidate =
    raw.find(({ equilibrium, fluid }) => own && equilibrium === own.equilibrium && fluid === own.fluid) ??
    raw.find(({ equilibrium }) => equilibrium) ??
    raw[0];

  // Where no usual equilibrium is left alone, the slow cells show what it is to second order.
  const lowest = carried ? 1 : 2;
  const atRest = (index: number): number => gainOf(questions.resting[0], index) || 0;
  const fluxes = own ? [] : moments.flatMap(({ order }, index) => (order === lowest ? index : []));
  const isOff = (error: number, index: number): boolean =>
    Math.abs(error) > Math.max(LEAST_ERROR * DRIFT ** lowest, 2 * evidence.threshold) * sizeOf(index);
  const [askew] = drifts[axes.length];
  const wrongIn = (question: Question): number[] =>
    fluxes.filter((index) => isOff(gainOf(question, index) - atRest(index), index));
  // The code may take whole populations or departures from rest, and it is enough that one of the two is right.
  const wrongFluxes = wrongIn(driftOffRest).length > 0 ? wrongIn(askew) : [];
  const terms = moments.map(({ order }, index): FittedTerm[] =>
    axes.flatMap((axis, a) => {
      if (own || carried || evidence.departures || order !== 3 || rates[index] < 0.1) return [];
      const value = (gainOf(drifts[a][0], index) - gainOf(drifts[a][1], index)) / (2 * DRIFT);
      const isClear = Math.abs(value) > Math.max(LEAST_ERROR, evidence.threshold / DRIFT) * sizeOf(index);
      return isClear ? { product: Polynomial.product([RHO, velocity(axis)]), value, error: Math.abs(value) / 400 } : [];
    }),
  );
  return {
    equilibrium: own && (own.equilibrium?.name ?? 'maxwellian'),
    design: { candidate, rates, precision: estimates[main].error, terms, force: 'none' },
    trends,
    hasUsualPressure: moments.every(
      ({ order }, index) => order !== 2 || Math.abs(atRest(index)) <= 2 * evidence.threshold * sizeOf(index),
    ),
    wrongFluxes,
  };
}
