/** The numbers of an image, one for each cell. */
import { InputError, within } from '../../../common/errors.ts';
import { readBytes } from '../../../common/files.ts';
import { forEachCell, inThree, product, type Vector } from '../../../runtime/grid/box.ts';
import { imageLimits, parseImage } from './image.ts';

/** With x running fastest. */
export async function voxelValues(path: string, grid: Vector): Promise<Float64Array> {
  const bytes = readBytes(path, imageLimits.bytes);
  return within(path, () => {
    const image = parseImage(bytes, path, { size: grid });
    if (String(image.size) !== String(inThree(grid, 1)))
      throw new InputError(`it has ${image.size.join(' × ')} voxels, and the grid ${grid.join(' × ')} cells`);
    const values = new Float64Array(product(grid));
    forEachCell({ from: [0, 0, 0], to: image.size }, (index, x, y, z) => {
      values[index] = image.at(x, y, z);
    });
    return values;
  });
}
