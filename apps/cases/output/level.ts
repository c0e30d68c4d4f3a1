/**
 * Brings populations from one level of pressure to another. Release 0cfae69 counted every pressure from 0, so its
 * checkpoints of a case with an outlet at 100 mmHg may have twice the density.
 */
import type { Reals } from '../../../common/kernel.ts';
import { speciesOf } from '../../../common/species.ts';
import type { Box } from '../../../runtime/grid/box.ts';
import type { Simulation } from '../../../runtime/simulation/simulation.ts';
import { forEachCell, slabs, wholeGrid } from './boxes.ts';

type Source = (box: Box) => Promise<Reals>;

/** A state that the shift would thin out further than this had not yet filled to the outlet's level. */
const LEAST_DENSITY = 0.5;

/** Every cell keeps its velocity, and its pressure as the density falls by `shift`. */
export async function relevelled(source: Source, shift: number, simulation: Simulation): Promise<Source> {
  const { weights } = simulation.kernel;
  const [q, { count }] = [weights.length, speciesOf(simulation.kernel)[0]];
  const visitFluid = async (box: Box, visit: (f: Reals, density: number) => void): Promise<Reals> => {
    const populations = await source(box);
    forEachCell(box, (cell, x, y, z) => {
      const f = populations.subarray(cell * q, cell * q + count);
      if (!simulation.isSolid(x, y, z))
        visit(
          f,
          (f as Float64Array).reduce((sum, departure) => sum + departure, 1),
        );
    });
    return populations;
  };
  let [least, mass, cells] = [Number.POSITIVE_INFINITY, 0, 0];
  for (const box of slabs(wholeGrid(simulation.size))) {
    await visitFluid(box, (_, density) => {
      [least, mass, cells] = [Math.min(least, density), mass + density, cells + 1];
    });
  }
  return (box) =>
    visitFluid(box, (f, density) => {
      const factor = least - shift > LEAST_DENSITY ? 1 - shift / density : cells / mass;
      for (let i = 0; i < count; i++) f[i] = factor * f[i] + (factor - 1) * weights[i];
    });
}
