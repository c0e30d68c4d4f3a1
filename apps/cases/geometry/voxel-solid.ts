/** The solid voxels of an image, one for each cell. */
import { InputError } from '../../../common/errors.ts';
import type { Solid } from '../../../runtime/boundaries/enclosure.ts';
import { forEachCell, inThree, product, type Vector } from '../../../runtime/grid/box.ts';
import type { VoxelImage } from './image.ts';

export interface VoxelSolid extends Solid {
  /** One bit for each cell, with x running fastest. */
  readonly bits: Uint8Array;
}

export function voxelSolid(
  image: VoxelImage,
  isSolid: (value: number) => boolean,
  grid: Vector,
  spacing: Vector,
): VoxelSolid {
  const [size, cell] = [inThree(grid, 1), inThree(spacing, 1)];
  if (String(image.size) !== String(size)) {
    const own = image.size.slice(0, Math.max(grid.length, image.size.findLastIndex((side) => side > 1) + 1));
    const hint = String(own.toReversed()) === String(grid) ? '; the last index of an array is x' : '';
    throw new InputError(`it has ${own.join(' × ')} voxels, and the grid ${grid.join(' × ')} cells${hint}`);
  }
  const bits = new Uint8Array(Math.ceil(product(size) / 8));
  forEachCell({ from: [0, 0, 0], to: size }, (index, x, y, z) => {
    const value = image.at(x, y, z);
    if (Number.isNaN(value))
      throw new InputError(`the voxel at (${[x, y, z].slice(0, grid.length).join(', ')}) is not a number`);
    if (isSolid(value)) bits[index >>> 3] |= 1 << (index & 7);
  });

  function spans(y: number, z: number): number[] {
    const [j, k] = [Math.floor(y / cell[1]), Math.floor(z / cell[2])];
    const ends: number[] = [];
    if (j < 0 || k < 0 || j >= size[1] || k >= size[2]) return ends;
    for (let x = 0, index = size[0] * (j + size[1] * k); x < size[0]; x++, index++) {
      if (((bits[index >>> 3] >> (index & 7)) & 1) !== ends.length % 2) ends.push(x * cell[0]);
    }
    return ends.length % 2 === 0 ? ends : [...ends, size[0] * cell[0]];
  }

  return {
    bits,
    spans,
    crossing: () => 0.5,
    staircase: true,
    centre: size.map((side, axis) => (side * cell[axis]) / 2),
  };
}
