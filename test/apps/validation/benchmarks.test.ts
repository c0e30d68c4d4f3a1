/** What of the benchmarks is quick. `validate` runs them all, and holds them to their bounds. */
import { expect, test } from 'vitest';
import { compareCavity } from '../../../apps/validation/benchmarks/cavity.ts';
import { frequencyOf } from '../../../apps/validation/benchmarks/cylinder.ts';
import { dissipation } from '../../../apps/validation/benchmarks/taylor-green.ts';
import { createLab } from '../../../apps/validation/lab.ts';

const lab = createLab({ simulation: { precision: 'f32', threads: 1 } });

test('the cavity on a coarser grid is within 1% of the lid speed', async () => {
  const profiles = await compareCavity(lab, 100, { size: [40, 40] });
  for (const { measurement } of profiles) expect(measurement.value).toBeLessThan(0.01);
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
