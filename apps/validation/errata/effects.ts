/** What each misprint does to a result when it is the only one left in: to one collision, and to a flow. */
import { range } from '../../../common/collections.ts';
import { seededRandom } from '../../../common/random.ts';
import type { Polynomial } from '../../../derive/algebra/polynomial.ts';
import { toNumber } from '../../../derive/algebra/rational.ts';
import { deriveKernel } from '../../../derive/codegen/kernel.ts';
import { exponentsOf, monomialsIn } from '../../../derive/scheme/monomial.ts';
import { type Erratum, type PaperLattice, printedScheme, readErrata } from '../../../derive/tools/audit/paper.ts';
import type { Vector } from '../../../runtime/grid/box.ts';
import type { Flow } from '../../../runtime/simulation/flow.ts';
import { relativeError } from '../flows/settle.ts';
import { createLab } from '../lab.ts';
import { type Collision, literalCollision, literalKernel } from './literal.ts';

const OMEGA = 1.818;
const CELLS = { count: 200, speed: 0.1, noise: 0.05 } as const;
const VORTEX = { cells: 12, speed: 0.1, steps: 30 } as const;

export interface Effect {
  /** The first of the relaxed central moments that comes out wrong. */
  readonly moment: Polynomial;
  /** Its error, over the change that the collision should make to it. */
  readonly momentError: number;
  /** The relative change in the velocity of a Taylor–Green vortex. */
  readonly flowError: number;
}

/** Equilibria at random velocities, with noise on each population. */
function randomCells(lattice: PaperLattice): number[][] {
  const { equilibrium, weights } = deriveKernel(printedScheme(lattice));
  const random = seededRandom(1);
  const within = (size: number): number => size * (2 * random() - 1);
  return range(CELLS.count).map(() => {
    const departures = new Float64Array(weights.length);
    equilibrium(
      departures,
      1,
      range(3).map(() => within(CELLS.speed)),
      [0, 0, 0],
    );
    return weights.map((weight, i) => (weight + departures[i]) * (1 + within(CELLS.noise)));
  });
}

function centralMoment(polynomial: Polynomial, f: readonly number[], velocities: readonly Vector[]): number {
  const sum = (value: (e: Vector) => number): number =>
    f.reduce((total, fi, i) => total + fi * value(velocities[i]), 0);
  const u = range(3).map((axis) => sum((e) => e[axis]) / sum(() => 1));
  return monomialsIn(polynomial).reduce((total, [monomial, coefficient]) => {
    const powers = exponentsOf(monomial);
    return total + toNumber(coefficient) * sum((e) => e.reduce((all, ea, a) => all * (ea - u[a]) ** powers[a], 1));
  }, 0);
}

function firstWrongMoment(lattice: PaperLattice, right: Collision, wrong: Collision): Omit<Effect, 'flowError'> {
  const { moments, velocities } = printedScheme(lattice);
  const omega = moments.map(({ role }) => (role === 'shear' ? OMEGA : 1));
  const cells = randomCells(lattice);
  const [wanted, got] = [right, wrong].map((collide) => cells.map((f) => collide(f, omega, [0, 0, 0])));
  for (const { polynomial } of moments.filter(({ role }) => role !== 'conserved')) {
    const change = (posts: number[][]): number[] =>
      posts.map(
        (f, cell) => centralMoment(polynomial, f, velocities) - centralMoment(polynomial, cells[cell], velocities),
      );
    const momentError = relativeError(change(got), change(wanted));
    if (momentError > 1e-9) return { moment: polynomial, momentError };
  }
  throw new Error('an erratum changes no moment');
}

function vortexVelocity(lattice: PaperLattice, errata: readonly Erratum[]): Promise<number[]> {
  const { cells, speed, steps } = VORTEX;
  const velocity = (position: Vector): Vector => {
    const [x, y, z] = position.map((at) => (2 * Math.PI * at) / cells);
    return [Math.sin(x) * Math.cos(y), -Math.cos(x) * Math.sin(y), 0].map((part) => speed * part * Math.cos(z));
  };
  const flow: Flow = { size: [cells, cells, cells], omega: OMEGA, initial: { velocity } };
  return createLab({ simulation: { backend: 'ts' } }).simulate(literalKernel(lattice, errata), flow, async (run) => {
    await run.advance(steps);
    return Array.from((await run.fields()).velocity);
  });
}

/** For each erratum of a lattice. One without which the formulas do not even compile has no effect to measure. */
export async function effectsOf(lattice: PaperLattice): Promise<Map<Erratum, Effect | undefined>> {
  const errata = readErrata().filter(({ id }) => id.startsWith(`${lattice}.`));
  const effects = new Map<Erratum, Effect | undefined>();
  const right = literalCollision(lattice, errata);
  const reference = await vortexVelocity(lattice, errata);
  for (const erratum of errata) {
    const others = errata.filter((other) => other !== erratum);
    try {
      const inCell = firstWrongMoment(lattice, right, literalCollision(lattice, others));
      effects.set(erratum, { ...inCell, flowError: relativeError(await vortexVelocity(lattice, others), reference) });
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      effects.set(erratum, undefined);
    }
  }
  return effects;
}
