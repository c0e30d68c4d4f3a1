/** Each boundary, held against a flow whose answer is known. */

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { binaryStl } from '../../../examples/sphere.ts';
import { cuboid } from '../../apps/cases/geometry/meshes.ts';
import { cellsOf, run, scratch, worst } from '../../apps/cases/support.ts';

const walls = (...axes) =>
  Object.fromEntries(
    axes.flatMap((axis) => [
      [`${axis}-`, 'wall'],
      [`${axis}+`, 'wall'],
    ]),
  );

describe('a moving wall', () => {
  test.each([
    ['d2q9', [2, 8], [0.05, 0]],
    ['d3q19', [2, 8, 2], [0.03, 0, -0.04]],
    ['d3q27', [2, 8, 2], [0.03, 0, -0.04]],
  ])("gives Couette's line on %s, at any density", async (scheme, size, velocity) => {
    const boundaries = { 'y-': 'wall', 'y+': { type: 'wall', velocity } };
    const cells = await cellsOf({ scheme, size, omega: 1.2, boundaries, initial: { density: 1.25 }, steps: 1500 });
    expect(worst(cells, ({ y, ux }) => ux - (velocity[0] * y) / 8)).toBeLessThan(1e-5);
    expect(worst(cells, ({ y, uz = 0 }) => uz - ((velocity[2] ?? 0) * y) / 8)).toBeLessThan(1e-5);
  });

  test('keeps the mass of a box, also where two of them meet', async () => {
    const moving = {
      'z+': { type: 'wall', velocity: [0.05, 0.02, 0] },
      'x-': { type: 'wall', velocity: [0, 0.03, '0.04*sin(t/9)'] },
    };
    const boundaries = { ...walls('x', 'y', 'z'), ...moving, 'y+': 'slip' };
    const { mass, maxSpeed } = await run({ scheme: 'd3q27', size: [5, 6, 7], omega: 1.5, boundaries, steps: 300 });
    expect(maxSpeed).toBeGreaterThan(0.01);
    expect(mass).toBeCloseTo(210, 10);
  });
});

test('a slip face is a mirror: half a duct equals half of the whole one', async () => {
  const duct = { scheme: 'd3q27', omega: 1.6, force: ['1e-4*(1 + sin(2*pi*x/nx))', 0, 0], steps: 60 };
  const whole = await cellsOf({ ...duct, size: [5, 8, 6], boundaries: walls('y', 'z') });
  const quarter = await cellsOf({
    ...duct,
    size: [5, 4, 3],
    boundaries: { ...walls('y', 'z'), 'y+': 'slip', 'z+': 'slip' },
  });
  const same = whole.filter(({ y, z }) => y < 4 && z < 3);
  for (const key of ['rho', 'ux', 'uy', 'uz']) {
    expect(worst([...quarter.keys()], (i) => quarter[i][key] - same[i][key])).toBeLessThan(1e-14);
  }
});

describe('an inlet and an outlet', () => {
  test('carry a parabola down a channel, with the pressure gradient that it needs', async () => {
    const boundaries = {
      ...walls('y'),
      'x-': { type: 'inlet', velocity: ['4*0.005*y*(ny - y)/ny^2', 0] },
      'x+': { type: 'outlet', density: 1.05 },
    };
    const channel = {
      scheme: 'd2q9',
      size: [30, 16],
      viscosity: 0.08,
      boundaries,
      initial: { density: 1.05 },
      steps: 5000,
    };
    const cells = await cellsOf(channel);
    expect(worst(cells, ({ y, ux }) => ux / 0.005 - (4 * y * (16 - y)) / 256)).toBeLessThan(0.01);
    const gradient = (3 * 1.05 * 8 * 0.08 * 0.005) / 256;
    const axis = cells.filter(({ x, y }) => y === 7.5 && x > 10);
    expect(worst(axis, ({ x, rho }) => (rho - 1.05) / gradient - (30 - x))).toBeLessThan(0.2);
  });

  test.each(['d3q19', 'd3q27'])('leave a uniform stream between slip faces alone on %s', async (scheme) => {
    const velocity = [0, 0, -0.05];
    const boundaries = { 'x-': 'slip', 'x+': 'slip', 'z+': { type: 'inlet', velocity }, 'z-': 'outlet' };
    const cells = await cellsOf({ scheme, size: [3, 4, 9], omega: 1.9, boundaries, initial: { velocity }, steps: 200 });
    expect(worst(cells, ({ rho, ux, uz }) => Math.hypot(rho - 1, ux, uz + 0.05))).toBeLessThan(1e-12);
  });

  test('let vortices out at a low viscosity', async () => {
    const boundaries = { 'x-': { type: 'inlet', velocity: [0.08, 0] }, 'x+': 'outlet' };
    const initial = { velocity: ['0.08 + 0.03*sin(2*pi*y/ny)*sin(pi*x/nx)', '0.03*sin(2*pi*x/nx)'] };
    const cells = await cellsOf({ scheme: 'd2q9', size: [32, 16], omega: 1.98, boundaries, initial, steps: 6000 });
    expect(worst(cells, ({ ux, uy }) => Math.hypot(ux - 0.08, uy))).toBeLessThan(1e-4);
  });

  test.each([{ type: 'outlet', pressure: 0 }, 'outlet'])('two outlets drive a flow towards %j', async (outlet) => {
    const boundaries = {
      ...walls('y'),
      'x-': { type: 'outlet', pressure: 1e-4 },
      'x+': outlet,
    };
    const cells = await cellsOf({ scheme: 'd2q9', size: [10, 16], viscosity: 0.1, boundaries, steps: 3000 });
    expect(worst(cells, ({ y, ux }) => ux / ((1e-5 * y * (16 - y)) / 0.2) - 1)).toBeLessThan(0.03);
  });
});

describe('a solid', () => {
  test.each([0.1, 0.3, 0.5, 0.7, 0.9])('holds the fluid at its surface, %f of a link from the cell', async (q) => {
    const [low, high] = [2.5 - q, 21.5 + q];
    const solids = [{ box: { from: [0, high - 24], to: [2, low] } }];
    const result = await run({
      scheme: 'd2q9',
      size: [2, 24],
      omega: 1.2,
      force: [1e-6, 0],
      solids,
      steps: 6000,
      output: { csv: 'u.csv' },
    });
    const exact = (y) => (1e-6 * (y - low) * (high - y)) / (2 / 9);
    // A wall that is misplaced by δ changes the whole profile by δ times the slope at the wall.
    const slope = (1e-6 * (high - low)) / (2 / 9);
    expect(worst(result.csv('u.csv'), ({ y, ux }) => (ux - exact(y)) / slope)).toBeLessThan(0.05);
    expect(result.solids[0].force[0] / (40 * 1e-6)).toBeCloseTo(1, 5);
  });

  test('made of two that abut acts as one', async () => {
    const flow = { scheme: 'd2q9', size: [12, 10], omega: 1.2, force: [1e-5, 0], steps: 30 };
    const slab = (from, to) => ({ box: { from: [from, 2.6], to: [to, 5.3] } });
    const [one, two] = [
      await run({ ...flow, solids: [slab(2, 9)] }),
      await run({ ...flow, solids: [slab(2, 5), slab(5, 9)] }),
    ];
    expect(two.solids[0].force[0] + two.solids[1].force[0]).toBeCloseTo(one.solids[0].force[0], 15);
  });

  test.each([
    ['is cut off at periodic faces', undefined, 0],
    ['comes back in through them on request', 'true', -2.25],
  ])('from a mesh %s', async (_, wrap, bottom) => {
    const folder = scratch();
    writeFileSync(join(folder, 'floor.stl'), binaryStl(cuboid([-9, -9, -2.25], [9, 9, 2.25])));
    const flow = { scheme: 'd3q27', size: [3, 2, 12], omega: 1.2, force: [1e-5, 2e-5, 0], steps: 30 };
    const cells = await cellsOf({ ...flow, solids: [{ stl: 'floor.stl', wrap }] }, { folder });
    const expected = await cellsOf({ ...flow, solids: [{ box: { from: [-1, -1, bottom], to: [4, 3, 2.25] } }] });
    expect(cells.map(({ z }) => z)).toEqual(expected.map(({ z }) => z));
    expect(
      worst([...cells.keys()], (i) => Math.hypot(cells[i].ux - expected[i].ux, cells[i].uy - expected[i].uy)),
    ).toBeLessThan(1e-15);
  });

  test('feels the same force across periodic faces as in the middle', async () => {
    const at = async (centre) => {
      const solids = [{ sphere: { centre, radius: 2.8 } }];
      return (await run({ scheme: 'd3q19', size: [8, 8, 8], omega: 1, force: [1e-5, 2e-5, 0], solids, steps: 40 }))
        .solids[0].force;
    };
    const [middle, corner] = [await at([4.25, 4, 3.75]), await at([0.25, 8, -0.25])];
    expect(middle[0]).toBeGreaterThan(1e-3);
    for (const axis of [0, 1, 2]) expect(corner[axis]).toBeCloseTo(middle[axis], 14);
  });

  test('lets nothing leak from inside it, however wild the fields there', async () => {
    const solids = [{ box: { from: [3, 3], to: [7, 6] } }];
    const inside = 'step(x - 3.2)*step(6.8 - x)*step(y - 3.2)*step(5.8 - y)';
    const flow = (wild) => ({
      scheme: 'd2q9',
      size: [11, 9],
      omega: 1.9,
      solids,
      steps: 200,
      force: [`1e-5 + ${wild}*${inside}`, 0],
      initial: { density: `1 + ${wild}*${inside}`, velocity: [`${wild}*${inside}`, 0.01] },
    });
    expect(await cellsOf(flow(1e30))).toEqual(await cellsOf(flow(0)));
  });

  test('with a staircase surface keeps mass exactly', async () => {
    const flow = { scheme: 'd2q9', size: [16, 12], omega: 1.7, force: [1e-4, 3e-5] };
    const solids = [{ cylinder: { centre: [5.3, 6.1], radius: 3.3 }, surface: 'staircase' }];
    const [before, after] = [await run({ ...flow, solids, steps: 0 }), await run({ ...flow, solids, steps: 500 })];
    expect(after.mass).toBeCloseTo(before.mass, 10);
  });

  test('has one drag coefficient, and one force in newtons, at two lattice speeds', async () => {
    const inflow = ['6*0.01*y*(0.02 - y)/0.02^2', 0];
    const at = async (latticeSpeed) => {
      const { solids } = await run(
        {
          scheme: 'd2q9',
          size: [96, 40],
          units: { dx: 5e-4, latticeSpeed, density: 1000 },
          reference: { speed: 0.01, length: 0.006 },
          viscosity: 6e-6,
          boundaries: { ...walls('y'), 'x-': { type: 'inlet', velocity: inflow }, 'x+': 'outlet' },
          solids: [{ cylinder: { centre: [0.014, 0.01], radius: 0.003 } }],
          initial: { velocity: inflow },
          duration: 20,
          steady: 1e-5,
        },
        { backend: 'auto', precision: 'f64' },
      );
      return solids[0];
    };
    const [slow, fast] = [await at(0.02), await at(0.04)];
    expect(Math.abs(fast.coefficients[0] / slow.coefficients[0] - 1)).toBeLessThan(0.01);
    expect(slow.force[0]).toBeCloseTo(slow.coefficients[0] * 0.5 * 1000 * 0.01 ** 2 * 0.006, 12);
  });
});
