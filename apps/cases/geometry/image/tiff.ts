/** TIFF: which of its pages and planes are the slices of a volume. geotiff parses the directories. */
import { range } from '../../../../common/collections.ts';
import { InputError, within } from '../../../../common/errors.ts';
import { product } from '../../../../runtime/grid/box.ts';
import type { Bytes } from './bytes.ts';
import { blameFile, damaged, type Expected, type Image } from './image.ts';
import { greysOf, isVoxelType, shadesOf, withPalette } from './numbers.ts';
import { lengthOf, packedImage } from './packed.ts';
import { stacked } from './stack.ts';
import { listIn, pageOf, samplesOf, type Tags, type TiffPage, UNCOMPRESSED } from './tiff-page.ts';

const [ZERO_IS_WHITE, ZERO_IS_BLACK, RGB, PALETTE] = [0, 1, 2, 3];
const COLOUR_SPACES: Readonly<Record<number, string>> = { 5: 'CMYK', 6: 'YCbCr', 8: 'L*a*b*' };
/** The bits of NewSubfileType that mark a thumbnail, and the mask of a page's transparency. */
const [REDUCED, MASK] = [1, 4];

async function directoriesOf(file: Bytes): Promise<Tags[]> {
  const { GeoTIFF } = await import('geotiff');
  const fetchSlice = async ({ offset, length }: { offset: number; length: number }) => ({
    offset,
    length,
    data: file.part(offset).read(0, length).buffer,
  });
  const { parser, firstIFDOffset } = await GeoTIFF.fromSource({
    fetchSlice,
    fetch: (slices) => Promise.all(slices.map(async (slice) => (await fetchSlice(slice)).data)),
    fileSize: file.length,
    close: async () => {},
  });
  // What it would put off, it reads as little-endian in any file.
  parser.eager = true;
  const directories = new Map<number, Tags>();
  for (let offset = firstIFDOffset; offset !== 0; ) {
    if (directories.has(offset)) throw damaged(`its pages go round in a loop after page ${directories.size}`);
    const directory = await parser.parseFileDirectoryAt(offset);
    directories.set(offset, directory.toObject());
    offset = directory.nextIFDByteOffset;
  }
  return [...directories.values()];
}

function withoutExtras(directories: readonly Tags[]): Tags[] {
  const widest = directories.reduce((most, tags) => Math.max(most, Number(tags.ImageWidth)), 0);
  return directories.filter(({ NewSubfileType: kind = 0, ImageWidth: width }) => {
    return !(Number(kind) & MASK || (Number(kind) & REDUCED && Number(width) < widest));
  });
}

/** How many channels, slices and times the pages run through, if ImageJ, OME or tifffile has said so. */
function countsIn(description: string, { width, height, samples }: TiffPage): number[] {
  const count = (key: string): number => Number(new RegExp(`\\b${key}="?(\\d+)`).exec(description)?.[1] ?? 1);
  if (description.startsWith('ImageJ')) {
    const counts = ['channels', 'slices', 'frames'].map(count);
    return product(counts) === count('images') ? counts : [count('images')];
  }
  if (description.includes('<OME')) return [Math.ceil(count('SizeC') / samples), count('SizeZ'), count('SizeT')];
  const shape = (/^\{.*?"shape": \[(.*?)\]/.exec(description)?.[1].split(',') ?? []).map(Number);
  const leading = shape.findIndex((_, axis) => product(shape.slice(axis)) === width * height * samples);
  return shape.slice(0, Math.max(0, leading));
}

function coloursOf(tags: Tags, bits: number): number[][] {
  const map = listIn(tags, 'ColorMap');
  if (map.length !== 3 * 2 ** bits) throw damaged('its palette has the wrong length');
  // Colours have 16 bits, though some writers fill only the low 8.
  const shift = bits <= 8 && map.some((level) => level > 255) ? 8 : 0;
  return range(2 ** bits).map((index) => range(3).map((colour) => map[colour * 2 ** bits + index] >> shift));
}

/** Values count as they are stored, also if zero is drawn white: ImageJ and tifffile save masks so. */
function sliceOf(tags: Tags, page: TiffPage, isImageJ: boolean): Image {
  const [photometric = ZERO_IS_BLACK] = listIn(tags, 'PhotometricInterpretation');
  if (![ZERO_IS_WHITE, ZERO_IS_BLACK, RGB, PALETTE].includes(photometric))
    throw new InputError(`its colours are ${COLOUR_SPACES[photometric] ?? 'of an unusual kind'}; save it in greys`);
  if (page.samples > 4) throw new InputError(`it has ${page.samples} channels; save one of them`);
  const image: Image = {
    format: 'TIFF',
    type: page.type,
    size: [page.width, page.height, 1],
    shades: shadesOf(page.bits, photometric === ZERO_IS_WHITE),
    async *pages() {
      yield greysOf(await samplesOf(page), page.samples);
    },
  };
  // To ImageJ a palette is only a way to show the values.
  return photometric === PALETTE && !isImageJ ? withPalette(image, coloursOf(tags, page.bits)) : image;
}

/** tifffile takes an array whose first or last index has 3 or 4 values for the colours of one page. */
function foldedVolume(page: TiffPage, [nx, ny, nz]: Expected): Image | undefined {
  const { width, height, samples, planar, type } = page;
  const isFolded = planar ? samples === (nz ?? samples) : samples === nx && width === ny && height === nz;
  if (samples === 1 || !isFolded) return undefined;
  const size = planar ? [width, height, samples] : [samples, width, height];
  const area = size[0] * size[1];
  return {
    format: 'TIFF',
    type,
    size,
    async *pages(from, to) {
      const values = await samplesOf(page);
      for (let z = from; z < to; z++)
        yield new Float64Array(area).map((_, i) => values[planar ? i * samples + z : z * area + i]);
    },
  };
}

/** ImageJ saves a stack of more than 4 GB with one directory, after whose page the others follow. */
function unlistedPages(file: Bytes, page: TiffPage, count: number): Image | undefined {
  const { width, height, type, bigEndian, samples, blocks } = page;
  if (page.compression !== UNCOMPRESSED || page.planar || page.block[0] !== width || !isVoxelType(type)) return;
  const packing = { size: [width, height, count], type, bigEndian, channels: samples };
  const [start, length] = [blocks[0].start, lengthOf(packing)];
  return start + length <= file.length ? packedImage('TIFF', file.part(start, length), packing) : undefined;
}

export async function openTiff(file: Bytes, expected: Expected): Promise<Image> {
  const directories = withoutExtras(await directoriesOf(file).catch(blameFile));
  if (directories.length === 0) throw damaged('it has no page');
  const bigEndian = file.head(1) === 'M';
  const pages = directories.map((tags) => pageOf(tags, file, bigEndian));
  const description = String(directories[0].ImageDescription ?? '');
  const [isImageJ, counts] = [description.startsWith('ImageJ'), countsIn(description, pages[0])];
  const promised = product(counts);
  // Tools that take pages out of a stack keep its description, so a case may vouch for the pages that are there.
  const isShort =
    pages.length < promised && pages.length !== expected[2] && (isImageJ || description.includes('"truncated": true'));
  if ((isShort || pages.length === promised) && counts.filter((count) => count > 1).length > 1) {
    throw new InputError(
      `its pages run through ${counts.filter((count) => count > 1).join(' × ')} channels, slices or times; save one channel at one time`,
    );
  }
  if (isShort) {
    const whole = pages.length === 1 && unlistedPages(file, pages[0], promised);
    if (whole) return whole;
    throw damaged(`it has ${pages.length} of the ${promised} pages that its description gives`);
  }
  const folded = pages.length === 1 && foldedVolume(pages[0], expected);
  if (folded) return folded;
  const nameOf = (index: number): string => `page ${index + 1}`;
  const slices = pages.map((page, i) => within(nameOf(i), () => sliceOf(directories[i], page, isImageJ)));
  return stacked(slices, nameOf);
}
