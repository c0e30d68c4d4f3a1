/**
 * The pressure that a flow would have at its start if it could not be compressed: the one that leaves its acceleration
 * without divergence. It holds up whatever of the force a pressure can, so the start makes no sound.
 */
import { flowVelocities, spacingOf, speciesOf } from '../../common/species.ts';
import { ambientDensity, facesOf } from '../boundaries/faces.ts';
import { forEachCell, inThree, product, stridesOf } from '../grid/box.ts';
import { cutForRanks } from '../grid/domain.ts';
import { forEachLink, type Network, potentialOf } from '../grid/network.ts';
import { sample } from '../grid/values.ts';
import type { Flow } from './flow.ts';
import { boxWithin } from './inputs.ts';
import type { Simulation } from './simulation.ts';
import { piecesOf } from './transfer.ts';

interface Cells {
  /** What the flow's populations add up to. */
  readonly sums: Float64Array;
  /** The pressure for each unit of that, over cs2. It is 0 in a solid. */
  readonly inertia: Float64Array;
  /** What the force adds to the populations' momentum, along each axis. */
  readonly gains: readonly Float64Array[];
}

/** Every rank asks, and only rank 0 has the answer. The velocity has half of the force in it, which shows that force. */
async function readCells(simulation: Simulation): Promise<Cells> {
  const { kernel, size, world } = simulation;
  const [cells, whole] = [world.rank === 0 ? product(size) : 0, boxWithin(size)];
  const [inertia, ...gains] = [0, 1, 2, 3].map(() => new Float64Array(cells));
  const [sums, speeds, [, dy, dz]] = [new Float64Array(cells), flowVelocities(kernel), stridesOf(whole)];
  for (const box of piecesOf(cutForRanks(size, 1), 0)) {
    const [{ density, velocity, outputs }, f] = await Promise.all([
      simulation.fields(box),
      simulation.populations(box),
    ]);
    if (cells === 0) continue;
    forEachCell(box, (n, x, y, z) => {
      const cell = x + y * dy + z * dz;
      sums[cell] = density[n];
      if (simulation.isSolid(x, y, z)) return;
      inertia[cell] = speciesOf(kernel)[0].signed ? (outputs?.rho[n] ?? 1) : 1;
      for (let axis = 0; axis < size.length; axis++) {
        let half = velocity[n * size.length + axis] * (kernel.incompressible ? 1 : density[n]);
        for (let i = 0; i < speeds.length; i++) half -= speeds[i][axis] * f[n * kernel.velocities.length + i];
        gains[axis][cell] = 2 * half;
      }
    });
  }
  return { sums, inertia, gains };
}

/** The pressure that is still wanted is the potential of this network. */
function networkOf({ kernel }: Simulation, flow: Flow, { sums, inertia, gains }: Cells): [Network, Float64Array] {
  const [size, spacing, faces] = [inThree(flow.size, 1), spacingOf(kernel), facesOf(flow)];
  const [ground, ...links] = [0, 1, 2, 3].map(() => new Float64Array(sums.length));
  const sources = new Float64Array(sums.length);
  forEachLink(size, (axis, cell, next, place) => {
    const length = spacing[axis];
    if (place === size[axis] - 1 && faces[axis]) {
      for (const [side, last] of [next, cell].entries()) {
        const face = faces[axis][side];
        if (face.type !== 'outlet' || inertia[last] === 0) continue;
        const rise = sample(face.density ?? ambientDensity(flow), [], 0) - sums[last];
        ground[last] += 2 / (inertia[last] * length ** 2);
        sources[last] -= ((2 * side - 1) * gains[axis][last] - (2 * kernel.cs2 * rise) / length) / length;
      }
    } else if (inertia[cell] > 0 && inertia[next] > 0) {
      const gain = (gains[axis][cell] + gains[axis][next]) / 2 - (kernel.cs2 * (sums[next] - sums[cell])) / length;
      links[axis][cell] = 2 / ((inertia[cell] + inertia[next]) * length ** 2);
      sources[cell] -= gain / length;
      sources[next] += gain / length;
    }
  });
  return [{ size, links, ground }, sources];
}

/**
 * Gives a function that takes from some values their weighted mean, in each body of fluid that has no outlet. Nothing
 * else sets the level of the pressure there.
 */
function leveller({
  size,
  links,
  ground,
}: Network): (values: Float64Array, weightOf: (cell: number) => number) => void {
  const roots = new Int32Array(ground.length).map((_, cell) => cell);
  function rootOf(cell: number): number {
    let root = cell;
    while (roots[root] !== root) root = roots[root] = roots[roots[root]];
    return root;
  }
  forEachLink(size, (axis, cell, next) => {
    if (links[axis][cell] > 0) roots[rootOf(next)] = rootOf(cell);
  });
  return (values, weightOf) => {
    const [totals, weights] = [0, 1].map(() => new Float64Array(values.length));
    for (let cell = 0; cell < values.length; cell++) {
      totals[rootOf(cell)] += values[cell] * weightOf(cell);
      weights[rootOf(cell)] += ground[cell] > 0 ? Number.POSITIVE_INFINITY : weightOf(cell);
    }
    for (let cell = 0; cell < values.length; cell++) values[cell] -= totals[rootOf(cell)] / weights[rootOf(cell)];
  };
}

/** What the populations of each cell should add up to, on every rank. `simulation` is at the start of `flow`. */
export async function balancedDensity(simulation: Simulation, flow: Flow): Promise<Float64Array> {
  const cells = await readCells(simulation);
  const { sums, inertia } = cells;
  if (simulation.world.rank === 0) {
    const [network, sources] = networkOf(simulation, flow, cells);
    const level = leveller(network);
    // They add up to 0 but for rounding, and that alone would leave no solution.
    level(sources, () => 1);
    const pressure = potentialOf(network, sources);
    // The populations keep their total.
    level(pressure, (cell) => 1 / (inertia[cell] || 1));
    for (let cell = 0; cell < sums.length; cell++)
      if (inertia[cell] > 0) sums[cell] += pressure[cell] / (simulation.kernel.cs2 * inertia[cell]);
  }
  return simulation.world.share(sums)[0];
}
