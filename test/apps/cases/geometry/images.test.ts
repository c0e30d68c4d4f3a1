/** The fixtures were saved by NumPy, Pillow and tifffile. The voxel (x, y, z) has the level (x + 2y + 3z) mod 5. */
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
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
