/** NRRD and MetaImage: a header in text, with the voxels after it or in a file that it names. */
import { dirname, isAbsolute, join } from 'node:path';
import { InputError } from '../../../../common/errors.ts';
import { quote } from '../../../../common/text.ts';
import type { Vector } from '../../../../runtime/grid/box.ts';
import type { VoxelType } from '../../file/image-keys.ts';
import { Bytes } from './bytes.ts';
import { checkSides, damaged, type Image } from './image.ts';
import { isVoxelType } from './numbers.ts';
import { lengthOf, type Packing, packedImage } from './packed.ts';
import { openText } from './text.ts';

const LONGEST_HEADER = 2 ** 20;

/** Both formats name their types after those of C. MetaImage's `long` has 32 bits on every machine. */
const C_TYPES = new Map(
  Object.entries({ char: 'int8', short: 'int16', int: 'int32', long: 'int32', longlong: 'int64' }),
);

function typeOf(name: string): VoxelType {
  const plain = name.toLowerCase().replace(/^met_|^signed|_t$|(?<=(short|long) )int$|[ _]/g, '');
  const [, unsigned, base] = /^(unsigned|u)?(.*)$/.exec(plain) ?? [];
  const type =
    base === 'float' ? 'float32' : base === 'double' ? 'float64' : `${unsigned ? 'u' : ''}${C_TYPES.get(base) ?? base}`;
  if (isVoxelType(type)) return type;
  throw new InputError(`its type ${quote(name)} is not a plain number; save it with one that is`);
}

class Header {
  /** Where the voxels start, if they are in the same file. */
  readonly end: number;
  private readonly file: Bytes;
  private readonly fields: ReadonlyMap<string, string>;

  /** `field` matches a line's key and its value, and `last` the end of the header. */
  constructor(file: Bytes, field: RegExp, last: RegExp) {
    const head = file.head(LONGEST_HEADER);
    const found = last.exec(head);
    this.file = file;
    this.end = found ? found.index + found[0].length : head.length;
    const lines = file.read(0, this.end).toString().matchAll(field);
    this.fields = new Map([...lines].map(([, key, value]) => [key.toLowerCase().replaceAll(' ', ''), value.trim()]));
  }

  get(key: string): string | undefined {
    return this.fields.get(key.toLowerCase().replaceAll(' ', ''));
  }

  need(key: string): string {
    const value = this.get(key);
    if (value) return value;
    throw damaged(`its header has no "${key}"`);
  }

  /** The sides of the image, which must be as many as the key `count` says. */
  sides(key: string, count: string): Vector {
    const sides = numbersIn(this.need(key));
    if (sides.length !== Number(this.need(count))) throw damaged(`its "${key}" and its "${count}" disagree`);
    checkSides(sides);
    return sides;
  }

  /** What follows the header, or the file that it names. */
  data(name: string | undefined): Bytes {
    if (name === undefined) return this.file.part(this.end);
    if (/^LIST\b|%\d*d/.test(name))
      throw new InputError('its voxels are in a list of files; name the folder that has them, or save it as one file');
    return Bytes.of(isAbsolute(name) ? name : join(dirname(this.file.path), name));
  }
}

function numbersIn(text: string): number[] {
  return text.split(/\s+/).map(Number);
}

/** A skip of −1 means that the voxels are the last bytes of the file. */
function skipped(data: Bytes, skip: number, packing: Packing): Bytes {
  return data.part(skip === -1 ? Math.max(0, data.length - lengthOf(packing)) : skip);
}

function textImage(format: string, data: Bytes, { size, type, channels = 1 }: Packing): Image {
  if (channels > 1 || size.length > 3) throw new InputError('it holds several volumes; save one channel at one time');
  return { ...openText(data, size, true), format, type, files: [data.path] };
}

function nrrdSpacing(header: Header): Vector | undefined {
  const directions = header.get('space directions')?.match(/(?<=\().*?(?=\))/g);
  const lengths = directions?.map((direction) => Math.hypot(...direction.split(',').map(Number)));
  return lengths ?? numbersIn(header.get('spacings') ?? 'nan').filter(Number.isFinite);
}

export function openNrrd(file: Bytes): Image {
  const header = new Header(file, /^([^#:\n]+): (.*)/gm, /\n\r?\n/);
  const [sides, type] = [header.sides('sizes', 'dimension'), typeOf(header.need('type'))];
  const encoding = header.need('encoding').toLowerCase();
  const isText = ['ascii', 'text', 'txt'].includes(encoding);
  if (!isText && !['raw', 'gzip', 'gz'].includes(encoding))
    throw new InputError(`its encoding is ${quote(encoding)}; save it as raw or gzip`);
  const hasChannels = /^(\S*(color|vector)|list|complex|none)\b/i.test(
    header.get('kinds') ?? header.get('space directions') ?? '',
  );
  const packing = {
    size: hasChannels ? sides.slice(1) : sides,
    channels: hasChannels ? sides[0] : 1,
    type,
    bigEndian: !isText && !type.endsWith('int8') && header.need('endian').toLowerCase() === 'big',
    deflated: encoding.startsWith('gz'),
  };
  const [lines, skip] = ['line skip', 'byte skip'].map((key) => Number(header.get(key) ?? 0));
  if (lines !== 0 || (skip !== 0 && packing.deflated))
    throw new InputError('its header skips lines, or bytes of a gzip stream; save it as one .nrrd file');
  const data = skipped(header.data(header.get('data file')), skip, packing);
  return { ...(isText ? textImage : packedImage)('NRRD', data, packing), spacing: nrrdSpacing(header) };
}

export function openMetaImage(file: Bytes): Image {
  const header = new Header(file, /^\s*(\w+)[ \t]*=(.*)/gm, /^\s*ElementDataFile\s*=[^\n]*\n?/im);
  const isTrue = (key: string): boolean => /^(t|1)/i.test(header.get(key) ?? '');
  const packing = {
    size: header.sides('DimSize', 'NDims'),
    channels: Number(header.get('ElementNumberOfChannels') ?? 1),
    type: typeOf(header.need('ElementType').replace(/_ARRAY$/, '')),
    bigEndian: isTrue('BinaryDataByteOrderMSB') || isTrue('ElementByteOrderMSB'),
    deflated: isTrue('CompressedData'),
  };
  const name = header.need('ElementDataFile');
  const whole = header.data(name.toUpperCase() === 'LOCAL' ? undefined : name);
  const data = skipped(whole, Number(header.get('HeaderSize') ?? 0), packing);
  const isText = header.get('BinaryData') !== undefined && !isTrue('BinaryData');
  const spacing = header.get('ElementSpacing');
  return {
    ...(isText ? textImage : packedImage)('MetaImage', data, packing),
    spacing: spacing ? numbersIn(spacing) : undefined,
  };
}
