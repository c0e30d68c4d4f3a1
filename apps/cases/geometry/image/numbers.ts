/** From the bytes of voxels to their values. */
import { range } from '../../../../common/collections.ts';
import type { VoxelType } from '../../file/image-keys.ts';
import type { Image, Page } from './image.ts';

const ARRAYS = {
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  uint64: BigUint64Array,
  int64: BigInt64Array,
  float16: Uint16Array,
  float32: Float32Array,
  float64: Float64Array,
} as const;

export function isVoxelType(name: string): name is VoxelType {
  return Object.hasOwn(ARRAYS, name);
}

/** In bytes. */
export function widthOf(type: VoxelType): number {
  return ARRAYS[type].BYTES_PER_ELEMENT;
}

/** Reverses the bytes of each number in place. */
export function swap(bytes: Uint8Array, width: number): void {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (width > 1) buffer[width === 2 ? 'swap16' : width === 4 ? 'swap32' : 'swap64']();
}

function fromHalf(word: number): number {
  const [sign, exponent, fraction] = [word >> 15 ? -1 : 1, (word >> 10) & 31, (word & 1023) / 1024];
  if (exponent === 31) return fraction ? Number.NaN : sign * Infinity;
  return sign * (exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14);
}

export function numbersOf(bytes: Uint8Array, type: VoxelType, bigEndian = false): Page {
  const copy = new Uint8Array(bytes);
  if (bigEndian) swap(copy, widthOf(type));
  const stored = new ARRAYS[type](copy.buffer);
  if (stored instanceof BigInt64Array || stored instanceof BigUint64Array)
    return new Float64Array(stored.length).map((_, i) => Number(stored[i]));
  return type === 'float16' ? Float32Array.from(stored, fromHalf) : stored;
}

/** One value for each pixel, from channels that lie side by side: the mean of three colours, or the first. Alpha is left out. */
export function greysOf(samples: Page, channels: number): Page {
  if (channels === 1) return samples;
  const greys = new Float64Array(samples.length / channels);
  for (let pixel = 0, at = 0; pixel < greys.length; pixel++, at += channels)
    greys[pixel] = channels < 3 ? samples[at] : (samples[at] + samples[at + 1] + samples[at + 2]) / 3;
  return greys;
}

export function lookedUp(indices: Page, table: readonly number[]): Page {
  const values = new Float32Array(indices.length);
  for (let i = 0; i < values.length; i++) values[i] = table[indices[i]];
  return values;
}

export function shadesOf(bits: number, zeroIsWhite = false): number[] | undefined {
  if (bits >= 8) return undefined;
  const shades = range(2 ** bits).map((value) => Math.round((255 * value) / (2 ** bits - 1)));
  return zeroIsWhite ? shades.toReversed() : shades;
}

/** A palette of greys stands for them, and any other for labels. */
export function withPalette(indices: Image, colours: readonly (readonly number[])[]): Image {
  const image = { ...indices, type: indices.shades ? 'uint8' : indices.type, shades: undefined };
  if (colours.some(([red, green, blue]) => red !== green || green !== blue))
    return { ...image, palette: colours.map(String) };
  const greys = colours.map(([grey]) => grey);
  return {
    ...image,
    async *pages(from, to) {
      for await (const page of indices.pages(from, to)) yield lookedUp(page, greys);
    },
  };
}
