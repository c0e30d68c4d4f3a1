/** Finds the walls of one block, row by row. */
import { InputError } from '../../../common/errors.ts';
import type { Reals } from '../../../common/kernel.ts';
import { announce } from '../../../common/progress.ts';
import { sizeOf } from '../../grid/box.ts';
import { boxFromStorage, type Domain, fromStorage } from '../../grid/domain.ts';
import { Growing } from '../../grid/growing.ts';
import type { Boundaries, Wall } from '../rule.ts';
import { CELL_SHIFT, DAMPED, NEGATIVE, type Walls } from './tables.ts';

/** `guard` hears how many links there are so far, and may throw. */
export function compileWalls(
  domain: Domain,
  block: number,
  boundaries: Boundaries,
  Real: new (length: number) => Reals,
  guard: (links: number) => void = () => {},
): Walls {
  const { from } = domain.blocks[block];
  const [length, rows, planes] = boundaries.solidCount > 0 ? sizeOf(domain.blocks[block]) : [0, 0, 0];
  if (length >= 2 ** (32 - CELL_SHIFT))
    throw new InputError(`size: with solids, no side may reach ${2 ** (32 - CELL_SHIFT)} cells`);
  const wallRows = new Uint32Array(length > 0 ? 2 * (rows * planes + 1) : 0);
  const [links, spans, slopes] = [new Growing(Uint32Array), new Growing(Int32Array), new Growing(Real)];
  const solids = new Growing<Walls['solids']>(boundaries.solidCount <= 2 ** 16 ? Uint16Array : Uint32Array);
  const pushes: Walls['pushes'][number][] = [];
  const [a, b, c] = fromStorage(domain.axes, [0, 1, 2]);
  const cell = [0, 0, 0];

  const add = (direction: number, { solid, sign, slope, damped, push }: Wall): void => {
    const link = links.length;
    links.set(link, cell[0] * 2 ** CELL_SHIFT + (damped ? DAMPED : 0) + (sign < 0 ? NEGATIVE : 0) + direction);
    solids.set(link, solid);
    if (slope !== 0 || push) slopes.set(link, slope);
    if (push) pushes.push({ link, solid, push });
  };

  for (let row = 0; row < rows * planes; row++) {
    [cell[1], cell[2]] = [from[1] + (row % rows), from[2] + Math.floor(row / rows)];
    const box = boxFromStorage(domain.axes, { from: [0, cell[1], cell[2]], to: [length, cell[1] + 1, cell[2] + 1] });
    const isClear = !boundaries.mayHaveWalls(box.from, box.to);
    if (isClear) spans.set(spans.length, 0);
    for (cell[0] = 0; cell[0] < length && !isClear; cell[0]++) {
      const isFluid = !boundaries.isSolid(cell[a], cell[b], cell[c]);
      if (isFluid === (spans.length % 2 === 0)) spans.set(spans.length, cell[0]);
      if (isFluid) boundaries.forEachWall(cell[a], cell[b], cell[c], add);
    }
    if (spans.length % 2 === 1) spans.set(spans.length, length);
    wallRows.set([links.length, spans.length], 2 * row + 2);
    if (row % 256 !== 255) continue;
    guard(links.length);
    announce(`finding walls, ${Math.floor((100 * row) / (rows * planes))}%`);
  }
  const { velocities, species } = boundaries.directions;
  return {
    count: links.length,
    wallRows,
    spans: spans.whole(),
    slopes: slopes.whole(slopes.length > 0 ? links.length : 0),
    wallLinks: links.whole(),
    solids: solids.whole(),
    pushes,
    rest: velocities.findIndex((e, i) => species[i].scalar === undefined && !e.some(Boolean)),
  };
}
