/** One block of the grid on a GPU. A grid is cut into as many as it takes for each to fit in one binding. */
import type { Kernel, Reals } from '../../../common/kernel.ts';
import type { LinkTables } from '../../boundaries/links/tables.ts';
import type { Surroundings } from '../../boundaries/neighbours/surroundings.ts';
import type { NeighbourTables } from '../../boundaries/neighbours/tables.ts';
import type { Walls } from '../../boundaries/walls/tables.ts';
import { product, sizeOf } from '../../grid/box.ts';
import { type Domain, fromStorage } from '../../grid/domain.ts';
import { type Layout, packedLayout, type Stencil } from '../../grid/layout.ts';
import { BATCH_STEPS, type Fault, type Holding, type Store } from '../backend.ts';
import type { Device, Stretch } from './device.ts';
import { LISTS, readingCount, termLister } from './links.ts';
import { Neighbourhood } from './neighbours.ts';
import type { Queue, Work } from './queue.ts';
import { describeWalls, solidMask } from './walls.ts';

/** What all the slabs of a grid have in common. */
export interface Shared {
  readonly kernel: Kernel;
  readonly device: Device;
  readonly queue: Queue;
  readonly domain: Domain;
  readonly stencil: Stencil;
  readonly surroundings?: Surroundings;
  /** How many values a cell has room for beside its populations. */
  readonly forceSlots: number;
  readonly batchSteps: number;
  /** How many parts in time the walls have in a step. */
  readonly clockCount: number;
  readonly steps: Stretch;
  readonly rates: GPUBuffer;
  readonly cellBindings: GPUBindGroupLayout;
  readonly linkBindings: GPUBindGroupLayout;
}

export const NO_INVOCATION = 0xffffffff;

/** The struct `Block` of the compute shader. */
function describe(
  { axes }: Domain,
  { size, rowStride, slotStride, planeStride }: Layout,
  forceSlots: number,
): number[] {
  return [
    [size, product(size)],
    [[1, rowStride, slotStride], slotStride],
    [[1, rowStride, planeStride], 0],
    [[1, rowStride, forceSlots * slotStride], 0],
  ].flatMap(([vector, scalar]) => [...fromStorage(axes, vector as number[]), scalar as number]);
}

export class Slab implements Holding {
  readonly index: number;
  readonly layouts: Readonly<Record<Store, Layout>>;
  readonly stores: Readonly<Record<Store, GPUBuffer>>;
  readonly links: LinkTables;
  readonly walls: Walls;
  readonly neighbourhood: Neighbourhood | undefined;
  readonly solid: GPUBuffer;
  readonly faults: GPUBuffer;
  readonly timedConstants: GPUBuffer;
  readonly mailbox: GPUBuffer;
  readonly wallLists: GPUBuffer;
  readonly wallMailbox: GPUBuffer;
  readonly linkWork: Readonly<Record<keyof typeof LISTS, Work>>;
  readonly cellWork: Work;
  readonly wallWork: Work;
  private readonly shared: Shared;
  private readonly wallNumbers: GPUBuffer;

  constructor(shared: Shared, index: number, links: LinkTables, walls: Walls, near?: NeighbourTables) {
    const { device, domain, stencil, steps, forceSlots } = shared;
    const size = sizeOf(domain.blocks[index]);
    const [layout, forceLayout] = [stencil.slots, forceSlots].map((slots) => packedLayout(size, slots));
    const [populations, forces] = [layout, forceLayout].map(({ planeStride }, i) =>
      device.buffer(4 * (planeStride * size[2] + (i === 0 ? readingCount(links) : 0))),
    );
    this.shared = shared;
    this.index = index;
    this.links = links;
    this.walls = walls;
    this.layouts = { populations: layout, forces: forceLayout };
    this.stores = { populations, forces };
    this.neighbourhood = near && new Neighbourhood(shared, near, size);
    this.solid = device.buffer(solidMask(walls, layout));
    this.faults = device.buffer(4 * BATCH_STEPS);
    this.mailbox = device.buffer(8 * links.mailLength);
    this.timedConstants = device.buffer(4 * shared.batchSteps * links.timedConstants.length);

    this.cellWork = this.cellWorkWith(forces, forceSlots);
    const listTerms = termLister(links, layout, stencil);
    const workOf = (sections: readonly number[]): Work => {
      const { count, words } = listTerms(sections);
      const buffers = [steps, populations, device.buffer(words), this.mailbox, this.timedConstants];
      return { group: device.bind(shared.linkBindings, buffers), count };
    };
    this.linkWork = {
      deliver: workOf(LISTS.deliver),
      read: workOf(LISTS.read),
      collect: workOf(LISTS.collect),
      tally: workOf(LISTS.tally),
    };
    const [lists, count] = describeWalls(walls, layout, stencil);
    this.wallLists = device.buffer(lists);
    this.wallMailbox = device.buffer(4 * walls.count * walls.wallPlan.mail.length);
    this.wallNumbers = device.buffer(4 * (walls.wallNumbers.length + shared.batchSteps * shared.clockCount));
    this.writeNumbers();
    const wallBuffers = [steps, populations, this.wallLists, this.wallMailbox, this.wallNumbers];
    this.wallWork = { group: device.bind(shared.linkBindings, wallBuffers), count };
  }

  /** The collision, with its forces from a buffer of so many slots. */
  cellWorkWith(forces: GPUBuffer, slots: number): Work {
    const { device, domain, steps, rates, cellBindings } = this.shared;
    const layout = this.layouts.populations;
    const block = device.buffer(Uint32Array.from(describe(domain, layout, slots)), 'uniform');
    const buffers = [steps, this.stores.populations, block, rates, forces, this.solid, this.faults];
    if (this.neighbourhood) buffers.push(this.neighbourhood.values, this.neighbourhood.lists);
    return { group: device.bind(cellBindings, buffers), count: product(layout.size) };
  }

  writeNumbers(): void {
    this.shared.queue.write(this.wallNumbers, 0, this.walls.wallNumbers as Float32Array<ArrayBuffer>);
  }

  writeClocks(table: Float32Array<ArrayBuffer>): void {
    this.shared.queue.write(this.wallNumbers, this.walls.wallNumbers.byteLength, table);
  }

  write(store: Store, from: number, to: number, fill: (planes: Reals[]) => void): void {
    const { planeStride } = this.layouts[store];
    const values = new Float32Array((to - from) * planeStride);
    fill(Array.from({ length: to - from }, (_, i) => values.subarray(i * planeStride, (i + 1) * planeStride)));
    this.shared.queue.write(this.stores[store], 4 * from * planeStride, values);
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
