/** The plumbing of a WebGPU device: buffers, bindings, dispatches, and errors as exceptions. */
import { CheckError } from '../../../common/errors.ts';
import { UnavailableError } from '../backend.ts';

// Node has no globals for these flags.
const MAP_READ = 0x1;
const COPY_SRC = 0x4;
const COPY_DST = 0x8;
const UNIFORM = 0x40;
const STORAGE = 0x80;
const COMPUTE_STAGE = 0x4;

/** The bytes of one step's uniforms, as far apart as any device wants them. */
export const STEP_BYTES = 256;

export const STEP_STRUCT = 'struct Step { force: vec3<f32>, force_by_cell: u32, odd: u32, index: u32 }';

export const WORKGROUP_SIZE = 64;

/** Bytes of a buffer. */
export interface Stretch {
  readonly buffer: GPUBuffer;
  readonly offset: number;
  readonly size: number;
}

/** `content` is the data, or else a number of zero bytes. A binding may not be empty, so it has at least 8. */
export function createBuffer(
  device: GPUDevice,
  kind: 'uniform' | 'storage',
  content: number | ArrayBufferView<ArrayBuffer>,
): GPUBuffer {
  const size = Math.max(8, typeof content === 'number' ? content : content.byteLength);
  const buffer = device.createBuffer({ size, usage: (kind === 'uniform' ? UNIFORM : STORAGE) | COPY_SRC | COPY_DST });
  if (typeof content !== 'number' && content.byteLength > 0) device.queue.writeBuffer(buffer, 0, content);
  return buffer;
}

/** Binding 0 is the uniforms of a step, and the others have these types. */
export function createBindings(device: GPUDevice, types: readonly GPUBufferBindingType[]): GPUBindGroupLayout {
  const buffers: GPUBufferBindingLayout[] = [
    { type: 'uniform', hasDynamicOffset: true },
    ...types.map((type) => ({ type })),
  ];
  return device.createBindGroupLayout({
    entries: buffers.map((buffer, binding) => ({ binding, buffer, visibility: COMPUTE_STAGE })),
  });
}

export function bind(device: GPUDevice, layout: GPUBindGroupLayout, buffers: readonly GPUBuffer[]): GPUBindGroup {
  const entries = buffers.map((buffer, binding) => ({
    binding,
    resource: { buffer, size: binding === 0 ? STEP_BYTES : buffer.size },
  }));
  return device.createBindGroup({ layout, entries });
}

export function createPipeline(
  device: GPUDevice,
  bindings: GPUBindGroupLayout,
  compute: GPUProgrammableStage,
): GPUComputePipeline {
  return device.createComputePipeline({
    layout: device.createPipelineLayout({ bindGroupLayouts: [bindings] }),
    compute,
  });
}

/** At least `count` invocations, on two axes if one cannot hold them. */
export function dispatch(pass: GPUComputePassEncoder, limits: GPUSupportedLimits, count: number): void {
  const groups = Math.ceil(count / WORKGROUP_SIZE);
  const rows = Math.ceil(groups / limits.maxComputeWorkgroupsPerDimension);
  pass.dispatchWorkgroups(Math.ceil(groups / rows), rows);
}

/** The stretches, one after another. */
export async function download(device: GPUDevice, stretches: readonly Stretch[]): Promise<ArrayBuffer> {
  const total = stretches.reduce((sum, { size }) => sum + size, 0);
  const staging = device.createBuffer({ size: total, usage: MAP_READ | COPY_DST });
  const encoder = device.createCommandEncoder();
  let position = 0;
  for (const { buffer, offset, size } of stretches) {
    encoder.copyBufferToBuffer(buffer, offset, staging, position, size);
    position += size;
  }
  device.queue.submit([encoder.finish()]);
  try {
    await staging.mapAsync(MAP_READ);
    return staging.getMappedRange().slice(0);
  } catch (error) {
    throw new CheckError(`the GPU stopped answering: ${(error as Error).message}`, { cause: error });
  } finally {
    staging.destroy();
  }
}

/** WebGPU reports errors on the side, and would otherwise go on to compute nothing. */
export async function checked<T>(device: GPUDevice, action: () => T, needs: string = 'more memory'): Promise<T> {
  device.pushErrorScope('validation');
  device.pushErrorScope('out-of-memory');
  const result = action();
  const [full, invalid] = await Promise.all([device.popErrorScope(), device.popErrorScope()]);
  if (full) throw new UnavailableError(`the GPU is full, as the grid needs ${needs}; use a smaller grid`);
  if (invalid) throw new Error(`WebGPU refused a command: ${invalid.message}`);
  return result;
}
