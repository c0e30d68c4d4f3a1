/** What moving surfaces, and those that hold a scalar's value or flux, add at one step. */
import { InputError } from '../../../common/errors.ts';
import type { Reals } from '../../../common/kernel.ts';
import type { World } from '../../grid/world.ts';
import type { Walls } from './tables.ts';

/** Multiples of this add up exactly, and so the same in any order. */
const GRAIN = 2 ** -36;

/**
 * Fills a table for each block, which has for each link what is added to its population, and what to the one at rest.
 * A moving surface carries mass from cell to cell. What that fails to add up to 0 over a solid is shared among its links.
 */
export function fillPushes(
  blocks: readonly Walls[],
  tables: readonly Reals[],
  solids: number,
  time: number,
  world: World,
): void {
  const own = new Float64Array(2 * solids);
  const values = blocks.map(({ pushes }) =>
    pushes.map(({ solid, push }) => {
      const [added, carried] = push.at(time);
      if (!Number.isFinite(added))
        throw new InputError(`solids[${solid}]: what its surface prescribes is not finite at step ${time}`);
      if (carried === undefined) return { added };
      const rounded = Math.round(carried / GRAIN) * GRAIN;
      own[2 * solid] += rounded;
      own[2 * solid + 1]++;
      return { added, carried: rounded };
    }),
  );
  const totals = world.share(own).reduce((sum, part) => sum.map((value, i) => value + part[i]));
  for (const [block, { pushes }] of blocks.entries()) {
    for (const [i, { link, solid }] of pushes.entries()) {
      const { added, carried } = values[block][i];
      tables[block][2 * link] = added;
      tables[block][2 * link + 1] =
        carried === undefined ? 0 : carried - totals[2 * solid] / totals[2 * solid + 1] - added;
    }
  }
}
