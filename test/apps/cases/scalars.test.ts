/** Scalars in a case file, against exact solutions. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { numberWarnings } from '../../../apps/cases/survey/numbers.ts';
import { largestDifference } from '../../support/backends.ts';
import { cellsOf, load, run, worst } from './support.ts';

const walls = { 'x-': 'wall', 'x+': 'wall' };
const slab = (T, changes = {}) => ({
  scheme: 'd2q9',
  size: [8, 2],
  omega: 1,
  boundaries: walls,
  scalars: { T: { diffusivity: 0.2, ...T } },
  steps: 4000,
  ...changes,
});

test('a flux in and a value out give a straight profile, in units, and every output shows it', async () => {
  const boundaries = { 'x-': { flux: 0.003 }, 'x+': { value: 293 } };
  const output = {
    csv: 'a.csv',
    vti: 'a.vti',
    png: { file: 'a.png', field: 'T' },
    probes: { file: 'p.csv', points: [[0.04, 0.01]] },
  };
  const result = await run(
    slab({ diffusivity: 1e-4, initial: 293, boundaries }, { units: { dx: 0.01, dt: 0.2 }, output }),
  );
  expect(worst(result.csv('a.csv'), ({ x, T }) => T - 293 - 30 * (0.08 - x))).toBeLessThan(1e-9);
  expect(result.csv('p.csv')[0].T).toBeCloseTo(294.2, 9);
  expect(result.fluxes.T).toEqual({ 'x-': expect.closeTo(6e-5, 13), 'x+': expect.closeTo(-6e-5, 13) });
  expect(readFileSync(result.file('a.vti'), 'utf8')).toContain('Name="T"');
  expect(readFileSync(result.file('a.png'), 'latin1')).toContain('T from 293.1');
});

test('a curved solid gives its flux for each unit of its true area', async () => {
  const solids = [{ name: 'rod', cylinder: { centre: [12.2, 11.7], radius: 7.4 } }];
  const { fluxes, scalars } = await run(
    slab({ boundaries: { rod: { flux: 0.01 } } }, { size: [24, 24], solids, steps: 10 }),
  );
  expect(fluxes.T.rod / (2 * Math.PI * 7.4 * 0.01)).toBeCloseTo(1, 1);
  expect(scalars.T.total).toBeCloseTo(10 * fluxes.T.rod, 10);
});

test('what an inlet brings leaves through the outlet', async () => {
  const boundaries = { 'x-': { type: 'inlet', velocity: [0.05, 0] }, 'x+': 'outlet' };
  const { scalars, fluxes } = await run(slab({ initial: -1, boundaries: { 'x-': { value: -3 } } }, { boundaries }));
  expect([scalars.T.min, scalars.T.max, fluxes.T['x-'], fluxes.T['x+']]).toEqual(
    [-3, -3, -0.3, 0.3].map((value) => expect.closeTo(value, 4)),
  );
});

test('a reaction follows its rate to second order, and keeps the sum', async () => {
  const scalars = {
    A: { diffusivity: 0.1, initial: 1, source: '-0.02*A^2' },
    B: { diffusivity: 0.2, source: '0.02*A^2' },
  };
  const [{ A, B }] = await cellsOf({ scheme: 'd2q9', size: [1, 1], omega: 1, scalars, steps: 50 });
  expect([A, A + B]).toEqual([expect.closeTo(0.5, 4), expect.closeTo(1, 13)]);
});

describe('a viscosity that varies', () => {
  const couette = {
    size: [32, 1],
    omega: undefined,
    boundaries: { 'x-': 'wall', 'x+': { type: 'wall', velocity: [0, 0.01] } },
    steps: 8000,
  };
  const exact = (x) => (0.01 * (1 - Math.exp(-x / 32))) / (1 - Math.exp(-1));
  test.each([
    ['with the place', { viscosity: '0.15*exp(x/nx)', scalars: undefined }],
    ['with a scalar', { viscosity: '0.15*exp(T)' }],
  ])('%s bends a shear flow, whose stress stays uniform', async (_, changes) => {
    const T = { initial: 'x/nx', boundaries: { 'x-': { value: 0 }, 'x+': { value: 1 } } };
    const cells = await cellsOf(slab(T, { ...couette, ...changes, output: { fields: ['stress'] } }), {
      backend: 'wasm',
    });
    expect(worst(cells, ({ x, uy }) => uy - exact(x))).toBeLessThan(1e-5);
    expect(worst(cells, ({ sxy }) => sxy / cells[0].sxy - 1)).toBeLessThan(1e-3);
  });
});

test('an offset of 293 costs nothing in f32', async () => {
  const cavity = (T0) => {
    const T = { initial: T0, boundaries: { 'x-': { value: T0 + 0.01 }, 'x+': { value: T0 } } };
    return slab(T, {
      size: [8, 8],
      boundaries: { ...walls, 'y-': 'wall', 'y+': 'wall' },
      force: [0, `0.1*T - 0.1*${T0}`],
      steps: 200,
    });
  };
  const [warm, cold] = [await cellsOf(cavity(293), { precision: 'f32' }), await cellsOf(cavity(0))];
  expect(worst(cold, ({ uy }) => uy)).toBeGreaterThan(1e-4);
  expect(
    largestDifference(
      warm.flatMap(({ T, uy }) => [T - 293, uy]),
      cold.flatMap(({ T, uy }) => [T, uy]),
    ),
  ).toBeLessThan(2e-8);
});

test('a restart changes no bit, and another diffusivity is another case', async () => {
  const T = { initial: 'sin(x)', source: '0.01*cos(t + x)*T', boundaries: { 'x-': { value: 'sin(t/5)' } } };
  const heated = (steps, more = {}) =>
    slab({ ...T, ...more }, { force: [0, '1e-3*T'], steps, output: { checkpoint: 'c' } });
  const { folder } = await run(heated(7));
  await expect(run(heated(13, { diffusivity: 0.1 }), { folder, resume: 'c' })).rejects.toThrow(
    'belongs to another case',
  );
  expect(await cellsOf(heated(13), { folder, resume: 'c' })).toEqual(await cellsOf(heated(13)));
});

test('one that blows up stops the run', async () => {
  await expect(run(slab({ initial: 1, source: 'T^2' }))).rejects.toThrow(/diverged at step \d+.*its T is not finite/);
});

test('a high cell Péclet number draws a warning', async () => {
  const carried = async (diffusivity) =>
    numberWarnings(await load(slab({ diffusivity }, { initial: { velocity: [0, 0.1] } })));
  expect([await carried(0.01), await carried(0.1)]).toEqual([
    [expect.stringContaining('Péclet number of T is 10')],
    [],
  ]);
});

test.each([
  [{ scalars: { rho: { diffusivity: 1 } } }, 'the name "rho" is taken'],
  [{ scalars: { t: { diffusivity: 1 } } }, 'the name "t" is taken'],
  [{ constants: { T: 1 } }, 'the name "T" is taken by a constant'],
  [{ scalars: { 'a b': { diffusivity: 1 } } }, 'a name has up to 40 ASCII letters'],
  [
    { scalars: Object.fromEntries([...'ABCDEFGHI'].map((name) => [name, { diffusivity: 1 }])) },
    'there may be 8 at most',
  ],
  [slab({ diffusivity: 0 }), 'scalars.T.diffusivity: must be more than 0'],
  [slab({ scheme: 'd2q9' }), 'a scalar needs one with "conserves: mass"'],
  [slab({ scheme: 'd3q7' }), 'must have the dimensions'],
  [slab({ boundaries: { 'y-': { value: 1 } } }), '"y-" is not a face or a solid that bounds this flow'],
  [slab({ boundaries: { 'x-': { value: 1, flux: 1 } } }), 'give value or flux, not both'],
  [slab({ source: 'asin(T)' }), 'scalars.T.source: asin cannot take what a kernel computes'],
  [{ force: [0, 'T*g'] }, 'force[1]: unknown name "g"'],
  [{ omega: undefined, viscosity: 'T' }, 'viscosity: must be more than 0, but starts as 0'],
])('%j is refused', async (changes, message) => {
  await expect(load(slab({}, changes))).rejects.toThrow(message);
});
