/** The benchmarks on coarser grids, held to the bounds of the full ones. `validate` runs those. */
import { expect, test } from 'vitest';
import { compareCavity } from '../../../apps/validation/benchmarks/cavity.ts';
import { heatedCavities } from '../../../apps/validation/benchmarks/convection.ts';
import { frequencyOf, shedding, steadyDrag } from '../../../apps/validation/benchmarks/cylinder.ts';
import { arrayPermeability } from '../../../apps/validation/benchmarks/cylinder-array.ts';
import { couetteFlow } from '../../../apps/validation/benchmarks/round-walls.ts';
import { arrayDrag } from '../../../apps/validation/benchmarks/spheres.ts';
import { dissipation } from '../../../apps/validation/benchmarks/taylor-green.ts';
import { carriedHill, conduction } from '../../../apps/validation/benchmarks/transport.ts';
import { createLab } from '../../../apps/validation/lab.ts';
import { passes } from '../../../apps/validation/study.ts';

const [lab, fine] = ['f32', 'f64'].map((precision) => createLab({ simulation: { precision, threads: 1 } }));

const coarseChannel = (latticeSpeed) => ({ size: [440, 82], units: { dx: 'D/20', latticeSpeed } });

test.each([
  ['cavity', async () => (await compareCavity(lab, 100, { size: [40, 40] })).map(({ measurement }) => measurement)],
  ['cylinder', async () => (await steadyDrag(lab, coarseChannel(0.05))).measurements],
  ['vortex street', async () => (await shedding(lab, { ...coarseChannel(0.06), duration: 8 })).measurements],
  ['spheres', async () => (await arrayDrag(lab, { size: [24, 24, 24], viscosity: 0.08, steady: 1e-4 })).measurements],
  ['cylinder array', async () => (await arrayPermeability(fine)).measurements],
  ['Taylor–Couette', async () => (await couetteFlow(fine)).measurements],
  ['hill', async () => (await carriedHill(fine)).measurements],
  ['annulus', async () => (await conduction(fine)).measurements],
  ['heated cavity', async () => (await heatedCavities(fine, ['1e4'])).measurements],
])('within its bound: %s', async (_, measure) => {
  const measurements = await measure();
  expect(measurements).not.toHaveLength(0);
  expect(measurements.filter((measurement) => !passes(measurement))).toEqual([]);
});

test('a Taylor–Green vortex at Re 20 starts to lose energy at the exact rate, 3ν/4', async () => {
  const changes = { size: [32, 32, 32], units: { dx: '2*pi/nx', latticeSpeed: 0.02 }, viscosity: 1 / 20, duration: 1 };
  const [, [time, rate]] = (await dissipation(lab, changes)).figures[0].series[0].points;
  expect(rate / ((0.75 / 20) * Math.exp((-6 / 20) * time))).toBeCloseTo(1, 1);
});

test('a frequency comes from zeros between the samples, and a signal without them has none', () => {
  const signal = Array.from({ length: 200 }, (_, i) => [0.07 * i, 0.2 + Math.sin(2 * Math.PI * 0.31 * 0.07 * i)]);
  expect(frequencyOf(signal)).toBeCloseTo(0.31, 4);
  expect(frequencyOf(signal.map(([time, value]) => [time, value + 2]))).toBeNaN();
});
