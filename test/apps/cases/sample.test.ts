/** The figures of a porous sample, on images that are drawn here. */
import { expect, test } from 'vitest';
import { geometryWarnings } from '../../../apps/cases/survey/index.ts';
import { range } from '../../../common/collections.ts';
import { seededRandom } from '../../../common/random.ts';
import { load, run, scratch, writeIn } from './support.ts';

const drawn = (nx, ny, isFluid) =>
  range(ny)
    .map((y) => range(nx).map((x) => Number(!isFluid(x, y))))
    .join('\n');

function withImage(action, text, options, document) {
  const folder = scratch();
  writeIn(folder, 'rock.csv', text);
  writeIn(folder, 'drag.yaml', 'force: [-0.01*ux, -0.01*uy]');
  writeIn(folder, 'sink.yaml', 'sources: {x: Fx - 0.01*ux}');
  const solids = [{ image: 'rock.csv', ...options }];
  const whole = { scheme: 'd2q9', models: 'magic', viscosity: 1 / 6, solids, steps: 20000, steady: 1e-6, ...document };
  return action === load ? load(whole, folder) : run(whole, { folder });
}
const figures = (text, options, document) => withImage(run, text, options, document);
const within = (value, share) =>
  expect.toSatisfy((found) => Math.abs(found / value - 1) < share, `${value} ± ${share}`);

const FORCED = { force: [1e-6, 0] };
const FED = { boundaries: { 'x-': { type: 'inlet', velocity: [1e-5, 0] }, 'x+': 'outlet' }, steps: 3000 };
const PRESSED = { boundaries: { 'x-': { type: 'outlet', pressure: 1e-5 }, 'x+': { type: 'outlet', pressure: 0 } } };

/** A slit of 4 cells beside a blind pore and a sealed one. Its permeability is the sum over an exact parabola. */
const inRock = (x, y) => (y >= 1 && y < 5) || (y >= 7 && y < 11 && (x < 4 || (x >= 10 && x < 14)));
const ROCK = drawn(24, 12, inRock);
const BUFFERED = drawn(36, 12, (x, y) => x < 6 || x >= 30 || inRock(x - 6, y));
const SLIT = (4 / 12) * (4 ** 2 / 12 + 1 / 24);

test.each([
  ['a force', FORCED],
  ['gravity', { gravity: [1e-6, 0], initial: { density: 1.5 } }],
  ['an inlet', FED],
  ['two pressures', PRESSED],
])('under %s, neither blind pores nor open layers enter the figures', async (_, drive) => {
  const expected = { connectedPorosity: 1 / 3, permeability: within(SLIT, 0.015), tortuosity: within(1, 0.002) };
  const bare = await figures(ROCK, {}, drive);
  expect(bare).toMatchObject({ ...expected, porosity: 4 / 9 });
  expect(bare.sample).toBeUndefined();
  const sample = { axis: 'x', from: 6, to: 30, porosity: 4 / 9 };
  expect(await figures(ROCK, { pad: [6] }, drive)).toMatchObject({ ...expected, sample });
  expect(await figures(BUFFERED, {}, drive)).toMatchObject({ ...expected, sample });
});

test("in SI units, the fall in pressure across the sample and its permeability satisfy Darcy's law", async () => {
  const units = { dx: 1e-5, dt: 2e-5, density: 1000 };
  const boundaries = { 'x-': { type: 'inlet', velocity: [1e-5, 0] }, 'x+': 'outlet' };
  expect(await figures(BUFFERED, {}, { units, viscosity: 1e-6, boundaries })).toMatchObject({
    sample: { from: within(6e-5, 1e-12), to: within(30e-5, 1e-12) },
    permeability: within(SLIT * 1e-10, 0.015),
    pressureDrop: within((1e-3 * 1e-5 * 24e-5) / (SLIT * 1e-10), 0.015),
  });
});

test('the room between the bodies of an array is part of the sample', async () => {
  const isFluid = (x, y) => Math.hypot((x % 12) - 5.5, y - 5.5) > 4;
  const short = { steps: 0, steady: undefined };
  for (const drive of [FORCED, PRESSED])
    expect((await figures(drawn(12, 12, isFluid), {}, { ...drive, ...short })).sample).toBeUndefined();
  const row = drawn(56, 12, (x, y) => x < 10 || x >= 46 || isFluid(x - 10, y));
  expect((await figures(row, {}, { ...PRESSED, ...short })).sample).toMatchObject({ from: 10, to: 46 });
});

test('a slit at 45° to the force has a tortuosity of √2', async () => {
  const slanted = drawn(24, 24, (x, y) => (x + y) % 24 < 12);
  expect((await figures(slanted, {}, FORCED)).tortuosity).toEqual(within(Math.SQRT2, 0.005));
});

test('a sample with no way through has no permeability to speak of', async () => {
  const plugged = drawn(8, 6, (x, y) => x !== 4 && y > 1);
  const result = await figures(plugged, {}, { ...FORCED, steps: 50 });
  expect([result.connectedPorosity, result.permeability, result.tortuosity]).toEqual([0, 0, undefined]);
});

test('a crack whose ends do not meet draws a warning, and its mirror image mends it', async () => {
  const crack = drawn(40, 12, (x, y) => y - Math.floor(x / 10) >= 1 && y - Math.floor(x / 10) < 5);
  const warnings = async (text, options, drive) => geometryWarnings(await withImage(load, text, options, drive));
  expect(await warnings(crack, {}, FORCED)).toEqual([
    expect.stringMatching(/is not periodic along x.*only 25% of the pores.*mirror: \[x\]/),
  ]);
  expect(await warnings(crack, { mirror: 'x' }, FORCED)).toEqual([]);
  expect(await warnings(crack, {}, PRESSED)).toEqual([]);
  expect(await warnings(ROCK, {}, FORCED)).toEqual([]);
  const { permeability } = await figures(crack, {}, PRESSED);
  expect((await figures(crack, { mirror: 'x' }, FORCED)).permeability).toEqual(within(permeability, 0.005));
});

test.each([
  ['a power law', { models: 'power-law', parameters: { n: 1.5 }, viscosity: 1, force: [1e-3, 0] }],
  ['a drag as a force', { models: 'drag.yaml' }],
  ['a drag as a source', { models: 'sink.yaml' }],
  ['a viscosity that varies', { viscosity: '0.1 + y/100' }],
  ['a force that the kernel makes', { force: ['1e-6*c', 0], scalars: { c: { diffusivity: 0.1, initial: 1 } } }],
])('there is no permeability with %s', async (_, changes) => {
  const result = await figures(ROCK, {}, { ...FORCED, steps: 300, ...changes });
  expect(result.meanVelocity[0]).toBeGreaterThan(0);
  expect(result.permeability).toBeUndefined();
});

const held = (changes = {}) => ({
  c: { diffusivity: 0.5, initial: 0.5, boundaries: { 'x-': { value: 1 }, 'x+': { value: 0 } }, ...changes },
});
const STILL = { boundaries: { 'x-': 'wall', 'x+': 'wall' }, scalars: held() };

test('the effective diffusivity of a slit is its porosity, with open layers, a slow flow or units', async () => {
  const effective = async (...args) => (await figures(...args)).effectiveDiffusivity?.c;
  expect(await effective(ROCK, {}, STILL)).toEqual(within(0.5 / 3, 1e-3));
  expect(await effective(BUFFERED, {}, STILL)).toEqual(within(0.5 / 3, 0.01));
  const level = { 'x-': 'outlet', 'x+': 'outlet' };
  const atRest = await effective(ROCK, {}, { boundaries: level, scalars: held() });
  // The corners between an open face and a solid resist as a tenth of a cell would.
  expect(atRest).toEqual(within(0.5 / 3, 0.005));
  const meanDensity = 1 + 3 * 0.5e-5;
  expect(await effective(ROCK, {}, { ...PRESSED, scalars: held() })).toEqual(within(meanDensity * atRest, 1e-5));
  const units = { dx: 1e-5, dt: 2e-5, density: 1000 };
  const inSi = { ...STILL, units, viscosity: 1e-6, scalars: held({ diffusivity: 3e-6 }) };
  expect(await effective(ROCK, {}, inSi)).toEqual(within(1e-6, 1e-3));
});

test.each([
  ['is balanced but not steady', { ...STILL, steps: 100 }],
  ['has a source', { ...STILL, scalars: held({ source: '0.01*(0.5 - c)' }) }],
  ['is carried', { boundaries: { ...FED.boundaries, 'x-': { type: 'inlet', velocity: [0.01, 0] } }, scalars: held() }],
])('there is no effective diffusivity of a scalar that %s', async (_, document) => {
  const slit = drawn(24, 6, (_, y) => y > 1);
  expect(await figures(slit, {}, document)).not.toHaveProperty('effectiveDiffusivity');
});

test('a random sample has the same figures when it is turned, and when the flow runs the other way', async () => {
  const random = seededRandom(5);
  const voxels = range(14).map(() => range(10).map(() => random() > 0.3));
  const through = ([from, to]) => ({
    boundaries: { [from]: { type: 'outlet', pressure: 1e-5 }, [to]: { type: 'outlet', pressure: 0 } },
    scalars: held({ boundaries: { [from]: { value: 1 }, [to]: { value: 0 } } }),
  });
  const [along, turned] = [drawn(14, 10, (x, y) => voxels[x][y]), drawn(10, 14, (x, y) => voxels[13 - y][x])];
  const first = await figures(along, { pad: [3, 0] }, through(['x-', 'x+']));
  expect(await figures(turned, { pad: [0, 3] }, through(['y+', 'y-']))).toMatchObject({
    connectedPorosity: first.connectedPorosity,
    permeability: within(first.permeability, 1e-6),
    tortuosity: within(first.tortuosity, 1e-6),
    pressureDrop: within(-first.pressureDrop, 1e-6),
    effectiveDiffusivity: { c: within(first.effectiveDiffusivity.c, 1e-6) },
  });
});
