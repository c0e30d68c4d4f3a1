/** Voxels that follow each other in a file with x running fastest, as they are or as one deflated stream. */
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createUnzip } from 'node:zlib';
import { InputError } from '../../../../common/errors.ts';
import { inThree, type Vector } from '../../../../runtime/grid/box.ts';
import type { VoxelType } from '../../file/image-keys.ts';
import type { Bytes } from './bytes.ts';
import { blameFile, checkSides, damaged, type Image } from './image.ts';
import { greysOf, numbersOf, widthOf } from './numbers.ts';

export interface Packing {
  readonly size: Vector;
  readonly type: VoxelType;
  readonly bigEndian: boolean;
  readonly channels?: number;
  readonly deflated?: boolean;
}

export function lengthOf({ size, type, channels = 1 }: Packing): number {
  return size.reduce((bytes, side) => bytes * side, channels * widthOf(type));
}

/** Gives the same buffer each time. It goes on to the end of the stream, where the checksum is. */
async function* inflatedPages({ path, start }: Bytes, length: number, count: number): AsyncGenerator<Uint8Array> {
  const page = new Uint8Array(length);
  let total = 0;
  try {
    for await (const chunk of pipeline(createReadStream(path, { start }), createUnzip(), () => {})) {
      if (total + chunk.length > length * count) throw damaged('it holds more voxels than its header says');
      for (let at = 0; at < chunk.length; ) {
        const piece = chunk.subarray(at, at + length - (total % length));
        page.set(piece, total % length);
        at += piece.length;
        total += piece.length;
        if (total % length === 0) yield page;
      }
    }
  } catch (error) {
    blameFile(error);
  }
  if (total < length * count) throw damaged(`it holds ${total} of ${length * count} bytes of voxels`);
}

export function packedImage(format: string, data: Bytes, packing: Packing): Image {
  const { type, bigEndian, channels = 1, deflated } = packing;
  checkSides(packing.size);
  if (packing.size.slice(3).some((side) => side > 1) || ![1, 3, 4].includes(channels)) {
    const shape = [...packing.size, ...(channels === 1 ? [] : [`${channels} channels`])].join(' × ');
    throw new InputError(`it holds several volumes (${shape}); save one channel at one time`);
  }
  const size = inThree(packing.size, 1);
  const length = lengthOf(packing) / size[2];
  if (!deflated && data.length - data.part(0, length * size[2]).length >= length)
    throw new InputError(`it has ${data.length} bytes of voxels, and its header accounts for ${length * size[2]}`);
  const valuesOf = (bytes: Uint8Array) => greysOf(numbersOf(bytes, type, bigEndian), channels);
  return {
    format,
    type,
    size,
    files: [data.path],
    async *pages(from, to) {
      if (deflated) {
        let z = 0;
        for await (const page of inflatedPages(data, length, size[2])) {
          if (z >= from && z < to) yield valuesOf(page);
          z++;
        }
      } else for (let z = from; z < to; z++) yield valuesOf(data.read(z * length, length));
    },
  };
}
