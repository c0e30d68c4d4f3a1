/** NumPy's arrays, whose last index is x. */
import { InputError } from '../../../../common/errors.ts';
import type { Bytes } from './bytes.ts';
import { damaged, type Image } from './image.ts';
import { isVoxelType, numbersOf, widthOf } from './numbers.ts';
import { lengthOf, packedImage } from './packed.ts';

const KINDS: Readonly<Record<string, string>> = { b: 'uint', u: 'uint', i: 'int', f: 'float' };

export function openNpy(file: Bytes): Image {
  const head = file.head(4096);
  const [, sides] = /'shape'\s*:\s*\(([\d\s,L]*)\)/.exec(head) ?? [];
  if (sides === undefined) throw damaged('its header has no shape');
  const [, order, kind, width] = /'descr'\s*:\s*'([<>|=])([biuf])(\d+)'/.exec(head) ?? [];
  const type = `${KINDS[kind]}${8 * Number(width)}`;
  if (!isVoxelType(type))
    throw new InputError('its entries are not plain numbers or booleans; convert them with astype');
  const shape = (sides.match(/\d+/g) ?? []).map(Number);
  if (shape.length > 3)
    throw new InputError(`it has the shape (${shape.join(', ')}), with more than three indices; save one volume`);

  const packing = { size: shape.toReversed(), type, bigEndian: order === '>' };
  const start = file.part(0, 12).read();
  const offset = start[6] === 1 ? 10 + start.readUInt16LE(8) : 12 + start.readUInt32LE(8);
  const data = file.part(offset, lengthOf(packing));
  const image = packedImage('NumPy', data, packing);
  if (!/'fortran_order'\s*:\s*True/.test(head)) return image;
  const [nx, ny, nz] = image.size;
  return {
    ...image,
    // Here z runs fastest, so each page is spread over the whole file.
    *pages(from, to) {
      const slab = ny * nz * widthOf(type);
      const slabs = Array.from({ length: nx }, (_, x) => numbersOf(data.read(x * slab, slab), type, packing.bigEndian));
      for (let z = from; z < to; z++)
        yield new Float64Array(nx * ny).map((_, i) => slabs[i % nx][z + nz * Math.floor(i / nx)]);
    },
  };
}
