/** Grids that are too large for one binding or for one axis of a dispatch. */
import { describe, expect, test } from 'vitest';
import { createSimulation } from '../../../runtime/index.ts';
import { kernelOf, largestDifference, missing } from '../../support/backends.ts';
import { walls } from '../flows.ts';
import { after, withBindingsOf } from './bindings.ts';

describe.skipIf(missing.webgpu)('webgpu', () => {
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
