/** Tells what kind of image a file or a folder is, and reads its header. */
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, within } from '../../../../common/errors.ts';
import type { ImageOptions } from '../../file/image-keys.ts';
import { Bytes } from './bytes.ts';
import { openMetaImage, openNrrd } from './headed.ts';
import type { Expected, Image } from './image.ts';
import { openNpy } from './npy.ts';
import { openPng } from './png.ts';
import { fitsRaw, openRaw } from './raw.ts';
import { sliceNames, stacked } from './stack.ts';
import { looksLikeText, openText } from './text.ts';
import { openTiff } from './tiff.ts';

const FORMATS = [
  { name: 'a NumPy array', start: /^\x93NUMPY/, ending: /\.npy$/i, open: openNpy },
  { name: 'a PNG', start: /^\x89PNG/, ending: /\.png$/i, open: openPng },
  { name: 'a TIFF', start: /^(II[*+]\0|MM\0[*+])/, ending: /\.tiff?$/i, open: openTiff },
  { name: 'an NRRD file', start: /^(\xef\xbb\xbf)?NRRD000/, ending: /\.(nrrd|nhdr)$/i, open: openNrrd },
  { name: 'a MetaImage', start: /^(\xef\xbb\xbf)?(ObjectType|NDims) *=/m, ending: /\.mh[ad]$/i, open: openMetaImage },
] as const;

const CONVERT = 'save it as TIFF, PNG, NRRD, MetaImage or .npy';
const IN_IMAGEJ = 'open it in ImageJ or Fiji, and save it as TIFF';

const UNREAD: readonly (readonly [name: string, start: RegExp, ending: RegExp, advice: string])[] = [
  ['a JPEG', /^\xff\xd8\xff/, /\.jpe?g$/i, 'its compression alters values, so export the scan as TIFF or PNG'],
  ['a JPEG 2000', /^\0\0\0\fjP {2}/, /\.jp2$/i, CONVERT],
  ['a GIF', /^GIF8[79]a/, /\.gif$/i, CONVERT],
  ['a BMP', /^BM.{4}\0{4}/s, /\.bmp$/i, CONVERT],
  ['a WebP picture', /^RIFF.{4}WEBP/s, /\.webp$/i, CONVERT],
  ['a Netpbm picture', /^P[1-7]\s+[#\dW]/, /\.p[bgpna]m$/i, CONVERT],
  ['a DICOM file', /^.{128}DICM/s, /\.dcm$/i, IN_IMAGEJ],
  ['a NIfTI volume', /^.{344}n[+i]1\0|^.{4}n\+2\0/s, /\.nii(\.gz)?$/i, IN_IMAGEJ],
  ['an MRC volume', /^.{208}MAP /s, /\.mrc$/i, IN_IMAGEJ],
  ['an Amira file', /^# (AmiraMesh|Avizo)/, /\.am$/i, CONVERT],
  ['a VTK file', /^# vtk DataFile|<VTKFile/, /\.vt[ki]$/i, 'open it in ParaView, and save it as MetaImage'],
  ['a MATLAB file', /^MATLAB \d/, /\.mat$/i, 'write the array with fwrite, and give its size and type'],
  ['an HDF5 file', /^\x89HDF/, /\.(h5|hdf5?)$/i, 'save the data set as .npy'],
  ['a NetCDF file', /^CDF[^ -~]/, /\.nc$/i, 'save the variable as .npy'],
  ['a NumPy archive', /^PK.{28}[ -~]*\.npy/s, /\.npz$/i, 'save the one array with numpy.save'],
  ['a zip archive', /^PK[^ -~]{2}/, /\.zip$/i, 'unpack it'],
  ['compressed with gzip', /^[^ -~]\x8b[\b]/, /\.gz$/i, 'unpack it'],
  ['compressed with bzip2 or xz', /^BZh\d1AY|^\xfd7zXZ/, /\.(bz2|xz)$/i, 'unpack it'],
  ['a mesh', /^solid\b/, /\.stl$/i, 'name it under "stl"'],
];

/** The start of a file says what it is. Anything else is text, or raw. */
async function openFile(file: Bytes, options: ImageOptions, expected: Expected): Promise<Image> {
  if (file.length === 0) throw new InputError('it is empty');
  const head = file.head(1024);
  const format = FORMATS.find(({ start }) => start.test(head));
  if (format) return format.open(file, expected);

  const size = expected.every((side) => side !== undefined) ? expected : undefined;
  const promised = FORMATS.find(({ ending }) => ending.test(file.path));
  // Raw voxels may start with anything.
  const isRaw = fitsRaw(file, size, options);
  const unread =
    UNREAD.find(([, start, ending]) => start.test(head) && (promised || !isRaw || ending.test(file.path))) ??
    UNREAD.find(([, , ending]) => !isRaw && ending.test(file.path));
  if (unread) throw new InputError(`it is ${unread[0]}; ${unread[3]}`);
  if (promised) throw new InputError(`it is not ${promised.name}, or its start is damaged`);
  // Text takes about two bytes for a voxel, as 16 bits do.
  const isText = looksLikeText(file) && !fitsRaw(file, size, { type: options.type ?? 'uint8' });
  return isText ? openText(file, size, options.size !== undefined) : openRaw(file, size, options);
}

async function openFolder(folder: string, options: ImageOptions, expected: Expected): Promise<Image> {
  const names = sliceNames(folder);
  const files = names.map((name) => join(folder, name));
  const slices: Image[] = [];
  for (const [i, file] of files.entries())
    slices.push(await within(names[i], () => openFile(Bytes.of(file), options, expected.with(2, 1))));
  const stack = stacked(slices, (index) => names[index]);
  return { ...stack, format: `${stack.format} slices`, files };
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Errors name the path. */
export async function openImage(path: string, options: ImageOptions, expected: Expected): Promise<Image> {
  const file = isFolder(path) ? undefined : Bytes.of(path);
  const image = await within(path, () =>
    file ? openFile(file, options, expected) : openFolder(path, options, expected),
  );
  if (options.type && options.type !== image.type && !image.format.startsWith('text'))
    throw new InputError(`${path}: it says itself that its type is ${image.type}; "type" is for raw voxels`);
  return image;
}
