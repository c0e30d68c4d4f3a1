/** One block of the grid on a GPU. A grid is cut into as many as it takes for each to fit in one binding. */
import type { Reals } from '../../../common/kernel.ts';
import { COLLECT, DELIVER, type LinkTables } from '../../boundaries/links/tables.ts';
import type { Walls } from '../../boundaries/walls/tables.ts';
import { product, sizeOf } from '../../grid/box.ts';
import { type Domain, fromStorage } from '../../grid/domain.ts';
import { type Layout, packedLayout, type Stencil } from '../../grid/layout.ts';
import { BATCH_STEPS, type Block, type Fault, type Store } from '../backend.ts';
import { bind, createBuffer, download, type Stretch } from './device.ts';
import { listTerms } from './links.ts';
import { describeWalls, solidMask } from './walls.ts';

/** What all the slabs of a grid have in common. */
export interface Shared {
  readonly device: GPUDevice;
  readonly domain: Domain;
  readonly stencil: Stencil;
  readonly dimensions: number;
  /** How many values a cell is given beside its populations. */
  readonly drives: number;
  readonly batchSteps: number;
  readonly steps: GPUBuffer;
  readonly rates: GPUBuffer;
  readonly cellBindings: GPUBindGroupLayout;
  readonly linkBindings: GPUBindGroupLayout;
}

/** The bindings and the number of invocations of one dispatch. */
export interface Work {
  readonly group: GPUBindGroup;
  readonly count: number;
}

export const NO_INVOCATION = 0xffffffff;

/** The struct `Block` of the compute shader. */
function describe({ axes }: Domain, { populations, forces }: Record<Store, Layout>): Uint32Array<ArrayBuffer> {
  const { size, rowStride, slotStride } = populations;
  return Uint32Array.from(
    [
      [size, product(size)],
      [[1, rowStride, slotStride], slotStride],
      [[1, rowStride, populations.planeStride], 0],
      [[1, rowStride, forces.planeStride], 0],
    ].flatMap(([vector, scalar]) => [...fromStorage(axes, vector as number[]), scalar as number]),
  );
}

export class Slab implements Block {
  readonly index: number;
  readonly layouts: Readonly<Record<Store, Layout>>;
  readonly links: LinkTables;
  readonly walls: Walls;
  readonly faults: GPUBuffer;
  readonly timedConstants: GPUBuffer;
  /** For the sections `DELIVER` and `COLLECT`. */
  readonly linkWork: readonly Work[];
  readonly cellWork: Work;
  readonly wallWork: Work;
  private readonly shared: Shared;
  private readonly stores: Readonly<Record<Store, GPUBuffer>>;
  private readonly mailbox: GPUBuffer;
  private readonly wallMailbox: GPUBuffer;
  private readonly wallConstants: GPUBuffer;

  constructor(shared: Shared, index: number, links: LinkTables, walls: Walls) {
    const { device, domain, stencil, steps } = shared;
    const size = sizeOf(domain.blocks[index]);
    const storage = (content: Parameters<typeof createBuffer>[2]): GPUBuffer =>
      createBuffer(device, 'storage', content);
    const [layout, forceLayout] = [stencil.slots, shared.drives].map((slots) => packedLayout(size, slots));
    const [populations, forces] = [layout, forceLayout].map(({ planeStride }) => storage(4 * planeStride * size[2]));
    this.shared = shared;
    this.index = index;
    this.links = links;
    this.walls = walls;
    this.layouts = { populations: layout, forces: forceLayout };
    this.stores = { populations, forces };
    this.faults = storage(4 * BATCH_STEPS);
    this.mailbox = storage(8 * links.mailLength);
    this.timedConstants = storage(4 * shared.batchSteps * links.timedConstants.length);

    const block = createBuffer(device, 'uniform', describe(domain, this.layouts));
    const cellBuffers = [
      steps,
      populations,
      block,
      shared.rates,
      forces,
      storage(solidMask(walls, layout)),
      this.faults,
    ];
    this.cellWork = { group: bind(device, shared.cellBindings, cellBuffers), count: product(size) };
    this.linkWork = [DELIVER, COLLECT].map((section) => {
      const { count, words } = listTerms(links, section, layout, stencil);
      const buffers = [steps, populations, storage(words), this.mailbox, this.timedConstants];
      return { group: bind(device, shared.linkBindings, buffers), count };
    });
    const [lists, count] = describeWalls(walls, layout, stencil);
    this.wallMailbox = storage(4 * (walls.count + walls.slopes.length));
    this.wallConstants = storage(4 * walls.slopes.length * (walls.pushes.length > 0 ? 3 : 1));
    if (walls.slopes.length > 0) device.queue.writeBuffer(this.wallConstants, 0, Float32Array.from(walls.slopes));
    const wallBuffers = [steps, populations, storage(lists), this.wallMailbox, this.wallConstants];
    this.wallWork = { group: bind(device, shared.linkBindings, wallBuffers), count };
  }

  writePushes(table: Float32Array<ArrayBuffer>): void {
    if (table.length > 0) this.shared.device.queue.writeBuffer(this.wallConstants, 4 * this.walls.count, table);
  }

  async wallMail(): Promise<[Reals, Reals]> {
    const { wallMailbox: buffer, walls } = this;
    const mail = new Float32Array(
      walls.count > 0 ? await download(this.shared.device, [{ buffer, offset: 0, size: buffer.size }]) : [],
    );
    return [mail, mail.subarray(walls.slopes.length)];
  }

  async read(planes: readonly number[]): Promise<Reals[]> {
    const { planeStride } = this.layouts.populations;
    const stretches: { buffer: GPUBuffer; offset: number; size: number }[] = [];
    for (const [i, k] of planes.entries()) {
      if (planes[i - 1] !== k - 1)
        stretches.push({ buffer: this.stores.populations, offset: 4 * k * planeStride, size: 0 });
      stretches[stretches.length - 1].size += 4 * planeStride;
    }
    return split(new Float32Array(await download(this.shared.device, stretches)), planeStride);
  }

  write(store: Store, from: number, to: number, fill: (planes: Reals[]) => void): void {
    const { planeStride } = this.layouts[store];
    const values = new Float32Array((to - from) * planeStride);
    fill(split(values, planeStride));
    this.shared.device.queue.writeBuffer(this.stores[store], 4 * from * planeStride, values);
  }

  async mail(parity: number): Promise<Reals> {
    const { mailLength } = this.links;
    return new Float32Array(
      mailLength > 0 ? await download(this.shared.device, [this.mailAt(parity, 0, mailLength)]) : [],
    );
  }

  mailAt(parity: number, start: number, length: number): Stretch {
    return { buffer: this.mailbox, offset: 4 * (parity * this.links.mailLength + start), size: 4 * length };
  }

  /** From the first invocation that failed in each step. */
  faultsOf(invocations: Uint32Array): Fault[] {
    const step = invocations.findIndex((n) => n !== NO_INVOCATION);
    if (step < 0) return [];
    const [length, rows] = this.layouts.populations.size;
    const { from } = this.shared.domain.blocks[this.index];
    const row = Math.floor(invocations[step] / length);
    return [{ step, cell: [invocations[step] % length, from[1] + (row % rows), from[2] + Math.floor(row / rows)] }];
  }
}

function split(values: Float32Array, length: number): Float32Array[] {
  return Array.from({ length: values.length / length }, (_, i) => values.subarray(i * length, (i + 1) * length));
}
