/** Reads voxel images as NumPy and ImageJ save them. The first row of a picture is y = 0, as in an array. */
import { decode as decodePng } from 'fast-png';
import { parse as parseNpy } from 'npyjs';
import { decode as decodeTiff, type TiffIfd } from 'tiff';
import { InputError } from '../../../common/errors.ts';
import { inThree, product, type Vector } from '../../../runtime/grid/box.ts';

export const imageLimits = { bytes: 2 ** 31 - 1 } as const;

export interface VoxelImage {
  /** Along x, y and z. */
  readonly size: Vector;
  at(x: number, y: number, z: number): number;
}

/** What a file of raw bytes cannot say for itself. */
export interface RawLayout {
  readonly size: Vector;
  readonly endian?: 'little' | 'big';
}

function swapped(bytes: Uint8Array, width: number): void {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (width > 1) buffer[width === 2 ? 'swap16' : width === 4 ? 'swap32' : 'swap64']();
}

function readNpy(file: Uint8Array): VoxelImage {
  const bytes = Uint8Array.from(file);
  const header = /'descr'\s*:\s*'([<>|=])([biuf])([1248])'/.exec(
    Buffer.from(bytes.subarray(0, 4096)).toString('latin1'),
  );
  if (!header) throw new InputError('its entries are not plain numbers or booleans');
  // The reader knows only little-endian numbers.
  const [, order, kind, width] = header;
  bytes.set(Buffer.from(`<${kind === 'b' ? 'u' : kind}`), header.index + header[0].length - 4);
  if (order === '>') swapped(bytes.subarray(bytes.indexOf(10, header.index) + 1), Number(width));
  const { data, shape, fortranOrder } = parseNpy(bytes.buffer) as unknown as {
    data: ArrayLike<number | bigint>;
    shape: number[];
    fortranOrder: boolean;
  };
  if (data.length < product(shape))
    throw new InputError(`it is cut short: ${data.length} of ${product(shape)} entries`);
  if (shape.length > 3) throw new InputError(`it has the shape (${shape.join(', ')}), with more than three indices`);
  const size = inThree(shape.toReversed(), 1);
  const [dx, dy, dz] = size.map((_, axis) => product(fortranOrder ? size.slice(axis + 1) : size.slice(0, axis)));
  return { size, at: (x, y, z) => Number(data[x * dx + y * dy + z * dz]) };
}

/** The mean of a pixel's colours. */
function greyOf(data: ArrayLike<number>, first: number, channels: number): number {
  return channels < 3 ? data[first] : (data[first] + data[first + 1] + data[first + 2]) / 3;
}

function readPng(bytes: Uint8Array): VoxelImage {
  const { width, height, data, depth, channels, palette } = decodePng(bytes, { checkCrc: true });
  // A palette of greys stands for them, and any other for labels.
  const greys = palette?.every(([red, green, blue]) => red === green && green === blue) ? palette : undefined;
  const rowBytes = Math.ceil((width * depth) / 8);
  const stored = (x: number, y: number): number =>
    depth >= 8
      ? greyOf(data, (x + width * y) * channels, channels)
      : (data[y * rowBytes + ((x * depth) >> 3)] >> (8 - depth - ((x * depth) & 7))) & (2 ** depth - 1);
  return { size: [width, height, 1], at: (x, y) => greys?.[stored(x, y)][0] ?? stored(x, y) };
}

function readTiff(bytes: Uint8Array): VoxelImage {
  // A page that does not give its bits has one, as when NumPy's booleans are saved. The reader lacks that default.
  Object.defineProperty(Object.getPrototypeOf(decodeTiff(bytes, { ignoreImageData: true })[0]), 'bitsPerSample', {
    configurable: true,
    get(this: TiffIfd): number {
      const bits = this.get('BitsPerSample') ?? 1;
      return typeof bits === 'number' ? bits : bits[0];
    },
  });
  const pages = decodeTiff(bytes);
  const [{ width, height }] = pages;
  const odd = pages.findIndex((page) => page.width !== width || page.height !== height);
  if (odd >= 0)
    throw new InputError(
      `page ${odd + 1} is ${pages[odd].width} × ${pages[odd].height}, and the first ${width} × ${height}`,
    );
  const planes = pages.map(({ data, samplesPerPixel: channels, type, bitsPerSample }) => {
    // The reader inverts a page whose zero is drawn white. ImageJ saves masks so, and means the stored values.
    const [start, sign] = type === 0 ? [2 ** bitsPerSample - 1, -1] : [0, 1];
    return (pixel: number): number => start + sign * greyOf(data, pixel * channels, channels);
  });
  return { size: [width, height, pages.length], at: (x, y, z) => planes[z](x + width * y) };
}

function readRaw(file: Uint8Array, { size: given, endian }: RawLayout): VoxelImage {
  const size = inThree(given, 1);
  const width = file.length / product(size);
  if (width !== 1 && width !== 2) {
    throw new InputError(
      `it has ${file.length} bytes, and ${given.join(' × ')} voxels take ${product(size)}, or twice that with 16 bits`,
    );
  }
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const index = (x: number, y: number, z: number): number => x + size[0] * (y + size[1] * z);
  return {
    size,
    at: (x, y, z) => (width === 1 ? file[index(x, y, z)] : view.getUint16(2 * index(x, y, z), endian !== 'big')),
  };
}

const FORMATS = [
  { name: 'a NumPy array', start: /^\x93NUMPY/, ending: /\.npy$/i, read: readNpy },
  { name: 'a PNG', start: /^\x89PNG/, ending: /\.png$/i, read: readPng },
  { name: 'a TIFF', start: /^(II[*+]\0|MM\0[*+])/, ending: /\.tiff?$/i, read: readTiff },
] as const;

/** The start of a file says what it is. Anything else is raw, with x running fastest. */
export function parseImage(bytes: Uint8Array, name: string, raw: RawLayout): VoxelImage {
  const start = Buffer.from(bytes.subarray(0, 8)).toString('latin1');
  const format = FORMATS.find((known) => known.start.test(start));
  const promised = FORMATS.find(({ ending }) => ending.test(name));
  if (!format && promised) throw new InputError(`it is not ${promised.name}, or its start is damaged`);
  if (!format && /\.(npz|jpe?g|gif|bmp|gz|zip)$/i.test(name))
    throw new InputError('save it as .npy, .png, .tif or raw bytes');
  try {
    return format ? format.read(bytes) : readRaw(bytes, raw);
  } catch (error) {
    if (error instanceof InputError || !format) throw error;
    throw new InputError(`it cannot be read as ${format.name}: ${(error as Error).message}`, { cause: error });
  }
}
