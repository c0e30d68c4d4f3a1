/** The solid voxels of an image, one for each cell, and an account of what was read. */
import { listOf, short } from '../../../common/text.ts';
import type { Solid } from '../../../runtime/boundaries/enclosure.ts';
import { inThree, product, sizeOf, type Vector } from '../../../runtime/grid/box.ts';
import { AXES } from '../file/quantities.ts';
import { sidesOf } from './image/image.ts';
import { forEachRow, type Scan } from './scan.ts';

/** Which voxels make the shape. With neither of the first two, it is those that are not zero. */
export interface Selection {
  readonly threshold?: number;
  readonly labels?: readonly number[];
  /** Whether the fluid is in the shape, and not around it. */
  readonly holdsFluid: boolean;
}

export interface Reading {
  /** Its size, its type, its values and the share that is solid. */
  readonly summary: string;
  /** If the selection takes no voxel or all: that, with the values that there are. */
  readonly doubt?: string;
  readonly files: readonly string[];
  /** The sides of a voxel, if the file gives them. */
  readonly spacing?: Vector;
  /** The layers of fluid at each end of x, y and z. */
  readonly pad: Vector;
}

export interface VoxelSolid extends Solid {
  /** One bit for each cell, with x running fastest. */
  readonly bits: Uint8Array;
  readonly image: Reading;
}

const LISTED = 8;

class Tally {
  count = 0;
  selected = 0;
  private least = Infinity;
  private most = -Infinity;
  private readonly few: number[] = [];

  add(value: number, isSelected: boolean): void {
    this.count++;
    if (isSelected) this.selected++;
    if (value < this.least) this.least = value;
    if (value > this.most) this.most = value;
    if (this.few.length <= LISTED && !this.few.includes(value)) this.few.push(value);
  }

  get values(): string {
    const shown = (value: number): string => (Number.isInteger(value) ? String(value) : short(value, 6));
    if (this.few.length > LISTED) return `values from ${shown(this.least)} to ${shown(this.most)}`;
    const listed = listOf(this.few.toSorted((a, b) => a - b).map(shown), 'and');
    return this.few.length > 1 ? `the values ${listed}` : `only the value ${listed}`;
  }
}

/** Some tools save a mask of 0 and 255 in one bit. A number that so few bits cannot hold then means the grey that is drawn. */
function shadesFor({ image: { shades } }: Scan, { threshold = 0, labels = [] }: Selection): typeof shades {
  return shades && Math.max(threshold, ...labels) >= shades.length ? shades : undefined;
}

function readingOf(scan: Scan, selection: Selection, { count, selected, values }: Tally): Reading {
  const { image, part, mirrored, pad, dimensions } = scan;
  const { threshold, labels, holdsFluid } = selection;
  const [whole, taken] = [image.size, sizeOf(part)].map((size) => sidesOf(size, dimensions));
  const mirrors = AXES.filter((_, axis) => mirrored[axis]);
  const share = short((100 * (holdsFluid ? count - selected : selected)) / count, 4);
  const summary = [
    `${whole} voxels of ${image.type} (${image.format})`,
    taken !== whole && `cropped to ${taken}`,
    mirrors.length > 0 && `mirrored along ${listOf(mirrors, 'and')}`,
    shadesFor(scan, selection) && 'counted as greys from 0 to 255',
    `with ${values}; ${share}% is solid`,
  ];
  const rule = labels
    ? `the label ${listOf(labels)}`
    : threshold === undefined
      ? 'with no threshold or label, "not zero"'
      : `the threshold ${threshold}`;
  return {
    summary: summary.filter(Boolean).join(', '),
    doubt:
      selected % count === 0 ? `${rule} selects ${selected ? 'every' : 'no'} voxel, as it has ${values}` : undefined,
    files: [scan.path, ...(image.files ?? [])],
    spacing: image.spacing,
    pad,
  };
}

export async function voxelSolid(scan: Scan, selection: Selection, spacing: Vector): Promise<VoxelSolid> {
  const { threshold, labels, holdsFluid } = selection;
  const [size, cell, shades] = [scan.size, inThree(spacing, 1), shadesFor(scan, selection)];
  const selects = (value: number): boolean =>
    labels?.includes(value) ?? (threshold === undefined ? value !== 0 : value >= threshold);
  const padding = holdsFluid && scan.pad.some(Boolean);
  const [bits, tally] = [new Uint8Array(Math.ceil(product(size) / 8)).fill(padding ? 255 : 0), new Tally()];
  const markRow = (row: ArrayLike<number>, first: number): void => {
    for (let x = 0, index = first; x < row.length; x++, index++) {
      const value = shades ? shades[row[x]] : row[x];
      const isSelected = selects(value);
      tally.add(value, isSelected);
      if (isSelected !== padding) bits[index >>> 3] ^= 1 << (index & 7);
    }
  };
  await forEachRow(scan, markRow, selects);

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
    image: readingOf(scan, selection, tally),
    spans,
    crossing: () => 0.5,
    staircase: true,
    centre: size.map((side, axis) => (side * cell[axis]) / 2),
  };
}
