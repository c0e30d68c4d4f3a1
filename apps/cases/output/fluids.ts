/** How much there is of each of two fluids, where it is and how it moves. */
import { product, type Vector } from '../../../runtime/grid/box.ts';
import { forEachCell, slabs, wholeGrid } from './boxes.ts';
import type { Sampler } from './sampler.ts';

/** In the units of the case. In two dimensions the volume is for a unit of depth. */
export interface FluidBody {
  readonly volume: number;
  readonly centre: Vector;
  readonly velocity: Vector;
}

/** A fluid whose mean around a periodic axis is nearer the middle of that circle has no place on it. */
const GATHERED = 0.3;

/** In cells, from the amount in each layer. A drop that lies across a periodic face is taken whole. */
function centreOf(layers: Float64Array, periodic: boolean): number {
  const { length } = layers;
  const moment = (of: (place: number) => number): number =>
    layers.reduce((sum, amount, i) => sum + amount * of(i + 0.5), 0);
  const [total, turn] = [moment(() => 1), (2 * Math.PI) / length];
  const [x, y] = [Math.cos, Math.sin].map((wave) => moment((place) => wave(turn * place)));
  if (!periodic || !(Math.hypot(x, y) > GATHERED * total)) return moment((place) => place) / total;
  const near = Math.atan2(y, x) / turn;
  return (moment((place) => place - length * Math.round((place - near) / length)) / total + length) % length;
}

/**
 * The first fluid and then the second, in which `phase` is 1 and 0. A volume is the sum of that field, which is conserved.
 * Means are over what lies on the fluid's side of ½, as the other's share of an interface so many cells in `width` moves
 * with the other. Every rank asks, and only rank 0 has the answer.
 */
export async function fluidsOf(sampler: Sampler, phase: string, width: number): Promise<FluidBody[]> {
  const { simulation, units, spacing, periodic } = sampler;
  const { size } = simulation;
  const sums = [0, 1].map(() => ({
    amount: 0,
    layers: size.map((side) => new Float64Array(side)),
    flux: size.map(() => 0),
  }));
  for (const box of slabs(wholeGrid(size))) {
    const { velocity, scalars = {} } = await sampler.fields(box);
    if (!sampler.writes) continue;
    forEachCell(box, (cell, ...place) => {
      if (simulation.isSolid(...place)) return;
      for (let fluid = 0; fluid < 2; fluid++) {
        const amount = fluid === 0 ? scalars[phase][cell] : 1 - scalars[phase][cell];
        const share = Math.max(0, Math.min(1, 0.5 + width * (amount - 0.5)));
        sums[fluid].amount += amount;
        for (let axis = 0; axis < size.length; axis++) {
          sums[fluid].layers[axis][place[axis]] += share;
          sums[fluid].flux[axis] += share * velocity[cell * size.length + axis];
        }
      }
    });
  }
  return sums.map(({ amount, layers, flux }) => {
    const cells = layers[0].reduce((a, b) => a + b);
    return {
      volume: amount * product(spacing) * units.length ** size.length,
      centre: layers.map((amounts, axis) => (centreOf(amounts, periodic[axis]) || 0) * spacing[axis] * units.length),
      velocity: flux.map((sum) => (sum / cells || 0) * units.velocity),
    };
  });
}
