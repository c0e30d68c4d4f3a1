/** Brings what a device has measured into the arrays that users see. */
import type { Kernel, Reals } from '../../common/kernel.ts';
import { isPositive, speciesOf } from '../../common/species.ts';
import type { Part, Reading } from '../backends/backend.ts';
import { type Box, forEachCell, stridesOf, type Vector, volumeOf } from '../grid/box.ts';
import type { Domain } from '../grid/domain.ts';
import { piecesOf } from './transfer.ts';

/** A part of the box that has this index in a list. */
export interface Portion extends Part {
  readonly of: number;
}

const GROUP_CELLS = 2 ** 17;
const GROUP_PORTIONS = 2 ** 12;

export function portionsOf(domain: Domain, boxes: readonly Box[]): Portion[] {
  return boxes.flatMap((whole, of) =>
    domain.blocks.flatMap((_, block) => piecesOf(domain, block, whole).map((box) => ({ block, box, of }))),
  );
}

/** Groups that are each small enough to be measured at once. */
export function grouped(portions: readonly Portion[]): Portion[][] {
  const groups: Portion[][] = [];
  let cells = GROUP_CELLS;
  for (const portion of portions) {
    if (cells >= GROUP_CELLS || groups[groups.length - 1].length === GROUP_PORTIONS) {
      groups.push([]);
      cells = 0;
    }
    groups[groups.length - 1].push(portion);
    cells += volumeOf(portion.box);
  }
  return groups;
}

/** `arrays` has those of each box, of the given widths. Gives the cells that are bad, the first of each portion. */
export function unpack(
  kernel: Kernel,
  reading: Reading,
  values: Float32Array,
  group: readonly Portion[],
  boxes: readonly Box[],
  arrays: readonly Reals[][],
  widths: readonly number[],
): Vector[] {
  const width = widths.reduce((a, b) => a + b);
  const offsets = new Float64Array(width);
  // Where the values of a cell are that add up to each species.
  const totals = speciesOf(kernel).map((species, i) => {
    const { first, count, offset = 1 } = species;
    const least = isPositive(species) ? -1 : Number.NEGATIVE_INFINITY;
    if (reading === 'populations') return { first, count, least };
    const place = i > 0 ? widths[1] + i : 0;
    offsets[place] = offset;
    return { first: place, count: 1, least };
  });
  let at = 0;
  return group.flatMap(({ box, of }) => {
    const [[x0, y0, z0], [, dy, dz], own] = [boxes[of].from, stridesOf(boxes[of]), arrays[of]];
    const bad: Vector[] = [];
    forEachCell(box, (_, x, y, z) => {
      for (const { first, count, least } of totals) {
        let sum = 0;
        for (let i = 0; i < count; i++) sum += values[at + first + i];
        if (!(sum > least && sum < Number.POSITIVE_INFINITY)) bad[0] ??= [x, y, z];
      }
      const cell = x - x0 + (y - y0) * dy + (z - z0) * dz;
      for (let a = 0, column = 0; a < own.length; a++) {
        for (let i = 0; i < widths[a]; i++) own[a][cell * widths[a] + i] = offsets[column++] + values[at++];
      }
    });
    return bad;
  });
}
