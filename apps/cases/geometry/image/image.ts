/** An image whose header has been read. Its voxels come later, a page at a time. The first row of a page is y = 0. */
import { InputError } from '../../../../common/errors.ts';
import type { Vector } from '../../../../runtime/grid/box.ts';

/** The voxels of one z, with x running fastest. */
export type Page = ArrayLike<number>;

export interface Image {
  readonly format: string;
  /** As it is stored, such as `int16` or `uint1`. */
  readonly type: string;
  /** Along x, y and z. */
  readonly size: Vector;
  /** Any files that it has besides the one that was named. */
  readonly files?: readonly string[];
  /** The sides of a voxel, if the file gives them. */
  readonly spacing?: Vector;
  /** If it has fewer than 8 bits: the grey from 0 to 255 in which each value is drawn. */
  readonly shades?: readonly number[];
  /** If its values are indices of colours: those colours. */
  readonly palette?: readonly string[];
  pages(from: number, to: number): Iterable<Page> | AsyncIterable<Page>;
  /** Once the pages are read, throws if their values speak against a layout that had to be assumed. */
  confirm?(selects?: (value: number) => boolean): void;
}

/** The sides that a case expects its file to have along x, y and z, as far as it says. */
export type Expected = readonly (number | undefined)[];

/** Of a page in memory. A damaged header may claim any size. */
const MOST_PIXELS = 2 ** 30;

export function checkSides(sides: Vector): void {
  if (!sides.every((side) => Number.isInteger(side) && side > 0) || sides[0] * (sides[1] ?? 1) > MOST_PIXELS)
    throw new InputError(`its header gives the size ${sides.join(' × ')}, which is empty, damaged or too large`);
}

export function damaged(detail: string, cause?: unknown): InputError {
  return new InputError(`it is damaged or cut short (${detail}); copy or export it again`, { cause });
}

/** Whatever a decoder throws is a fault of the file. */
export function blameFile(error: unknown): never {
  throw error instanceof InputError ? error : damaged(error instanceof Error ? error.message : String(error), error);
}

/** A size as messages give it, without the ones that follow the first `dimensions` sides. */
export function sidesOf(size: Vector, dimensions: number): string {
  return size.slice(0, Math.max(dimensions, size.findLastIndex((side) => side > 1) + 1)).join(' × ');
}
