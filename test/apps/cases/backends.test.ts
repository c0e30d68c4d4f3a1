/** One case with every boundary, solid and output gives the same files on every back end, in 2D and in 3D. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { binaryStl } from '../../../examples/sphere.ts';
import { largestDifference, TARGETS } from '../../support/backends.ts';
import { cuboid } from './geometry/meshes.ts';
import { run, scratch } from './support.ts';

function caseIn(scheme, dimensions) {
  const vector = (...entries) => entries.slice(0, dimensions);
  return {
    scheme,
    size: vector(14, 7, 5),
    omega: 1.7,
    force: vector('1e-4*sin(t/3 + y)', '1e-5*x', 1e-5),
    boundaries: {
      'x-': { type: 'inlet', velocity: vector('0.03*sin(pi*y/ny)*(1 + t/20)', 0, 0) },
      'x+': { type: 'outlet', pressure: 1e-3 },
      'y-': { type: 'wall', velocity: vector(0.01, 0, 0.02) },
      'y+': 'slip',
    },
    solids: [
      { sphere: { centre: vector(2.8, 3.4, 0.7), radius: 1.4 } },
      { cylinder: { centre: vector(6.1, 5.2, 0), radius: 1.1 } },
      { box: { from: vector(6, 0, 1), to: vector(7.7, 1.8, 3.2) } },
      { stl: 'cube.stl', scale: 2.4, rotate: [0, 0, 30], translate: [10.5, 2, 0.1] },
    ],
    steps: 9,
    output: {
      fields: ['pressure', 'vorticity', 'stress'],
      csv: 'cells.csv',
      forces: { file: 'forces.csv', every: 2 },
      probes: { file: 'probes.csv', every: 3, points: [vector(4.9, 2.2, 1)] },
      vti: 'flow.vti',
      png: 'flow.png',
    },
  };
}

async function numbersFrom(document, options = {}) {
  const folder = scratch();
  writeFileSync(join(folder, 'cube.stl'), binaryStl(cuboid([0, 0, 0], [1, 1, 1])));
  const { csv, file, solids } = await run(document, { folder, ...options });
  expect(solids.filter(({ force }) => force[0] === 0)).toEqual([]);
  expect(readFileSync(file('flow.vti'), 'utf8')).toContain('Name="stress"');
  const rows = ['cells.csv', 'forces.csv', 'probes.csv'].flatMap(csv);
  return rows.flatMap(({ solid, ...numbers }) => Object.values(numbers));
}

describe.each([
  ['d2q9', 2],
  ['d3q27', 3],
])('%s', (scheme, dimensions) => {
  const document = caseIn(scheme, dimensions);
  for (const { name, options, tolerance, skip } of TARGETS.filter(({ name }) => name !== 'ts f64')) {
    test.skipIf(skip)(`on ${name} equals ts f64`, async () => {
      const [numbers, expected] = [await numbersFrom(document, options), await numbersFrom(document)];
      expect(largestDifference(numbers, expected)).toBeLessThan(tolerance);
    });
  }
});
