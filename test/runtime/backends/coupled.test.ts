/** A flow with scalars, inputs and every kind of wall is the same on every back end. */
import { expect, test } from 'vitest';
import { deriveKernel } from '../../../derive/codegen/kernel.ts';
import { builtinScheme } from '../../../derive/frontend/builtin.ts';
import { couple } from '../../../derive/frontend/couple.ts';
import { createSimulation, sphere } from '../../../runtime/index.ts';
import { largestDifference, sameBits, TARGETS, using } from '../../support/backends.ts';
import { stirred } from '../flows.ts';

const kernel = deriveKernel(
  couple(builtinScheme('d2q9'), {
    scalars: { T: { diffusivity: 0.05, offset: 293 }, c: { diffusivity: 0.1, source: '-0.01*c*(T - 292)' } },
    force: [0, '1e-3*(T - 293)'],
    viscosity: '0.05 + sponge',
    inputs: ['sponge'],
  }),
);

const [space, time] = [([, y]) => 1e-3 * Math.sin(y), (step) => Math.cos(step / 3)];
const force = { varies: 'both', at: (position, step) => [space(position) * time(step), 0] };

const flow = {
  size: [35, 21],
  omega: 1,
  force: { ...force, products: [{ component: 0, space, time }] },
  inputs: { sponge: { varies: 'space', at: ([x]) => x / 300 } },
  initial: stirred,
  boundaries: { 'x-': { type: 'inlet', velocity: [0.03, 0] }, 'x+': { type: 'outlet' } },
  solids: [
    {
      ...sphere({ centre: [9.2, 1.3], radius: 3.4 }),
      velocity: { varies: 'space', at: ([x, y]) => [0.01 * (1.3 - y), 0.01 * (x - 9.2)] },
    },
    sphere({ centre: [21.7, 11.1], radius: 4.2 }),
  ],
  scalars: {
    T: {
      initial: ([x]) => 293 + Math.sin(x),
      boundaries: { 'x-': { value: 294 } },
      solids: [{ value: 292 }, { flux: 0.01 }],
    },
    c: { initial: 0.5, boundaries: { 'x-': { value: { varies: 'time', at: time } } } },
  },
};

const numbersIn = (value) => (typeof value === 'number' ? value : Object.values(value).flatMap(numbersIn));

const stateOn = (options, changes = {}) =>
  using(createSimulation(kernel, { ...flow, ...changes }, options), async (simulation) => {
    await simulation.advance(9);
    await simulation.advance(12);
    return Float64Array.from(numbersIn([await simulation.fields(), await simulation.loads()]));
  });

const expected = await stateOn({ backend: 'ts' }, { force });

for (const { name, options, skip } of TARGETS) {
  test.skipIf(skip)(`${name} agrees, and threads and depth change no bit`, async () => {
    const plain = await stateOn({ ...options, threads: 1, depth: 1 });
    expect(largestDifference(plain, expected)).toBeLessThan(options.precision === 'f64' ? 1e-12 : 2e-5);
    expect(sameBits(await stateOn({ ...options, threads: 2, depth: 4 }), plain)).toBe(true);
  });
}
