/** Grids that are too large for one binding or for one axis of a dispatch. */
import { describe, expect, test } from 'vitest';
import { thisMachine } from '../../../runtime/backends/machine.ts';
import { webgpuBackend } from '../../../runtime/backends/webgpu/backend.ts';
import { findDawnAdapter } from '../../../runtime/backends/webgpu/dawn.ts';
import { createSimulation } from '../../../runtime/index.ts';
import { createOn } from '../../../runtime/simulation/create.ts';
import { kernelOf, largestDifference, missing, sameBits, using } from '../../support/backends.ts';
import { FLOWS, obstacleCourse, walls } from '../flows.ts';

function withBindingsOf(bytes, scheme, flow) {
  const platform = { backends: { webgpu: webgpuBackend(findDawnAdapter, bytes) }, machine: thisMachine };
  return createOn(platform, kernelOf(scheme), flow, { backend: 'webgpu' });
}

const after = (steps, creation, read) =>
  using(creation, async (simulation) => {
    await simulation.advance(steps);
    return read(simulation);
  });

describe.skipIf(missing.webgpu)('webgpu', () => {
  test.each([
    ['planes', 2 ** 17, 'd3q27', obstacleCourse([19, 11, 13])],
    ['planes and rows', 2 ** 16, 'd3q27', obstacleCourse([33, 17, 9])],
    ['slabs, at speeds of 2', 2 ** 16, 'd2q25', { ...FLOWS['speeds of 2'][1], size: [400, 3] }],
  ])('a grid cut into %s gives the bits of a whole one', async (_, bytes, scheme, flow) => {
    const read = async (simulation) => ({ f: await simulation.populations(), forces: await simulation.solidForces() });
    const whole = await after(5, withBindingsOf(undefined, scheme, flow), read);
    const cut = await after(5, withBindingsOf(bytes, scheme, flow), read);
    expect(sameBits(cut.f, whole.f)).toBe(true);
    expect(cut.forces).toEqual(whole.forces);
  });

  test.each([
    ['one binding of 128 MiB', 'd3q27', [109, 108, 109], walls('y')],
    ['65,535 workgroups', 'd1q3', [65_535 * 64 + 77], walls('x')],
  ])('a grid past %s is right up to its last cell', async (_, scheme, size, boundaries) => {
    const cells = size.reduce((a, b) => a * b);
    const density = new Float32Array(cells).map((_, cell) => 1 + (cell % 101) / 2000);
    const flow = { size, omega: 1.5, force: size.map(() => 1e-3), boundaries, initial: { density } };
    const read = (simulation) => simulation.fields();
    const gpu = await after(3, withBindingsOf(2 ** 27, scheme, flow), read);
    const cpu = await after(3, createSimulation(kernelOf(scheme), flow, { backend: 'wasm', precision: 'f32' }), read);
    expect(largestDifference(gpu.density, cpu.density)).toBeLessThan(2e-6);
    expect(largestDifference(gpu.velocity, cpu.velocity)).toBeLessThan(2e-6);
  });
});
