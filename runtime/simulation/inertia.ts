/** The true density beside the walls of a flow whose populations hold its momentum over that density. */
import type { Kernel, Reals, RowFunction } from '../../common/kernel.ts';
import { isDriven } from '../../common/parts.ts';
import type { Relaxation } from '../../common/rates.ts';
import type { Block, Stepper } from '../backends/backend.ts';
import { type Box, sizeOf } from '../grid/box.ts';
import { boxFromStorage } from '../grid/domain.ts';
import { runner } from './measure.ts';
import { readRows } from './transfer.ts';

/** For each row of a block that has walls. */
export type Weigher = (stepper: Stepper, block: Block, parity: number) => Promise<Reals[]>;

/** `driveIn` gives all that the cells of a piece are given. */
export function weigherOf(kernel: Kernel, relaxation: Relaxation, driveIn: (piece: Box) => Reals): Weigher {
  const { outputs = [] } = kernel;
  const part = kernel.parts?.({ shearOnly: relaxation.shearOnly, forced: isDriven(kernel) }).outputs as RowFunction;
  return async (stepper, block, parity) => {
    const { axes, blocks } = stepper.domain;
    const [{ from }, [length, rows], { wallRows, count }] = [
      blocks[block.index],
      sizeOf(blocks[block.index]),
      block.walls,
    ];
    const densities: Reals[] = [];
    for (let row = 0; wallRows[2 * row] < count; row++) {
      if (wallRows[2 * row] === wallRows[2 * row + 2]) continue;
      const [j, k] = [from[1] + (row % rows), from[2] + Math.floor(row / rows)];
      const piece = boxFromStorage(axes, { from: [0, j, k], to: [length, j + 1, k + 1] });
      await readRows(stepper, block, piece, parity, (cells) => {
        const results = runner(kernel, part, relaxation, driveIn(piece))(cells).subarray(-outputs.length * length);
        densities[row] = results.slice(outputs.indexOf('rho') * length, (outputs.indexOf('rho') + 1) * length);
      });
    }
    return densities;
  };
}
