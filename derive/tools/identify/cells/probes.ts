/** Cells at equilibrium and near it, which show what a collision does in the limit of a small stress. */
import { groupBy } from '../../../../common/collections.ts';
import { REAL } from '../../../algebra/arithmetic.ts';
import { type Calculation, calculate } from '../../../algebra/calculation.ts';
import { toNumber } from '../../../algebra/rational.ts';
import { toRaw } from '../../../method/binomial.ts';
import { maxwellian } from '../../../method/matching.ts';
import { AXES, type Axis, tabulate } from '../../../scheme/monomial.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import { type Equilibrium, equilibriaOf } from './equilibria.ts';
import { type Column, columnsOf, combine, dot, fitter } from './fit.ts';
import type { Fluid, Question } from './sample.ts';

/** Two cells that differ in one moment, or in the sign of their velocity. */
export type Pair = readonly [Question, Question];

export interface State {
  readonly rho: number;
  /** √(Π:Π / 2) in the pair of the first moment of shear, with Π the stress that is off equilibrium. */
  readonly stress: number;
  /** By the index of the moment. */
  readonly pairs: ReadonlyMap<number, Pair>;
}

export interface Probes {
  /**
   * At rest and at three densities, for double precision and then for single. The density 1 comes first and has every
   * moment. The others have one of each group.
   */
  readonly calm: readonly (readonly State[])[];
  /** At the density 1, under two larger stresses. */
  readonly strained: readonly State[];
  /** Each of the usual ones, which a code leaves alone if it is its own. That with no formula is the Maxwellian. */
  readonly equilibria: readonly { equilibrium?: Equilibrium; fluid: Fluid; cells: readonly Question[] }[];
  /** The textbook's equilibrium at the density 1 and the speed `DRIFT`: along each axis, and last askew. */
  readonly drifts: readonly Pair[];
  /** The last of those, for a code that adds the weights to it. */
  readonly driftOffRest: Question;
  readonly all: readonly Question[];
}

/** So slow that terms of a higher order in it are a fraction of a percent. */
export const DRIFT = 0.04;

/** The most that a population is moved, as a part of itself. */
const SIZES = { calm: [1e-6, 1e-2], strained: [0.04, 0.16] } as const;

const ASKEW = [1, -0.7, 0.4];

/** For each moment, the populations that have a unit of it and nothing of the others. */
function dualsOf(scheme: Scheme): Column[] {
  const rows = scheme.moments.map(({ polynomial }) => tabulate(polynomial, scheme).map(toNumber));
  const sizes = rows.map((row) => Math.hypot(...row));
  const scaled = rows.map((row, k) => row.map((value) => value / sizes[k]));
  const fit = fitter(columnsOf(scaled, rows.length));
  return sizes.map(
    (size, k) => new Float64Array(fit(new Float64Array(rows.length).fill(1 / size, k, k + 1)).coefficients),
  );
}

export function probesOf(scheme: Scheme): Probes {
  const { moments, sequence, velocities, axes, carried } = scheme;
  const weights = new Float64Array(scheme.weights.map(toNumber));
  const still = axes.map(() => 0);
  const cell = (f: ArrayLike<number>, u: readonly number[] = still): Question => ({
    f: Array.from(f, (value) => Number(value.toFixed(15))),
    force: carried ? u : still,
  });

  const duals = dualsOf(scheme);
  const relaxed = sequence.filter((index) => moments[index].role !== 'conserved');
  const shears = relaxed.filter((index) => moments[index].role === 'shear');
  const leaders = [...groupBy(relaxed, (index) => `${moments[index].role} ${moments[index].order}`).values()].map(
    ([first]) => first,
  );
  const fluxes = axes.flatMap((_, a) =>
    axes.map((_, b) => new Float64Array(velocities.map((e) => e[a] * (carried ? 1 : e[b])))),
  );
  const stressOf = (index: number): number => Math.hypot(...fluxes.map((flux) => dot(flux, duals[index]))) / Math.SQRT2;
  const reachOf = (index: number): number =>
    Math.max(...duals[index].map((value, i) => Math.abs(value) / Math.max(Math.abs(weights[i]), 1e-4)));
  // All moments of shear get the same stress, so that a rate that follows it is the same in each.
  const stress = Math.min(...shears.map((index) => stressOf(index) / reachOf(index)));
  const unitOf = (index: number): Column =>
    combine([shears.includes(index) ? stress / stressOf(index) : 1 / reachOf(index)], [duals[index]]);

  function stateOf(rho: number, size: number, indices: readonly number[], isStrained = false): State {
    const pairOf = (index: number): Pair => {
      // With nothing but shear, an entropic collision would divide one rounding error by another.
      const isShear = shears.includes(index);
      const beside = isShear ? relaxed[relaxed.length - 1] : shears[0];
      const [own, other] = isShear ? [1, shears.includes(beside) ? 0 : 0.5] : isStrained ? [0.25, 1] : [1, 0];
      const parts = [weights, unitOf(index), unitOf(beside ?? index)];
      const side = (sign: number): Question => cell(combine([rho, rho * size * own * sign, rho * size * other], parts));
      return [side(1), side(-1)];
    };
    return { rho, stress: rho * size * stress, pairs: new Map(indices.map((index) => [index, pairOf(index)])) };
  }

  const valuesAt = (formulas: readonly Calculation[], rho: number, u: readonly number[]): number[] =>
    formulas.map((formula) =>
      calculate(formula, REAL, (name) => (name === 'rho' ? rho : u[AXES.indexOf(name[1] as Axis)])),
    );
  const ofMaxwellian = moments.map(({ polynomial }) => toRaw(polynomial, maxwellian(scheme)));
  const at = (equilibrium: Equilibrium | undefined, rho: number, u: readonly number[]): Question =>
    cell(equilibrium ? valuesAt(equilibrium.populations, rho, u) : combine(valuesAt(ofMaxwellian, rho, u), duals), u);
  const askew = (speed: number): number[] => axes.map((_, a) => Number((speed * ASKEW[a]).toFixed(10)));

  const fluids: Fluid[] = carried ? ['scalar'] : ['compressible', 'incompressible'];
  const equilibria = [
    ...fluids.flatMap((fluid) => equilibriaOf(scheme, fluid).map((equilibrium) => ({ equilibrium, fluid }))),
    { equilibrium: undefined, fluid: fluids[0] },
  ].map((one) => ({
    ...one,
    cells: [at(one.equilibrium, 0.87, askew(0.213)), at(one.equilibrium, 1.19, askew(-0.117))],
  }));
  const [textbook] = equilibriaOf(scheme, fluids[0]);
  const drifts = [...axes.map((_, a) => still.with(a, DRIFT)), askew(DRIFT)].map(
    (u): Pair => [
      at(textbook, 1, u),
      at(
        textbook,
        1,
        u.map((speed) => 0 - speed),
      ),
    ],
  );
  const { f, force } = at(textbook, 2, askew(DRIFT));
  const driftOffRest = cell(combine([1, -1], [new Float64Array(f), weights]), force);

  const calm = SIZES.calm.map((size) =>
    [1, 0.75, 1.25].map((rho) => stateOf(rho, size, rho === 1 ? relaxed : leaders)),
  );
  const strained = SIZES.strained.map((size) => stateOf(1, size, leaders, true));
  const all = [
    ...[...calm.flat(), ...strained].flatMap(({ pairs }) => [...pairs.values()].flat()),
    ...equilibria.flatMap(({ cells }) => cells),
    ...drifts.flat(),
    driftOffRest,
  ];
  return { calm, strained, equilibria, drifts, driftOffRest, all };
}
