/** Cases that once gave wrong numbers without a word, each with its right value. */
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { geometryWarnings } from '../../../apps/cases/survey/index.ts';
import { readDocument } from '../../../common/document.ts';
import { readText } from '../../../common/files.ts';
import { binaryStl } from '../../../examples/sphere.ts';
import { cellsOf, load, run, scratch, worst, writeIn } from './support.ts';

const FOLDER = 'test/fixtures/faults';
const fault = (name, changes = {}) => ({ ...readDocument(readText(join(FOLDER, `${name}.yaml`))), ...changes });

function beside(options = {}) {
  const folder = scratch();
  cpSync(FOLDER, folder, { recursive: true });
  return { folder, backend: 'wasm', ...options };
}

const warningsOf = async (document, { folder } = beside()) => geometryWarnings(await load(document, folder));
const walls = { 'x-': 'wall', 'x+': 'wall', 'y-': 'wall', 'y+': 'wall' };

describe('mass is kept', () => {
  test('past curved walls, so that a creeping flow settles', async () => {
    const { stopped, steps, massChange } = await run(fault('never-steady'), beside());
    expect([stopped, steps < 10_000, Math.abs(massChange) < 1e-13]).toEqual(['steady', true, true]);
  });

  test.each([
    ['under a lid of any profile', { boundaries: { ...walls, 'y+': { type: 'wall', velocity: ['0.1*x/nx', 0] } } }],
    [
      'by a surface that turns',
      {
        solids: [
          {
            cylinder: { centre: [7.3, 9.1], radius: 3.2 },
            velocity: ['0.01*(9.1 - y)*cos(t/50)', '0.01*(x - 7.3)*cos(t/50)'],
          },
        ],
      },
    ],
  ])('%s', async (_, changes) => {
    const solids = [{ cylinder: { centre: [7.3, 9.1], radius: 3.2 } }];
    const cavity = { scheme: 'd2q9', size: [16, 16], omega: 1.5, boundaries: walls, solids, steps: 2000 };
    const { massChange, maxSpeed } = await run({ ...cavity, ...changes }, beside());
    expect(maxSpeed).toBeGreaterThan(0.005);
    expect(Math.abs(massChange)).toBeLessThan(1e-9);
  });
});

describe('nothing passes', () => {
  const sheet = [
    [
      [20, -9, -1],
      [30, 40, -1],
      [30, 40, 9],
    ],
    [
      [20, -9, -1],
      [30, 40, 9],
      [20, -9, 9],
    ],
  ];
  test.each([
    ['a thin plate', {}],
    ['a thin staircase', { solids: [{ box: { from: [20.6, -1], to: [20.9, 25] }, surface: 'staircase' }] }],
    ['a box of no thickness, through cell centres', { solids: [{ box: { from: [20.5, -1], to: [20.5, 25] } }] }],
    ['an open sheet', { solids: [{ stl: 'sheet.stl' }] }],
    ['one that says so', { solids: [{ stl: 'sheet.stl', sheet: true }] }],
    ['a sheet in three dimensions', { scheme: 'd3q19', size: [48, 24, 2], solids: [{ stl: 'sheet.stl' }] }],
  ])('%s, and the run is warned of it', async (_, changes) => {
    const options = beside();
    writeIn(options.folder, 'sheet.stl', binaryStl(sheet));
    const document = fault('thin-plate', { ...changes, steps: 300 });
    const cells = await cellsOf(document, options);
    const fastest = (isChosen) =>
      worst(
        cells.filter(({ x }) => isChosen(x)),
        ({ ux }) => ux,
      );
    expect([fastest((x) => x < 15) > 1e-6, fastest((x) => x > 33)]).toEqual([true, 0]);
    expect(await warningsOf(document, options)).toEqual([
      expect.stringContaining('no path for the flow from x- to x+'),
    ]);
  });
});

test.each([
  ['a box', {}],
  ['a mesh', { solids: [{ stl: 'unit-cube.stl', scale: 10, translate: [25.5, 15.5, 0.5] }] }],
])('%s with its faces on cell centres has no lift', async (_, changes) => {
  const [{ coefficients }] = (await run(fault('symmetric-box-lift', { ...changes, steps: 500 }), beside())).solids;
  expect(coefficients[0]).toBeGreaterThan(1);
  expect(coefficients[1]).toBeCloseTo(0, 10);
});

describe('an outlet', () => {
  const probesAt = async (P, changes = {}) => {
    const document = fault('outlet-pressure-level', changes);
    const result = await run(
      { ...document, constants: { ...document.constants, P } },
      { ...beside(), backend: 'auto', precision: 'f64' },
    );
    return { ...result, rows: result.csv('out/outlet-pressure-level.csv') };
  };

  test('at any level gives the same drop and the flow of the inlet', async () => {
    const [low, high] = [await probesAt(0, { steps: 15_000 }), await probesAt(101_325, { steps: 15_000 })];
    expect(high.rows.map(({ ux, rho }) => [ux, rho])).toEqual(low.rows.map(({ ux, rho }) => [ux, rho]));
    expect(high.rows[1].p - low.rows[1].p).toBeCloseTo(101_325, 6);
    expect((high.rows[0].p - high.rows[1].p) / 17.808).toBeCloseTo(1, 1);
    expect([high.flowRates['x-'] / 8e-4, high.flowRates['x+'] / 8e-4]).toEqual([
      expect.closeTo(1, 3),
      expect.closeTo(-1, 1),
    ]);
  });

  test('follows a pressure that varies in time', async () => {
    const boundaries = { 'x-': 'wall', 'x+': { type: 'outlet', pressure: '50 + 1e-3*sin(pi*t/8000)' } };
    const tank = { scheme: 'd2q9', size: [4, 1], omega: 1, boundaries, steps: 4000, output: { fields: ['pressure'] } };
    expect(worst(await cellsOf(tank), ({ p }) => p - 50.001)).toBeLessThan(2e-6);
  });
});

describe('before the run', () => {
  test('an inlet with no way out is named, unless another inlet takes its flow', async () => {
    expect(await warningsOf(fault('sealed-inlet'))).toEqual([
      expect.stringContaining('boundaries.x-: the inlet has no way to an outlet'),
    ]);
    const { boundaries } = fault('sealed-inlet');
    const endingIn = (face) => fault('sealed-inlet', { solids: [], boundaries: { ...boundaries, 'x+': face } });
    expect(await warningsOf(endingIn('wall'))).toHaveLength(1);
    expect(await warningsOf(endingIn(boundaries['x-']))).toEqual([]);
  });

  test('a vessel that was left solid is named, with the remedy', async () => {
    const vessel = { stl: 'unit-cube.stl', scale: [100, 6, 10], translate: [20, 5, 0.5] };
    const across = { scheme: 'd2q9', size: [40, 10], omega: 1, force: [0, 1e-5], solids: [vessel], steps: 1 };
    expect(await warningsOf(across)).toEqual([
      expect.stringMatching(/no path for the flow along y.*unit-cube.stl.*fluid: inside/),
    ]);
    expect(await warningsOf({ ...across, force: [1e-5, 0], solids: [{ ...vessel, fluid: 'inside' }] })).toEqual([]);
  });
});

test('a viscosity is the one that the lattice really has', async () => {
  const amplitudeAt = async (steps) => (await run(fault('d3q13-wave', { steps }), beside({ backend: 'ts' }))).maxSpeed;
  const rate = Math.log((await amplitudeAt(100)) / (await amplitudeAt(300))) / 200;
  expect(rate / ((2 * Math.PI) / 64) ** 2 / 0.05).toBeCloseTo(1, 1);
});

test('no resume and no change of output loses a row', async () => {
  const options = beside();
  const first = await run(fault('resume-a'), options);
  const before = first.csv('out/probes.csv');
  cpSync(first.file('out/flow.ckpt'), first.file('old.ckpt'));
  await run(fault('resume-b'), { ...options, resume: 'out/flow.ckpt' });
  await run(fault('resume-a', { steps: 1100 }), { ...options, resume: 'out/flow.ckpt' });
  const rows = first.csv('out/probes.csv');
  expect(rows.map(({ step }) => step)).toEqual(Array.from({ length: 111 }, (_, i) => 10 * i));
  expect(rows.slice(0, 101)).toMatchObject(before);
  expect(
    readText(first.file('out/probes.csv'))
      .split('\n')
      .map((line) => line.endsWith(','))
      .slice(101, 108),
  ).toEqual([true, false, false, false, false, false, true]);

  await run(fault('resume-a', { steps: 1010 }), { ...options, resume: 'old.ckpt' });
  expect(readdirSync(first.file('out'))).toEqual(['flow.ckpt', 'probes.csv', 'probes.csv.1.bak']);
  expect(first.csv('out/probes.csv.1.bak')).toEqual(rows);
});

test('a wall just beside the cell centres bears a low viscosity', async () => {
  const boundaries = { 'x-': { type: 'inlet', velocity: [0.08, 0] }, 'x+': 'outlet' };
  const solids = [{ box: { from: [10.501, 8.501], to: [20.499, 18.499] } }];
  const fast = {
    scheme: 'd2q9',
    size: [48, 32],
    omega: 1.997,
    boundaries,
    solids,
    initial: { velocity: [0.08, 0.003] },
  };
  expect((await run({ ...fast, steps: 1000 }, beside())).maxSpeed).toBeLessThan(0.4);
});
