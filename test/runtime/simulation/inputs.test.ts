/** What the runtime refuses, and how it reads boxes. */
import { expect, test } from 'vitest';
import { box, createSimulation, InputError } from '../../../runtime/index.ts';
import { kernelOf, using } from '../../support/backends.ts';
import { stirred } from '../flows.ts';

const FLOW = { size: [4, 5], omega: 1.2 };
const create = (changes, options, kernel = kernelOf('d2q9')) =>
  createSimulation(kernel, { ...FLOW, ...changes }, { backend: 'ts', ...options });

async function refusal(promise) {
  const error = await promise.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

test.each([
  [{ size: [4, 5, 6] }, /^size: d2q9 needs 2 entries/],
  [{ size: [4, 0] }, /^size\[1\]: must be a whole number of 1 or more, not 0/],
  [{ size: [4.5, 5] }, /^size\[0\]/],
  [{ size: [1e7, 1e7] }, /^size: .* need 7.2 PB of memory in f64, and .* is available/],
  [{ omega: 2 }, /^omega: a rate must lie between 0 and 2/],
  [{ omega: Number.NaN }, /^omega: .* not NaN/],
  [{ omega: [1, 1] }, /^omega: d2q9 takes one number or a list of 9/],
  [{ omega: [9, 9, 9, 1, 1, 1, 0, 1, 1] }, /^omega\[6\]/],
  [{ force: [0] }, /^force: needs 2 finite numbers/],
  [{ force: new Float32Array(39) }, /^force: the array needs 40 values/],
  [{ force: { varies: 'space', at: ([x]) => [1 / (x - 2.5), 0] } }, /^force: .* at \(2.5, 0.5\)/],
  [{ force: Array(40).fill(0) }, /^force: .* not 40; values for each cell go in a typed array/],
  [{ boundary: {} }, /^a key of the flow: must be .*boundaries.*, not "boundary"/],
  [{ boundaries: { top: { type: 'wall' } } }, /^a key of boundaries: must be x-/],
  [{ boundaries: { 'y-': { type: 'wal' } } }, /^boundaries.y-.type: must be wall, slip/],
  [
    { boundaries: { 'y-': { type: 'wall', speed: 1 } } },
    /^a key of boundaries.y-: must be type, velocity or parameters/,
  ],
  [{ boundaries: { 'y-': 'wall' } }, /^boundaries.y-: write it as/],
  [{ initial: { density: 0 } }, /^initial.density: must be positive/],
  [{ initial: { velocity: new Float64Array(40).fill(Number.NaN, 7) } }, /^initial.velocity: entry 7/],
])('refuses the flow %o', async (changes, message) => {
  expect(await refusal(create(changes))).toMatch(message);
});

test.each([
  [{ backend: 'cuda' }, /^backend: must be auto, ts, wasm, c or webgpu/],
  [{ precision: 'f16' }, /^precision/],
  [{ threads: 0 }, /^threads/],
  [{ backend: 'webgpu', precision: 'f64' }, /WGSL has no f64/],
])('refuses the options %o', async (options, message) => {
  expect(await refusal(create({}, options))).toMatch(message);
});

test('refuses a force that the kernel does not take, unless it is zero', async () => {
  const kernel = { ...kernelOf('d2q9'), takesForce: false };
  expect(await refusal(create({ force: [1e-5, 0] }, {}, kernel))).toMatch(/forcing: none/);
  await using(create({ force: [0, 0] }, {}, kernel), (simulation) => simulation.advance(1));
});

test('a refused call leaves the simulation as it was', () =>
  using(create({ force: { varies: 'time', at: (time) => [time < 3 ? 0 : Number.NaN, 0] } }), async (simulation) => {
    expect(await refusal(simulation.advance(-1))).toMatch(/^steps/);
    expect(await refusal(simulation.advance(5))).toMatch(/^force: .* at step 3/);
    expect(await refusal(simulation.fields({ from: [0, 0], to: [5, 5] }))).toMatch(/^box/);
    expect(await refusal(simulation.restore(0, () => new Float64Array(9)))).toMatch(/^restore/);
    await simulation.advance(2);
    expect(simulation.step).toBe(2);
    simulation.dispose();
    expect(await refusal(simulation.advance(1))).toMatch(/disposed/);
  }));

test('takes the cheapest variant that fits', async () => {
  const [kernel, asked] = [kernelOf('d2q9'), []];
  const spy = { ...kernel, ts: (variant) => asked.push(variant) && kernel.ts(variant) };
  await using(create({ omega: [7, 7, 7, 1.5, 1.5, 1, 1, 1, 1], force: [0, 0] }, {}, spy), async (simulation) => {
    simulation.setOmega([7, 7, 7, 1.5, 1.4, 1, 1, 1, 1]);
    simulation.setForce([0, 1e-6]);
    await simulation.advance(1);
  });
  expect(asked).toEqual([
    { shearOnly: true, forced: false },
    { shearOnly: false, forced: true },
  ]);
});

test('a box holds the same cells as the whole grid', () =>
  using(create({ size: [3, 40], initial: stirred }), async (simulation) => {
    await simulation.advance(3);
    const whole = await simulation.fields();
    const part = await simulation.fields({ from: [1, 37], to: [3, 39] });
    const cells = [37, 38].flatMap((y) => [1 + 3 * y, 2 + 3 * y]);
    expect([...part.density]).toEqual(cells.map((cell) => whole.density[cell]));
    expect([...part.velocity]).toEqual(
      cells.flatMap((cell) => [whole.velocity[2 * cell], whole.velocity[2 * cell + 1]]),
    );
  }));

test('fields go into the arrays of an earlier result, if those fit', () =>
  using(create({ initial: stirred, solids: [box({ from: [1, 3], to: [3, 4] })] }), async (simulation) => {
    const [lower, upper] = [0, 3].map((y) => ({ from: [0, y], to: [4, y + 2] }));
    const spare = await simulation.fields(lower);
    const again = await simulation.fields(upper, spare);
    expect(again.velocity).toBe(spare.velocity);
    expect(again).toEqual(await simulation.fields(upper));
    expect(await simulation.fields(undefined, spare)).toEqual(await simulation.fields());
  }));
