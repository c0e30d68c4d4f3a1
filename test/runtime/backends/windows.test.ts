/** On `c`, rows whose walls are dense take them within the collision. */
import { expect, test } from 'vitest';
import { inScene } from '../../../apps/cli/commands/bench/scenes.ts';
import { createSimulation } from '../../../runtime/index.ts';
import { kernelOf, largestDifference, missing, sameBits, using } from '../../support/backends.ts';
import { stirred } from '../flows.ts';

const kernel = kernelOf('d2q9');
const open = {
  'x-': { type: 'outlet', density: 1.01 },
  'x+': { type: 'outlet' },
  'y-': { type: 'slip' },
  'y+': { type: 'wall' },
};
const uneven = { varies: 'space', at: ([x, y]) => [1e-4 * Math.sin(y), 1e-4 * Math.cos(x)] };

/** The batches begin on either parity, and the last has one step. */
const stateOf = (flow, options, batches = [5, 7, 1], own = kernel) =>
  using(createSimulation(own, flow, options), async (simulation) => {
    for (const steps of batches) await simulation.advance(steps);
    const windows = simulation.stepper.work.windowRows.at(-1) ?? 0;
    return {
      windows,
      state: Float64Array.from([...(await simulation.populations()), ...(await simulation.solidForces()).flat()]),
    };
  });

test.skipIf(missing.c).each([
  ['pack', 'f32', { size: [192, 171], omega: 1.6, force: uneven }],
  ['curved-pack', 'f64', { size: [187, 176], omega: 1.9, force: [1e-4, 0], boundaries: open }],
  ['curved-pack', 'f32', { size: [187, 176], omega: 1.2, force: [1e-4, 0] }],
])('a %s in %s agrees with wasm, and threads, depth and batches change no bit', async (scene, precision, given) => {
  const flow = inScene({ ...given, initial: stirred }, scene);
  const options = { backend: 'c', precision, threads: 1, depth: 1 };
  const { windows, state } = await stateOf(flow, options);
  if (process.arch === 'x64') expect(windows).toBeGreaterThan(500);
  const expected = await stateOf(flow, { backend: 'wasm', precision, threads: 1 });
  expect(largestDifference(state, expected.state)).toBeLessThan(precision === 'f64' ? 1e-13 : 2e-6);
  expect(sameBits((await stateOf(flow, { ...options, threads: 2, depth: 4 }, [13])).state, state)).toBe(true);
});

test.skipIf(missing.c)('a kernel whose C has no place for them still runs', async () => {
  const older = { ...kernel, c: (variant) => kernel.c(variant).replace(/.*MF_(ENTER|RESUME|LEAVE).*/g, '') };
  const flow = inScene({ size: [192, 171], omega: 1.6, initial: stirred }, 'pack');
  const { windows, state } = await stateOf(flow, { backend: 'c' }, [3], older);
  expect(windows).toBe(0);
  expect(largestDifference(state, (await stateOf(flow, { backend: 'wasm' }, [3])).state)).toBeLessThan(1e-13);
});
