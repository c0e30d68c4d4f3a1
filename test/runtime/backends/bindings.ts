import { thisMachine } from '../../../runtime/backends/machine.ts';
import { webgpuBackend } from '../../../runtime/backends/webgpu/backend.ts';
import { findDawnAdapter } from '../../../runtime/backends/webgpu/dawn.ts';
import { createOn } from '../../../runtime/simulation/create.ts';
import { kernelOf, using } from '../../support/backends.ts';

export function withBindingsOf(bytes, scheme, flow) {
  const platform = { backends: { webgpu: webgpuBackend(findDawnAdapter, bytes) }, machine: thisMachine };
  return createOn(platform, typeof scheme === 'string' ? kernelOf(scheme) : scheme, flow, { backend: 'webgpu' });
}

export const after = (steps, creation, read) =>
  using(creation, async (simulation) => {
    await simulation.advance(steps);
    return read(simulation);
  });
