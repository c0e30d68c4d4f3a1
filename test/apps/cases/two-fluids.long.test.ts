/** Cases of the model two-phase: how they start, what they report, and what they are warned of. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { caseWarnings } from '../../../apps/cases/survey/index.ts';
import { TARGETS } from '../../support/backends.ts';
import { cellsOf, load, run, scratch, worst } from './support.ts';

const TWO = { scheme: 'd2q9', models: ['two-phase'], viscosity: 0.1 };
const WASM = { backend: 'wasm', threads: 1 };
const FLOOR = { 'y-': 'wall', 'y+': 'wall' };

const starting = (initial, rest = {}) => ({ scalars: { phi: { initial, ...rest } } });
const ball = (centre, radius, rest = {}) => ({ sphere: { centre, radius }, ...rest });
const profile = (depth) => 1 / (1 + Math.exp((-4 * depth) / 5));

describe('the start', () => {
  test.each([
    ['a step', 'step(12 - hypot(x - 24, y - 24))', 24, 1],
    ['a shape', [ball([24, 24], 12)], 24, 1],
    ['a bubble across a periodic face', [ball([2, 24], 12, { value: 0 })], 2, -1],
  ])('%s gets the profile of an interface, and the jump of Laplace', async (_, initial, centre, sign) => {
    const cells = await cellsOf(
      { ...TWO, size: [48, 48], ...starting(initial), steps: 0, output: { fields: ['pressure'] } },
      WASM,
    );
    const radius = ({ x, y }) => Math.hypot(((x - centre + 72) % 48) - 24, y - 24);
    const tenthOfACell = profile(0.1) - profile(0);
    expect(worst(cells, (cell) => cell.phi - profile(sign * (12 - radius(cell))))).toBeLessThan(tenthOfACell);
    const [inner, outer] = [(r) => r < 1, (r) => r > 28].map((holds) => cells.find((cell) => holds(radius(cell))).p);
    expect(((inner - outer) * 12) / 0.001).toBeCloseTo(1, 1);
  });

  test('a pool starts at rest under its own weight', async () => {
    const pool = {
      ...TWO,
      size: [4, 64],
      boundaries: FLOOR,
      gravity: [0, -1e-5],
      ...starting('step(32 - y)'),
      steps: 60,
    };
    const [balanced, uniform] = await Promise.all(
      [true, false].map((balanced) => run({ ...pool, initial: { balanced } }, WASM)),
    );
    expect(balanced.maxSpeed).toBeLessThan(uniform.maxSpeed / 20);
  });
});

describe.each(TARGETS)('on $name', ({ options, skip }) => {
  const tolerance = options.precision === 'f64' ? 1e-11 : 2e-5;

  test.skipIf(skip)('a body is buoyed by the fluid that it lies in', async () => {
    const { solids } = await run(
      {
        ...TWO,
        size: [16, 80],
        parameters: { rho2: 0.05 },
        boundaries: FLOOR,
        gravity: [0, -1e-5],
        solids: [10, 62].map((y) => ({ box: { from: [4, y], to: [12, y + 8] } })),
        ...starting('step(40 - y)'),
        steps: 400,
      },
      { ...options, threads: 1 },
    );
    for (const [i, density] of [1, 0.05].entries()) expect(solids[i].force[1] / (64e-5 * density)).toBeCloseTo(1, 1);
  });

  test.skipIf(skip)('a drop that falls on a rod is the same', async () => {
    const drop = {
      ...TWO,
      size: [24, 32],
      parameters: { angle: 60 },
      boundaries: FLOOR,
      gravity: [1e-5, -1e-4],
      solids: [{ cylinder: { centre: [11, 9], radius: 4 }, parameters: { angle: 130 } }],
      ...starting([ball([12, 18], 8)]),
      steps: 41,
    };
    const [found, wanted] = [await cellsOf(drop, { ...options, threads: 1 }), await cellsOf(drop)];
    for (const name of ['phi', 'rho', 'ux', 'uy'])
      expect(
        worst([...found.keys()], (i) => found[i][name] - wanted[i][name]),
        name,
      ).toBeLessThan(tolerance);
  });
});

test.each([0, 1])('an inlet gives the fluid %d, and an outlet lets both leave', async (value) => {
  const { fluids, csv } = await run(
    {
      ...TWO,
      size: [48, 32],
      boundaries: { 'x-': { type: 'inlet', velocity: [0.02, 0] }, 'x+': 'outlet' },
      initial: { velocity: [0.02, 0] },
      ...starting([ball([24, 16], 9, { value: 1 - value })], { boundaries: { 'x-': { value } } }),
      steps: 3200,
      output: { fluids: { file: 'fluids.csv', every: 400 } },
    },
    WASM,
  );
  const [first, second] = csv('fluids.csv')
    .filter(({ fluid, step }) => fluid === value + 1 && step <= 800)
    .slice(-2);
  expect((second.x - first.x) / 400 / 0.02).toBeCloseTo(1, 1);
  expect(Math.abs(fluids[value].volume)).toBeLessThan(0.01 * first.volume);
  expect(fluids[1 - value].velocity[0] / 0.02).toBeCloseTo(1, 1);
});

test('two layers in shear share one stress', async () => {
  const cells = await cellsOf(
    {
      ...TWO,
      size: [1, 64],
      parameters: { rho2: 0.1, nu2: 0.2, harmonic: 1 },
      boundaries: { 'y-': 'wall', 'y+': { type: 'wall', velocity: [0.01, 0] } },
      ...starting('step(32 - y)'),
      steps: 40000,
      output: { fields: ['stress'] },
    },
    WASM,
  );
  const stress = 0.01 / (32 / 0.1 + 32 / 0.02);
  expect(
    worst(
      cells.filter(({ y }) => Math.abs(y - 32) > 12),
      ({ sxy }) => sxy / stress - 1,
    ),
  ).toBeLessThan(0.05);
});

test('a run that is resumed writes the same history', async () => {
  const output = { fluids: { file: 'fluids.csv', every: 10 }, checkpoint: 'end.ckpt' };
  const bubble = {
    ...TWO,
    size: [24, 32],
    boundaries: FLOOR,
    gravity: [0, -1e-5],
    ...starting([ball([12, 14], 8, { value: 0 })]),
    output,
  };
  const [folder, whole] = [scratch(), await run({ ...bubble, steps: 40 }, WASM)];
  await run({ ...bubble, steps: 20 }, { ...WASM, folder });
  const resumed = await run({ ...bubble, steps: 40 }, { ...WASM, folder, resume: 'end.ckpt' });
  expect(readFileSync(resumed.file('fluids.csv'), 'utf8')).toBe(readFileSync(whole.file('fluids.csv'), 'utf8'));
  expect(whole.fluids[1].velocity[1]).toBeGreaterThan(0);
});

describe('water and air in SI', () => {
  const water = (dt, rest = {}) => ({
    ...TWO,
    size: [48, 48],
    units: { dx: 1e-4, dt, density: 1000 },
    viscosity: 1e-6,
    parameters: { rho2: 1.2, nu2: 1.5e-5, sigma: 0.072 },
    gravity: [0, -9.81],
    boundaries: FLOOR,
    ...starting([ball([2.4e-3, 2.4e-3], 1.2e-3)]),
    reference: { length: 2.4e-3, speed: 0.1 },
    steps: 600,
    ...rest,
  });

  test('have the numbers of their definitions', async () => {
    const { bond, capillary, ohnesorge } = (await load(water(5e-6))).twoFluids;
    expect(bond).toBeCloseTo((998.8 * 9.81 * 2.4e-3 ** 2) / 0.072, 9);
    expect(capillary).toBeCloseTo((1e-3 * 0.1) / 0.072, 9);
    expect(ohnesorge).toBeCloseTo(1e-3 / Math.sqrt(1000 * 0.072 * 2.4e-3), 9);
  });

  test('blow up at too long a step, say why, and hold at the one that is advised', async () => {
    const advice = /the surface tension is .* Use a dt of (\S+) s or less/;
    const [, dt] = caseWarnings(await load(water(2e-4)))
      .join()
      .match(advice);
    await expect(run(water(2e-4), WASM)).rejects.toThrow(/A limit was passed: .*the surface tension/);
    expect(caseWarnings(await load(water(Number(dt)))).join()).not.toMatch(advice);
    const { fluids, time } = await run(water(Number(dt), { steps: 300 }), WASM);
    expect(fluids[0].velocity[1] / (-9.81 * time)).toBeCloseTo(1, 1);
  });

  test.each([
    [{ parameters: { sigma: 0.072 } }, 'parameters: with "units", give rho2 and nu2 in SI'],
    [{ parameters: { rho2: 0, nu2: 1e-5, sigma: 0.072 } }, 'parameters.rho2: must be more than 0, not 0'],
    [
      { boundaries: { ...FLOOR, 'y-': { type: 'wall', parameters: { angle: 200 } } } },
      'boundaries.y-.parameters.angle: must be from 0 to 180',
    ],
    [{ boundaries: { ...FLOOR, 'y-': { type: 'wall', parameters: { sigma: 1 } } } }, '"sigma" does not act at a wall'],
    [starting('1000*x'), 'scalars.phi.initial: must lie between 0'],
    [{ initial: { density: 1000 } }, 'initial.density: '],
  ])('refuse %j', (changes, message) => expect(load(water(5e-6, changes))).rejects.toThrow(message));
});
