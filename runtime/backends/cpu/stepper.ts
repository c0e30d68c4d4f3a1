/** The stepper that `ts`, `wasm` and `c` share. It holds one block, and turns batches into passes over its rows. */

import type { Variant } from '../../../common/kernel.ts';
import { settingCount } from '../../../common/rates.ts';
import { compileLinks } from '../../boundaries/links/compile.ts';
import { LinkFinder } from '../../boundaries/links/find.ts';
import { type Channel, DELIVER, type LinkTables, tabulateConstants } from '../../boundaries/links/tables.ts';
import { product, sizeOf } from '../../grid/box.ts';
import { cutForRanks, type Domain } from '../../grid/domain.ts';
import { LINE_BYTES, paddedLayout, type Stencil, stencilOf } from '../../grid/layout.ts';
import type { Parcel, World } from '../../grid/world.ts';
import {
  type Batch,
  type Block,
  batchStepsFor,
  checkMemory,
  type Fault,
  type Job,
  REALS,
  type Stepper,
} from '../backend.ts';
import type { Pass } from './driver.ts';
import { blockedSchedule, plainSchedule, type Schedule, type Tiling } from './schedule.ts';
import { tilingOf } from './tiling.ts';
import { createWorkspace, FAULT_FIELDS, type Memory, NO_FAULT, reals, viewOf, type Workspace } from './workspace.ts';

/** The threads of one back end, at work on one workspace. */
export interface Crew {
  load(variant: Variant): Promise<void>;
  /** Returns when every thread has finished. */
  run(pass: Pass): void;
  dispose(): void;
}

/** What differs between the CPU back ends. */
export interface Processor {
  readonly threaded: boolean;
  /** The fewest cells that repay the wait for another thread. */
  readonly cellsPerThread: number;
  /** Throws if the back end cannot address so much. */
  checkBytes(bytes: number): void;
  allocate(bytes: number): Memory;
  hire(workspace: Workspace): Promise<Crew>;
}

/** Into how many parts the interior is split, so that the transport gets turns while it is computed. */
const INTERIOR_PARTS = 4;

function blockOf(index: number, work: Workspace, links: LinkTables): Block {
  const layouts = { populations: work.layout, forces: work.forceLayout };
  const starts = { populations: work.populationsAt, forces: work.forcesAt };
  const plane = (store: keyof typeof layouts, k: number): ReturnType<typeof viewOf> =>
    viewOf(work, starts[store] + k * layouts[store].planeStride, layouts[store].planeStride);
  return {
    index,
    layouts,
    links,
    read: async (planes) => planes.map((k) => plane('populations', k)),
    write: (store, from, to, fill) => fill(Array.from({ length: to - from }, (_, i) => plane(store, from + i))),
    mail: async (parity) => work.mail.subarray(parity * links.mailLength, (parity + 1) * links.mailLength),
  };
}

class CpuStepper implements Stepper {
  readonly domain: Domain;
  readonly stencil: Stencil;
  readonly blocks: readonly Block[];
  readonly threads: number;
  readonly depth: number;
  readonly batchSteps: number;
  private readonly world: World;
  private readonly work: Workspace;
  private readonly links: LinkTables;
  private readonly crew: Crew;
  private readonly tiling: Tiling;
  private readonly schedules = new Map<string, Schedule>();

  constructor(job: Job, domain: Domain, links: LinkTables, batchSteps: number, work: Workspace, crew: Crew) {
    this.domain = domain;
    this.stencil = work.stencil;
    this.blocks = [blockOf(job.world.rank, work, links)];
    this.threads = work.threads;
    // Mail crosses between ranks after every step.
    this.tiling = tilingOf(work, job.world.size > 1 ? 1 : job.depth);
    this.depth = this.tiling.depth;
    this.batchSteps = batchSteps;
    this.world = job.world;
    this.work = work;
    this.links = links;
    this.crew = crew;
    // Made now, so that the first steps are as quick as the rest.
    if (this.depth > 1) this.sweep(this.depth);
  }

  load(variant: Variant): Promise<void> {
    return this.crew.load(variant);
  }

  async advance(batch: Batch): Promise<Fault[]> {
    const { work, depth } = this;
    const { steps, parity, forces } = batch;
    work.timedConstants.set(tabulateConstants(this.links, batch.time, steps));
    work.rates.set(batch.rates);
    for (const [i, force] of forces?.entries() ?? [])
      work.uniformForces.fill(force, i * work.lanes, (i + 1) * work.lanes);
    work.faults.fill(NO_FAULT);
    const run = (schedule: Schedule, first: number, repeats: number = 1): void =>
      this.crew.run({ schedule, first, repeats, steps, parity, forceStep: forces ? 0 : 1 });

    if (this.world.size > 1) {
      for (let step = 0; step < steps; step++)
        this.stepAmongRanks((parity + step) % 2, (schedule) => run(schedule, step));
    } else {
      const rest = steps % depth;
      if (steps >= depth) run(this.sweep(depth), 0, (steps - rest) / depth);
      if (rest > 0) run(this.sweep(rest), steps - rest);
    }
    if (this.links.mailLength > 0) run(this.receivers(), steps);
    return this.faults();
  }

  dispose(): void {
    this.crew.dispose();
  }

  /** The rows that other ranks wait for go first, and their mail travels while the others are computed. */
  private stepAmongRanks(parity: number, run: (schedule: Schedule) => void): void {
    const { sends, outgoing, incoming, mailLength } = this.links;
    const mail = this.work.mail.subarray((1 - parity) * mailLength);
    const parcel = ({ peer, start, length }: Channel): Parcel => ({
      rank: peer,
      values: mail.subarray(start, start + length),
    });
    run(this.plain('edges', (row) => sends[row] === 1));
    const exchange = this.world.exchange(outgoing.map(parcel), incoming.map(parcel));
    for (let part = 0; part < INTERIOR_PARTS; part++) {
      run(
        this.plain(
          `interior ${part}`,
          (row) => !sends[row] && Math.floor((row * INTERIOR_PARTS) / sends.length) === part,
        ),
      );
      exchange.nudge();
    }
    exchange.finish();
  }

  private cached(name: string, make: () => Schedule): Schedule {
    const schedule = this.schedules.get(name) ?? make();
    this.schedules.set(name, schedule);
    return schedule;
  }

  private plain(name: string, chosen: (row: number) => boolean): Schedule {
    return this.cached(name, () => plainSchedule(this.work.layout.size, this.threads, chosen));
  }

  private sweep(depth: number): Schedule {
    if (depth === 1) return this.plain('all', () => true);
    const { layout, threads, stencil } = this.work;
    return this.cached(`depth ${depth}`, () =>
      blockedSchedule(layout.size, threads, stencil.reach, { ...this.tiling, depth }),
    );
  }

  private receivers(): Schedule {
    const { rows, programs } = this.links;
    return this.plain('receivers', (row) => programs[rows[2 * row] + DELIVER + 1] > programs[rows[2 * row] + DELIVER]);
  }

  private faults(): Fault[] {
    const { from } = this.domain.blocks[this.world.rank];
    return Array.from({ length: this.threads }, (_, thread): Fault => {
      const [step, k, j, x] = this.work.faults.subarray(thread * FAULT_FIELDS, (thread + 1) * FAULT_FIELDS);
      return { step, cell: [x, from[1] + j, from[2] + k] };
    }).filter(({ step }) => step !== NO_FAULT);
  }
}

export async function openCpu(job: Job, processor: Processor): Promise<Stepper> {
  const { kernel, precision, boundaries, world } = job;
  const domain = cutForRanks(job.size, world.size);
  const stencil = stencilOf(kernel.velocities, domain.axes);
  const size = sizeOf(domain.blocks[world.rank]);
  const dimensions = job.size.length;
  const realBytes = REALS[precision].BYTES_PER_ELEMENT;
  const lanes = LINE_BYTES / realBytes;
  const [layout, forceLayout] = [stencil.slots, dimensions].map((slots) =>
    paddedLayout(size, slots, lanes, stencil.reach, boundaries.periodic[domain.axes[0]]),
  );
  checkMemory(job, reals(layout) * realBytes);
  processor.checkBytes((reals(layout) + reals(forceLayout)) * realBytes);

  const helpful = Math.min(job.machine.cores, Math.ceil(product(size) / processor.cellsPerThread));
  const threads = processor.threaded ? Math.min(job.threads ?? helpful, size[1] * size[2]) : 1;
  const links = compileLinks(domain, stencil, new LinkFinder(domain, stencil, boundaries), world.rank);
  const batchSteps = Math.min(...world.share(Float64Array.of(batchStepsFor([links]))).map(([steps]) => steps));
  const shape = { precision, dimensions, threads, stencil, layout, forceLayout, lanes };
  const workspace = createWorkspace(shape, links, settingCount(kernel), batchSteps, (bytes) => {
    processor.checkBytes(bytes);
    return processor.allocate(bytes);
  });
  const crew = await processor.hire(workspace);
  try {
    await crew.load(job.variant);
  } catch (error) {
    crew.dispose();
    throw error;
  }
  return new CpuStepper(job, domain, links, batchSteps, workspace, crew);
}
