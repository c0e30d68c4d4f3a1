/** The fixtures were saved by NumPy, Pillow and tifffile. The voxel (x, y, z) has the level (x + 2y + 3z) mod 5. */
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { geometryWarnings } from '../../../../apps/cases/survey/index.ts';
import { range } from '../../../../common/collections.ts';
import { createBoundaries } from '../../../../runtime/boundaries/index.ts';
import { cellsOf, load, run, scratch, writeIn } from '../support.ts';

const image = (name) => resolve('test/fixtures/images', name);
const caseOf = (size, solid) => ({
  scheme: size.length === 2 ? 'd2q9' : 'd3q15',
  size,
  omega: 1,
  solids: [solid],
  steps: 0,
});
const [BOX, PLANE] = [
  [11, 4, 3],
  [11, 4],
];

test.each([
  ['bool.npy', BOX, {}, [0]],
  ['fortran.npy', BOX, {}, [0]],
  ['big-endian.npy', BOX, { threshold: 3000 }, [3, 4]],
  ['labels.npy', BOX, { label: [1, 4] }, [1, 4]],
  ['float.npy', BOX, { threshold: 0.6 }, [3, 4]],
  ['plane.npy', PLANE, { fluid: 'inside' }, [1, 2, 3, 4]],
  ['bytes.raw', BOX, { size: BOX }, [0]],
  ['words.raw', BOX, { endian: 'big', label: 2000 }, [2]],
  ['1-bit.png', PLANE, {}, [0]],
  ['16-bit.png', PLANE, { label: 1000 }, [1]],
  ['colour.png', PLANE, { threshold: 128 }, [0]],
  ['palette.png', PLANE, { label: 3 }, [3]],
  ['imagej.tif', BOX, { threshold: 2500 }, [3, 4]],
  ['mask.tif', BOX, { label: 255 }, [0]],
  ['1-bit.tif', BOX, {}, [0]],
  ['lzw.tif', BOX, {}, [0]],
])('%s is read', async (name, size, options, levels) => {
  const { flow, kernel } = await load(caseOf(size, { image: image(name), ...options }));
  const boundaries = createBoundaries(flow, kernel);
  const cells = Array.from({ length: 44 * (size[2] ?? 1) }, (_, i) => [
    i % 11,
    Math.floor(i / 11) % 4,
    Math.floor(i / 44),
  ]);
  expect(cells.map((cell) => boundaries.isSolid(...cell))).toEqual(
    cells.map(([x, y, z]) => levels.includes((x + 2 * y + 3 * z) % 5)),
  );
});

test.each([
  [
    'bool.npy',
    [3, 4, 11],
    {},
    'it has 11 × 4 × 3 voxels, and the grid 3 × 4 × 11 cells; the last index of an array is x',
  ],
  ['imagej.tif', PLANE, {}, 'it has 11 × 4 × 3 voxels, and the grid 11 × 4 cells'],
  ['bytes.raw', [5, 5, 5], {}, 'it has 132 bytes, and 5 × 5 × 5 voxels take 125'],
  ['bytes.raw', [5, 5, 5], { size: BOX }, 'it has 11 × 4 × 3 voxels, and the grid 5 × 5 × 5 cells'],
  ['bool.npy', BOX, { label: 1, threshold: 1 }, 'give threshold or label, not both'],
])('%s on %j with %j is refused', async (name, size, options, message) => {
  await expect(load(caseOf(size, { image: image(name), ...options }))).rejects.toThrow(message);
});

test.each(['labels.npy', '16-bit.png', 'imagej.tif'])('%s is refused by name if it was cut short', async (name) => {
  const folder = scratch();
  const bytes = readFileSync(image(name));
  writeIn(folder, name, bytes.subarray(0, bytes.length >> 1));
  await expect(load(caseOf(name.endsWith('png') ? PLANE : BOX, { image: name }), folder)).rejects.toThrow(
    `${name}: it `,
  );
});

test('a slit in an image has the flow of the same boxes, and the permeability of its width', async () => {
  const folder = scratch();
  writeIn(
    folder,
    'slit.raw',
    Uint8Array.from({ length: 3 * 12 }, (_, i) => Number(i < 6 || i >= 30)),
  );
  const slit = { ...caseOf([3, 12], { image: 'slit.raw' }), models: 'magic', force: [1e-6, 0], steps: 1500 };
  const boxes = [{ box: { from: [-1, -2], to: [4, 2] } }];
  expect(await cellsOf(slit, { folder })).toEqual(await cellsOf({ ...slit, solids: boxes }));
  const { porosity, permeability, meanVelocity } = await run(slit, { folder });
  // The sum over eight cells of an exact parabola.
  const exact = (8 / 12) * (8 ** 2 / 12 + 1 / 24);
  expect([porosity, permeability, meanVelocity[0] / 6e-6]).toEqual([
    8 / 12,
    expect.closeTo(exact, 8),
    expect.closeTo(exact, 8),
  ]);
});

const solidCells = ({ flow, kernel }) => {
  const [boundaries, [nx, ny]] = [createBoundaries(flow, kernel), flow.size];
  return range(ny).map((y) => range(nx).reduce((row, x) => row + (boundaries.isSolid(x, y, 0) ? '#' : '.'), ''));
};

test('an image is cropped, mirrored and padded, and gives the grid its size', async () => {
  const solid = { image: image('bool.npy'), crop: { from: [3, 0, 1], to: [6, 2, 2] }, mirror: 'x', pad: [1] };
  const flowCase = await load({ ...caseOf(PLANE, solid), size: undefined });
  expect(solidCells(flowCase)).toEqual(['........', '...##...']);
  const inside = await load({ ...caseOf(PLANE, { ...solid, mirror: true, fluid: 'inside' }), size: undefined });
  expect(solidCells(inside)).toEqual(['.######.', '.##..##.', '.##..##.', '.######.']);
  expect(inside.flow.solids[0].image.summary).toBe(
    '11 × 4 × 3 voxels of uint8 (NumPy), cropped to 3 × 2, mirrored along x and y, with the values 0 and 1; 83.33% is solid',
  );
  const whole = { ...caseOf(PLANE, { image: solid.image }), size: undefined };
  await expect(load(whole)).rejects.toThrow('and the scheme 2 dimensions; take one slice with "crop"');
  await expect(load({ ...whole, solids: [] })).rejects.toThrow('size: missing');
});

test('the image of an input gives the grid its size too', async () => {
  const folder = scratch();
  writeIn(folder, 'drag.yaml', 'inputs: {k: 0}\nforce: [-k*ux, -k*uy]');
  const inputs = { k: { image: image('plane.npy'), mirror: 'y' } };
  const { flow } = await load({ scheme: 'd2q9', models: 'drag.yaml', inputs, omega: 1, steps: 0 }, folder);
  expect(flow.size).toEqual([11, 8]);
});

test('a mask in one bit takes a threshold for its bits or for its greys', async () => {
  const cellsWith = async (name, options) =>
    solidCells(await load(caseOf([21, 18], { image: image(`written/${name}`), ...options })));
  const cells = await cellsWith('one-bit.png', { label: 1 });
  expect(cells[0]).toBe('#....#....#....#....#');
  expect(await cellsWith('one-bit.png', { threshold: 128 })).toEqual(cells);
  expect(await cellsWith('one-bit-white.tif', { label: 255 })).toEqual(cells);
});

test('raw words are refused if they look signed and that matters, and are unsigned otherwise', async () => {
  const scan = caseOf([21, 18, 5], { image: image('written/int16.raw'), threshold: 700 });
  await expect(load(scan)).rejects.toThrow('with "type: int16" from -1000 to 1800');
  const folder = scratch();
  writeIn(folder, 'a.raw', Uint16Array.of(0, 900, 60000, 65535));
  expect(solidCells(await load(caseOf([4, 1], { image: 'a.raw', threshold: 30000 }), folder))).toEqual(['..##']);
});

test('a rule that selects nothing or everything is told with the values that there are', async () => {
  const warningsWith = async (name, options) =>
    geometryWarnings(await load(caseOf([21, 18, 5], { image: image(`written/${name}`), ...options })));
  expect(await warningsWith('int64.tif', { label: 3 })).toEqual([
    expect.stringContaining('the label 3 selects no voxel, as it has the values -2, -1, 0, 1 and 2'),
  ]);
  await expect(warningsWith('white-float.tif', { threshold: -1 })).rejects.toThrow(
    'the threshold -1 selects every voxel, as it has the values -0.5, -0.25, 0, 0.25 and 0.5',
  );
  expect(await warningsWith('thick-slices.mha', {})).toEqual([expect.stringContaining('has voxels of 0.5 × 0.5 × 2')]);
});

test('no output may replace a slice', async () => {
  const solid = { image: image('written/slices') };
  const output = { png: image('written/slices/s9.png') };
  await expect(load({ ...caseOf([21, 18, 5], solid), output })).rejects.toThrow('s9.png');
});
