// Nothing varies along a periodic axis of these flows, so one cell there gives what the paper's three do.
import { describe, expect, test } from 'vitest';
import { runChannel } from '../../../apps/validation/flows/channel.ts';
import { powerLaw, scaledChannel } from '../../../apps/validation/flows/convergence.ts';
import { runDuct } from '../../../apps/validation/flows/duct.ts';
import { channelVelocity, ductVelocity } from '../../../apps/validation/flows/exact.ts';
import { settle } from '../../../apps/validation/flows/settle.ts';
import { runShearWave } from '../../../apps/validation/flows/shear-wave.ts';
import { DRIVE, drivenResidual, SUBSTITUTION } from '../../../apps/validation/flows/substitution.ts';
import { runWomersley } from '../../../apps/validation/flows/womersley.ts';
import { createLab } from '../../../apps/validation/lab.ts';
import { passes } from '../../../apps/validation/study.ts';
import { CheckError } from '../../../common/errors.ts';
import { kernelOf, TARGETS } from '../../support/backends.ts';

const lab = createLab({ simulation: { threads: 1 } });
const worstOf = (runs) => Math.max(...runs.map(({ error }) => error));

test('each exact solution satisfies its equation and its walls, and a wrong one does not', async () => {
  const { measurements } = await SUBSTITUTION.run(lab);
  expect(measurements.map(passes)).toEqual([true, true, true, true]);
  const steady = () => 1;
  expect(drivenResidual((z) => channelVelocity(DRIVE, z), steady, true)).toBeGreaterThan(0.9);
  expect(drivenResidual((z, y) => 1.001 * ductVelocity(DRIVE, y, z), steady, true)).toBeGreaterThan(9e-4);
});

test('a run that does not settle fails', async () => {
  let value = 1;
  await expect(settle({ kernel: kernelOf('d3q15'), precision: 'f64', step: 0 }, async () => [value++])).rejects.toThrow(
    CheckError,
  );
});

describe.each(TARGETS)('shortened, on $name', ({ options, skip }) => {
  const { simulate } = createLab({ simulation: { ...options, threads: 1 } });

  test.skipIf(skip).each(['d3q27', 'd3q15'])('%s', async (name) => {
    const kernel = kernelOf(name);
    const errorOn = async (cells) => [cells, (await runChannel(kernel, scaledChannel(cells), simulate)).error];
    const errors = [await errorOn(7), await errorOn(11)];
    expect(Math.abs(errors[1][1] - 9.87e-3)).toBeLessThan(options.precision === 'f64' ? 5e-6 : 1e-4);
    expect(Math.abs(powerLaw(errors).slope + 2)).toBeLessThan(options.precision === 'f64' ? 0.015 : 0.03);

    const small = { omega: 1.2, force: 1e-4, cells: 9, span: 1 };
    expect(worstOf(await runWomersley(kernel, { ...small, period: 200 }, simulate))).toBeLessThan(2.03e-2);
    expect((await runDuct(kernel, small, simulate)).error).toBeLessThan(name === 'd3q27' ? 1.81e-2 : 1.39e-2);
    const { ratio } = await runShearWave(kernel, { orientation: 'xz', speed: 0.2, omega: 1.5, cells: 32 }, simulate);
    expect(Math.abs(ratio - (name === 'd3q27' ? 1 : 0.88))).toBeLessThan(0.0015);
  });
});
