/** An image as it lies on the grid: cropped, then mirrored, then padded. */
import { InputError, within } from '../../../common/errors.ts';
import { type Box, inThree, product, sizeOf, type Vector } from '../../../runtime/grid/box.ts';
import type { ImageOptions } from '../file/image-keys.ts';
import { AXES } from '../file/quantities.ts';
import { type Expected, type Image, type Page, sidesOf } from './image/image.ts';
import { openImage } from './image/open.ts';

const MOST_CELLS = 2 ** 32;

export interface Scan {
  readonly path: string;
  readonly image: Image;
  /** The voxels that are taken. */
  readonly part: Box;
  /** These three are along x, y and z. */
  readonly mirrored: readonly boolean[];
  readonly pad: Vector;
  readonly size: Vector;
  readonly dimensions: number;
}

function mirroredAxes({ mirror = false }: ImageOptions, dimensions: number): boolean[] {
  if (typeof mirror === 'boolean') return AXES.map((_, axis) => mirror && axis < dimensions);
  const named: readonly string[] = [mirror].flat();
  return AXES.map((letter) => named.includes(letter));
}

function expectedOf(options: ImageOptions, dimensions: number, grid: Vector = []): Expected {
  if (options.size) return inThree(options.size, 1);
  const { crop = {}, pad = [] } = options;
  return mirroredAxes(options, dimensions).map((isMirrored, axis) => {
    if (axis < Math.max(crop.from?.length ?? 0, crop.to?.length ?? 0)) return undefined;
    const side = axis < dimensions ? (grid[axis] - 2 * (pad[axis] ?? 0)) / (isMirrored ? 2 : 1) : 1;
    return Number.isInteger(side) && side > 0 ? side : undefined;
  });
}

function partOf({ size }: Image, { crop = {} }: ImageOptions): Box {
  const [from, to] = [inThree(crop.from ?? [], 0), size.map((side, axis) => crop.to?.[axis] ?? side)];
  const axis = size.findIndex((side, a) => from[a] >= to[a] || to[a] > side);
  if (axis < 0) return { from, to };
  throw new InputError(
    `it has ${sidesOf(size, 2)} voxels, so "crop" cannot take those from ${from[axis]} to ${to[axis]} along ${AXES[axis]}`,
  );
}

function checkFit({ image, size, dimensions }: Scan, grid?: Vector): void {
  const own = sidesOf(size, dimensions);
  const has =
    String(size) === String(image.size) ? own : `${sidesOf(image.size, dimensions)} voxels, which become ${own}`;
  if (grid && String(size) !== String(inThree(grid, 1))) {
    const isTurned = own === grid.toReversed().join(' × ');
    const advice = isTurned ? 'the last index of an array is x' : 'leave out the size of the grid, or see "crop"';
    throw new InputError(`it has ${has} voxels, and the grid ${grid.join(' × ')} cells; ${advice}`);
  }
  if (size.slice(dimensions).some((side) => side > 1))
    throw new InputError(`it has ${has} voxels, and the scheme ${dimensions} dimensions; take one slice with "crop"`);
  if (product(size) > MOST_CELLS) throw new InputError(`it has ${has} voxels, which is too many; see "crop"`);
}

/** Reads no more than the header. Without a `grid`, any size will do. */
export async function openScan(path: string, options: ImageOptions, dimensions: number, grid?: Vector): Promise<Scan> {
  const image = await openImage(path, options, expectedOf(options, dimensions, grid));
  return within(path, () => {
    const [part, mirrored] = [partOf(image, options), mirroredAxes(options, dimensions)];
    const pad = inThree(options.pad ?? [], 0);
    const size = sizeOf(part).map((side, axis) => side * (mirrored[axis] ? 2 : 1) + 2 * pad[axis]);
    const scan = { path, image, part, mirrored, pad, size, dimensions };
    checkFit(scan, grid);
    return scan;
  });
}

/** The layers of the grid that a layer of the image goes to. */
function layersOf({ part, mirrored, pad, size }: Scan, axis: number, index: number): number[] {
  const layer = pad[axis] + index - part.from[axis];
  return mirrored[axis] ? [layer, size[axis] - 1 - layer] : [layer];
}

/** Gives each row of the grid but for its padding, and the index of its first cell. `selects` is what will be asked of the values. */
export function forEachRow(
  scan: Scan,
  visit: (row: Page, first: number) => void,
  selects?: (value: number) => boolean,
): Promise<void> {
  const { image, part, size, pad, dimensions } = scan;
  const { from, to } = part;
  const row = new Float64Array(size[0] - 2 * pad[0]);
  const readRow = (page: Page, y: number, z: number): void => {
    for (let x = from[0], i = 0; x < to[0]; x++, i++) {
      row[i] = page[x + image.size[0] * y];
      if (Number.isNaN(row[i]))
        throw new InputError(`the voxel at (${[x, y, z].slice(0, dimensions).join(', ')}) is not a number`);
      if (scan.mirrored[0]) row[row.length - 1 - i] = row[i];
    }
  };
  return within(scan.path, async () => {
    let z = from[2];
    for await (const page of image.pages(from[2], to[2])) {
      for (let y = from[1]; y < to[1]; y++) {
        readRow(page, y, z);
        for (const k of layersOf(scan, 2, z)) {
          for (const j of layersOf(scan, 1, y)) visit(row, pad[0] + size[0] * (j + size[1] * k));
        }
      }
      z++;
    }
    image.confirm?.(selects);
  });
}
