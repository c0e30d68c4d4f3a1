/** A WebGPU device as one simulation uses it: what it makes there, and the device's errors as exceptions. */
import { CheckError, InputError } from '../../../common/errors.ts';
import { UnavailableError } from '../backend.ts';

// Node has no globals for these flags.
export const MAP_READ = 0x1;
export const STORAGE = 0x80;
const COPY_SRC = 0x4;
const COPY_DST = 0x8;
const COMPUTE_STAGE = 0x4;
const USAGES = { uniform: 0x40 | COPY_DST, storage: STORAGE | COPY_SRC | COPY_DST, staging: MAP_READ | COPY_DST };

/** Any device takes bindings that start at a multiple of this. The uniforms of each step take as many bytes. */
export const ALIGNMENT = 256;

export const STEP_STRUCT = 'struct Step { force: vec3<f32>, force_by_cell: u32, odd: u32, index: u32 }';

export const WORKGROUP_SIZE = 64;

/** The head of an entry point, in which `n` counts the invocations. */
export function entry(name: string): string {
  return `@compute @workgroup_size(${WORKGROUP_SIZE})
fn ${name}(@builtin(global_invocation_id) id: vec3<u32>, @builtin(num_workgroups) groups: vec3<u32>) {
  let n = id.x + id.y * groups.x * ${WORKGROUP_SIZE}u;`;
}

/** Bytes of a buffer. */
export interface Stretch {
  readonly buffer: GPUBuffer;
  readonly offset: number;
  readonly size: number;
}

/** `step` is the uniforms of the step at hand. */
export type Binding = 'step' | GPUBufferBindingType | GPUStorageTextureBindingLayout;

export class Device {
  readonly raw: GPUDevice;
  private readonly isOurs: boolean;
  /** How much memory the grid takes, for messages. */
  private readonly needs: string;
  private readonly buffers = new Set<GPUBuffer>();
  private verdicts: Promise<unknown> = Promise.resolve();
  private failure: Error | undefined;

  constructor(raw: GPUDevice, isOurs: boolean, needs: string) {
    this.raw = raw;
    this.isOurs = isOurs;
    this.needs = needs;
    raw.lost.then(({ message }) => this.lose(message));
  }

  /** `content` is the data, or else a number of zero bytes. A binding may not be empty, so it has at least 8. */
  buffer(content: number | ArrayBufferView<ArrayBuffer>, kind: keyof typeof USAGES = 'storage'): GPUBuffer {
    const size = Math.max(8, typeof content === 'number' ? content : content.byteLength);
    return this.watch(() => {
      const buffer = this.raw.createBuffer({ size, usage: USAGES[kind] });
      if (typeof content !== 'number' && content.byteLength > 0) this.raw.queue.writeBuffer(buffer, 0, content);
      this.buffers.add(buffer);
      return buffer;
    });
  }

  release(buffer: GPUBuffer): void {
    this.buffers.delete(buffer);
    buffer.destroy();
  }

  layout(bindings: readonly Binding[]): GPUBindGroupLayout {
    const entries = bindings.map((type, binding) => ({
      binding,
      visibility: COMPUTE_STAGE,
      ...(typeof type === 'object'
        ? { storageTexture: type }
        : { buffer: type === 'step' ? { type: 'uniform' as const, hasDynamicOffset: true } : { type } }),
    }));
    return this.watch(() => this.raw.createBindGroupLayout({ entries }));
  }

  bind(layout: GPUBindGroupLayout, resources: readonly (GPUBuffer | Stretch | GPUTextureView)[]): GPUBindGroup {
    const entries = resources.map((resource, binding) => ({
      binding,
      resource: 'mapAsync' in resource ? { buffer: resource } : resource,
    }));
    return this.raw.createBindGroup({ layout, entries });
  }

  pipelines(bindings: GPUBindGroupLayout, code: string, ...entryPoints: string[]): GPUComputePipeline[] {
    return this.watch(() => {
      const module = this.raw.createShaderModule({ code });
      const layout = this.raw.createPipelineLayout({ bindGroupLayouts: [bindings] });
      return entryPoints.map((entryPoint) =>
        this.raw.createComputePipeline({ layout, compute: { module, entryPoint } }),
      );
    });
  }

  /** WebGPU reports errors on the side, and would otherwise go on to compute nothing. `check` throws them. */
  watch<T>(action: () => T): T {
    if (this.failure) throw this.failure;
    this.raw.pushErrorScope('validation');
    this.raw.pushErrorScope('out-of-memory');
    try {
      return action();
    } finally {
      const scopes = Promise.all([this.raw.popErrorScope(), this.raw.popErrorScope(), this.verdicts]);
      this.verdicts = scopes.then(
        ([full, invalid]) => {
          if (full)
            this.failure ??= new UnavailableError(
              `the GPU is full, as the grid needs ${this.needs}; use a smaller grid`,
            );
          if (invalid) this.failure ??= new Error(`WebGPU refused a command: ${invalid.message}`);
        },
        (error) => this.lose(error.message),
      );
    }
  }

  /** Waits for no work on the device. `unanswered` is why a buffer could not be read. */
  async check(unanswered?: Error): Promise<void> {
    await this.verdicts;
    if (unanswered) this.lose(unanswered.message);
    if (this.failure) throw this.failure;
  }

  dispose(): void {
    this.failure = new InputError('this simulation has been disposed of');
    for (const buffer of this.buffers) this.release(buffer);
    if (this.isOurs) this.raw.destroy();
  }

  private lose(reason: string): void {
    this.failure ??= new CheckError(
      `the GPU device was lost, and the flow with it (${reason.trim() || 'no reason given'}). ` +
        'Resume from the last checkpoint, or start again',
    );
  }
}
