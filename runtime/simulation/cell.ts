/** One collision of one cell. On a periodic grid of a single cell, that is all that a step does. */
import { InputError } from '../../common/errors.ts';
import type { Kernel } from '../../common/kernel.ts';
import { relaxationOf } from '../../common/rates.ts';
import { isPositive, isScalar, ownersOf, speciesOf } from '../../common/species.ts';
import type { Vector } from '../grid/box.ts';
import { driveOf } from './drive.ts';
import { cellsOf, fieldOf } from './field.ts';
import type { Flow } from './flow.ts';
import { DivergenceError, type Simulation } from './simulation.ts';

export interface Cell {
  /** Whole populations. */
  readonly f: readonly number[];
  readonly omega: Flow['omega'];
  readonly parameters?: Flow['parameters'];
  readonly force?: Vector;
  /** A scalar takes this in the place of the force. */
  readonly u?: Vector;
}

/** The populations after the collision, with the density and the velocity that it used. */
export interface Collided {
  readonly f: readonly number[];
  readonly rho: number;
  readonly u: Vector;
}

export function checkCell(kernel: Kernel, cell: Cell): Cell {
  const { name, velocities } = kernel;
  if (cell.f.length !== velocities.length) {
    throw new InputError(`f: ${name} has ${velocities.length} populations, not ${cell.f.length}`);
  }
  const [flow] = speciesOf(kernel);
  const density = cell.f.slice(0, flow.count).reduce((sum, population) => sum + population, 0);
  if (!((density > 0 || !isPositive(flow)) && Number.isFinite(density))) {
    throw new InputError(`f: whole populations must add up to a positive density, not to ${density}`);
  }
  if (isScalar(kernel) ? cell.force : cell.u) {
    throw new InputError(
      isScalar(kernel) ? `force: ${name} is a scalar, and takes u` : `u: ${name} finds its own velocity; leave it out`,
    );
  }
  relaxationOf(kernel, cell.omega, cell.parameters);
  const oneCell = velocities[0].map(() => 1);
  if (cell.u) fieldOf('u', cell.u, cellsOf(kernel, oneCell), oneCell.length);
  else driveOf(kernel, { force: cell.force, size: oneCell });
  return cell;
}

/** `simulation` has one cell. Gives nothing if its precision cannot hold the result. */
export async function collideCell(simulation: Simulation, cell: Cell): Promise<Collided | undefined> {
  const { kernel } = simulation;
  const { parameters } = kernel;
  const weights = ownersOf(kernel).map((owner, i) => kernel.weights[i] * (speciesOf(kernel)[owner].offset ?? 1));
  simulation.setOmega(cell.omega, { ...parameters, ...cell.parameters });
  simulation.setForce(cell.u ?? cell.force);
  await simulation.restore(0, () => Float64Array.from(cell.f, (population, i) => population - weights[i]));
  try {
    const { density, velocity } = await simulation.fields();
    await simulation.advance(1);
    const departures = await simulation.populations();
    return { f: weights.map((weight, i) => weight + departures[i]), rho: density[0], u: Array.from(velocity) };
  } catch (error) {
    if (error instanceof DivergenceError) return undefined;
    throw error;
  }
}
