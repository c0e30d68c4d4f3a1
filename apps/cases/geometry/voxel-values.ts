/** The numbers of an image, one for each cell. */
import { product, type Vector } from '../../../runtime/grid/box.ts';
import type { ImageOptions } from '../file/image-keys.ts';
import { forEachRow, openScan } from './scan.ts';

/** With x running fastest. */
export async function voxelValues(path: string, grid: Vector, options: ImageOptions = {}): Promise<Float64Array> {
  const scan = await openScan(path, options, grid.length, grid);
  const values = new Float64Array(product(grid));
  await forEachRow(scan, (row, first) => values.set(row, first));
  return values;
}
