/** How fast a small wave grows in a run, for comparison with the analysis of a whole scheme. */
import { expect } from 'vitest';
import { seededRandom } from '../../../common/random.ts';
import { analyze, inState, stateOf } from '../../../derive/analysis/index.ts';
import { deriveKernel } from '../../../derive/codegen/kernel.ts';
import { builtinText, parseScheme } from '../../../derive/frontend/builtin.ts';
import { readScheme } from '../../../derive/frontend/read.ts';
import { createSimulation } from '../../../runtime/index.ts';
import { using } from '../../support/backends.ts';

export const example = (name, overrides = {}) => readScheme(`examples/schemes/${name}.yaml`, overrides);
export const d2q9 = (text) => parseScheme(`${builtinText('d2q9')}\n${text}`);

const [ROUNDS, STRIDE, AMPLITUDE] = [300, 10, 1e-7];

/** By power iteration: after each stride, all but the wave that fits the box once is dropped, and that is scaled back. */
function growthInRun(scheme, { size, omega, velocity, force }) {
  const { density, temperature, scalars = {}, inputs } = stateOf(scheme);
  const kernel = deriveKernel(scheme);
  const flow = {
    size,
    omega,
    force,
    inputs,
    initial: { density, velocity, temperature },
    scalars: Object.fromEntries(Object.entries(scalars).map(([name, initial]) => [name, { initial }])),
  };
  const [q, cells, random] = [kernel.velocities.length, size[0] * size[1], seededRandom(5)];
  const phase = (at) => 2 * Math.PI * (Math.floor(at / q) / size[0] + Math.floor(at / q / size[0]) / size[1]);
  return using(createSimulation(kernel, flow, { backend: 'ts' }), async (simulation) => {
    await simulation.advance(200);
    const uniform = await simulation.populations();
    let parts = [0, 1].map(() => kernel.velocities.map(() => random() - 0.5));
    let logarithm = 0;
    for (let round = -ROUNDS / 3; round < ROUNDS; round++) {
      const scale = AMPLITUDE / Math.hypot(...parts.flat());
      const wave = (at) => scale * (parts[0][at % q] * Math.cos(phase(at)) + parts[1][at % q] * Math.sin(phase(at)));
      await simulation.restore(0, () => uniform.map((value, at) => value + wave(at)));
      await simulation.advance(STRIDE);
      const f = await simulation.populations();
      parts = [0, 1].map(() => kernel.velocities.map(() => 0));
      for (const [at, value] of f.entries()) {
        parts[0][at % q] += (2 / cells) * (value - uniform[at]) * Math.cos(phase(at));
        parts[1][at % q] += (2 / cells) * (value - uniform[at]) * Math.sin(phase(at));
      }
      if (round >= 0) logarithm += Math.log(Math.hypot(...parts.flat()) / AMPLITUDE);
    }
    return Math.exp(logarithm / (ROUNDS * STRIDE));
  });
}

/** `force` is the one that holds the flow steady. */
export async function expectGrowth(given, { size = [5, 3], omega = 1.6, velocity, force, density, stable, ...state }) {
  const scheme = inState(given, undefined, density, state);
  const predicted = analyze(scheme, { omega, velocity, wavevector: size.map((n) => (2 * Math.PI) / n) });
  expect(await growthInRun(scheme, { size, omega, velocity, force })).toBeCloseTo(predicted.spectralRadius, 3);
  expect(predicted.stable).toBe(stable ?? true);
}
