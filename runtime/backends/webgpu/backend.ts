/** The `webgpu` back end: runs the kernel's compute shader on each slab, and carries the mail between the slabs. */

import type { Kernel, Variant } from '../../../common/kernel.ts';
import { settingCount } from '../../../common/rates.ts';
import { driveWidth } from '../../../common/species.ts';
import { compileLinks } from '../../boundaries/links/compile.ts';
import { LinkFinder } from '../../boundaries/links/find.ts';
import { COLLECT, DELIVER, type LinkTables, tabulateConstants } from '../../boundaries/links/tables.ts';
import { compileWalls } from '../../boundaries/walls/compile.ts';
import { fillPushes } from '../../boundaries/walls/pushes.ts';
import type { Walls } from '../../boundaries/walls/tables.ts';
import { product } from '../../grid/box.ts';
import { cutToFit, type Domain } from '../../grid/domain.ts';
import { type Stencil, stencilOf } from '../../grid/layout.ts';
import { ALONE } from '../../grid/world.ts';
import {
  BATCH_STEPS,
  type Backend,
  type Batch,
  batchStepsFor,
  type Fault,
  formatBytes,
  type Job,
  type Stepper,
  UnavailableError,
} from '../backend.ts';
import { checked, createBindings, createBuffer, createPipeline, dispatch, download, STEP_BYTES } from './device.ts';
import { LINK_SHADER, largestList } from './links.ts';
import { NO_INVOCATION, type Shared, Slab, type Work } from './slab.ts';
import { WALL_SHADER, wallBytes } from './walls.ts';

/** Gives an adapter, which is not a software one unless `anyAdapter`, or throws an `UnavailableError`. */
export type FindAdapter = (anyAdapter: boolean) => Promise<GPUAdapter>;

/** The shader counts cells in 32 bits, and larger buffers are no faster. */
const MAX_BINDING_BYTES = 2 ** 30;

export function isSoftware({ info }: GPUAdapter): boolean {
  const name = [info.vendor, info.architecture, info.device, info.description].join(' ');
  return info.isFallbackAdapter || /llvmpipe|lavapipe|softpipe|swiftshader|software|basic.render/i.test(name);
}

/** The struct `Step` of the shaders, for each step of a batch and for the delivery after it. */
function describeSteps({ steps, parity, forces }: Batch, { dimensions, drives }: Shared): Uint32Array<ArrayBuffer> {
  const stride = STEP_BYTES / 4;
  const words = new Uint32Array((steps + 1) * stride);
  const floats = new Float32Array(words.buffer);
  for (let step = 0; step <= steps; step++) {
    const drive = forces?.subarray(step * drives, (step + 1) * drives);
    floats.set(drive?.subarray(0, dimensions) ?? [], step * stride);
    floats.set(drive?.subarray(dimensions) ?? [], step * stride + 8);
    words.set([forces ? 0 : 1, (parity + step) % 2, step], step * stride + 3);
  }
  return words;
}

class GpuStepper implements Stepper {
  readonly domain: Domain;
  readonly stencil: Stencil;
  readonly blocks: readonly Slab[];
  readonly threads = 1;
  readonly depth = 1;
  readonly batchSteps: number;
  readonly productSlots = 0;
  private readonly solidCount: number;
  private hasPushed = false;
  private readonly kernel: Kernel;
  private readonly shared: Shared;
  private readonly deliver: GPUComputePipeline;
  private readonly collect: GPUComputePipeline;
  private readonly arrive: GPUComputePipeline;
  private readonly leave: GPUComputePipeline;
  private collide: GPUComputePipeline;

  constructor({ kernel, size, variant, boundaries }: Job, device: GPUDevice, { domain, stencil, links, walls }: Cut) {
    this.kernel = kernel;
    this.domain = domain;
    this.stencil = stencil;
    this.batchSteps = batchStepsFor(links, walls);
    this.solidCount = boundaries.solidCount;
    this.shared = {
      device,
      domain,
      stencil,
      dimensions: size.length,
      drives: driveWidth(kernel),
      batchSteps: this.batchSteps,
      steps: createBuffer(device, 'uniform', (BATCH_STEPS + 1) * STEP_BYTES),
      rates: createBuffer(device, 'storage', 4 * settingCount(kernel)),
      cellBindings: createBindings(device, [
        'storage',
        'uniform',
        'read-only-storage',
        'read-only-storage',
        'read-only-storage',
        'storage',
      ]),
      linkBindings: createBindings(device, ['storage', 'read-only-storage', 'storage', 'read-only-storage']),
    };
    this.blocks = links.map((tables, index) => new Slab(this.shared, index, tables, walls[index]));
    const module = device.createShaderModule({ code: LINK_SHADER });
    [this.deliver, this.collect] = ['deliver', 'collect'].map((entryPoint) =>
      createPipeline(device, this.shared.linkBindings, {
        module,
        entryPoint,
        constants: { batch_steps: this.batchSteps },
      }),
    );
    const wallModule = device.createShaderModule({ code: WALL_SHADER });
    [this.arrive, this.leave] = ['arrive', 'leave'].map((entryPoint) =>
      createPipeline(device, this.shared.linkBindings, { module: wallModule, entryPoint }),
    );
    this.collide = this.compile(variant);
  }

  async load(variant: Variant): Promise<void> {
    this.collide = await checked(this.shared.device, () => this.compile(variant));
  }

  async advance(batch: Batch): Promise<Fault[]> {
    const { device } = this.shared;
    const constants = this.blocks.map(({ links }) =>
      Float32Array.from(tabulateConstants(links, batch.time, batch.steps)),
    );
    if (!this.hasPushed || this.batchSteps === 1) this.push(batch.time);
    await checked(device, () => {
      device.queue.writeBuffer(this.shared.steps, 0, describeSteps(batch, this.shared));
      device.queue.writeBuffer(this.shared.rates, 0, Float32Array.from(batch.rates));
      for (const slab of this.blocks) {
        device.queue.writeBuffer(slab.faults, 0, new Uint32Array(batch.steps).fill(NO_INVOCATION));
        if (constants[slab.index].length > 0) device.queue.writeBuffer(slab.timedConstants, 0, constants[slab.index]);
      }
      const encoder = device.createCommandEncoder();
      for (let step = 0; step <= batch.steps; step++) this.encodeStep(encoder, batch, step);
      device.queue.submit([encoder.finish()]);
    });
    const size = 4 * batch.steps;
    const records = await download(
      device,
      this.blocks.map(({ faults }) => ({ buffer: faults, offset: 0, size })),
    );
    return this.blocks.flatMap((slab) => slab.faultsOf(new Uint32Array(records, slab.index * size, batch.steps)));
  }

  dispose(): void {
    this.shared.device.destroy();
  }

  private push(time: number): void {
    const walls = this.blocks.map((slab) => slab.walls);
    const tables = walls.map(({ pushes, count }) => new Float32Array(pushes.length > 0 ? 2 * count : 0));
    fillPushes(walls, tables, this.solidCount, time, ALONE);
    for (const slab of this.blocks) slab.writePushes(tables[slab.index]);
    this.hasPushed = true;
  }

  private compile(variant: Variant): GPUComputePipeline {
    const { device, cellBindings } = this.shared;
    const module = device.createShaderModule({ code: this.kernel.wgsl(variant) });
    return createPipeline(device, cellBindings, { module, entryPoint: 'main' });
  }

  private encodeStep(encoder: GPUCommandEncoder, { steps, parity }: Batch, step: number): void {
    const pass = encoder.beginComputePass();
    const run = (pipeline: GPUComputePipeline, { group, count }: Work): void => {
      if (count === 0) return;
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, group, [step * STEP_BYTES]);
      dispatch(pass, this.shared.device.limits, count);
    };
    for (const { linkWork, cellWork, wallWork } of this.blocks) {
      if (step > 0) run(this.deliver, linkWork[DELIVER]);
      if (step > 0) run(this.arrive, wallWork);
      if (step === steps) continue;
      run(this.collide, cellWork);
      run(this.collect, linkWork[COLLECT]);
      run(this.leave, wallWork);
    }
    pass.end();
    if (step < steps) this.carryMail(encoder, (parity + step + 1) % 2);
  }

  private carryMail(encoder: GPUCommandEncoder, parity: number): void {
    for (const sender of this.blocks) {
      for (const { peer, start, length } of sender.links.outgoing) {
        const [arrival] = this.blocks[peer].links.incoming.filter((channel) => channel.peer === sender.index);
        const from = sender.mailAt(parity, start, length);
        const to = this.blocks[peer].mailAt(parity, arrival.start, length);
        encoder.copyBufferToBuffer(from.buffer, from.offset, to.buffer, to.offset, from.size);
      }
    }
  }
}

interface Cut {
  readonly domain: Domain;
  readonly stencil: Stencil;
  readonly links: readonly LinkTables[];
  readonly walls: readonly Walls[];
}

/** Slabs whose populations fit in a binding, and whose links do too, as in a porous solid they take more. */
function cutIntoSlabs(job: Job, bindingBytes: number, cells: number): Cut {
  const domain = cutToFit(job.size, cells);
  const stencil = stencilOf(job.kernel, domain.axes);
  const finder = new LinkFinder(domain, stencil, job.boundaries);
  const links = domain.blocks.map((_, block) => compileLinks(domain, stencil, finder, block));
  const walls = domain.blocks.map((_, block) => compileWalls(domain, block, job.boundaries, Float32Array));
  if (Math.max(...links.map(largestList), ...walls.map(wallBytes)) <= bindingBytes)
    return { domain, stencil, links, walls };
  return cutIntoSlabs(job, bindingBytes, Math.floor(cells / 2));
}

/** A smaller `maxBindingBytes` cuts a grid sooner. */
export function webgpuBackend(findAdapter: FindAdapter, maxBindingBytes: number = MAX_BINDING_BYTES): Backend {
  return async (job) => {
    if (job.world.size > 1) throw new UnavailableError('it cannot share a grid among ranks; use the c back end');
    if (job.precision !== 'f32') throw new UnavailableError('WGSL has no f64; use f32, or another back end');
    const adapter = await findAdapter(job.named);
    const bytes = Math.min(adapter.limits.maxStorageBufferBindingSize, adapter.limits.maxBufferSize, maxBindingBytes);
    const { slots } = stencilOf(job.kernel, [0, 1, 2]);
    const cut = cutIntoSlabs(job, bytes, Math.floor(bytes / (4 * slots)));
    const device = await adapter.requestDevice({
      requiredLimits: { maxStorageBufferBindingSize: bytes, maxBufferSize: bytes },
    });
    try {
      const needs = formatBytes(4 * (slots + job.size.length) * product(job.size));
      return await checked(device, () => new GpuStepper(job, device, cut), needs);
    } catch (error) {
      device.destroy();
      throw error;
    }
  };
}
