/** Voxels with no header, whose size and type the case must give. */
import { range } from '../../../../common/collections.ts';
import { InputError } from '../../../../common/errors.ts';
import { product, type Vector } from '../../../../runtime/grid/box.ts';
import type { ImageOptions } from '../../file/image-keys.ts';
import type { Bytes } from './bytes.ts';
import { type Image, sidesOf } from './image.ts';
import { widthOf } from './numbers.ts';
import { packedImage } from './packed.ts';

const signed = (word: number): number => (word << 16) >> 16;
const swapped = (word: number): number => ((word & 255) << 8) | (word >> 8);

/** What else a word of 16 bits might mean. */
const RIVALS = [
  { type: 'int16', swaps: false, meaning: signed },
  { type: 'uint16', swaps: true, meaning: swapped },
  { type: 'int16', swaps: true, meaning: (word: number) => signed(swapped(word)) },
] as const;

/** Saturated voxels and the padding of a CT scan say nothing of the others. */
const EXTREMES = [0x8000, 0xffff];

/** Read wrongly, the values of a scan are scattered over at least so many times their true range. */
const SCATTER = 4;

function boundsOf(values: readonly number[]): [least: number, most: number] {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/** Refuses words that make far more sense with a sign or a byte order that the case has left open. */
function withDoubts(image: Image, options: ImageOptions): Image {
  const seen = new Uint8Array(2 ** 16);
  const rivals = RIVALS.filter(
    ({ type, swaps }) => type === (options.type ?? type) && !(swaps && options.endian) && (swaps || !options.type),
  );
  return {
    ...image,
    async *pages(from, to) {
      for await (const page of image.pages(from, to)) {
        for (let i = 0; i < page.length; i++) seen[page[i] & 0xffff] = 1;
        yield page;
      }
    },
    confirm(selects) {
      const words = range(seen.length).filter((word) => seen[word] && !EXTREMES.includes(word));
      const assumed = image.type === 'int16' ? words.map(signed) : words;
      const [least, most] = boundsOf(assumed);
      for (const { type, swaps, meaning } of rivals) {
        const values = words.map(meaning);
        const [low, high] = boundsOf(values);
        const matters =
          !selects ||
          (values.some((value, i) => selects(value) !== selects(assumed[i])) &&
            new Set(values.map((value) => selects(value))).size === 2);
        if (!matters || SCATTER * (high - low) >= most - least) continue;
        const keys = `type: ${type}${swaps ? ', endian: big' : ''}`;
        throw new InputError(
          `as ${image.type} its values run from ${least} to ${most}, but with "${keys}" from ${low} to ${high}; give its type and endian`,
        );
      }
    },
  };
}

/** Whether a file is as long as raw voxels of this size would be. */
export function fitsRaw(file: Bytes, size: Vector | undefined, { type }: ImageOptions): boolean {
  return size !== undefined && (type ? [widthOf(type)] : [1, 2]).includes(file.length / product(size));
}

export function openRaw(file: Bytes, size: Vector | undefined, options: ImageOptions): Image {
  if (!size) throw new InputError('raw voxels do not say how many they are; give "size" beside "image"');
  const [voxels, width] = [product(size), file.length / product(size)];
  if (!fitsRaw(file, size, options)) {
    const need = options.type
      ? `of ${options.type} take ${voxels * widthOf(options.type)}`
      : `take ${voxels}, or twice that with 16 bits`;
    const advice = [4, 8].includes(width)
      ? `give its type, such as float${8 * width} or int${8 * width}`
      : 'check its size and type';
    throw new InputError(`it has ${file.length} bytes, and ${sidesOf(size, 2)} voxels ${need}; ${advice}`);
  }
  const type = options.type ?? (width === 1 ? 'uint8' : 'uint16');
  const image = packedImage('raw', file, { size, type, bigEndian: options.endian === 'big' });
  return type === 'uint16' || type === 'int16' ? withDoubts(image, options) : image;
}
