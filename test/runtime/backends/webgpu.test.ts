/** Grids that are cut into slabs. */
import { describe, expect, test } from 'vitest';
import { missing, sameBits } from '../../support/backends.ts';
import { FLOWS, obstacleCourse } from '../flows.ts';
import { after, withBindingsOf } from './bindings.ts';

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
});
