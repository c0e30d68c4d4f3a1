/** Every value of the images that test/fixtures/images/write.py has other programs write, and what is refused. */
import { cpSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { openScan } from '../../../../apps/cases/geometry/scan.ts';
import { voxelValues } from '../../../../apps/cases/geometry/voxel-values.ts';
import { range } from '../../../../common/collections.ts';
import { InputError } from '../../../../common/errors.ts';
import { seededRandom } from '../../../../common/random.ts';
import { scratch, writeIn } from '../support.ts';

const written = (name) => resolve('test/fixtures/images/written', name);
const [BOX, PLANE] = [
  [21, 18, 5],
  [21, 18],
];
const level = (x, y, z) => (x * x + 2 * y + 3 * z + x * y) % 5;
const overGrid = ([nx, ny, nz = 1], at) =>
  range(nx * ny * nz).map((i) => at(i % nx, Math.floor(i / nx) % ny, Math.floor(i / nx / ny)));
const read = async (...args: Parameters<typeof voxelValues>) => [...(await voxelValues(...args))];

function saved(name, content) {
  const folder = scratch();
  writeIn(folder, name, content);
  return join(folder, name);
}

const grey = (l) => 60 * l;
const signed = (l) => 700 * l - 1000;
const real = (l) => l / 4 - 0.5;
const colour = (l) => 60 * l + 3;
const mask = (l) => Number(l === 0);

const EXACT: [string, number[], (level: number, z: number) => number][] = [
  ['int16.tif', BOX, signed],
  ['int64.tif', BOX, (l) => l - 2],
  ['float16.tif', BOX, real],
  ['white-float.tif', BOX, real],
  ['float-predictor.tif', BOX, real],
  ['big-endian-tiles.tif', BOX, signed],
  ['lzw.tif', BOX, signed],
  ['zstd.tif', BOX, signed],
  ['packbits-reversed.tif', BOX, mask],
  ['colour-tiles.tif', BOX, colour],
  ['colour-planes.tif', BOX, colour],
  ['three-slices.tif', [21, 18, 3], grey],
  ['one-directory.tif', BOX, grey],
  ['thumbnail.tif', BOX, grey],
  ['vtk.tif', BOX, grey],
  // As `tiffinfo -d` shows them.
  ['12-bit.tif', PLANE, (l) => [0, 0x3c3, 0x786, 0xb4a, 0xf0d][l]],
  ['grey-palette.tif', PLANE, (l) => 240 - 60 * l],
  ['grey-palette.png', PLANE, (l) => 240 - 60 * l],
  ['alike-colours.png', PLANE, (l) => l],
  ['transparent.png', PLANE, grey],
  ['one-bit.png', PLANE, mask],
  ['interlaced.png', PLANE, mask],
  ['slices', BOX, (l, z) => (z === 2 ? 255 * mask(l) : grey(l))],
  ['gzip.nrrd', BOX, signed],
  ['header.nhdr', BOX, signed],
  ['text.nrrd', PLANE, signed],
  ['colour.nrrd', BOX, colour],
  ['detached.mhd', BOX, signed],
  ['thick-slices.mha', BOX, grey],
  ['float16.npy', PLANE, real],
  ['table.csv', PLANE, real],
];

test.each(EXACT)('%s gives its size, every value, and any part', async (name, size, valueAt) => {
  const at = (x, y, z) => valueAt(level(x, y, z), z);
  expect((await openScan(written(name), {}, size.length)).size.slice(0, size.length)).toEqual(size);
  expect(await read(written(name), size)).toEqual(overGrid(size, at));
  const [from, to, part] = [
    [14, 3, 1],
    [19, 17, 3],
    [5, 14, 2],
  ].map((vector) => vector.slice(0, size.length));
  expect(await read(written(name), part, { crop: { from, to } })).toEqual(
    overGrid(part, (x, y, z) => at(x + 14, y + 3, z + (from[2] ?? 0))),
  );
});

test('LZW with codes of every width', async () => {
  expect(await read(written('long-lzw.tif'), [120, 100])).toEqual(
    range(12000).map((i) => Math.floor(i ** 2 / 7) % 251),
  );
});

test('the grid tells whether three samples are colours or voxels', async () => {
  const at = (x, y, z) => grey(level(x, y, z));
  expect(await read(written('three-columns.tif'), [3, 18, 5])).toEqual(overGrid([3, 18, 5], at));
  expect(await read(written('three-slices.tif'), PLANE)).toEqual(
    overGrid(PLANE, (x, y) => (at(x, y, 0) + at(x, y, 1) + at(x, y, 2)) / 3),
  );
});

test.each([
  ['hyperstack.tif', [21, 18, 10], {}, 'its pages run through 2 × 5 channels, slices or times'],
  ['fax.tif', PLANE, {}, 'CCITT Group 4; convert it with "tiffcp -c zip"'],
  ['cmyk.tif', PLANE, {}, 'its colours are CMYK'],
  ['photo.jpg', PLANE, {}, 'it is a JPEG'],
  ['int16.tif', BOX, { type: 'uint16' }, 'it says itself that its type is int16'],
  ['int16.tif', BOX, { crop: { to: [21, 19] } }, '"crop" cannot take those from 0 to 19 along y'],
  ['int16.tif', BOX, { mirror: 'x' }, '21 × 18 × 5 voxels, which become 42 × 18 × 5 voxels, and the grid 21 × 18 × 5'],
  ['int16.raw', BOX, {}, 'with "type: int16" from -1000 to 1800'],
  ['int16.raw', [21, 9, 5], {}, 'give its type, such as float32 or int32'],
  ['int16.raw', BOX, { crop: { from: [1] } }, 'give "size" beside "image"'],
  ['table.csv', [18, 21], {}, 'it has 21 × 18 voxels, and the grid 18 × 21 cells; the last index of an array is x'],
])('%s on %j with %j is refused', async (name, size, options, message) => {
  await expect(read(written(name), size, options)).rejects.toThrow(message);
});

test('a format is known by its start, whatever its name', async () => {
  await expect(read(saved('scan.tif', readFileSync(written('photo.jpg'))), PLANE)).rejects.toThrow('it is a JPEG');
  await expect(read(saved('IM0001', `${'\0'.repeat(128)}DICM`), PLANE)).rejects.toThrow('it is a DICOM file');
  expect(await read(saved('scan.raw', Uint8Array.of(255, 216, 255, 0)), [2, 2])).toEqual([255, 216, 255, 0]);
  await expect(read('/dev/null', PLANE)).rejects.toThrow('it is not a plain file');
});

test('raw voxels of any type, in either byte order', async () => {
  expect(await read(written('int16.raw'), BOX, { type: 'int16' })).toEqual(
    overGrid(BOX, (...at) => signed(level(...at))),
  );
  const reals = Buffer.from(Float64Array.of(0.1, -2, 3e9, 4).buffer).swap64();
  expect(await read(saved('a.raw', reals), [2, 2], { type: 'float64', endian: 'big' })).toEqual([0.1, -2, 3e9, 4]);
  const words = saved('a.raw', Buffer.from(Uint16Array.of(100, 1200, 2303, 4000).buffer).swap16());
  await expect(read(words, [2, 2])).rejects.toThrow('with "type: uint16, endian: big" from 100 to 4000');
  expect(await read(words, [2, 2], { endian: 'big' })).toEqual([100, 1200, 2303, 4000]);
});

test.each([
  ['one to a line', '0\n1\n1\n0\n0\n1\n1\n1\n'],
  ['on one line', '0 1 1 0 0 1 1 1'],
  ['wrapped', '0 1 1\n0 0 1\n1 1\n'],
  ['a slice to a line', '0\t1\t1\t0\r\n0\t1\t1\t1\r\n'],
  ['with empty lines', '0, 1,\n1, 0,\n\n0, 1,\n1, 1,\n'],
  ['from a spreadsheet', '\uFEFF"FALSE";"TRUE"\nTRUE;FALSE\n0;1.0\n1e0;+1\n;\n'],
  ['drawn', '01\n10\n\n01\n11\n'],
  ['in UTF-16', Buffer.from('\uFEFF0 1\n1 0\n0 1\n1 1\n', 'utf16le')],
])('a mask as text, %s', async (_, text) => {
  expect(await read(saved('mask.dat', text), [2, 2, 2])).toEqual([0, 1, 1, 0, 0, 1, 1, 1]);
});

test.each([
  ['x y\n0 1\n1 0\n', 'line 1: "x" is not a number; keep only the voxels'],
  ['0,5;1\n1;0\n', 'line 1: "0,5" is not a number; write decimals with a point'],
  ['0 1\n1\n0 1\n', 'line 2 has 1 numbers, and the first row 2'],
  ['0\n1\n1\n', 'it has 3 numbers, and 2 × 2 voxels take 4'],
  ['0,1,2,3,4\n0,0,1,1,0\n', 'its first row numbers the columns'],
  ['0,,1\n1,0,1\n', 'line 1: "" is not a number'],
])('the text %j is refused', async (text, message) => {
  await expect(read(saved('mask.txt', text), [2, 2])).rejects.toThrow(message);
});

test('a folder must hold one whole series of slices that are alike', async () => {
  const folder = scratch();
  cpSync(written('slices'), folder, { recursive: true });
  for (const other of ['scan.log', '._s8.png', 'Thumbs.db', 'overview.tif']) writeIn(folder, other, 'not a slice');
  mkdirSync(join(folder, 'out'));
  expect(await read(folder, BOX)).toEqual(await read(written('slices'), BOX));
  cpSync(written('alike-colours.png'), join(folder, 's13.png'));
  await expect(read(folder, BOX)).rejects.toThrow('s13.png has other colours in its palette than s8.png');
  cpSync('test/fixtures/images/16-bit.png', join(folder, 's13.png'));
  await expect(read(folder, BOX)).rejects.toThrow('s13.png has 11 × 4 voxels of uint16, and s8.png has 21 × 18');
  for (const [from, to, message] of [
    ['s13.png', 's14.png', 'a slice is missing between "s12.png" and "s14.png"'],
    ['s14.png', 's012.png', '"s012.png" and "s12.png" have the same number'],
    ['s012.png', 'preview.png', '"preview.png" is not numbered as "s10.png" is'],
  ]) {
    renameSync(join(folder, from), join(folder, to));
    await expect(read(folder, BOX)).rejects.toThrow(message);
  }
});

test('a TIFF whose page points at itself is refused, and a wrong size before anything is decoded', async () => {
  const bytes = readFileSync(written('grey-palette.tif'));
  const first = bytes.readUInt32LE(4);
  bytes.writeUInt32LE(first, first + 2 + 12 * bytes.readUInt16LE(first));
  await expect(read(saved('loop.tif', bytes), PLANE)).rejects.toThrow('its pages go round in a loop');
  const garbled = saved('garbled.tif', readFileSync(written('long-lzw.tif')).fill(255, 100, 200));
  await expect(read(garbled, PLANE)).rejects.toThrow('it has 120 × 100 voxels');
  await expect(read(garbled, [120, 100])).rejects.toThrow('an LZW code that stands for nothing');
});

const SINGLE = EXACT.filter(([name]) => !/slices$|\.(nhdr|mhd|csv)$/.test(name));

test.each(SINGLE)(
  '%s is refused if it is cut short, and no damage gives anything but an InputError',
  async (name, size) => {
    const [bytes, random, folder] = [readFileSync(written(name)), seededRandom(1), scratch()];
    const outcome = (content) => {
      writeIn(folder, name, content);
      return read(join(folder, name), size).catch((error) => error);
    };
    expect(await outcome(bytes.subarray(0, bytes.length >> 1))).toBeInstanceOf(InputError);
    for (let trial = 0; trial < Number(process.env.DAMAGE_TRIALS ?? 8); trial++) {
      const at = Math.floor(random() * (trial % 2 ? bytes.length : Math.min(bytes.length, 200)));
      const result = await outcome(bytes.with(at, Math.floor(256 * random())));
      if (result instanceof Error && !(result instanceof InputError)) throw result;
    }
  },
);
