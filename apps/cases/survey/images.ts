/** Warnings about an image that is not the sample which the grid makes of it. */
import { listOf, short } from '../../../common/text.ts';
import type { Boundaries } from '../../../runtime/boundaries/rule.ts';
import type { Voxels } from '../../../runtime/boundaries/voxels.ts';
import { forEachCell, type Vector } from '../../../runtime/grid/box.ts';
import { AXES } from '../file/quantities.ts';
import type { Case } from '../setup/load.ts';
import { driveOf } from './drive.ts';

/** Two faces match unless they differ by more than this times as much as any two layers that are neighbours within. */
const ABRUPT = 1.25;

/** Voxels and cells have the same shape if their proportions are within this of each other. */
const ALIKE = 1.01;

/** If opposite faces do not match: the share of their pores that meet a pore. A face that is all solid is just a wall. */
function mismatchOf(voxels: Voxels, index: number, axis: number): number | undefined {
  const [nx, ny, nz] = voxels.size;
  const [dx, dy, dz] = [0, 0, 0].with(axis, 1);
  const [changes, pores] = [0, 1].map(() => new Float64Array(voxels.size[axis]));
  forEachCell({ from: [0, 0, 0], to: voxels.size }, (_, x, y, z) => {
    const layer = x * dx + y * dy + z * dz;
    const isSolid = voxels.solidAt(x, y, z) === index;
    if (!isSolid) pores[layer]++;
    if (isSolid !== (voxels.solidAt((x + dx) % nx, (y + dy) % ny, (z + dz) % nz) === index)) changes[layer]++;
  });
  const last = changes.length - 1;
  const inner = changes.subarray(0, last).reduce((most, count) => Math.max(most, count), 0);
  if (changes[last] <= ABRUPT * inner + 1 || pores[0] * pores[last] === 0) return undefined;
  return 1 - changes[last] / (pores[0] + pores[last]);
}

/** The periodic axes that the flow goes round. Across the others, faces that differ are much as walls would be. */
function circledAxes(flowCase: Case, periodic: readonly boolean[]): number[] {
  const { size, force } = flowCase.flow;
  const all = [...size.keys()];
  const mayGoAnywhere = all.every((axis) => periodic[axis]) || (force && !Array.isArray(force));
  return (driveOf(flowCase)?.axes ?? (mayGoAnywhere ? all : [])).filter((axis) => periodic[axis]);
}

function isDistorted(voxel: Vector, { size, spacing }: Voxels): boolean {
  const ratios = size.flatMap((side, axis) => (side > 1 && voxel[axis] > 0 ? voxel[axis] / spacing[axis] : []));
  return Math.max(...ratios) > ALIKE * Math.min(...ratios);
}

export function imageWarnings(flowCase: Case, { voxels, periodic }: Boundaries): string[] {
  return flowCase.flow.solids.flatMap(({ file, image }, index) => {
    if (!image) return [];
    const warnings: string[] = [];
    const seams = circledAxes(flowCase, periodic).flatMap((axis) => {
      const share = mismatchOf(voxels, index, axis);
      return share === undefined ? [] : { letter: AXES[axis], share: `${short(100 * share, 2)}%` };
    });
    if (seams.length > 0) {
      const [letters, shares] = [seams.map(({ letter }) => letter), seams.map(({ share }) => share)];
      warnings.push(
        `is not periodic along ${listOf(letters, 'and')}, as the box is: only ${listOf(shares, 'and')} of the pores in its opposite faces match, which hinders the flow. Add "mirror: [${letters.join(', ')}]", or use an inlet and an outlet`,
      );
    }
    if (image.spacing && isDistorted(image.spacing, voxels)) {
      const sides = image.spacing.map((side) => short(side, 4)).join(' × ');
      warnings.push(
        `has voxels of ${sides}, and the cells have another shape; resample it, or give the scheme a spacing`,
      );
    }
    return warnings.map((warning) => `solids[${index}]: ${file} ${warning}`);
  });
}
