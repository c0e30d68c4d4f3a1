/** Where a sample begins and ends along an axis: without the open layers before and after it. */
import type { Boundaries } from '../../../runtime/boundaries/rule.ts';
import type { Voxels } from '../../../runtime/boundaries/voxels.ts';
import { forEachCell } from '../../../runtime/grid/box.ts';
import type { CaseFlow } from '../setup/solids.ts';

/** The layers from the first up to, but not including, the second. */
export type Extent = readonly [from: number, to: number];

/** Counts of layers that hold no solid: at the two ends of an axis, and in the widest run between them. */
interface OpenLayers {
  readonly before: number;
  readonly after: number;
  readonly gap: number;
}

function openLayersOf(voxels: Voxels, counts: (solid: number) => boolean): OpenLayers[] {
  const axes = voxels.size.map((side) => new Uint8Array(side));
  forEachCell({ from: [0, 0, 0], to: voxels.size }, (_, x, y, z) => {
    const solid = voxels.solidAt(x, y, z);
    if (solid >= 0 && counts(solid)) axes[0][x] = axes[1][y] = axes[2][z] = 1;
  });
  return axes.map((layers) => {
    const runs = layers.join('').split('1');
    const gap = runs.slice(1, -1).reduce((widest, { length }) => Math.max(widest, length), 0);
    return { before: runs[0].length, after: runs[runs.length - 1].length, gap };
  });
}

/** The sample is the images of a case, or else all its solids. The room between the bodies of an array is part of it. */
export function extentOf({ size, solids }: CaseFlow, { voxels, periodic }: Boundaries, axis: number): Extent {
  const length = size[axis];
  const without = (before: number, after: number): Extent =>
    length - before - after > 1 ? [before, length - after] : [0, length];
  const images = solids.flatMap(({ image }) => image ?? []);
  const pad = images.reduce((least, image) => Math.min(least, image.pad[axis]), images.length > 0 ? length : 0);
  if (pad > 0) return without(pad, pad);
  const isOneShape = solids.length === 1 && !solids[0].file;
  if (solids.length === 0 || isOneShape || (periodic[axis] && images.length === 0)) return [0, length];

  const open = openLayersOf(voxels, (solid) => images.length === 0 || solids[solid].image !== undefined);
  const { before, after, gap } = open[axis];
  // A sample that was cut from a larger one reaches the sides of the box, and a cell of an array does not.
  const margin = Math.max(...open.toSpliced(axis, 1).map((other) => 2 * Math.min(other.before, other.after)));
  const isCut = periodic[axis] ? before > 0 && after > 0 && margin + gap === 0 : before + after > margin + 1;
  if (!isCut) return [0, length];
  return without(Math.max(0, before - (gap >> 1)), Math.max(0, after - (gap >> 1)));
}
