/** What sums over all the cells say of a flow, in the units of its case. Only rank 0 knows them. */
import type { Species } from '../../../common/kernel.ts';
import { scalarsOf, spacingOf } from '../../../common/species.ts';
import { facesOf, referenceDensity, velocityOf } from '../../../runtime/boundaries/faces.ts';
import { product, type Vector } from '../../../runtime/grid/box.ts';
import { initialDensity } from '../../../runtime/simulation/initial.ts';
import { boxWithin } from '../../../runtime/simulation/inputs.ts';
import type { Fields } from '../../../runtime/simulation/simulation.ts';
import { forEachCell, slabs, wholeGrid } from '../output/boxes.ts';
import type { Sampler } from '../output/sampler.ts';
import type { Case } from '../setup/load.ts';

export interface Totals {
  readonly mass: number;
  /** As a share of the mass at step 0. */
  readonly massChange: number;
  readonly maxSpeed: number;
  /** The sum over the fluid cells, divided by the number of all cells. */
  readonly meanVelocity: Vector;
  /** The share of the cells that are fluid. */
  readonly porosity: number;
  /** By Darcy's law, if the flow creeps, and a uniform force or a drop in pressure along one axis drives it. */
  readonly permeability?: number;
  /** For each scalar: how much of it the fluid holds, and its extremes. */
  readonly scalars?: Readonly<Record<string, { readonly total: number; readonly min: number; readonly max: number }>>;
}

/** Of the Reynolds number that is made with the root of the permeability. Inertia shows from about here. */
const CREEPING = 1;

class Sums {
  cells = 0;
  excess = 0;
  initialExcess = 0;
  fastest = 0;
  readonly velocity: number[];
  /** For each face, the fluid cells beside it and their excess of density. */
  readonly layers: { cells: number; excess: number }[];
  readonly scalars = new Map<string, { total: number; min: number; max: number }>();

  constructor(size: Vector) {
    this.velocity = size.map(() => 0);
    this.layers = size.flatMap(() => [0, 1].map(() => ({ cells: 0, excess: 0 })));
  }

  add({ density, velocity }: Fields, cell: number, size: Vector, at: Vector): void {
    let square = 0;
    for (let axis = 0; axis < size.length; axis++) {
      this.velocity[axis] += velocity[cell * size.length + axis];
      square += velocity[cell * size.length + axis] ** 2;
      if (at[axis] > 0 && at[axis] < size[axis] - 1) continue;
      const layer = this.layers[2 * axis + Number(at[axis] > 0)];
      layer.cells++;
      layer.excess += density[cell] - 1;
    }
    this.fastest = Math.max(this.fastest, square);
    this.excess += density[cell] - 1;
    this.cells++;
  }

  /** `amount` is how much of it the cell holds. */
  addScalar(name: string, value: number, amount: number): void {
    const sum = this.scalars.get(name);
    if (sum)
      Object.assign(sum, { total: sum.total + amount, min: Math.min(sum.min, value), max: Math.max(sum.max, value) });
    else this.scalars.set(name, { total: amount, min: value, max: value });
  }
}

/**
 * What a cell holds of a scalar, so that its sum changes by just the fluxes. `fullness` is the cell's density over the one
 * that flow rates are counted at. A scalar that follows the flow is a share of the fluid's mass, and of any other only
 * the offset is.
 */
function amountOf({ follows, offset = 1 }: Species, value: number, fullness: number): number {
  return follows ? value * fullness : value + offset * (fullness - 1);
}

/** In lattice units. */
function permeabilityOf({ kernel, flow }: Case, sums: Sums, mean: Vector, viscosity: number): number | undefined {
  const { force = flow.size.map(() => 0), size, solids } = flow;
  const faces = facesOf(flow);
  const walls = faces.flatMap((pair) => pair ?? []).filter(({ type }) => type === 'wall');
  const isPlain =
    Array.isArray(force) &&
    !kernel.ownForce &&
    !kernel.inputs &&
    !walls.some(velocityOf) &&
    !solids.some(({ velocity }) => velocity);
  const open = faces.map((pair) => pair?.filter(({ type }) => type === 'inlet' || type === 'outlet').length ?? 0);
  if (!isPlain || solids.length + walls.length === 0 || open.includes(1) || open.filter(Boolean).length > 1)
    return undefined;
  const drive = size.map((cells, axis) => {
    if (!open[axis]) return faces[axis] ? 0 : force[axis];
    const [low, high] = sums.layers.slice(2 * axis).map((layer) => layer.excess / layer.cells);
    return force[axis] + (kernel.cs2 * (low - high)) / ((cells - 1) * spacingOf(kernel)[axis]);
  });
  const dot = (a: Vector, b: Vector): number => a.reduce((sum, value, axis) => sum + value * b[axis], 0);
  const density = kernel.incompressible ? 1 : 1 + sums.excess / sums.cells;
  const permeability = (density * viscosity * dot(mean, drive)) / dot(drive, drive);
  return (Math.hypot(...mean) * Math.sqrt(Math.abs(permeability))) / viscosity < CREEPING ? permeability : undefined;
}

/**
 * Reads every cell, and so also throws if the very last step diverged. `viscosity` is the one that all the fluid has, in
 * lattice units. Without one there is no permeability.
 */
export async function totalsOf(
  flowCase: Case,
  { simulation, fields: read }: Sampler,
  viscosity?: number,
): Promise<Totals> {
  const { kernel, flow, units } = flowCase;
  const [initial, sums] = [initialDensity(kernel, flow), new Sums(flow.size)];
  const [species, reference] = [scalarsOf(kernel), kernel.incompressible ? 1 : referenceDensity(flow)];
  let spare: Fields | undefined;
  for (const box of slabs(wholeGrid(flow.size))) {
    const fields = await read(box, spare);
    spare = fields;
    if (simulation.world.rank > 0) continue;
    const [atStart, scalars] = [initial.over(boxWithin(flow.size, box), 0), Object.entries(fields.scalars ?? {})];
    forEachCell(box, (cell, x, y, z) => {
      if (simulation.isSolid(x, y, z)) return;
      sums.add(fields, cell, flow.size, [x, y, z]);
      sums.initialExcess += atStart[initial.uniform ? 0 : cell] - 1;
      for (const [i, [name, values]] of scalars.entries())
        sums.addScalar(name, values[cell], amountOf(species[i], values[cell], fields.density[cell] / reference));
    });
  }
  const { cells, excess, initialExcess } = sums;
  const volume = product(spacingOf(kernel)) * units.length ** flow.size.length;
  const mean = sums.velocity.map((sum) => sum / product(flow.size));
  const permeability = viscosity === undefined ? undefined : permeabilityOf(flowCase, sums, mean, viscosity);
  const scalars = [...sums.scalars].map(([name, sum]) => [name, { ...sum, total: sum.total * volume }]);
  return {
    mass: (cells + excess) * units.density * volume,
    massChange: (excess - initialExcess) / (cells + initialExcess),
    maxSpeed: Math.sqrt(sums.fastest) * units.velocity,
    meanVelocity: mean.map((speed) => speed * units.velocity),
    porosity: cells / product(flow.size),
    ...(permeability !== undefined && { permeability: permeability * units.length ** 2 }),
    ...(scalars.length > 0 && { scalars: Object.fromEntries(scalars) }),
  };
}
