// Nothing varies along a periodic axis of these flows, so one cell there gives what the paper's three do.
import { expect, test } from 'vitest';
import { PAPER_CHANNELS, runChannel } from '../../../apps/validation/flows/channel.ts';
import { powerLaw } from '../../../apps/validation/flows/convergence.ts';
import { runWideChannel } from '../../../apps/validation/flows/wide.ts';
import { runWomersley } from '../../../apps/validation/flows/womersley.ts';
import { createLab } from '../../../apps/validation/lab.ts';
import { kernelOf } from '../../support/backends.ts';

const lab = createLab({ simulation: { threads: 1 } });

const channelAt = (reynolds) => ({ ...PAPER_CHANNELS.find((one) => one.reynolds === reynolds), span: 1 });

// The expected errors are those of an independent dense-matrix implementation. `validate` runs the faster channels too.
test.each([
  ['d3q27', 'dealiased', 6.49e-4],
  ['d3q15', 'dealiased', 6.49e-4],
  ['d3q15', 'dealiased-printed', 4.86e-4],
])('the channel on %s with %s forcing is within a hundredth of its known error', async (name, forcing, expected) => {
  const kernel = forcing === 'dealiased' ? kernelOf(name) : await lab.kernel(name, undefined, { forcing });
  const run = await runChannel(kernel, channelAt('3.6'), lab.simulate);
  expect(Math.abs(run.error / expected - 1)).toBeLessThan(0.01);
});

test('a channel converges on a lattice with speeds of 2', async () => {
  const errorOn = async (cells) => [cells, (await runWideChannel(kernelOf('d2q25'), cells, lab.simulate)).error];
  const { slope } = powerLaw([await errorOn(24), await errorOn(48)]);
  expect(Math.abs(slope + 2)).toBeLessThan(0.04);
});

test('the error of the Womersley flow at 6.6 is of second order', async () => {
  const errorOn = async (cells) => {
    const pulse = { omega: 1.923, force: 1e-5, cells, period: 10 * Math.round(1000 * (cells / 43) ** 2), span: 1 };
    const runs = await runWomersley(kernelOf('d3q15'), pulse, lab.simulate);
    return Math.max(...runs.map(({ error }) => error));
  };
  const { slope } = powerLaw([
    [21, await errorOn(21)],
    [43, await errorOn(43)],
  ]);
  expect(Math.abs(slope + 2)).toBeLessThan(0.035);
});
