/** What sums over all the cells say of a flow, in the units of its case. Only rank 0 knows them. */
import type { Species } from '../../../common/kernel.ts';
import { scalarsOf, spacingOf } from '../../../common/species.ts';
import { referenceDensity } from '../../../runtime/boundaries/faces.ts';
import { product, type Vector } from '../../../runtime/grid/box.ts';
import { cellsOf, numberField } from '../../../runtime/simulation/field.ts';
import { initialDensity } from '../../../runtime/simulation/initial.ts';
import { boxWithin } from '../../../runtime/simulation/inputs.ts';
import type { Fields } from '../../../runtime/simulation/simulation.ts';
import { forEachCell, slabs, wholeGrid } from '../output/boxes.ts';
import type { Sampler } from '../output/sampler.ts';
import type { SampleGauge } from '../sample/index.ts';
import type { Case } from '../setup/load.ts';

export interface Totals {
  readonly mass: number;
  /** As a share of the mass at step 0. */
  readonly massChange: number;
  readonly maxSpeed: number;
  readonly density: { readonly min: number; readonly max: number };
  /** The sum over the fluid cells, divided by the number of all cells. */
  readonly meanVelocity: Vector;
  /** The share of the cells that are fluid. */
  readonly porosity: number;
  /** For each scalar: how much of it the fluid holds, and its extremes. */
  readonly scalars?: Readonly<Record<string, { readonly total: number; readonly min: number; readonly max: number }>>;
}

class Sums {
  cells = 0;
  excess = 0;
  initialExcess = 0;
  fastest = 0;
  thinnest = Infinity;
  densest = 0;
  readonly velocity: number[];
  readonly scalars = new Map<string, { total: number; min: number; max: number }>();

  constructor(size: Vector) {
    this.velocity = size.map(() => 0);
  }

  add({ density, velocity }: Fields, cell: number, size: Vector): void {
    let square = 0;
    for (let axis = 0; axis < size.length; axis++) {
      this.velocity[axis] += velocity[cell * size.length + axis];
      square += velocity[cell * size.length + axis] ** 2;
    }
    this.fastest = Math.max(this.fastest, square);
    this.thinnest = Math.min(this.thinnest, density[cell]);
    this.densest = Math.max(this.densest, density[cell]);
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

/** Reads every cell, and so also throws if the very last step diverged. A `gauge` is given each fluid cell too. */
export async function totalsOf(
  flowCase: Case,
  { simulation, fields: read }: Sampler,
  gauge?: SampleGauge,
): Promise<Totals> {
  const { kernel, flow, units, inertia } = flowCase;
  const [initial, sums] = [
    inertia ? numberField('density', inertia.at, cellsOf(kernel, flow.size)) : initialDensity(kernel, flow),
    new Sums(flow.size),
  ];
  const [species, reference] = [scalarsOf(kernel), kernel.incompressible ? 1 : referenceDensity(flow)];
  let spare: Fields | undefined;
  for (const box of slabs(wholeGrid(flow.size))) {
    const fields = await read(box, spare);
    spare = fields;
    if (simulation.world.rank > 0) continue;
    const [atStart, scalars] = [initial.over(boxWithin(flow.size, box), 0), Object.entries(fields.scalars ?? {})];
    const weighed = inertia && fields.outputs ? { ...fields, density: fields.outputs.rho } : fields;
    forEachCell(box, (cell, x, y, z) => {
      if (simulation.isSolid(x, y, z)) return;
      sums.add(weighed, cell, flow.size);
      gauge?.add(fields, cell, x, y, z);
      sums.initialExcess += atStart[initial.uniform ? 0 : cell] - 1;
      for (const [i, [name, values]] of scalars.entries())
        sums.addScalar(name, values[cell], amountOf(species[i], values[cell], fields.density[cell] / reference));
    });
  }
  const { cells, excess, initialExcess } = sums;
  const volume = product(spacingOf(kernel)) * units.length ** flow.size.length;
  const mean = sums.velocity.map((sum) => sum / product(flow.size));
  const scalars = [...sums.scalars].map(([name, sum]) => [name, { ...sum, total: sum.total * volume }]);
  return {
    mass: (cells + excess) * units.density * volume,
    massChange: (excess - initialExcess) / (cells + initialExcess),
    maxSpeed: Math.sqrt(sums.fastest) * units.velocity,
    density: { min: sums.thinnest * units.density, max: sums.densest * units.density },
    meanVelocity: mean.map((speed) => speed * units.velocity),
    porosity: cells / product(flow.size),
    ...(scalars.length > 0 && { scalars: Object.fromEntries(scalars) }),
  };
}
