/** What a run on a GPU reads back and how often, and what it leaves when the device is lost. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { largestDifference, missing } from '../../support/backends.ts';
import { countingDevice } from '../../support/device.ts';
import { cellsOf, run, scratch } from './support.ts';

const channel = {
  scheme: 'd2q9',
  size: [24, 12],
  omega: 1.2,
  force: ['1e-4*(1 + sin(y)*cos(t/9))', 0],
  boundaries: { 'y-': 'wall', 'y+': 'wall' },
  solids: [{ sphere: { centre: [4, 6], radius: 2 } }],
};

async function counted(document) {
  const { device, during } = await countingDevice();
  return during(() => run(document, { backend: 'webgpu', device }));
}

describe.skipIf(missing.webgpu)('a run on webgpu', () => {
  test.each([
    [16, ['pressure', 'vorticity']],
    [40, ['pressure', 'vorticity', 'stress']],
  ])('reads back %i bytes a cell for a .vti with %j, and for the totals', async (bytes, fields) => {
    const output = { vti: 'flow.vti', fields };
    const { bytesBack } = await counted({ scheme: 'd3q15', size: [128, 128, 5], omega: 1, steps: 1, output });
    expect(bytesBack / (128 * 128 * 5)).toBeCloseTo(bytes, 1);
  });

  test.each([0.05, 1e-9])('keeps the digits of each component of the stress, at a speed of %f', async (speed) => {
    const velocity = ['sin(y + 2*z + x)', 'cos(z - x + y)', 'sin(x + y - z)'].map((wave) => `${speed}*${wave}`);
    const document = {
      scheme: 'd3q27',
      size: [5, 4, 3],
      omega: 1.2,
      initial: { velocity },
      steps: 2,
      output: { fields: ['stress'] },
    };
    const stressOn = async (backend) =>
      (await cellsOf(document, { backend })).flatMap(({ sxx, syy, szz, sxy, syz, sxz }) => [
        sxx,
        syy,
        szz,
        sxy,
        syz,
        sxz,
      ]);
    const [gpu, cpu] = [await stressOn('webgpu'), await stressOn('ts')];
    expect(largestDifference(gpu, cpu) / Math.max(...cpu)).toBeLessThan(1e-5);
  });

  test('gathers fifty probes and the forces of every step on the device', async () => {
    const points = Array.from({ length: 50 }, (_, i) => [7 + i / 3, 0.6 + ((i * 7) % 11)]);
    const output = { probes: { file: 'probes.csv', every: 1, points }, forces: { file: 'forces.csv', every: 1 } };
    const document = { ...channel, steps: 21, output };
    // How many steps a run takes between two looks at its signals goes by the clock, so that is stopped.
    const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
    onTestFinished(() => clock.mockRestore());
    const { roundTrips, submits, result } = await counted(document);
    // Two samples at the start, stretches of 1, 4 and 16 steps, and then the loads and the totals.
    expect([roundTrips, submits.length]).toEqual([7, 7]);
    const numbers = ({ csv }) =>
      ['probes.csv', 'forces.csv'].flatMap(csv).flatMap(({ solid, ...row }) => Object.values(row));
    expect(largestDifference(numbers(result), numbers(await run(document)))).toBeLessThan(2e-6);
  });

  test('reads back a few numbers for each test of a steady state', async () => {
    const document = { ...channel, force: [1e-4, 0], steps: 2000, steady: { tolerance: 1e-3, every: 50 } };
    const [{ bytesBack, result }, cpu] = [await counted(document), await run(document)];
    expect(result).toMatchObject({ stopped: 'steady', steps: cpu.steps });
    expect(result.change / cpu.change).toBeCloseTo(1, 2);
    // Beside those: a word for each step, the totals, and the sums of six faces and a solid.
    const others = 4 * result.steps + 12 * 24 * 12 + 7 * 7 * 24;
    expect((bytesBack - others) / (result.steps / 50 + 1)).toBeLessThan(20);
  });

  test.each(['a step', 'a checkpoint'])('says so when its device is lost in %s, and resumes', async (moment) => {
    const [{ device }, folder] = [await countingDevice(), scratch()];
    const document = { ...channel, steps: 12, output: { csv: 'end.csv', checkpoint: { file: 'run.ckpt', every: 5 } } };
    const submit = device.queue.submit;
    let saved = Buffer.alloc(0);
    device.queue.submit = (commands) => {
      const files = readdirSync(folder);
      if (files.includes('run.ckpt') && (moment === 'a step' || files.some((name) => name.endsWith('.tmp')))) {
        saved = readFileSync(join(folder, 'run.ckpt'));
        device.destroy();
      }
      submit(commands);
    };
    await expect(run(document, { backend: 'webgpu', device, folder })).rejects.toThrow(
      /the GPU device was lost.*last checkpoint/s,
    );
    expect(readdirSync(folder).sort()).toEqual(['case.yaml', 'run.ckpt']);
    expect(readFileSync(join(folder, 'run.ckpt')).equals(saved)).toBe(true);
    const resumed = await run(document, { backend: 'webgpu', folder, resume: 'run.ckpt' });
    expect(resumed.csv('end.csv')).toEqual((await run(document, { backend: 'webgpu' })).csv('end.csv'));
  });
});
