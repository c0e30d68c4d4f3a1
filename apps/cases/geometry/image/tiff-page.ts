/** One page of a TIFF: from its tags to its layout, and from its strips or tiles to its samples. */
import { inflateSync } from 'node:zlib';
import { range } from '../../../../common/collections.ts';
import { InputError } from '../../../../common/errors.ts';
import type { Bytes } from './bytes.ts';
import { blameFile, checkSides, damaged, type Page } from './image.ts';
import { expandLzw } from './lzw.ts';
import { isVoxelType, numbersOf, swap } from './numbers.ts';

export type Tags = Readonly<Record<string, unknown>>;

export interface TiffPage {
  readonly width: number;
  readonly height: number;
  readonly samples: number;
  readonly bits: number;
  readonly type: string;
  readonly bigEndian: boolean;
  /** Whether each sample has blocks of its own. */
  readonly planar: boolean;
  readonly compression: number;
  readonly predictor: number;
  /** Whether the bits of each byte are stored in reverse. */
  readonly reversed: boolean;
  /** The width and the height of a strip or a tile. */
  readonly block: readonly number[];
  readonly blocks: readonly Bytes[];
}

export const UNCOMPRESSED = 1;
const [LZW, DEFLATE, OLD_DEFLATE, PACKBITS, ZSTANDARD] = [5, 8, 32946, 32773, 50000];
const UNREAD: Readonly<Record<number, string>> = {
  2: 'CCITT run lengths',
  3: 'CCITT Group 3',
  4: 'CCITT Group 4',
  6: 'JPEG',
  7: 'JPEG',
  34661: 'JBIG',
  34712: 'JPEG 2000',
  34887: 'LERC',
  34925: 'LZMA',
  50001: 'WebP',
  50002: 'JPEG XL',
};
const [DIFFERENCES, FLOAT_DIFFERENCES] = [2, 3];
const IMAGE_DEPTH = 'Tag32997';
const KINDS: Readonly<Record<number, string>> = { 1: 'uint', 2: 'int', 3: 'float', 4: 'uint' };
const REVERSED = range(256).map((byte) => range(8).reduce((sum, bit) => 2 * sum + ((byte >> bit) & 1), 0));

/** The numbers of a tag, be they none, one or many. */
export function listIn(tags: Tags, name: string): number[] {
  const value = tags[name] ?? [];
  return typeof value === 'number' ? [value] : Array.from(value as ArrayLike<number>, Number);
}

export function pageOf(tags: Tags, file: Bytes, bigEndian: boolean): TiffPage {
  const first = (name: string, usual: number): number => listIn(tags, name)[0] ?? usual;
  const [width, height, samples] = [first('ImageWidth', 0), first('ImageLength', 0), first('SamplesPerPixel', 1)];
  checkSides([width * samples, height]);
  const [bits, compression] = [first('BitsPerSample', 1), first('Compression', UNCOMPRESSED)];
  if (![UNCOMPRESSED, LZW, DEFLATE, OLD_DEFLATE, PACKBITS, ZSTANDARD].includes(compression)) {
    const method = UNREAD[compression] ?? `method ${compression}`;
    throw new InputError(`it is compressed with ${method}; convert it with "tiffcp -c zip", or save it uncompressed`);
  }
  const type = `${KINDS[first('SampleFormat', 1)] ?? 'complex'}${bits}`;
  const predictor = compression === UNCOMPRESSED ? 1 : first('Predictor', 1);
  const isPacked = type === `uint${bits}` && bits > 0 && bits < 16 && predictor === 1;
  if (!(isVoxelType(type) || isPacked) || listIn(tags, 'BitsPerSample').some((other) => other !== bits))
    throw new InputError(`its samples are ${type}, or of mixed sizes; save it with 8, 16 or 32 bits`);
  // Versions of libtiff disagree about the order of the bytes that they predict in a big-endian file.
  if (predictor > (bigEndian ? DIFFERENCES : FLOAT_DIFFERENCES))
    throw new InputError(`its predictor ${predictor} is unknown, or ambiguous in this byte order; save it without one`);
  if (first(IMAGE_DEPTH, 1) > 1) throw new InputError('its page is a volume; save it with a page for each slice');

  const isTiled = 'TileWidth' in tags;
  const block = isTiled
    ? [first('TileWidth', 0), first('TileLength', 0)]
    : [width, Math.min(height, first('RowsPerStrip', 0) || height)];
  checkSides([block[0] * samples, block[1]]);
  const planar = samples > 1 && first('PlanarConfiguration', 1) === 2;
  const count = Math.ceil(width / block[0]) * Math.ceil(height / block[1]) * (planar ? samples : 1);
  const [offsets, lengths] = ['Offsets', 'ByteCounts'].map((name) =>
    listIn(tags, `${'TileOffsets' in tags ? 'Tile' : 'Strip'}${name}`),
  );
  if (offsets.length < count || lengths.length < count) throw damaged(`a page lacks some of its ${count} blocks`);
  const blocks = range(count).map((i) => file.part(offsets[i], lengths[i]));
  const reversed = first('FillOrder', 1) === 2;
  return { width, height, samples, bits, type, bigEndian, planar, compression, predictor, reversed, block, blocks };
}

/** A block is at most `most` bytes once it is expanded. */
async function expanded(stored: Bytes, { compression, reversed }: TiffPage, most: number): Promise<Uint8Array> {
  // A tile that was never written is empty.
  if (stored.start === 0 && stored.length === 0) return new Uint8Array(most);
  const bytes = reversed ? Uint8Array.from(stored.read(), (byte) => REVERSED[byte]) : stored.read();
  if (compression === UNCOMPRESSED) return bytes;
  if (compression === LZW) return expandLzw(bytes, most);
  if (compression === DEFLATE || compression === OLD_DEFLATE)
    return inflateSync(bytes, { maxOutputLength: 2 * most + 2 ** 20 });
  if (compression === ZSTANDARD) {
    // geotiff decodes it as a stream, which on a damaged block never ends.
    const decoder = new (await import('zstddec')).ZSTDDecoder();
    await decoder.init();
    return decoder.decode(bytes, most);
  }
  const { getDecoder } = await import('geotiff');
  const plain = { tileWidth: 0, tileHeight: 0, predictor: 1, bitsPerSample: 8, planarConfiguration: 1 };
  return new Uint8Array(await (await getDecoder(PACKBITS, plain)).decode(bytes.buffer));
}

/** Adds to each little-endian integer of `width` bytes the one that lies `stride` bytes before it. */
function accumulate(row: Uint8Array, width: number, stride: number): void {
  for (let at = stride, carry = 0; at < row.length; at++) {
    const sum = row[at] + row[at - stride] + (at % width === 0 ? 0 : carry);
    row[at] = sum;
    carry = sum >> 8;
  }
}

function unpacked(row: Uint8Array, bits: number): Page {
  return new Uint16Array(Math.floor((8 * row.length) / bits)).map((_, i) => {
    const [at, shift] = [(i * bits) >> 3, 24 - bits - ((i * bits) & 7)];
    return (((row[at] << 16) | (row[at + 1] << 8) | row[at + 2]) >> shift) % 2 ** bits;
  });
}

function valuesOf(row: Uint8Array, { type, bits, bigEndian, predictor }: TiffPage, channels: number): Page {
  if (!isVoxelType(type)) return unpacked(row, bits);
  const width = bits / 8;
  if (predictor === FLOAT_DIFFERENCES) {
    // The row has the first bytes of all its numbers, then the second, and so on.
    accumulate(row, 1, channels);
    const gathered = row.map((_, at) => row[(at % width) * (row.length / width) + Math.floor(at / width)]);
    return numbersOf(gathered, type, true);
  }
  if (bigEndian) swap(row, width);
  if (predictor === DIFFERENCES) accumulate(row, width, channels * width);
  return numbersOf(row, type);
}

/** With those of each pixel side by side. */
export async function samplesOf(page: TiffPage): Promise<Float64Array> {
  const { width, height, samples, block } = page;
  const [channels, step] = page.planar ? [1, samples] : [samples, 1];
  const [across, down] = [Math.ceil(width / block[0]), Math.ceil(height / block[1])];
  const rowBytes = Math.ceil((block[0] * channels * page.bits) / 8);
  const values = new Float64Array(width * height * samples);
  for (const [index, stored] of page.blocks.entries()) {
    const [left, top] = [(index % across) * block[0], (Math.floor(index / across) % down) * block[1]];
    const [plane, rows] = [Math.floor(index / (across * down)), Math.min(block[1], height - top)];
    const bytes = await expanded(stored, page, rowBytes * block[1]).catch(blameFile);
    if (bytes.length < rows * rowBytes) throw damaged(`a block has ${bytes.length} of ${rows * rowBytes} bytes`);
    const count = Math.min(block[0], width - left) * channels;
    for (let y = 0; y < rows; y++) {
      const row = valuesOf(bytes.subarray(y * rowBytes, (y + 1) * rowBytes), page, channels);
      const start = ((top + y) * width + left) * samples + plane;
      for (let i = 0; i < count; i++) values[start + i * step] = row[i];
    }
  }
  return values;
}
